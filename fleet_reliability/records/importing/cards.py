"""Adds a file's cards, and updates the ones that an earlier export brought."""

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records import bulk, card_rows, encoding, placements, schema
from fleet_reliability.records.card_rows import CARD_COLUMNS, CARD_DEFAULTS, ORDER_COLUMNS
from fleet_reliability.records.importing import matching
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.transaction import Transaction

# Stored hashes depend on this list: a field added to it would make old files look new.
_HASHED = [
    *("opened_at", "closed_at", "work_order", "status", "odometer", "system", "part", "quantity"),
    *("kind", "renewed", "failure_mode", "cause", "remedy", "labour_hours", "downtime_hours"),
    *("labour_cost", "parts_cost", "cost", "workshop", "environment", "mechanic", "description"),
    *("bay", "priority", "odometer_doubtful"),
]
# How a changed row finds its card, surest first: (columns that agree, column that must be known).
_LIKENESSES = (
    (["order_id", "system_id", "part_id", "kind", "description"], "order_id"),
    (["order_id", "system_id", "part_id"], "order_id"),
    (["order_id", "system_id"], "order_id"),
    (["order_id", "description"], "order_id"),
    (["alone", "opened_at", "odometer", "system_id", "part_id", "kind", "description"], "alone"),
)


def store(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.1, "Matching names")
    frame = frame.reset_index(drop=True)
    rows = card_rows.stored_form(transaction, frame)
    rows["source_hash"] = matching.hashes(frame[_HASHED].assign(vehicle=rows["vehicle_id"]))
    rows["number"] = card_rows.order_numbers(rows)
    progress(0.25, "Looking for cards that are already stored")
    stored = _stored_cards(transaction, rows["vehicle_id"].unique())
    same, changed = _match(rows, stored)
    new = rows.index.difference(same.index.union(changed.index))
    # A row that is as it was last time leaves any correction made since then alone.
    rows = rows[rows["number"].isin(rows["number"].drop(same.index))]
    orders = card_rows.orders_of(rows, rows["number"].to_numpy())
    order_ids = rows["order_id"].groupby(rows["number"]).first()

    progress(0.4, "Storing work orders")
    known = order_ids.dropna().astype(int)
    moved = _update_orders(transaction, stored, orders.loc[known.index].set_axis(known))
    fresh = order_ids.index[order_ids.isna()]
    # In index order, which SQLite writes several times faster.
    in_order = orders.loc[fresh].sort_values(["vehicle_id", "opened_at"], kind="stable")
    order_ids[in_order.index] = card_rows.insert_orders(transaction, in_order)

    progress(0.7, "Storing cards")
    added = rows.loc[new].assign(order_id=lambda part: part["number"].map(order_ids))
    added = added.sort_values("order_id", kind="stable")
    card_rows.insert_cards(transaction, added, added["order_id"].to_numpy())
    edits = rows.loc[changed.index].set_axis(changed)
    edited = matching.overlay(transaction, schema.cards, stored, edits[CARD_COLUMNS])
    edited |= edits["order_id"].isin(moved).to_numpy()
    touched = rows.loc[new.union(changed.index[edited])]
    placements.note_sightings(transaction, touched.rename(columns={"opened_at": "since"}))
    sources = edits.loc[edited, ["source_hash"]]
    transaction.update_many(schema.cards, stored, sources, "import")
    return Tally(len(new), int(edited.sum()))


def _stored_cards(transaction: Transaction, vehicle_ids: np.ndarray) -> pd.DataFrame:
    cards, orders = schema.cards, schema.work_orders
    query = sa.select(
        *cards.c["id", "source_hash", *CARD_COLUMNS],
        orders.c.id.label("order_id"),
        *orders.c[*ORDER_COLUMNS],
    ).join_from(orders, cards)
    found = bulk.read_where(transaction.connection, query, orders.c.vehicle_id, vehicle_ids)
    return found.set_index("id").sort_index()


def _match(rows: pd.DataFrame, stored: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Card ids of the unchanged and of the changed rows. Fills in `order_id` on the way."""
    rows["order_id"] = np.nan
    same = changed = pd.Series(dtype=int, index=rows.index[:0])
    if stored.empty:
        return same, changed
    key = ["vehicle_id", "reference"]
    named, theirs = (
        side[key].dropna().assign(reference=lambda part: part["reference"].str.lower())
        for side in (rows, stored)
    )
    by_reference = pd.Series(stored["order_id"][theirs.index].to_numpy(), matching.hashes(theirs))
    by_reference = by_reference[~by_reference.index.duplicated()]
    rows.loc[named.index, "order_id"] = by_reference.reindex(matching.hashes(named)).to_numpy()
    same = matching.pair(rows["source_hash"], stored["source_hash"])
    left, right = rows.drop(same.index).fillna(CARD_DEFAULTS), stored.drop(same)
    for side in (left, right):
        side["alone"] = side["vehicle_id"].where(side["reference"].isna())
    for columns, needed in _LIKENESSES:
        found = matching.pair_on(left.dropna(subset=needed), right.dropna(subset=needed), columns)
        changed = pd.concat([changed, found])
        left, right = left.drop(found.index), right.drop(found)
    paired = pd.concat([same, changed])
    rows.loc[paired.index, "order_id"] = stored["order_id"][paired].to_numpy()
    return same, changed


def _update_orders(
    transaction: Transaction, stored: pd.DataFrame, orders: pd.DataFrame
) -> pd.Index:
    """Lay the file over the stored orders, and return the ids of those that differed."""
    old = stored.drop_duplicates("order_id").set_index("order_id")[ORDER_COLUMNS]
    orders = orders[~orders.index.duplicated()].drop(columns="reference")
    closed = orders["closed_at"].notna()
    orders["status"] = orders["status"].mask(orders["status"].isna() & closed, "done")
    orders["closed_at_date_only"] = orders["closed_at_date_only"].astype("boolean").where(closed)
    new = matching.filled(orders, old)
    latest_close = new["closed_at"] + new["closed_at_date_only"].astype(int) * (encoding.DAY - 1)
    for order_id in new.index[latest_close < new["opened_at"]]:
        raise FleetError(
            f"Work order {old.at[order_id, 'reference']} would open after its stored close. "
            "Give its closed_at as well. Nothing was imported."
        )
    return new.index[transaction.update_many(schema.work_orders, old, new, "import")]
