"""When a vehicle's service, inspection or the like was last done, or is next due, as entered."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records import rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import columns
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database

_COLUMNS = [name for name in columns("reminders") if name != "vehicle_id"]


def listing(db: Database, vehicle_id: int | None = None) -> pd.DataFrame:
    """By id, in stored form. Where a merger left a vehicle two of one name, the later counts."""
    table = schema.reminders
    query = table.select().order_by(table.c.id)
    if vehicle_id is not None:
        query = query.where(table.c.vehicle_id == int(vehicle_id))
    with db.read() as connection:
        found = bulk.read(connection, query).set_index("id")
    return found.drop_duplicates(["vehicle_id", "reminder_key"], keep="last")


def any_for(db: Database, vehicle_id: int) -> bool:
    """Whether anything could be due on the vehicle."""
    own = sa.exists().where(schema.reminders.c.vehicle_id == int(vehicle_id))
    with db.read() as connection:
        return bool(
            connection.scalar(sa.select(own | sa.exists().where(~schema.service_plans.c.archived)))
        )


def save(db: Database, vehicle_id: int, fields: Mapping[str, Any]) -> None:
    """Store a reminder from its import fields, in place of the vehicle's one of that name."""
    table, vehicle_id = schema.reminders, int(vehicle_id)
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(vehicle_id)
        name = transaction.get(schema.vehicles, vehicle_id)["name"]
        frame = rules.checked("reminders", [{**fields, "vehicle": name}])
        if any(names.too_long(frame, transaction.connection)):
            raise FleetError(f"Give a name of 1 to {names.LONGEST} characters.")
        values = bulk.mappings(table, encoding.encoded("reminders", frame)[_COLUMNS])[0]
        if (values["last_done_on"] or 0) > encoding.now():
            raise FleetError("Last done: that day is still to come.")
        key = {"vehicle_id": vehicle_id, "reminder_key": names.name_key(values["reminder"])}
        if known := transaction.connection.scalar(
            sa.select(sa.func.max(table.c.id)).filter_by(**key)
        ):
            transaction.update(table, known, values)
        else:
            transaction.insert(table, key | values)


def mark_done(db: Database, vehicle_id: int, name: str, on: date) -> None:
    """For what has no card, such as tax. Done early, a fixed date keeps its anniversary."""
    with db.write(Permission.MANAGE, changes_fleet=False):
        own = listing(db, vehicle_id)
        own = own[own["reminder_key"] == names.name_key(name)]
        months, due = (own[each].max() for each in ("every_months", "due_on"))
        fields = {"reminder": name, "last_done_on": on, "every_months": months}
        if pd.notna(months) and pd.notna(due):
            step, day = pd.DateOffset(months=int(months)), pd.Timestamp(on)
            early = encoding.moment_of(due) - day
            if early < (day + step - day) / 2:  # or it is a second tap, and has moved on already
                fields["due_on"] = day + max(early, pd.Timedelta(0)) + step
            else:
                fields["due_on"] = encoding.moment_of(due)
        save(db, vehicle_id, fields)


def remove(db: Database, reminder_id: int) -> None:
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(transaction.get(schema.reminders, reminder_id)["vehicle_id"])
        transaction.delete(schema.reminders, reminder_id)
