"""Whole frames to and from the database, past SQLAlchemy's cost for each row."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

_CHUNK = 50_000
_IDS_A_QUERY = 10_000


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
    frames = []
    while rows := result.cursor.fetchmany(_CHUNK):
        frames.append(_frame(names, columns, list(zip(*rows, strict=True))))
    result.close()
    if not frames:
        return _frame(names, columns, [()] * len(names))
    return pd.concat(frames, ignore_index=True)


def _frame(names: list[str], columns: list[Any], values: list[tuple[Any, ...]]) -> pd.DataFrame:
    data = {}
    for name, column, cells in zip(names, columns, values, strict=True):
        if isinstance(column.type, sa.String):
            data[name] = pd.array(cells, dtype="str")
        elif isinstance(column.type, sa.Boolean):
            data[name] = np.array(cells, dtype=bool)
        elif name == "source_hash":  # too wide for a float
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
