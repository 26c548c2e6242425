"""Two spellings of one vehicle or system made one. The lost spelling becomes an alias."""

from typing import Any

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import placements, settings, vehicles
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction


def merge_vehicles(db: Database, keep_id: int, drop_id: int) -> None:
    """Merge two vehicles. The kept one's details stand; the other's fill what it lacks."""
    table = schema.vehicles
    with db.write(Permission.MANAGE) as transaction:
        keep, drop = _pair(transaction, table, keep_id, drop_id)
        unit = settings.fleet_unit(db)
        if (keep["unit"] or unit) != (drop["unit"] or unit):
            raise FleetError(
                f"{keep['name']} and {drop['name']} have different units. Correct one first."
            )
        gaps = {name: drop[name] for name in vehicles.COLUMNS if keep[name] is None}
        # A spelling that went out of use may have been retired for its silence.
        gaps.pop("retired_on", None)
        if keep["observed_from"] is not None or keep["observed_from_odometer"] is not None:
            gaps.pop("observed_from", None)
            gaps.pop("observed_from_odometer", None)
        transaction.update(table, keep_id, gaps, action="merge")
        stays = schema.placements
        if keep_id in placements.load(transaction.connection)["vehicle_id"].to_numpy():
            undated = (stays.c.vehicle_id == drop_id) & stays.c.since.is_(None)
            transaction.connection.execute(stays.delete().where(undated))
        _absorb(transaction, table, keep_id, drop)


def merge_systems(db: Database, keep_id: int, drop_id: int) -> None:
    table, parts = schema.systems, schema.parts
    with db.write(Permission.MANAGE) as transaction:
        _, drop = _pair(transaction, table, keep_id, drop_id)
        rows = transaction.connection.execute(
            parts.select().where(parts.c.system_id.in_([keep_id, drop_id]))
        )
        found = rows.mappings().all()
        kept = {part["name_key"]: part["id"] for part in found if part["system_id"] == keep_id}
        for part in found:
            if part["system_id"] == drop_id and part["name_key"] in kept:
                _absorb(transaction, parts, kept[part["name_key"]], part)
        _absorb(transaction, table, keep_id, drop)


def _pair(transaction: Transaction, table: sa.Table, keep_id: int, drop_id: int) -> tuple[Any, Any]:
    if keep_id == drop_id:
        raise FleetError("Choose two different entries to merge.")
    return transaction.get(table, keep_id), transaction.get(table, drop_id)


def _absorb(transaction: Transaction, table: sa.Table, keep_id: int, drop: Any) -> None:
    """Point everything that names `drop` at the kept row, and remove it."""
    connection, aliases = transaction.connection, schema.aliases
    for other in schema.metadata.sorted_tables:
        for link in (each for each in other.foreign_keys if each.references(table)):
            values: dict[str, Any] = {link.parent.name: keep_id}
            if "version" in other.c:
                values["version"] = other.c.version + 1
            connection.execute(other.update().where(link.parent == drop["id"]).values(values))
    theirs = (aliases.c.entity == table.name) & aliases.c.entity_id.in_([keep_id, drop["id"]])
    spellings = {
        row.name_key: row.name for row in connection.execute(aliases.select().where(theirs))
    }
    spellings[drop["name_key"]] = drop["name"]
    spellings.pop(transaction.get(table, keep_id)["name_key"], None)
    connection.execute(aliases.delete().where(theirs))
    for key, name in spellings.items():
        alias = {"entity": table.name, "entity_id": keep_id, "name": name, "name_key": key}
        transaction.insert(aliases, alias, audit=False)
    transaction.delete(table, drop["id"])
    transaction.log("merge", table, keep_id, {"name": drop["name"]}, None)
