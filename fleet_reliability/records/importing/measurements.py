"""Adds a file's odometer readings or conditions of use, and updates the known ones."""

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records import bulk, encoding, names, schema
from fleet_reliability.records.importing import matching
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.transaction import Transaction


def store_readings(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing readings")
    table = schema.readings
    rows = frame.assign(
        vehicle_id=names.resolve(transaction, schema.vehicles, frame["vehicle"]),
        read_on=encoding.to_seconds(frame["read_on"]),
    ).drop(columns="vehicle")
    rows = rows.sort_values(["vehicle_id", "read_on"], kind="stable")
    stored = bulk.read_where(
        transaction.connection, table.select(), table.c.vehicle_id, rows["vehicle_id"].unique()
    )
    return _upsert(transaction, table, stored, rows, ["vehicle_id", "read_on", "odometer"])


def store_conditions(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing conditions")
    table, key = schema.conditions, ["environment_id", "variable_key"]
    stored = bulk.read(transaction.connection, table.select())
    rows = frame.assign(
        environment_id=names.resolve(transaction, schema.environments, frame["environment"]),
        variable_key=frame["variable"].map(names.name_key),
    ).drop(columns="environment")
    spellings = pd.concat([stored, rows]).groupby("variable_key")["variable"].first()
    rows["variable"] = rows["variable_key"].map(spellings)
    distinct = rows.drop_duplicates(key, keep="last")
    tally = _upsert(transaction, table, stored, distinct, key)
    if repeated := len(rows) - len(distinct):
        tally.warnings.append(f"{repeated:,} rows repeat a variable; the later row wins.")
    return tally


def _upsert(
    transaction: Transaction,
    table: sa.Table,
    stored: pd.DataFrame,
    rows: pd.DataFrame,
    key: list[str],
) -> Tally:
    stored = stored.set_index("id").sort_index()
    found = matching.pair_on(rows, stored, key)
    edited = matching.overlay(transaction, table, stored, rows.loc[found.index].set_axis(found))
    added = transaction.insert_many(table, rows.drop(found.index))
    return Tally(len(added), int(edited.sum()))
