"""Which environment a vehicle was in, and when."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability._frames import each_row
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction


def load(connection: sa.Connection, vehicle_ids: Iterable[int] | None = None) -> pd.DataFrame:
    """Those vehicles' placements, or all, in time order. `since` is -inf for undated ones."""
    query, vehicle = schema.placements.select(), schema.placements.c.vehicle_id
    if vehicle_ids is None:
        placements = bulk.read(connection, query)
    else:
        placements = bulk.read_where(connection, query, vehicle, vehicle_ids)
    placements["since"] = placements["since"].astype(float).fillna(-np.inf)
    return placements.sort_values(["vehicle_id", "since", "id"], ignore_index=True)


def environment_at(
    placements: pd.DataFrame, vehicle_ids: pd.Series, times: pd.Series
) -> np.ndarray:
    """The environment id at each time, NaN for a vehicle that has none."""
    asked = pd.DataFrame({"vehicle_id": vehicle_ids.to_numpy(int), "since": times.to_numpy(float)})
    placements = placements[["vehicle_id", "since", "environment_id"]].astype({"vehicle_id": int})
    placements.loc[~placements["vehicle_id"].duplicated(), "since"] = -np.inf
    asked = asked.sort_values("since")
    found = pd.merge_asof(
        asked, placements.sort_values("since", kind="stable"), on="since", by="vehicle_id"
    )
    return np.asarray(found["environment_id"].set_axis(asked.index).sort_index(), dtype=float)


def note_sightings(transaction: Transaction, sightings: pd.DataFrame) -> None:
    """Record a move wherever (vehicle_id, environment_id, since) differs from what came before."""
    columns = ["vehicle_id", "since", "environment_id"]
    sightings = sightings[columns].dropna().drop_duplicates(columns[:2], keep="last")
    if sightings.empty:
        return
    stored = load(transaction.connection)
    merged = pd.concat([stored[[*columns, "id"]], sightings], ignore_index=True)
    merged = merged.sort_values(columns[:2], kind="stable")
    place = merged[["vehicle_id", "environment_id"]]
    moves = merged[(place != place.shift()).any(axis=1) & merged["id"].isna()]
    transaction.insert_many(schema.placements, moves[columns])


def assign(transaction: Transaction, wanted: pd.DataFrame) -> tuple[pd.Series, int]:
    """Put vehicles in environments: a transfer where `since` is known, else a correction.

    Returns which rows changed something, and how many were corrections.
    """
    stored = load(transaction.connection)
    wanted = wanted.dropna(subset="environment_id")
    latest = stored.drop_duplicates("vehicle_id", keep="last").set_index("vehicle_id")
    placed = wanted["vehicle_id"].isin(latest.index)
    there = environment_at(stored, wanted["vehicle_id"], wanted["since"].fillna(np.inf))
    changed = wanted["environment_id"] != there
    corrected = changed & placed & wanted["since"].isna()
    for row in each_row(wanted[corrected]):
        values = {"environment_id": int(row.environment_id)}
        transaction.update(schema.placements, latest["id"][row.vehicle_id], values)
    # A vehicle's later rows matter even when they bring it back to where it was.
    moves = changed.groupby(wanted["vehicle_id"]).transform("any") & wanted["since"].notna()
    transaction.insert_many(schema.placements, wanted[changed & ~placed & wanted["since"].isna()])
    note_sightings(transaction, wanted[moves])
    return changed, int(corrected.sum())
