"""Timed changes of status for many stored work orders at once."""

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import STATUSES
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database


def store(db: Database, changes: pd.DataFrame) -> None:
    """Add rows of vehicle, work_order, status and changed_at, each order's in order of time."""
    for status in changes["status"][~changes["status"].isin(STATUSES)]:
        raise FleetError(f"'{status}' is not a status. Choose from {', '.join(STATUSES)}.")
    orders = schema.work_orders.c
    with db.write(Permission.MANAGE) as transaction:
        vehicle_ids = names.resolve(transaction, schema.vehicles, changes["vehicle"])
        query = sa.select(*orders["id", "vehicle_id", "reference", "opened_at"])
        rows = changes.assign(vehicle_id=vehicle_ids).merge(
            bulk.read(transaction.connection, query.where(orders.reference.is_not(None))),
            how="left",
            left_on=["vehicle_id", "work_order"],
            right_on=["vehicle_id", "reference"],
        )
        rows["changed_at"] = encoding.to_seconds(rows["changed_at"])
        for reference in rows["work_order"][rows["id"].isna()]:
            raise FleetError(f"There is no work order {reference} for that vehicle.")
        for reference in rows["work_order"][~(rows["changed_at"] >= rows["opened_at"])]:
            raise FleetError(f"Each change of work order {reference} needs a time after it opened.")
        rows = rows.sort_values("id", kind="stable").rename(columns={"id": "work_order_id"})
        transaction.insert_many(
            schema.status_changes, rows[["work_order_id", "status", "changed_at"]]
        )
