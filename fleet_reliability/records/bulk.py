"""Whole frames to and from the database, past SQLAlchemy's cost for each row."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

_CHUNK = 50_000
_ROWS_IN_CACHE = 500
_IDS_A_QUERY = 10_000
_WIDE = "source_hash"  # the one number that a float cannot hold


def insert(connection: sa.Connection, table: sa.Table, rows: pd.DataFrame) -> None:
    if rows.empty:
        return
    rows = rows[[name for name in rows.columns if rows[name].notna().any()]]
    target = f"{table.name} ({', '.join(table.c[name].name for name in rows.columns)})"
    if connection.dialect.name == "sqlite":
        statement = f"INSERT INTO {target} VALUES ({', '.join('?' * rows.shape[1])})"
        for chunk in _chunks(table, rows):
            connection.exec_driver_sql(statement, chunk)
        return
    driver: Any = connection.dialect.loaded_dbapi
    try:
        cursor: Any = connection.connection.cursor()
        with cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for chunk in _chunks(table, rows):
                for row in chunk:
                    copy.write_row(row)
    except driver.Error as error:
        raise sa.exc.DBAPIError("COPY", None, error) from error


def mappings(table: sa.Table, rows: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows as dictionaries of plain Python values, with None for unknown."""
    names = list(rows.columns)
    return [dict(zip(names, row, strict=True)) for chunk in _chunks(table, rows) for row in chunk]


def _chunks(table: sa.Table, rows: pd.DataFrame) -> Iterator[list[tuple[Any, ...]]]:
    for start in range(0, len(rows), _CHUNK):
        chunk = rows.iloc[start : start + _CHUNK]
        columns = [_plain(table.c[name], chunk[name]) for name in chunk.columns]
        yield list(zip(*columns, strict=True))


def _plain(column: sa.Column[Any], values: pd.Series) -> list[Any]:
    known = values.notna().to_numpy()
    wanted = column.type.python_type
    present = values if known.all() else values[known]
    plain = np.full(len(values), None, dtype=object)
    dtypes: dict[type, Any] = {int: np.int64, float: float, bool: bool}
    plain[known] = present.to_numpy(dtype=dtypes.get(wanted, object))
    return list(plain.tolist())


def read(connection: sa.Connection, query: sa.Select[Any]) -> pd.DataFrame:
    """A query's rows. Numbers that may be unknown are floats; text is text even when all empty."""
    result = connection.execute(query)
    columns = list(query.selected_columns)
    names = list(result.keys())
    if not any(isinstance(each.type, sa.String) or each.key == _WIDE for each in columns):
        return _read_numbers(result, names, columns)
    frames = []
    while rows := result.cursor.fetchmany(_CHUNK):
        frames.append(_frame(names, columns, list(zip(*rows, strict=True))))
    result.close()
    if not frames:
        return _frame(names, columns, [()] * len(names))
    return pd.concat(frames, ignore_index=True)


def _read_numbers(result: Any, names: list[str], columns: list[Any]) -> pd.DataFrame:
    """Straight from the cursor into arrays: twice as quick as keeping the rows as objects."""
    blocks = [np.empty((0, len(names)))]
    while rows := result.cursor.fetchmany(_ROWS_IN_CACHE):
        cells = np.fromiter(chain.from_iterable(rows), float, len(rows) * len(names))
        blocks.append(cells.reshape(len(rows), -1))
    result.close()
    data = {}
    for place, (name, column) in enumerate(zip(names, columns, strict=True)):
        values = np.concatenate([block[:, place] for block in blocks])
        if isinstance(column.type, sa.Boolean):
            values = values > 0
        elif isinstance(column.type, sa.Integer) and not np.isnan(values).any():
            values = values.astype(
                np.int8 if isinstance(column.type, sa.SmallInteger) else np.int64
            )
        data[name] = values
    return pd.DataFrame(data, copy=False)


def _frame(names: list[str], columns: list[Any], values: list[tuple[Any, ...]]) -> pd.DataFrame:
    data = {}
    for name, column, cells in zip(names, columns, values, strict=True):
        if isinstance(column.type, sa.String):
            data[name] = pd.array(cells, dtype="str")
        elif isinstance(column.type, sa.Boolean):
            data[name] = np.array(cells, dtype=bool)
        elif name == _WIDE:
            data[name] = np.array([cell or 0 for cell in cells], dtype=np.int64)
        elif isinstance(column.type, sa.Integer) and None not in cells:
            data[name] = np.array(cells, dtype=np.int64)
        else:
            data[name] = np.array(cells, dtype=float)
    return pd.DataFrame(data)


def read_where(
    connection: sa.Connection, query: sa.Select[Any], column: Any, ids: Iterable[Any]
) -> pd.DataFrame:
    """The query's rows whose `column` is one of `ids`, however many those are."""
    wanted = sorted({int(each) for each in ids})
    starts = range(0, max(len(wanted), 1), _IDS_A_QUERY)
    chunks = (wanted[start : start + _IDS_A_QUERY] for start in starts)
    frames = [read(connection, query.where(column.in_(chunk))) for chunk in chunks]
    return pd.concat(frames, ignore_index=True)
