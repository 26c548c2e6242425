"""Pairs a file's rows with stored ones, each at most once, so that twins stay twins."""

from itertools import product

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.storage.transaction import Transaction


def hashes(frame: pd.DataFrame) -> np.ndarray:
    """A number a row, equal for equal rows whichever numeric types hold them."""
    numbers = frame.select_dtypes(["number", "bool", "boolean"]).columns
    alike = frame.assign(**{name: frame[name].astype(float).fillna(-0.5) for name in numbers})
    return np.asarray(pd.util.hash_pandas_object(alike, index=False)).view(np.int64)


def pair(keys: pd.Series, stored_keys: pd.Series) -> pd.Series:
    """For each key that has a stored twin, the twin's index: the nth goes with the nth."""
    if stored_keys.empty:
        return pd.Series(dtype=int, index=keys.index[:0])
    sides = [
        pd.DataFrame({"key": side, "nth": side.groupby(side).cumcount(), name: side.index})
        for name, side in (("row", keys), ("stored", stored_keys))
    ]
    return sides[0].merge(sides[1], on=["key", "nth"]).set_index("row")["stored"]


def pair_on(rows: pd.DataFrame, stored: pd.DataFrame, columns: list[str]) -> pd.Series:
    keys = (pd.Series(hashes(side[columns]), side.index) for side in (rows, stored))
    return pair(*keys)


def pair_loosely(
    rows: pd.DataFrame, stored: pd.DataFrame, equal: list[str], agreeing: list[str]
) -> pd.Series:
    """As `pair_on`, but an `agreeing` column counts only where both sides know it."""
    if not agreeing:
        return pair_on(rows, stored, equal)
    bits = 1 << np.arange(len(agreeing))
    ours, theirs = (side[agreeing].notna() @ bits for side in (rows, stored))
    patterns = product(map(int, ours.unique()), map(int, theirs.unique()))
    pairs = [pd.Series(dtype=int, index=rows.index[:0])]
    for own, other in sorted(patterns, key=lambda pair: (pair[0] ^ pair[1]).bit_count()):
        sides = rows.loc[ours.index[ours == own]], stored.loc[theirs.index[theirs == other]]
        if len(sides[0]) and len(sides[1]):
            shared = [name for name, bit in zip(agreeing, bits, strict=True) if own & other & bit]
            pairs.append(pair_on(*sides, equal + shared))
            ours, theirs = ours.drop(pairs[-1].index), theirs.drop(pairs[-1])
    return pd.concat(pairs)


def overlay(
    transaction: Transaction, table: sa.Table, stored: pd.DataFrame, rows: pd.DataFrame
) -> np.ndarray:
    """Lay the known cells of `rows` over `stored`, both indexed by id. Says which rows differed."""
    return transaction.update_many(table, stored, filled(rows, stored), "import")


def filled(rows: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    old = stored.loc[rows.index]
    columns = {}
    for name, values in rows.items():
        keep = values.isna()
        if values.dtype.kind == old[name].dtype.kind == "f":
            # A spreadsheet drops the last digit of a third of an hour, which is no change.
            keep |= np.isclose(values, old[name], rtol=1e-14, atol=1e-9)
        columns[name] = values.where(~keep, old[name])
    return pd.DataFrame(columns)
