"""One vehicle's odometer readings and meter changes."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fleet_reliability.records import rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import columns, defaults
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database

_COLUMNS = [name for name in columns("readings") if name != "vehicle_id"]


def of_vehicle(db: Database, vehicle_id: int) -> pd.DataFrame:
    """Readings by id, newest first."""
    table = schema.readings
    query = table.select().where(table.c.vehicle_id == int(vehicle_id))
    with db.read() as connection:
        found = bulk.read(connection, query.order_by(table.c.read_on.desc(), table.c.id.desc()))
    return encoding.decoded("readings", found).set_index("id")[_COLUMNS]


def add(db: Database, vehicle_id: int, fields: Mapping[str, Any]) -> int:
    """Store a reading from its import fields; with `old_odometer` it is a meter change.

    The same reading given twice is stored once.
    """
    table, vehicle_id = schema.readings, int(vehicle_id)
    is_change = fields.get("old_odometer") is not None
    with db.write(Permission.WORKSHOP if is_change else Permission.REPORT) as transaction:
        transaction.confine(vehicle_id)
        name = transaction.get(schema.vehicles, vehicle_id)["name"]
        frame = rules.checked("readings", [{**fields, "vehicle": name}])
        frame = encoding.encoded("readings", frame).fillna(defaults("readings"))
        values = {"vehicle_id": vehicle_id, **bulk.mappings(table, frame[_COLUMNS])[0]}
        twin = transaction.connection.scalar(table.select().filter_by(**values))
        return int(twin or transaction.insert(table, values))


def remove(db: Database, reading_id: int) -> None:
    with db.write(Permission.WORKSHOP) as transaction:
        transaction.confine(transaction.get(schema.readings, reading_id)["vehicle_id"])
        transaction.delete(schema.readings, reading_id)
