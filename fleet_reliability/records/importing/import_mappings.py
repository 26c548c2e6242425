"""What a user said about a file's columns and words, kept for the next file with those headings."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

import sqlalchemy as sa

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database


def recall(db: Database, kind: RecordKind, headings: Iterable[str]) -> dict[str, Any]:
    table = schema.import_mappings
    query = sa.select(table.c.options).where(table.c.signature == _signature(kind, headings))
    with db.read() as connection:
        return dict(json.loads(connection.scalar(query) or "{}"))


def remember(
    db: Database, kind: RecordKind, headings: Iterable[str], mapping: Mapping[str, Any]
) -> None:
    table, signature = schema.import_mappings, _signature(kind, headings)
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        transaction.connection.execute(table.delete().where(table.c.signature == signature))
        values = {"signature": signature, "options": json.dumps(mapping)}
        transaction.insert(table, values, audit=False)


def _signature(kind: RecordKind, headings: Iterable[str]) -> str:
    described = json.dumps([kind, sorted(map(names.name_key, headings))])
    return hashlib.sha256(described.encode()).hexdigest()
