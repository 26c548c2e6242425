"""Adds a file's vehicles, and updates the known ones."""

import numpy as np
import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import names, placements
from fleet_reliability.records.fleet.vehicles import COLUMNS, stored_form
from fleet_reliability.records.importing import hand_corrections, matching
from fleet_reliability.records.importing.notes import Doubt, Stored
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import counted


def store(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing vehicles")
    table = schema.vehicles
    before = bulk.read(transaction.connection, table.select())["id"]
    ids = names.resolve(transaction, table, frame["vehicle"], by_code=False).astype(int)
    ids_by_row = pd.Series(ids, frame.index)
    stored = bulk.read(transaction.connection, table.select()).set_index("id")
    rows = stored_form(transaction, frame)[COLUMNS].groupby(ids).last()
    rows, kept = hand_corrections.kept(
        rows, stored, hand_corrections.imported_values(transaction, table)
    )
    merged = matching.filled(rows, stored)
    backwards = merged["retired_on"] < merged[["in_service_on", "observed_from"]].max(axis=1)
    for row in ids_by_row.index[ids_by_row.isin(merged.index[backwards])]:
        raise FleetError(
            f"Row {row}, retired_on: with the dates already stored, {frame['vehicle'][row]} "
            "would retire before its service began. Nothing was imported."
        )
    edited = rows.index[transaction.update_many(table, stored, merged, "import")]
    wanted = pd.DataFrame(
        {
            "vehicle_id": ids,
            "environment_id": names.resolve(transaction, schema.environments, frame["environment"]),
            "since": encoding.to_seconds(frame["environment_since"]),
        }
    ).drop_duplicates(["vehicle_id", "since"], keep="last")
    repeats = len(frame) - len(wanted)
    wanted = wanted[~_already_moved(transaction, wanted)]
    moved, corrected = placements.assign(transaction, wanted)
    added = rows.index.difference(pd.Index(before))
    updated = edited.union(wanted["vehicle_id"][moved.index[moved]].unique()).difference(added)
    notes = [
        Stored.CORRECTIONS_KEPT(count=kept),
        Stored.REPEATED_VEHICLES(count=repeats),
        Doubt.ENVIRONMENTS_CORRECTED(count=int(corrected)),
    ]
    return Tally(len(added), len(updated), counted(notes))


def _already_moved(transaction: Transaction, wanted: pd.DataFrame) -> np.ndarray:
    """Which moves are stored already. They are compared by day, as a file may give no time."""
    ours, theirs = (
        matching.hashes(
            side[["vehicle_id", "environment_id"]].assign(
                day=np.floor(side["since"] / encoding.DAY)
            )
        )
        for side in (wanted, placements.load(transaction.connection))
    )
    return np.isin(ours, theirs)
