"""Adds a file's odometer readings, conditions of use or reminders, and updates the known ones."""

from itertools import product

import pandas as pd

from fleet_reliability.records.fields import RecordKind, defaults
from fleet_reliability.records.fleet import names
from fleet_reliability.records.importing import hand_corrections, matching
from fleet_reliability.records.importing.notes import Stored
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import counted


def store_readings(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing readings")
    table = schema.readings
    rows = (
        encoding.encoded("readings", frame)
        .assign(vehicle_id=names.resolve(transaction, schema.vehicles, frame["vehicle"]))
        .drop(columns="vehicle")
    )
    rows = rows.sort_values(["vehicle_id", "read_on"], kind="stable")
    stored = bulk.read_where(
        transaction.connection, table.select(), table.c.vehicle_id, rows["vehicle_id"].unique()
    )
    day = ["vehicle_id", "read_on"]
    # The second key finds a reading whose odometer a later export corrects.
    keys = [*day, "odometer"], [*day, "fuel", "oil", "old_odometer"]
    return _upsert(transaction, "readings", stored, rows, *keys)


def store_conditions(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing conditions")
    table, key = schema.conditions, ["environment_id", "variable_key"]
    stored = bulk.read(transaction.connection, table.select())
    rows = (
        encoding.encoded("conditions", frame)
        .assign(
            environment_id=names.resolve(transaction, schema.environments, frame["environment"]),
            variable_key=frame["variable"].map(names.name_key),
        )
        .drop(columns="environment")
    )
    spellings = pd.concat([stored, rows]).groupby("variable_key")["variable"].first()
    rows["variable"] = rows["variable_key"].map(spellings)
    distinct = rows.drop_duplicates(key, keep="last")
    tally = _upsert(transaction, "conditions", stored, distinct, key)
    tally.notes.extend(counted([Stored.REPEATED_VARIABLES(count=len(rows) - len(distinct))]))
    return tally


def store_reminders(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing reminders")
    key = ["vehicle_id", "reminder_key"]
    stored = bulk.read(transaction.connection, schema.reminders.select())
    rows = (
        encoding.encoded("reminders", frame)
        .assign(
            vehicle_id=names.resolve(transaction, schema.vehicles, frame["vehicle"]),
            reminder_key=frame["reminder"].map(names.name_key),
        )
        .drop(columns="vehicle")
    )
    spellings = pd.concat([stored, rows]).groupby("reminder_key")["reminder"].first()
    rows["reminder"] = rows["reminder_key"].map(spellings)
    # A file may list every past one.
    latest = rows.sort_values(["last_done_on", "due_on"], na_position="first", kind="stable")
    distinct = latest.drop_duplicates(key, keep="last").sort_index()
    tally = _upsert(transaction, "reminders", stored, distinct, key)
    tally.notes.extend(counted([Stored.REPEATED_REMINDERS(count=len(rows) - len(distinct))]))
    return tally


def _upsert(
    transaction: Transaction,
    kind: RecordKind,
    stored: pd.DataFrame,
    rows: pd.DataFrame,
    *keys: list[str],
) -> Tally:
    table, stored = schema.metadata.tables[kind], stored.set_index("id").sort_index()
    found = pd.Series(dtype=int, index=rows.index[:0])
    corrected = hand_corrections.imported_values(transaction, table) if len(stored) else {}
    sides = [hand_corrections.as_imported(stored, corrected), stored] if corrected else [stored]
    for side, key in product(sides, keys) if len(stored) else ():
        more = matching.pair_on(rows.drop(found.index), side.drop(found), key)
        found = pd.concat([found, more])
    edits, kept = hand_corrections.kept(rows.loc[found.index].set_axis(found), stored, corrected)
    edited = matching.overlay(transaction, table, stored, edits)
    added = transaction.insert_many(table, rows.drop(found.index).fillna(defaults(kind)))
    return Tally(len(added), int(edited.sum()), counted([Stored.CORRECTIONS_KEPT(count=kept)]))
