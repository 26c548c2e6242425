"""Past imports, and undoing one without losing the work done since."""

import json
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import formats

_RECORDS = (schema.cards, schema.work_orders, schema.readings, schema.conditions, schema.reminders)
# Parts before their systems, and vehicles before the environments they were placed in.
_NAMES = (
    *(schema.vehicles, schema.parts, schema.systems),
    *(schema.workshops, schema.mechanics, schema.environments),
)
_UNDONE = sa.select(schema.batches.c.id).where(schema.batches.c.undone_at.is_not(None))


class EditedSinceError(FleetError):
    """Records that the import added were corrected by hand, and undoing it would discard that."""


@dataclass(frozen=True)
class Undone:
    removed: int
    restored: int
    notes: list[str]


def listing(db: Database) -> pd.DataFrame:
    """Imports by id, newest first."""
    with db.read() as connection:
        found = bulk.read(connection, schema.batches.select().order_by(sa.desc("id")))
    times = {name: encoding.to_moments(found[name]) for name in ("imported_at", "undone_at")}
    return found.assign(**times).set_index("id")


def undo(db: Database, batch_id: int, *, discard_edits: bool = False) -> Undone:
    """Remove what an import added and restore what it changed.

    Names and work orders that other records have come to use stay, and so do later corrections
    to the records that it only changed.
    """
    with db.write(Permission.MANAGE) as transaction:
        batch = transaction.get(schema.batches, batch_id)
        if batch["undone_at"] is not None:
            raise FleetError(f"Import {batch_id} has already been undone.")
        _refuse_losing_work(transaction.connection, batch, discard_edits)
        transaction.update(schema.batches, batch_id, {"undone_at": encoding.now()}, action="undo")
        transaction.batch_id = batch["id"]
        restored, outdated = _restore(transaction, batch["id"])
        transaction.batch_id = None
        files = _keep_attachments(transaction.connection, batch["id"])
        removed = _remove(transaction.connection, batch)
    notes = [f"Photos and invoices moved to their vehicles: {files}."] * bool(files)
    if outdated:
        notes.append(
            "Records left as they are, having been changed again since: "
            f"{formats.integer(outdated)}."
        )
    if batch["kind"] == "vehicles" and removed < batch["added"]:
        notes.append(
            "Vehicles kept, being in use or edited since: "
            f"{formats.integer(batch['added'] - removed)}."
        )
    return Undone(removed, min(restored, batch["updated"]), notes)


def _in_force(table: sa.Table) -> Any:
    return sa.or_(table.c.batch_id.is_(None), table.c.batch_id.not_in(_UNDONE))


def _refuse_losing_work(connection: sa.Connection, batch: Any, discard_edits: bool) -> None:
    audit, edits, later = schema.audit, 0, set()
    for table in _RECORDS:
        changes = (
            sa.select(audit.c.batch_id, sa.func.count(audit.c.entity_id.distinct()))
            .join_from(audit, table, table.c.id == audit.c.entity_id)
            .where(audit.c.entity == table.name, table.c.batch_id == batch["id"], _in_force(audit))
            .group_by(audit.c.batch_id)
        )
        counts = dict(connection.execute(changes).all())
        edits += counts.pop(None, 0)
        later |= set(counts)
    later |= _later_over_the_same(connection, batch)
    if later := later - {batch["id"]}:
        newest = max(later)
        source = connection.scalar(sa.select(schema.batches.c.source).filter_by(id=newest))
        raise FleetError(f"Import {newest} ({source}) builds on this one. Undo that first.")
    if edits and not discard_edits:
        raise EditedSinceError(
            f"Records of this import that were changed by hand since: {formats.integer(edits)}. "
            "Undoing it removes them, changes and all."
        )


def _later_over_the_same(connection: sa.Connection, batch: Any) -> set[int]:
    """Later imports that changed what this one changed, added to its orders or use its vehicles."""
    own, other = schema.audit.alias(), schema.audit
    cards, orders, vehicles = schema.cards, schema.work_orders, schema.vehicles
    same_record = sa.and_(own.c.entity == other.c.entity, own.c.entity_id == other.c.entity_id)
    queries = [
        sa.select(other.c.batch_id)
        .join_from(own, other, same_record)
        .where(own.c.batch_id == batch["id"], own.c.entity != vehicles.name),
        sa.select(cards.c.batch_id)
        .join_from(orders, cards)
        .where(orders.c.batch_id == batch["id"]),
    ]
    if batch["kind"] == "vehicles":
        queries += [
            sa.select(table.c.batch_id)
            .join_from(vehicles, table)
            .where(vehicles.c.batch_id == batch["id"])
            for table in (orders, schema.readings, schema.reminders)
        ]
    undone = set(connection.scalars(_UNDONE))
    found = {each for query in queries for each in connection.scalars(query.distinct())}
    return {each for each in found - undone if each is not None and each > batch["id"]}


def _restore(transaction: Transaction, batch_id: int) -> tuple[int, int]:
    """Put old values back where the import's own still stand. Counts both sorts of record."""
    audit = schema.audit
    query = sa.select(*audit.c["entity", "entity_id", "old_values", "new_values"]).where(
        audit.c.batch_id == batch_id, audit.c.old_values.is_not(None)
    )
    before: dict[str, dict[int, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    after: dict[str, dict[int, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    for entity, row_id, old, new in transaction.connection.execute(query.order_by(audit.c.id)):
        before[entity][row_id] = json.loads(old) | before[entity][row_id]
        after[entity][row_id] |= json.loads(new)
    restored = outdated = 0
    for entity, imported in after.items():
        table = schema.metadata.tables[entity]
        found = bulk.read_where(transaction.connection, table.select(), table.c.id, imported)
        # All of a record or none: half a visit's old times could close it before it opened.
        standing = {
            row["id"]: row
            for row in bulk.mappings(table, found)
            if all(row[name] == value for name, value in imported[row["id"]].items())
        }
        columns = sorted({name for row_id in standing for name in before[entity][row_id]})
        current, earlier = (
            pd.DataFrame(rows, list(standing), columns, dtype=object)
            for rows in (
                list(standing.values()),
                [row | before[entity][row_id] for row_id, row in standing.items()],
            )
        )
        transaction.update_many(table, current, earlier, "undo")
        restored, outdated = restored + len(standing), outdated + len(found) - len(standing)
    return restored, outdated


def _keep_attachments(connection: sa.Connection, batch_id: int) -> int:
    """Those on the import's cards and orders go to their vehicles. Counts them."""
    files, orders, cards = schema.attachments, schema.work_orders.c, schema.cards.c
    of_order = sa.select(orders.vehicle_id).where(
        orders.id == files.c.work_order_id, orders.batch_id == batch_id
    )
    of_card = sa.select(orders.vehicle_id).where(
        cards.id == files.c.card_id, cards.batch_id == batch_id, orders.id == cards.work_order_id
    )
    owner = sa.func.coalesce(of_order.scalar_subquery(), of_card.scalar_subquery())
    moved = files.update().values(vehicle_id=owner, work_order_id=None, card_id=None)
    return connection.execute(moved.where(owner.is_not(None))).rowcount


def _remove(connection: sa.Connection, batch: Any) -> int:
    """Delete what undone imports added and nothing needs. Counts this import's own kind."""
    orders, cards, history = schema.work_orders, schema.cards, schema.status_changes
    counts = {
        table.name: connection.execute(table.delete().filter_by(batch_id=batch["id"])).rowcount
        for table in (cards, schema.readings, schema.conditions, schema.reminders)
    }
    empty = orders.c.batch_id.in_(_UNDONE), ~sa.exists().where(cards.c.work_order_id == orders.c.id)
    gone = history.c.work_order_id.in_(sa.select(orders.c.id).where(*empty))
    connection.execute(history.delete().where(gone))
    connection.execute(orders.delete().where(*empty))
    _remove_placements(connection)
    for table in _NAMES:
        connection.execute(table.delete().where(table.c.batch_id.in_(_UNDONE), *_unneeded(table)))
    kept = sa.select(sa.func.count()).where(schema.vehicles.c.batch_id == batch["id"])
    return int(counts.get(batch["kind"], batch["added"] - (connection.scalar(kept) or 0)))


def _remove_placements(connection: sa.Connection) -> None:
    """Delete undone imports' placements, but for those that a later card relies on."""
    placements, orders, batches = schema.placements, schema.work_orders, schema.batches
    later_card = sa.exists().where(
        orders.c.vehicle_id == placements.c.vehicle_id,
        orders.c.opened_at >= placements.c.since,
        orders.c.batch_id > placements.c.batch_id,
    )
    from_cards = placements.c.batch_id.in_(sa.select(batches.c.id).filter_by(kind="cards"))
    connection.execute(
        placements.delete().where(placements.c.batch_id.in_(_UNDONE), ~(from_cards & later_card))
    )


def _unneeded(table: sa.Table) -> list[Any]:
    """SQL conditions for a list entry that nothing links to, and nobody has edited or aliased."""
    audit, aliases = schema.audit, schema.aliases
    users = [
        sa.select(link.parent).where(link.parent.is_not(None))
        for other in schema.metadata.sorted_tables
        for link in other.foreign_keys
        if link.references(table)
    ]
    users.append(sa.select(aliases.c.entity_id).where(aliases.c.entity == table.name))
    users.append(sa.select(audit.c.entity_id).where(audit.c.entity == table.name, _in_force(audit)))
    return [table.c.id.not_in(query) for query in users]
