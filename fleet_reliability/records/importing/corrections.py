"""Corrections to many records at once. Each is a batch, and is undone like an import."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records import fields
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database

CLEARABLE = ("labour_hours", "labour_cost", "parts_cost", "cost")


def void_duplicates(db: Database, card_ids: Iterable[int]) -> int:
    values = {"voided": True, "void_reason": "Duplicate"}
    return _correct(db, "Voided duplicate cards", schema.cards, _same(card_ids, values), "void")


def close_orders(db: Database, order_ids: Iterable[int]) -> int:
    """Mark open orders done. When they closed stays unknown, and so does their downtime."""
    table = schema.work_orders
    still_open = table.c.status.in_(fields.OPEN_STATUSES)
    return _correct(
        db, "Closed stale orders", table, _same(order_ids, {"status": "done"}), where=still_open
    )


def retire_vehicles(db: Database, last_days: pd.Series) -> int:
    """Retire each vehicle, by id, on the day given."""
    new = pd.DataFrame(
        {"retired_on": encoding.to_seconds(last_days.dt.floor("D"))}, last_days.index
    )
    table = schema.vehicles
    return _correct(db, "Retired silent vehicles", table, new, where=table.c.retired_on.is_(None))


def clear_values(db: Database, column: str, card_ids: Iterable[int]) -> int:
    if column not in CLEARABLE:
        raise FleetError(f"Only {', '.join(CLEARABLE)} can be set to unknown.")
    what = f"Set implausible {column.replace('_', ' ')} to unknown"
    return _correct(db, what, schema.cards, _same(card_ids, {column: np.nan}))


def _same(ids: Iterable[int], values: Mapping[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(dict(values), pd.Index(ids, dtype=int).unique())


def _correct(
    db: Database,
    what: str,
    table: sa.Table,
    new: pd.DataFrame,
    action: str = "edit",
    where: Any = None,
) -> int:
    with db.write(Permission.MANAGE) as transaction:
        query = sa.select(*table.c["id", *new.columns]).where(sa.true() if where is None else where)
        old = bulk.read_where(transaction.connection, query, table.c.id, new.index).set_index("id")
        transaction.open_batch("corrections", what)
        changed = int(transaction.update_many(table, old, new.loc[old.index], action).sum())
        if not changed:
            raise FleetError("There was nothing left to change. Reload the page.")
        transaction.close_batch(0, changed)
        return changed
