"""Adds a file's vehicles, and updates the known ones."""

import pandas as pd

from fleet_reliability.records import bulk, encoding, names, placements, schema
from fleet_reliability.records.importing import matching
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.transaction import Transaction
from fleet_reliability.records.vehicles import COLUMNS, stored_form


def store(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing vehicles")
    table = schema.vehicles
    before = bulk.read(transaction.connection, table.select())["id"]
    ids = names.resolve(transaction, table, frame["vehicle"], by_code=False).astype(int)
    stored = bulk.read(transaction.connection, table.select()).set_index("id")
    rows = stored_form(transaction, frame)[COLUMNS].groupby(ids).last()
    edited = rows.index[matching.overlay(transaction, table, stored, rows)]
    wanted = pd.DataFrame(
        {
            "vehicle_id": ids,
            "environment_id": names.resolve(transaction, schema.environments, frame["environment"]),
            "since": encoding.to_seconds(frame["environment_since"]),
        }
    ).drop_duplicates(["vehicle_id", "since"], keep="last")
    moved, corrected = placements.assign(transaction, wanted)
    added = rows.index.difference(before)
    updated = edited.union(wanted["vehicle_id"][moved.index[moved]].unique()).difference(added)
    warnings = []
    if len(rows) < len(frame):
        warnings.append(f"{len(frame) - len(rows):,} rows repeat a vehicle; the later row wins.")
    if corrected:
        warnings.append(
            f"The environment of {corrected:,} vehicles was corrected, for their past too. "
            "To record a transfer instead, undo this import and give environment_since."
        )
    return Tally(len(added), len(updated), warnings)
