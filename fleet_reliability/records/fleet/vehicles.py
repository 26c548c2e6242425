"""Adding, editing, moving and retiring vehicles."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records import rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import columns, defaults
from fleet_reliability.records.fleet import names, placements
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import formats

COLUMNS = columns("vehicles")


def stored_form(transaction: Transaction, frame: pd.DataFrame) -> pd.DataFrame:
    """A completed frame with encoded values, and each model and class in its first spelling."""
    spelt = {name: _first_spellings(transaction, frame[name]) for name in ("model", "class")}
    return encoding.encoded("vehicles", frame).assign(**spelt)


def _first_spellings(transaction: Transaction, texts: pd.Series) -> pd.Series:
    query = sa.select(schema.vehicles.c[str(texts.name)]).distinct()
    known = pd.concat([bulk.read(transaction.connection, query).iloc[:, 0], texts]).dropna()
    first = {names.name_key(text): text for text in reversed(known.unique())}
    return texts.map(lambda text: first[names.name_key(text)], na_action="ignore").astype("str")


def listing(db: Database) -> pd.DataFrame:
    """Every vehicle by id: its import fields, with the latest environment, and its version."""
    with db.read() as connection:
        vehicles = names.by_name(bulk.read(connection, schema.vehicles.select()))
        moves = _named_placements(connection)
    vehicles = (
        encoding.decoded("vehicles", vehicles).rename(columns={"name": "vehicle"}).set_index("id")
    )
    latest = moves.drop_duplicates("vehicle_id", keep="last").set_index("vehicle_id")
    vehicles["environment"] = latest["environment"]
    vehicles["environment_since"] = latest["since"]
    return vehicles.drop(columns=["name_key", "batch_id"])


def moves(db: Database, vehicle_id: int) -> pd.DataFrame:
    """A vehicle's environments by placement id, oldest first. The first has no `since`."""
    with db.read() as connection:
        found = _named_placements(connection, [vehicle_id])
    return found.set_index("id")[["environment", "since"]]


def _named_placements(connection: sa.Connection, only: list[int] | None = None) -> pd.DataFrame:
    found = placements.load(connection, only)
    environments = bulk.read(connection, schema.environments.select()).set_index("id")["name"]
    return found.assign(
        environment=found["environment_id"].map(environments).astype("str"),
        since=encoding.to_moments(found["since"].where(found["vehicle_id"].duplicated())),
    )


def add(db: Database, fields: Mapping[str, Any]) -> int:
    """Add a vehicle from its import fields."""
    with db.write(Permission.MANAGE) as transaction:
        vehicle_id = transaction.insert(schema.vehicles, _values(transaction, fields, None))
        transaction.confine(vehicle_id)
        _place(transaction, vehicle_id, fields.get("environment"), None)
        return vehicle_id


def edit(
    db: Database, vehicle_id: int, fields: Mapping[str, Any], version: int | None = None
) -> None:
    """Change the given import fields; None clears one. `environment` corrects the latest."""
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(vehicle_id)
        stored = transaction.get(schema.vehicles, vehicle_id)
        current = dict(encoding.decoded("vehicles", pd.DataFrame([dict(stored)])).iloc[0][COLUMNS])
        current["vehicle"] = stored["name"]
        values = _values(transaction, current | dict(fields), vehicle_id)
        transaction.update(schema.vehicles, vehicle_id, values, version=version)
        _place(transaction, vehicle_id, fields.get("environment"), None)


def transfer(db: Database, vehicle_id: int, environment: str | None, on: date) -> None:
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(vehicle_id)
        name = transaction.get(schema.vehicles, vehicle_id)["name"]
        rules.checked("vehicles", [{"vehicle": name, "environment_since": on}])
        if not environment or not environment.strip():
            raise FleetError("Choose the environment that the vehicle moves to.")
        if not _place(transaction, vehicle_id, environment, on):
            raise FleetError(f"{name} was already in {environment} on {formats.day(on)}.")
        moved = {"environment": environment, "since": encoding.seconds_of(on)}
        transaction.log("transfer", schema.vehicles, vehicle_id, None, moved)


def remove_move(db: Database, placement_id: int) -> None:
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(transaction.get(schema.placements, placement_id)["vehicle_id"])
        transaction.delete(schema.placements, placement_id)


def _place(
    transaction: Transaction, vehicle_id: int, environment: str | None, since: date | None
) -> bool:
    environment_id = names.resolve_one(transaction, schema.environments, environment)
    if environment_id is None:
        return False
    seconds = np.nan if since is None else float(encoding.seconds_of(since))
    row = {"vehicle_id": vehicle_id, "environment_id": environment_id, "since": seconds}
    return bool(placements.assign(transaction, pd.DataFrame([row]))[0].any())


def _values(
    transaction: Transaction, fields: Mapping[str, Any], vehicle_id: int | None
) -> dict[str, Any]:
    frame = stored_form(transaction, rules.checked("vehicles", [fields])).fillna(
        defaults("vehicles")
    )
    name = frame["vehicle"].iloc[0]
    known = names.known_ids(transaction.connection, schema.vehicles, by_code=False)
    if known.get(names.name_key(name), vehicle_id) != vehicle_id:
        raise FleetError(f"There is already a vehicle called '{name}'. Choose another number.")
    values = bulk.mappings(schema.vehicles, frame[COLUMNS])[0]
    return {"name": name, "name_key": names.name_key(name), **values}
