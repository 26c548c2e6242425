"""The fleet's own preferences."""

import json
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import UNITS
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database


@dataclass(frozen=True)
class Settings:
    unit: str | None = None  # None: whatever most vehicles use
    currency: str = ""
    silent_after_days: int = 365
    labour_rate: float | None = None
    synthetic: bool = False


def load(db: Database) -> Settings:
    with db.read() as connection:
        stored = {row.name: row.value for row in connection.execute(schema.settings.select())}
    known = (field.name for field in fields(Settings))
    return Settings(**{name: json.loads(stored[name]) for name in known if name in stored})


def save(db: Database, **changes: Any) -> None:
    with db.write(Permission.MANAGE) as transaction:
        old = load(db)
        new = replace(old, **changes)
        if new.unit not in (None, *UNITS):
            raise FleetError(f"The unit must be one of {', '.join(UNITS)}.")
        if len(new.currency) > 8:
            raise FleetError("Give the currency as a short code or sign, such as EUR or zł.")
        if new.silent_after_days < 1:
            raise FleetError("A vehicle cannot count as silent after less than a day.")
        if new.labour_rate is not None and not 0 <= new.labour_rate < 1e9:
            raise FleetError("The labour rate must be a positive amount.")
        table = schema.settings
        transaction.connection.execute(table.delete().where(table.c.name.in_(changes)))
        rows = [{"name": name, "value": json.dumps(value)} for name, value in changes.items()]
        transaction.connection.execute(table.insert(), rows)
        transaction.log("edit", table, 0, asdict(old), changes)


def fleet_unit(db: Database) -> str:
    """The unit of results, and of every vehicle that has none of its own."""
    with db.read() as connection:
        if chosen := load(db).unit:
            return chosen
        unit = schema.vehicles.c.unit
        votes = dict.fromkeys(UNITS, 0)
        for name, count in connection.execute(sa.select(unit, sa.func.count()).group_by(unit)):
            votes[name or "km"] += count
    return max(votes, key=votes.__getitem__)
