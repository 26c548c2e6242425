"""A large table's ids, flags, choices and numbers as arrays.

The driver's cost is by the cell, so the small values of a row travel together as one number.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.storage import schema

_EXACT_BITS = 53  # of a float
_ROWS_IN_CACHE, _ROWS_A_BLOCK = 500, 32_000


@dataclass(frozen=True)
class _Field:
    """A column as a whole number of `bits` bits, 0 where it is unknown; or as itself, with none."""

    column: sa.Column[Any]
    value: Any
    bits: int = 0

    def unpacked(self, cells: np.ndarray, shift: int) -> np.ndarray:
        if not self.bits:
            return cells.astype(float if self.column.nullable else self.column.type.python_type)
        values = (cells.astype(np.int64) >> shift) & ((1 << self.bits) - 1)
        if isinstance(self.column.type, sa.Boolean):
            return np.asarray(values > 0)
        if isinstance(self.column.type, sa.String):
            return np.asarray(values - 1, np.int8)
        return values.astype(np.int32)


def read(
    connection: sa.Connection,
    columns: Sequence[sa.Column[Any]],
    choices: Mapping[str, Sequence[str]],
    *conditions: Any,
) -> pd.DataFrame:
    """Rows in order of id. Unknown is 0 for an id and NaN for a number.

    A text column comes as its place in `choices`, or -1.
    """
    cells = _into_cells([_field(connection, column, choices) for column in columns])
    query = sa.select(*map(_expression, cells)).where(*conditions).order_by(columns[0].table.c.id)
    parts: dict[str, list[np.ndarray]] = {column.name: [] for column in columns}
    with connection.execute(query) as result:
        while True:
            block = _next_block(result.cursor, len(cells))
            for values, fields in zip(block.T, cells, strict=True):
                for field, shift in zip(fields, _shifts(fields), strict=True):
                    parts[field.column.name].append(field.unpacked(values, shift))
            if len(block) < _ROWS_A_BLOCK:
                break
    return pd.DataFrame({name: np.concatenate(parts.pop(name)) for name in list(parts)}, copy=False)


def _field(
    connection: sa.Connection, column: sa.Column[Any], choices: Mapping[str, Sequence[str]]
) -> _Field:
    if isinstance(column.type, sa.Boolean):
        return _Field(column, sa.case((column, _constant(1)), else_=_constant(0)), 1)
    if isinstance(column.type, sa.String):
        known = [(column == each, _constant(n)) for n, each in enumerate(choices[column.name], 1)]
        unknown: list[Any] = [(column.is_(None), _constant(0))] if column.nullable else []
        return _Field(column, sa.case(*unknown, *known), len(known).bit_length())
    if not (column.primary_key or column.foreign_keys):
        return _Field(column, column)
    table = next((key.column.table for key in column.foreign_keys), column.table)
    issued = sa.select(schema.counters.c.last_id).where(schema.counters.c.name == table.name)
    largest = max(connection.scalar(each) or 1 for each in (issued, sa.func.max(table.c.id)))
    value = sa.func.coalesce(column, _constant(0)) if column.nullable else column
    return _Field(column, value, largest.bit_length())


def _constant(number: int) -> Any:
    return sa.literal_column(str(number), sa.BigInteger)


def _into_cells(fields: list[_Field]) -> list[list[_Field]]:
    cells: list[list[_Field]] = []
    for field in (each for each in fields if each.bits):
        if not cells or sum(each.bits for each in cells[-1]) + field.bits > _EXACT_BITS:
            cells.append([])
        cells[-1].append(field)
    return cells + [[each] for each in fields if not each.bits]


def _shifts(fields: list[_Field]) -> list[int]:
    return [sum(each.bits for each in fields[:place]) for place in range(len(fields))]


def _expression(fields: list[_Field]) -> Any:
    total = fields[0].value
    for field, shift in zip(fields[1:], _shifts(fields)[1:], strict=True):
        # The factor is cast, as PostgreSQL would multiply two small numbers in 32 bits.
        total = total + field.value * sa.cast(_constant(1 << shift), sa.BigInteger)
    return total


def _next_block(cursor: Any, width: int) -> np.ndarray:
    block, filled = np.empty((_ROWS_A_BLOCK, width)), 0
    while filled < _ROWS_A_BLOCK and (rows := cursor.fetchmany(_ROWS_IN_CACHE)):
        cells = np.fromiter(chain.from_iterable(rows), float, len(rows) * width)
        block[filled : filled + len(rows)] = cells.reshape(-1, width)
        filled += len(rows)
    return block[:filled]
