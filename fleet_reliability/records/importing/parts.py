"""Adds a catalogue of parts, and updates the known ones. A part is known by its code or name."""

import numpy as np
import pandas as pd

from fleet_reliability.records.fleet import names
from fleet_reliability.records.importing import matching
from fleet_reliability.records.importing.notes import Stored
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import counted


def store(transaction: Transaction, frame: pd.DataFrame, progress: Progress) -> Tally:
    progress(0.3, "Storing parts")
    table, stored = schema.parts, _stored(transaction)
    rows = frame[["part", "code", "fitted"]].assign(system_id=_systems(transaction, frame))
    rows["key"] = rows["code"].map(names.code_key, na_action="ignore").astype("str")
    rows = rows[~(rows["key"].notna() & rows.duplicated(["system_id", "key"], keep="last"))]
    known = _by_code(rows, stored)
    # A part that a card has made is taken up by name. The rest are new.
    ids = known.copy()
    left = rows[known.isna()]
    ids[left.index] = names.resolve_parts(
        transaction, left["system_id"].to_numpy(), _told_apart(left, stored), by_code=False
    )
    now = _stored(transaction)
    values = rows[["code", "fitted"]].groupby(ids.to_numpy(int)).last()
    same = now["key"][values.index] == values["code"].map(names.code_key, na_action="ignore")
    edited = matching.overlay(
        transaction, table, now, values.assign(code=values["code"].mask(same))
    )
    new = ~values.index.isin(stored.index)
    notes = counted([Stored.REPEATED_PARTS(count=len(frame) - len(values))])
    return Tally(int(new.sum()), int((edited & ~new).sum()), notes)


def _stored(transaction: Transaction) -> pd.DataFrame:
    found = bulk.read(transaction.connection, schema.parts.select()).set_index("id")
    keys = found["code"].map(names.code_key, na_action="ignore").astype("str")
    return found.assign(key=keys, system_id=found["system_id"].astype(float))


def _systems(transaction: Transaction, frame: pd.DataFrame) -> np.ndarray:
    """Their ids. One without a code takes the file's, unless another system has that."""
    table = schema.systems
    ids = names.resolve(transaction, table, frame["system"].fillna(frame["system_code"]))
    stored = bulk.read(transaction.connection, table.select()).set_index("id")
    codes = frame["system_code"].groupby(ids).first().dropna().rename(index=int).drop_duplicates()
    taken = set(stored["code"].dropna().map(names.code_key))
    free = stored["code"][codes.index].isna() & ~codes.map(names.code_key).isin(taken)
    matching.overlay(transaction, table, stored, codes[free].to_frame("code"))
    return ids


def _by_code(rows: pd.DataFrame, stored: pd.DataFrame) -> pd.Series:
    coded = stored.dropna(subset="key").reset_index().drop_duplicates(["system_id", "key"])
    found = rows[["system_id", "key"]].merge(coded, "left", ["system_id", "key"])["id"]
    return found.astype(float).set_axis(rows.index)


def _told_apart(rows: pd.DataFrame, stored: pd.DataFrame) -> pd.Series:
    """A catalogue has many a "Bolt" in one system. All but the first get their code added."""
    coded = stored.dropna(subset="key")[["system_id", "name_key"]]
    mine = rows[rows["key"].notna()].assign(name_key=lambda rows: rows["part"].map(names.name_key))
    again = (
        pd.concat([coded, mine[["system_id", "name_key"]]]).duplicated().to_numpy()[len(coded) :]
    )
    longer = mine["part"] + " (" + mine["code"] + ")"
    return longer[again].reindex(rows.index).fillna(rows["part"])
