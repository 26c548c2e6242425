"""Whole frames to and from the database, past SQLAlchemy's cost for each row."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

_CHUNK = 10_000
_ROWS_A_STATEMENT = 100
_IDS_A_QUERY = 10_000
_WIDE = "source_hash"  # the one number that a float cannot hold
_Columns = list[list[Any]]


def insert(connection: sa.Connection, table: sa.Table, rows: pd.DataFrame) -> None:
    if rows.empty:
        return
    rows = rows[[name for name in rows.columns if _says_anything(table.c[name], rows[name])]]
    if connection.dialect.name == "sqlite":
        same = _constants(rows)
        rows = rows.drop(columns=list(same))
        target = _target(table, [*rows.columns, *same])
        row = f"({', '.join([*'?' * len(rows.columns), *map(str, same.values())])})"
        # SQLite stores NaN as NULL, and its driver binds None, True and False far more slowly.
        for block in _blocks(table, rows, unknown=np.nan, flags=np.int8):
            _insert_values(connection, target, row, block)
    else:
        _copy_in(connection, _target(table, rows.columns), _blocks(table, rows))


def _target(table: sa.Table, names: Iterable[str]) -> str:
    return f"{table.name} ({', '.join(table.c[name].name for name in names)})"


def _constants(rows: pd.DataFrame) -> dict[str, int]:
    """Whole numbers that all of many rows share. They go into the statement, to spare binding."""
    if len(rows) < _CHUNK:
        return {}
    numbers = rows.iloc[:, 1:].select_dtypes(["int64", "bool"])  # one column must be left
    return {
        str(name): int(values.iloc[0])
        for name, values in numbers.items()
        if not values.hasnans and values.min() == values.max()
    }


def _says_anything(column: sa.Column[Any], values: pd.Series) -> bool:
    """Whether a column needs inserting. Left out, a flag is false and anything else unknown."""
    return bool(values.any() if isinstance(column.type, sa.Boolean) else values.notna().any())


def _insert_values(connection: sa.Connection, target: str, row: str, columns: _Columns) -> None:
    """Many rows to a statement, so that SQLite opens the table and its indexes less often."""
    cells = [iter(each) for each in columns]
    whole, rest = divmod(len(columns[0]), _ROWS_A_STATEMENT)
    for statements, rows in ((whole, _ROWS_A_STATEMENT), (rest, 1)):
        # Zip goes round the same iterators once for each row, so its tuples hold several.
        if values := list(islice(zip(*cells * rows, strict=False), statements)):
            statement = f"INSERT INTO {target} VALUES {', '.join([row] * rows)}"
            connection.exec_driver_sql(statement, values)


def _copy_in(connection: sa.Connection, target: str, blocks: Iterator[_Columns]) -> None:
    driver: Any = connection.dialect.loaded_dbapi
    try:
        cursor: Any = connection.connection.cursor()
        with cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for block in blocks:
                for row in zip(*block, strict=True):
                    copy.write_row(row)
    except driver.Error as error:
        raise sa.exc.DBAPIError("COPY", None, error) from error


def update(
    connection: sa.Connection,
    statement: sa.Update,
    ids: np.ndarray,
    which: np.ndarray,
    values: list[dict[str, Any]],
) -> None:
    """Give each row, by id, the values that `which` numbers. Rows that share them go together."""
    key = statement.table.c.id
    if len(values) * _ROWS_A_STATEMENT > len(ids):
        pairs = zip(ids.tolist(), which.tolist(), strict=True)
        rows = [{"row_id": row_id, **values[each]} for row_id, each in pairs]
        connection.execute(statement.where(key == sa.bindparam("row_id")), rows)
        return
    shared = statement.where(key.in_(sa.bindparam("row_ids", expanding=True)))
    groups = np.split(ids[np.argsort(which, kind="stable")], np.cumsum(np.bincount(which))[:-1])
    for row, own in zip(values, groups, strict=True):
        for start in range(0, len(own), _IDS_A_QUERY):
            connection.execute(
                shared, {"row_ids": own[start : start + _IDS_A_QUERY].tolist(), **row}
            )


def mappings(table: sa.Table, rows: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows as dictionaries of plain Python values, with None for unknown."""
    names = list(rows.columns)
    plain = (row for block in _blocks(table, rows) for row in zip(*block, strict=True))
    return [dict(zip(names, row, strict=True)) for row in plain]


def _blocks(
    table: sa.Table, rows: pd.DataFrame, unknown: float | None = None, flags: type = bool
) -> Iterator[_Columns]:
    """Some thousand rows at a time, as plain Python values."""
    dtypes: dict[type, Any] = {int: np.int64, float: float, bool: flags}
    columns = [
        _plain(rows[name], dtypes.get(table.c[name].type.python_type, object), unknown)
        for name in rows.columns
    ]
    return (list(block) for block in zip(*columns, strict=True))


def _plain(values: pd.Series, dtype: Any, unknown: float | None) -> Iterator[list[Any]]:
    chunks = [slice(start, start + _CHUNK) for start in range(0, len(values), _CHUNK)]
    if values.dtype == "str":
        for chunk in chunks:
            codes, distinct = values.array[chunk].factorize()
            yield np.append(distinct.to_numpy(object), np.array([unknown], object))[codes].tolist()
        return
    known = values.notna().to_numpy()
    for chunk in chunks:
        if known[chunk].all():
            yield np.asarray(values.array[chunk], dtype).tolist()
        else:
            plain = np.full(len(known[chunk]), unknown, dtype=object)
            plain[known[chunk]] = np.asarray(values.array[chunk][known[chunk]], dtype)
            yield plain.tolist()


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
    data: dict[str, Any] = {}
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
