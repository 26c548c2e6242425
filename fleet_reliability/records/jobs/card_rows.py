"""Checked card fields as rows of `work_orders` and `cards`: the one way a card gets in."""

import numpy as np
import pandas as pd

from fleet_reliability.records.fields import STATUSES, WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.transaction import Transaction

MONEY_COLUMNS = ["labour_cost", "parts_cost", "cost"]
ORDER_COLUMNS = [
    *("vehicle_id", "reference", "status", "opened_at", "opened_at_date_only", "closed_at"),
    *("closed_at_date_only", "odometer", "odometer_doubtful", "downtime_hours", "workshop_id"),
    *("bay", "priority"),
]
CARD_COLUMNS = [
    *("system_id", "part_id", "quantity", "kind", "renewed", "failure_mode", "cause", "remedy"),
    *("labour_hours", *MONEY_COLUMNS, "mechanic_id", "description"),
]
CARD_DEFAULTS = {"kind": "corrective", "renewed": False}
ORDER_DEFAULTS = {"status": "done", "odometer_doubtful": False}


def stored_form(transaction: Transaction, frame: pd.DataFrame) -> pd.DataFrame:
    """A completed frame with ids for its names, which are created if new, and encoded values."""
    rows = frame.rename(columns={"work_order": "reference"})
    rows["system"] = rows["system"].where(rows["system"].str.lower() != WHOLE_VEHICLE.lower())
    for field, table in (
        ("vehicle", schema.vehicles),
        ("system", schema.systems),
        ("workshop", schema.workshops),
        ("environment", schema.environments),
        ("mechanic", schema.mechanics),
    ):
        rows[f"{field}_id"] = names.resolve(transaction, table, rows.pop(field))
    rows["part_id"] = names.resolve_parts(
        transaction, rows["system_id"].to_numpy(), rows.pop("part")
    )
    for field in ("opened_at", "closed_at"):
        rows[field] = encoding.to_seconds(rows[field])
    for field in MONEY_COLUMNS:
        rows[field] = encoding.to_money_units(rows[field])
    return rows


def order_numbers(rows: pd.DataFrame) -> np.ndarray:
    """Which order each row belongs to, counting from 0: a vehicle's rows with one reference."""
    references, distinct = pd.factorize(rows["reference"].str.lower())
    shared = rows["vehicle_id"].to_numpy(np.int64) * (len(distinct) + 1) + references
    return np.asarray(pd.factorize(np.where(references < 0, -1 - np.arange(len(rows)), shared))[0])


def orders_of(rows: pd.DataFrame, numbers: np.ndarray) -> pd.DataFrame:
    """One row an order: its first opening, last close, and least finished status."""
    rows = rows[ORDER_COLUMNS].set_axis(numbers)
    shared = rows.index.duplicated(keep=False)
    if not shared.any():
        return rows.sort_index()
    several = rows[shared]
    groups = several.groupby(level=0)
    orders = groups.first()
    orders["downtime_hours"] = groups["downtime_hours"].max()
    progress = several["status"].map({status: rank for rank, status in enumerate(STATUSES)})
    orders["status"] = progress.groupby(level=0).min().map(dict(enumerate(STATUSES))).astype("str")
    for moment, earliest in (("opened_at", True), ("closed_at", False)):
        pair = [moment, f"{moment}_date_only"]
        ranked = several[pair].sort_values(moment, ascending=earliest, kind="stable")
        orders[pair] = ranked[~ranked.index.duplicated()]
    return pd.concat([rows[~shared], orders]).sort_index()


def insert_orders(transaction: Transaction, orders: pd.DataFrame) -> np.ndarray:
    return transaction.insert_many(schema.work_orders, orders.fillna(ORDER_DEFAULTS))


def insert_cards(transaction: Transaction, rows: pd.DataFrame, order_ids: np.ndarray) -> np.ndarray:
    columns = [name for name in (*CARD_COLUMNS, "source_hash") if name in rows]
    cards = rows[columns].fillna(CARD_DEFAULTS).assign(work_order_id=order_ids)
    return transaction.insert_many(schema.cards, cards)
