"""Adds a file's cards, and updates the ones that an earlier export brought."""

import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.records.exporting import UNNUMBERED
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.fleet import placements
from fleet_reliability.records.importing import candidates, matching, source_hashes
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


def store(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.1, "Matching names")
    frame = frame.reset_index(drop=True)
    rows = card_rows.stored_form(transaction, frame)
    hashes = source_hashes.of(frame, rows["vehicle_id"])
    rows["source_hash"] = list(hashes.values())[-1]
    rows["number"] = card_rows.order_numbers(rows)
    progress(0.25, "Looking for cards that are already stored")
    warnings, several_rows = _long_orders(rows), len(rows) > 1
    outlined = candidates.outline(transaction, rows["vehicle_id"].unique())
    same, outgrown = source_hashes.recognise(hashes, outlined["source_hash"])
    filled_in = source_hashes.fill_in(transaction, rows, outgrown)
    if len(same):
        # A row that is as it was last time leaves any correction made since then alone.
        rows = rows[rows["number"].isin(rows["number"].drop(same.index))]
    stored = candidates.for_rows(transaction, rows, outlined, same)
    same = same[same.isin(stored.index)]
    changed, rows["order_id"] = recognise(rows, stored, same, several_rows)
    new = rows.index.difference(same.index.union(changed.index))
    orders = card_rows.orders_of(rows, rows["number"].to_numpy())
    order_ids = rows["order_id"].groupby(rows["number"]).first()

    progress(0.4, "Storing work orders")
    known = order_ids.dropna().astype(int)
    partly_listed = stored["order_id"].drop(pd.concat([same, changed]))
    old, laid_over = _laid_over(stored, orders.loc[known.index].set_axis(known), partly_listed)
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
    edits = rows.loc[changed.index].set_axis(changed)
    edited = matching.overlay(transaction, schema.cards, stored, edits[CARD_COLUMNS])
    edited |= edits["order_id"].isin(moved).to_numpy()
    touched = rows.loc[new.union(changed.index[edited]), [*when, "environment_id"]]
    placements.note_sightings(transaction, touched.rename(columns={"opened_at": "since"}))
    sources = edits.loc[edited, ["source_hash"]]
    transaction.update_many(schema.cards, stored, sources, "import")
    warnings += _surprises(stored, edits, old, laid_over)
    return Tally(len(new), int(edited.sum()) + filled_in, warnings)


def _in_use(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows without their empty columns that have no default: most files fill only a few."""
    defaults = CARD_DEFAULTS | ORDER_DEFAULTS
    return rows[[name for name in rows if name in defaults or rows[name].notna().any()]]


def _laid_over(
    stored: pd.DataFrame, orders: pd.DataFrame, partly_listed: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The stored orders that the file names: as they are, and with the file laid over them."""
    orders = orders[~orders.index.duplicated()]
    old = stored.drop_duplicates("order_id").set_index("order_id").loc[orders.index, ORDER_COLUMNS]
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
    return old, new


def _long_orders(rows: pd.DataFrame) -> list[str]:
    shared = rows.loc[rows["number"].duplicated(keep=False), ["number", "opened_at", "reference"]]
    since_first = shared["opened_at"] - shared.groupby("number")["opened_at"].transform("min")
    late = shared[since_first > SAME_ORDER_DAYS * encoding.DAY]
    if late.empty:
        return []
    return [
        f"Work orders with rows over {SAME_ORDER_DAYS} days apart: "
        f"{formats.integer(late['number'].nunique())}, "
        f"such as {late['reference'].iloc[0]}. Each is stored as one visit on its first day. "
        "If the numbers are reused, undo this import and leave work_order out."
    ]


def _surprises(
    stored: pd.DataFrame, edits: pd.DataFrame, old: pd.DataFrame, new: pd.DataFrame
) -> list[str]:
    """Updates that a later export seldom makes, but an older or unrelated one would."""
    what = ["system_id", "part_id"]
    replaced = (edits[what] - stored.loc[edits.index, what]).abs().gt(0).any(axis=1).sum()
    reopened = (new["status"].isin(OPEN_STATUSES) & ~old["status"].isin(OPEN_STATUSES)).sum()
    counts = {
        "Stored cards given another system or part": replaced,
        "Finished work orders that are open again": reopened,
    }
    return [
        f"{change}: {formats.integer(count)}. If that was not meant, undo this import."
        for change, count in counts.items()
        if count
    ]
