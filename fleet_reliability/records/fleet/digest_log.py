"""The week for which the digest was last sent, shared by all of a fleet's servers."""

import json
from datetime import date

import sqlalchemy as sa

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database

_NAME, _TABLE = "digest_week", schema.settings


def last_week(db: Database) -> date | None:
    with db.read() as connection:
        stored = connection.scalar(sa.select(_TABLE.c.value).filter_by(name=_NAME))
    return date.fromisoformat(json.loads(stored)) if stored else None


def claim(db: Database, week: date | None) -> bool:
    """Note that week as sent, or with None as not sent after all. False if it was so already."""
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        if last_week(db) == week:
            return False
        transaction.connection.execute(_TABLE.delete().filter_by(name=_NAME))
        if week:
            row = {"name": _NAME, "value": json.dumps(week.isoformat())}
            transaction.connection.execute(_TABLE.insert().values(row))
        return True
