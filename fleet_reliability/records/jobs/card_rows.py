"""Checked card fields as rows of `work_orders` and `cards`: the one way a card gets in."""

import numpy as np
import pandas as pd

from fleet_reliability.records import fields
from fleet_reliability.records.fields import FIELDS, INFERABLE, STATUSES, WHOLE_VEHICLE, Stored
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.transaction import Transaction

ORDER_COLUMNS = fields.columns("cards", Stored.ON_ORDER)
CARD_COLUMNS = fields.columns("cards")
CARD_DEFAULTS = fields.defaults("cards")
ORDER_DEFAULTS = fields.defaults("cards", Stored.ON_ORDER)


def stored_form(transaction: Transaction, frame: pd.DataFrame) -> pd.DataFrame:
    """A completed frame with ids for its names, which are created if new, and encoded values."""
    rows = encoding.encoded("cards", frame)
    rows["system"] = rows["system"].where(rows["system"].str.lower() != WHOLE_VEHICLE.lower())
    for name in INFERABLE:  # a value that is given is an entered one, unless it comes marked
        mark = rows[f"{name}_inferred"].astype("boolean")
        rows[f"{name}_inferred"] = mark.mask(mark.isna() & rows[name].notna(), False)
    for field in FIELDS["cards"]:
        if field.stored_as:
            rows[field.column] = rows.pop(field.name)
        elif field.listed and field.name != "part":
            table = schema.metadata.tables[f"{field.name}s"]
            rows[field.column] = names.resolve(transaction, table, rows.pop(field.name))
    if (unplaced := rows["system_id"].isna() & rows["part"].notna()).any():
        implied = names.systems_of_codes(transaction.connection, rows["part"][unplaced])
        rows["system_id"] = rows["system_id"].fillna(implied)
    # A part's name counts within its system.
    rows["part_id"] = names.resolve_parts(
        transaction, rows["system_id"].to_numpy(), rows.pop("part")
    )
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
    marks = {"kind_inferred": rows["kind"].isna() | rows["kind_inferred"].fillna(False)}
    cards = rows[columns].assign(**marks).fillna(CARD_DEFAULTS).assign(work_order_id=order_ids)
    return transaction.insert_many(schema.cards, cards)
