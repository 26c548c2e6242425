"""Pairs a file's rows with stored ones, each at most once, so that twins stay twins."""

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.transaction import Transaction


def hashes(frame: pd.DataFrame) -> np.ndarray:
    """A number a row, equal for equal rows whichever numeric types hold them."""
    numbers = frame.select_dtypes(["number", "bool", "boolean"]).columns
    alike = frame.assign(**{name: frame[name].astype(float).fillna(-0.5) for name in numbers})
    return np.asarray(pd.util.hash_pandas_object(alike, index=False)).view(np.int64)


def pair(keys: pd.Series, stored_keys: pd.Series) -> pd.Series:
    """For each key that has a stored twin, the twin's index: the nth goes with the nth."""
    sides = [
        pd.DataFrame({"key": side, "nth": side.groupby(side).cumcount(), name: side.index})
        for name, side in (("row", keys), ("stored", stored_keys))
    ]
    return sides[0].merge(sides[1], on=["key", "nth"]).set_index("row")["stored"]


def pair_on(rows: pd.DataFrame, stored: pd.DataFrame, columns: list[str]) -> pd.Series:
    keys = (pd.Series(hashes(side[columns]), side.index) for side in (rows, stored))
    return pair(*keys)


def overlay(
    transaction: Transaction, table: sa.Table, stored: pd.DataFrame, rows: pd.DataFrame
) -> np.ndarray:
    """Lay the known cells of `rows` over `stored`, both indexed by id. Says which rows differed."""
    return transaction.update_many(table, stored, filled(rows, stored), "import")


def filled(rows: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    old = stored.loc[rows.index]
    return pd.DataFrame({name: rows[name].where(rows[name].notna(), old[name]) for name in rows})
