"""Adds a file's cards, and updates the ones that an earlier export brought."""

import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.records.exporting import UNNUMBERED
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.fleet import placements
from fleet_reliability.records.importing import (
    candidates,
    hand_corrections,
    matching,
    other_vehicle,
    source_hashes,
)
from fleet_reliability.records.importing.notes import Doubt, Stored
from fleet_reliability.records.importing.recognising import SAME_ORDER_DAYS, recognise
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.jobs import card_rows
from fleet_reliability.records.jobs.card_rows import (
    CARD_COLUMNS,
    CARD_DEFAULTS,
    ORDER_COLUMNS,
    ORDER_DEFAULTS,
)
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message, counted


def store(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.1, "Matching names")
    frame = frame.reset_index(drop=True)
    rows = card_rows.stored_form(transaction, frame)
    hashes = source_hashes.of(frame, rows["vehicle_id"])
    rows["source_hash"] = list(hashes.values())[-1]
    rows["number"] = card_rows.order_numbers(rows)
    progress(0.25, "Looking for cards that are already stored")
    notes, several_rows = _long_orders(rows), len(rows) > 1
    vehicle_ids = rows["vehicle_id"].unique()
    outlined = candidates.outline(transaction, vehicle_ids)
    same, outgrown = source_hashes.recognise(hashes, outlined["source_hash"])
    filled_in = source_hashes.fill_in(transaction, rows, outgrown)
    if len(same) < len(rows):
        outlined = candidates.with_orders(transaction, outlined, vehicle_ids)
    mended = other_vehicle.find(transaction, frame, rows, outlined, same)
    if len(mended):
        notes.append(_move(transaction, frame, rows, mended))
        rows, outlined = rows.drop(mended.index), outlined.drop(mended["id"], errors="ignore")
    of_cards: hand_corrections.Imported = {}
    of_orders: hand_corrections.Imported = {}
    if len(outlined) and len(same) < len(rows):
        of_cards = hand_corrections.imported_values(transaction, schema.cards)
        of_orders = hand_corrections.imported_values(transaction, schema.work_orders)
        outlined = candidates.marked(transaction, rows, outlined, same, of_orders)
    if len(same):
        # A row that is as it was last time leaves any correction made since then alone.
        rows = rows[rows["number"].isin(rows["number"].drop(same.index))]
    stored = candidates.for_rows(transaction, rows, outlined, same)
    same = same[same.isin(stored.index)]
    imported = hand_corrections.as_imported(stored, of_orders, stored["order_id"])
    imported = hand_corrections.as_imported(imported, of_cards)
    changed, rows["order_id"] = recognise(rows, imported, stored, same, several_rows)
    new = rows.index.difference(same.index.union(changed.index))
    orders = card_rows.orders_of(rows, rows["number"].to_numpy())
    order_ids = rows["order_id"].groupby(rows["number"]).first()

    progress(0.4, "Storing work orders")
    known = order_ids.dropna().astype(int)
    partly_listed = stored["order_id"].drop(pd.concat([same, changed]))
    listed = orders.loc[known.index].set_axis(known)
    listed = listed[~listed.index.duplicated()]
    old = stored.drop_duplicates("order_id").set_index("order_id").loc[listed.index, ORDER_COLUMNS]
    listed, orders_kept = hand_corrections.kept(listed, old, of_orders)
    laid_over = _laid_over(old, listed, partly_listed)
    moved = laid_over.index[transaction.update_many(schema.work_orders, old, laid_over, "import")]
    fresh = order_ids.index[order_ids.isna()]
    # In index order, which SQLite writes several times faster.
    when = ["vehicle_id", "opened_at"]
    fresh = orders.loc[fresh, when].sort_values(when, kind="stable").index
    order_ids[fresh] = card_rows.insert_orders(transaction, _in_use(orders).loc[fresh])

    progress(0.7, "Storing cards")
    their_orders = rows["number"][new].map(order_ids).sort_values(kind="stable")
    added = _in_use(rows[[*CARD_COLUMNS, "source_hash"]]).loc[their_orders.index]
    card_rows.insert_cards(transaction, added, their_orders.to_numpy())
    edits, cards_kept = hand_corrections.kept(
        rows.loc[changed.index].set_axis(changed),
        stored,
        hand_corrections.not_inferred(of_cards, stored),
    )
    edited = matching.overlay(transaction, schema.cards, stored, edits[CARD_COLUMNS])
    edited |= edits["order_id"].isin(moved).to_numpy()
    touched = rows.loc[new.union(changed.index[edited]), [*when, "environment_id"]]
    placements.note_sightings(transaction, touched.rename(columns={"opened_at": "since"}))
    sources = edits.loc[edited, ["source_hash"]]
    transaction.update_many(schema.cards, stored, sources, "import")
    notes += counted([Stored.CORRECTIONS_KEPT(count=orders_kept + cards_kept)])
    notes += _surprises(stored, edits, old, laid_over)
    return Tally(len(new), int(edited.sum()) + filled_in + len(mended), notes)


def _move(
    transaction: Transaction, frame: pd.DataFrame, rows: pd.DataFrame, mended: pd.DataFrame
) -> Message:
    other_vehicle.move(transaction, mended, rows)
    seen = rows.loc[mended.index, ["vehicle_id", "opened_at", "environment_id"]]
    placements.note_sightings(transaction, seen.rename(columns={"opened_at": "since"}))
    orders = frame.loc[mended.drop_duplicates("order_id").index]
    listed = formats.listing(orders["work_order"] + " to " + orders["vehicle"], 5)
    return Stored.OTHER_VEHICLE(count=len(orders), orders=listed)


def _in_use(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows without their empty columns that have no default: most files fill only a few."""
    defaults = CARD_DEFAULTS | ORDER_DEFAULTS
    return rows[[name for name in rows if name in defaults or rows[name].notna().any()]]


def _laid_over(old: pd.DataFrame, orders: pd.DataFrame, partly_listed: pd.Series) -> pd.DataFrame:
    """The stored orders that the file names, with the file laid over them."""
    orders = orders.copy()
    closed, was_open = orders["closed_at"].notna(), old["status"].isin(OPEN_STATUSES)
    orders["status"] = orders["status"].mask(orders["status"].isna() & closed & was_open, "done")
    orders["closed_at_date_only"] = orders["closed_at_date_only"].astype("boolean").where(closed)
    numbered = old["reference"].notna() | orders["reference"].str.fullmatch(UNNUMBERED)
    orders["reference"] = orders["reference"].mask(numbered)
    new = matching.filled(orders, old)
    # A file with only some of an order's cards can lengthen the visit, never shorten it.
    for moment, inside in (
        ("opened_at", new["opened_at"] > old["opened_at"]),
        ("closed_at", new["closed_at"] < old["closed_at"]),
    ):
        for name in (moment, f"{moment}_date_only"):
            new[name] = new[name].mask(inside & new.index.isin(partly_listed), old[name])
    reopened = new["status"].isin(OPEN_STATUSES) & ~was_open & ~closed
    new["closed_at"] = new["closed_at"].mask(reopened)
    new["closed_at_date_only"] &= ~reopened
    latest_close = new["closed_at"] + new["closed_at_date_only"].astype(int) * (encoding.DAY - 1)
    for order_id in new.index[latest_close < new["opened_at"]]:
        raise FleetError(
            f"Work order {old['reference'][order_id]} would open after its stored close. "
            "Give its closed_at as well. Nothing was imported."
        )
    return new


def _long_orders(rows: pd.DataFrame) -> list[Message]:
    shared = rows.loc[rows["number"].duplicated(keep=False), ["number", "opened_at", "reference"]]
    since_first = shared["opened_at"] - shared.groupby("number")["opened_at"].transform("min")
    late = shared[since_first > SAME_ORDER_DAYS * encoding.DAY]
    if late.empty:
        return []
    count, example = late["number"].nunique(), late["reference"].iloc[0]
    return [Doubt.LONG_ORDERS(days=SAME_ORDER_DAYS, count=count, example=example)]


def _surprises(
    stored: pd.DataFrame, edits: pd.DataFrame, old: pd.DataFrame, new: pd.DataFrame
) -> list[Message]:
    """Updates that a later export seldom makes, but an older or unrelated one would."""
    what = ["system_id", "part_id"]
    replaced = (edits[what] - stored.loc[edits.index, what]).abs().gt(0).any(axis=1).sum()
    reopened = (new["status"].isin(OPEN_STATUSES) & ~old["status"].isin(OPEN_STATUSES)).sum()
    other_day = new["opened_at"] // encoding.DAY != old["opened_at"] // encoding.DAY
    return counted(
        [
            Doubt.OTHER_SYSTEM(count=int(replaced)),
            Doubt.OTHER_DAY(count=int((other_day & old["reference"].isna()).sum())),
            Doubt.REOPENED(count=int(reopened)),
        ]
    )
