"""The mean conditions of each environment, as a form changes them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from fleet_reliability.records import importing, rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database


def save(db: Database, rows: Sequence[Mapping[str, Any]], source: str) -> None:
    """Add or overwrite conditions. They make a batch, so the change can be undone."""
    importing.store(db, "conditions", rules.checked("conditions", rows), source=source)


def remove(db: Database, environment: str, variables: Iterable[str]) -> None:
    table = schema.conditions
    with db.write(Permission.MANAGE) as transaction:
        known = names.known_ids(transaction.connection, schema.environments)
        query = sa.select(table.c.id).where(
            table.c.environment_id == known.get(names.name_key(environment)),
            table.c.variable_key.in_([names.name_key(variable) for variable in variables]),
        )
        for row_id in transaction.connection.scalars(query).all():
            transaction.delete(table, row_id)
