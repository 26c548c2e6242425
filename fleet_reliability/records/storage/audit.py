"""Reading the audit trail: who changed a record, when, and from what."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.fields import FIELDS
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import formats
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import tr

_BOOKKEEPING = ("id", "name_key", "version", "batch_id", "source_hash", "work_order_id")
_TYPES = {field.column: field.type for kind in FIELDS.values() for field in kind}
_LABELS = {"reference": "Work order", "vin": "VIN"}
_RECORDS = {"placements": "environment", "users": "account", "revisions": "fleet"}


@dataclass(frozen=True)
class Change:
    """One field in readable form. None is empty."""

    field: str
    old: str | None
    new: str | None


@dataclass(frozen=True)
class Entry:
    when: pd.Timestamp
    actor: str | None  # None: the command line, or the app while it had no accounts
    action: str
    record: str  # "card", "work order", "reading"...
    changes: tuple[Change, ...]
    source: str | None  # the imported file, if an import did it


def trail(db: Database, entity: str, entity_id: int) -> list[Entry]:
    """What happened to a row of the table `entity`, newest first.

    A card's dates and odometer live on its work order, so it shares that order's entries. A
    vehicle shares the corrections of its environments and readings.
    """
    table, audit, batches = schema.metadata.tables[entity], schema.audit, schema.batches
    with db.read() as connection:
        row = connection.execute(table.select().where(table.c.id == int(entity_id))).first()
        query = sa.select(audit, batches.c.source).outerjoin_from(audit, batches)
        stored = [
            found
            for condition in _conditions(table, int(entity_id), row)
            for found in connection.execute(query.where(condition))
        ]
        stored.sort(key=lambda each: each.id, reverse=True)
        entries = [_entry(connection, each) for each in stored]
        entries = [
            each for each in entries if each.changes or each.action not in ("edit", "import")
        ]
        if batch_id := getattr(row, "batch_id", None):
            batch = connection.execute(batches.select().where(batches.c.id == batch_id)).one()
            when = encoding.moment_of(batch.imported_at)
            entries.append(Entry(when, batch.actor, "add", _record(entity), (), batch.source))
    return entries


def _conditions(table: sa.Table, row_id: int, row: Any) -> Iterator[Any]:
    audit = schema.audit.c
    yield (audit.entity == table.name) & (audit.entity_id == row_id)
    if table is schema.cards and row:
        yield (audit.entity == schema.work_orders.name) & (audit.entity_id == row.work_order_id)
    if table is schema.vehicles:
        for owned in (schema.placements, schema.readings):
            theirs = sa.select(owned.c.id).where(owned.c.vehicle_id == row_id)
            corrections = (audit.entity == owned.name) & audit.action.not_in(("add", "delete"))
            yield corrections & audit.entity_id.in_(theirs)
            # A deleted row names its vehicle only in its old values.
            deletions = (audit.entity == owned.name) & (audit.action == "delete")
            yield deletions & audit.old_values.contains(f'"vehicle_id": {row_id},')


def _record(entity: str) -> str:
    return _RECORDS.get(entity, entity.removesuffix("s").replace("_", " "))


def _entry(connection: sa.Connection, stored: sa.Row[Any]) -> Entry:
    table = schema.metadata.tables[stored.entity]
    old, new = (json.loads(text or "{}") for text in (stored.old_values, stored.new_values))
    changes = []
    for name in new | old:
        before, after = old.get(name), new.get(name)
        blank = all(side is None or side is False for side in (before, after))
        if blank or name in _BOOKKEEPING or name.endswith("_date_only"):
            continue
        label = _LABELS.get(name, name.removesuffix("_id").replace("_", " ").capitalize())
        texts = (_readable(connection, table, name, side) for side in (before, after))
        changes.append(Change(translated(label), *texts))
    when = encoding.moment_of(stored.changed_at)
    record = _record(stored.entity)
    return Entry(when, stored.actor, stored.action, record, tuple(changes), stored.source)


def _readable(connection: sa.Connection, table: sa.Table, name: str, value: Any) -> str | None:
    if value is None:
        return None
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if not isinstance(value, int | float):
        return (
            translated(str(value).replace("_", " ")) if _TYPES.get(name) == "choice" else str(value)
        )
    if name in table.c and table.c[name].foreign_keys:
        return _name_of(connection, next(iter(table.c[name].foreign_keys)).column.table, int(value))
    if _TYPES.get(name) == "money":
        return formats.fixed(value / encoding.MONEY_SCALE, 4).removesuffix("00")
    if _TYPES.get(name) in ("date", "moment") or name.endswith(("_at", "_on", "since")):
        return formats.moment(encoding.moment_of(value)).removesuffix(" 00:00")
    return formats.exact(round(value, 3), 13)


def _name_of(connection: sa.Connection, table: sa.Table, row_id: int) -> str:
    if "name" not in table.c:
        return str(row_id)
    if name := connection.scalar(sa.select(table.c.name).where(table.c.id == row_id)):
        return translated(name, "catalogue") if table.name in ("systems", "parts") else str(name)
    deletion = {"entity": table.name, "entity_id": row_id, "action": "delete"}
    last = connection.scalar(sa.select(schema.audit.c.old_values).filter_by(**deletion))
    return tr("{name} (since removed)", name=json.loads(last or "{}").get("name", "")).strip()
