"""Rows of a data frame. pandas' stubs type a cell as any scalar at all, which nothing accepts."""

from collections.abc import Hashable, Iterator
from typing import Any, cast

import pandas as pd


def each_row(frame: pd.DataFrame) -> Iterator[Any]:
    """Named tuples, with the index as `Index`."""
    return frame.itertuples()


def row_at(frame: pd.DataFrame, label: Hashable) -> pd.Series:
    """The row of a frame whose index has no repeats."""
    return frame.iloc[cast(int, frame.index.get_loc(label))]


def id_of(row: pd.Series) -> int:
    """Of a row from a frame that is indexed by id."""
    return int(cast(int, row.name))
