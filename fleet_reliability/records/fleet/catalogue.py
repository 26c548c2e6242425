"""The editable lists: systems, parts, environments, workshops and mechanics."""

import csv
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names, settings
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction

ListName = Literal["systems", "parts", "environments", "workshops", "mechanics"]
STARTERS = {
    "bus": "Bus",
    "car": "Car or van",
    "lorry": "Lorry",
    "plant": "Plant",
    "rail": "Rail vehicle",
}


def entries(db: Database, kind: ListName) -> pd.DataFrame:
    """A list by id, in name order, with each entry's `aliases` as a list."""
    table, aliases = schema.metadata.tables[kind], schema.aliases
    with db.read() as connection:
        found = names.by_name(bulk.read(connection, table.select())).set_index("id")
        others = bulk.read(connection, aliases.select().where(aliases.c.entity == kind))
    by_entry = others.groupby("entity_id")["name"].agg(list)
    found["aliases"] = [by_entry.get(each, []) for each in found.index]
    return found.drop(columns=["name_key", "batch_id"])


def save_entry(
    db: Database,
    kind: ListName,
    entry_id: int | None,
    values: Mapping[str, Any],
    aliases: Sequence[str] | None = None,
) -> int:
    """Add an entry, or change one. `values` has `name`, and any other column of the list."""
    table = schema.metadata.tables[kind]
    name = (values.get("name") or "").strip()
    _check(kind, name, values)
    row = {**values, "name": name, "name_key": names.name_key(name)}
    with db.write(Permission.MANAGE) as transaction:
        if kind == "parts" and entry_id is not None:
            _keep_used_part_in_its_system(transaction, entry_id, row)
        for spelling in (name, *(aliases or ())):
            _refuse_taken(transaction, table, entry_id, spelling, row.get("system_id"))
        if entry_id is None:
            entry_id = transaction.insert(table, row)
        else:
            old = transaction.get(table, entry_id)["name"]
            transaction.update(table, entry_id, row)
            if (
                kind == "systems"
                and old != name
                and old in (stated := settings.load(db).not_fitted)
            ):
                settings.set_not_fitted(db, old, None)
                settings.set_not_fitted(db, name, stated[old])
        if aliases is not None:
            _set_aliases(transaction, table, entry_id, aliases)
        return entry_id


def remove_entry(db: Database, kind: ListName, entry_id: int) -> None:
    """Remove an entry that nothing uses. A system takes its unused parts with it."""
    table = schema.metadata.tables[kind]
    with db.write(Permission.MANAGE) as transaction:
        connection = transaction.connection
        name = transaction.get(table, entry_id)["name"]
        for other in schema.metadata.sorted_tables:
            for link in other.foreign_keys:
                if other is schema.parts or not link.references(table):
                    continue
                if connection.scalar(sa.select(sa.exists().where(link.parent == entry_id))):
                    used_by = other.name.replace("_", " ").replace("placements", "vehicles")
                    raise FleetError(
                        f"'{name}' is used by {used_by}, so it stays. Rename it instead."
                    )
        if kind == "systems":
            parts = schema.parts
            owned = connection.scalars(sa.select(parts.c.id).where(parts.c.system_id == entry_id))
            for part_id in owned.all():
                remove_entry(db, "parts", part_id)
        _set_aliases(transaction, table, entry_id, [])
        transaction.delete(table, entry_id)


def starter(name: str) -> dict[str, tuple[str, list[str]]]:
    """A starter catalogue: each system's code and parts."""
    if name not in STARTERS:
        raise FleetError(f"The starter catalogues are {', '.join(STARTERS)}.")
    with (APP_ROOT / "db" / "catalogues" / f"{name}.csv").open(encoding="utf-8") as file:
        return {
            row["system"]: (row["code"], row["parts"].split("|")) for row in csv.DictReader(file)
        }


def install_starter(db: Database, name: str) -> int:
    """Add what is missing of a starter catalogue, and say how many systems that was."""
    systems = starter(name)
    with db.write(Permission.MANAGE) as transaction:
        known = names.known_ids(transaction.connection, schema.systems)
        missing = [system for system in systems if names.name_key(system) not in known]
        for system in missing:
            code = None if systems[system][0] in known else systems[system][0]
            save_entry(db, "systems", None, {"name": system, "code": code})
        rows = [(system, part) for system, (_, parts) in systems.items() for part in parts]
        parts = pd.DataFrame(rows, columns=["system", "part"])
        system_ids = names.resolve(transaction, schema.systems, parts["system"])
        names.resolve_parts(transaction, system_ids, parts["part"])
    return len(missing)


def _check(kind: ListName, name: str, values: Mapping[str, Any]) -> None:
    if not name or len(name) > names.LONGEST:
        raise FleetError(f"Give a name of 1 to {names.LONGEST} characters.")
    if kind == "systems" and names.name_key(name) == names.name_key(WHOLE_VEHICLE):
        raise FleetError(f"'{WHOLE_VEHICLE}' stands for all systems together. Choose another name.")
    if values.get("bays") is not None and values["bays"] < 1:
        raise FleetError("A workshop has at least one bay. Leave it empty if you do not know.")
    hours = [values.get(each) for each in ("open_days", "opens_minute", "closes_minute")]
    if None in hours and any(each is not None for each in hours):
        raise FleetError("Opening hours need the days, the opening time and the closing time.")


def _keep_used_part_in_its_system(
    transaction: Transaction, part_id: int, row: dict[str, Any]
) -> None:
    system_id = transaction.get(schema.parts, part_id)["system_id"]
    used = sa.select(sa.exists().where(schema.cards.c.part_id == part_id))
    if row.setdefault("system_id", system_id) != system_id and transaction.connection.scalar(used):
        raise FleetError("Cards name this part, so it stays in its system.")


def _refuse_taken(
    transaction: Transaction,
    table: sa.Table,
    entry_id: int | None,
    spelling: str,
    system_id: int | None,
) -> None:
    aliases, key = schema.aliases, names.name_key(spelling)
    aliased = sa.select(aliases.c.entity_id).where(
        aliases.c.entity == table.name, aliases.c.name_key == key
    )
    query = sa.select(table.c.name).where(
        (table.c.name_key == key) | table.c.id.in_(aliased), table.c.id != (entry_id or 0)
    )
    if table is schema.parts:
        query = query.where(table.c.system_id == system_id)
    if holder := transaction.connection.scalar(query):
        raise FleetError(f"'{spelling}' already stands for '{holder}'. Choose another name.")


def _set_aliases(
    transaction: Transaction, table: sa.Table, entry_id: int, spellings: Sequence[str]
) -> None:
    aliases = schema.aliases
    transaction.connection.execute(
        aliases.delete().where(aliases.c.entity == table.name, aliases.c.entity_id == entry_id)
    )
    for key, name in {names.name_key(each): each.strip() for each in spellings}.items():
        if key:
            row = {"entity": table.name, "entity_id": entry_id, "name": name, "name_key": key}
            transaction.insert(aliases, row, audit=False)
