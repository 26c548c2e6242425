"""Several tables as one, each cell under the heading that its own header gave it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import columns, limits
from fleet_reliability.files.cells import matches, quoted
from fleet_reliability.files.grid import Column
from fleet_reliability.files.headings import heading_key
from fleet_reliability.files.table import Table, unique
from fleet_reliability.records.fields import Field


def stack(
    tables: Sequence[Table], mapped: Sequence[Mapping[str, str]], fields: Sequence[Field]
) -> Table:
    """`mapped` has each table's headings by field, so that two words for one field are joined."""
    if len(tables) == 1:
        return tables[0]
    parts: dict[str, dict[int, Column]] = {}
    by_field: dict[str, str] = {}
    by_key: dict[str, str] = {}
    unit_rows: dict[str, str] = {}
    for position, (table, headings) in enumerate(zip(tables, mapped, strict=True)):
        holds = {headings[each.name]: each for each in reversed(fields) if each.name in headings}
        for heading in sorted(table.columns, key=lambda each: bool(position) and each not in holds):
            target, column = holds.get(heading), table.columns[heading]
            name = by_field.get(target.name) if target else None
            name = name or by_key.get(heading_key(heading) or heading)
            if name is None or position in parts[name]:
                name = unique(heading, parts)
                unit_rows[name] = table.units.get(heading, "")
            if target and target.type in columns.NUMERIC:
                own, first = (heading, table.units.get(heading, "")), (name, unit_rows[name])
                column = _in_own_unit(column, target, own, first)
            parts.setdefault(name, {})[position] = column
            by_key.setdefault(heading_key(heading) or heading, name)
            if target:
                by_field.setdefault(target.name, name)
    limits.check_shape(sum(len(table.rows) for table in tables), len(parts))
    sizes = [len(table.rows) for table in tables]
    return replace(
        tables[0],
        columns={name: _joined(found, sizes) for name, found in parts.items()},
        rows=np.concatenate([table.rows for table in tables]),
        units=unit_rows,
        misplaced={row: why for table in tables for row, why in table.misplaced.items()},
        short=frozenset().union(*(table.short for table in tables)),
        notes=tuple(note for table in tables for note in table.notes),
    )


def _in_own_unit(
    column: Column, target: Field, own: tuple[str, str], first: tuple[str, str]
) -> Column:
    """A column that joins one in another unit, with its own unit written after each number."""
    unit, other = (columns.unit_above(*side, target) for side in (own, first))
    if target.type == "hours":
        unit, other = (replace(each, name=each.name or "h") for each in (unit, other))
    if unit == other:
        return column
    if not unit.name or unit.times != 1 or other.times != 1:
        raise FleetError(
            f"{quoted(first[0])} in one table and {quoted(own[0])} in another may be in different "
            "units. Give them one heading, or import each table by itself."
        )
    cells = pc.utf8_trim_whitespace(column.cells)
    named = pc.binary_join_element_wise(cells, unit.name, " ")
    return Column(pc.if_else(matches(cells, r"^[-\d.,' ]*\d$"), named, cells), None, column.merged)


def _joined(found: Mapping[int, Column], sizes: Sequence[int]) -> Column:
    parts = [found.get(place) or Column(pa.repeat("", size)) for place, size in enumerate(sizes)]

    def beside(arrays: list[np.ndarray | None], blank: float | bool) -> np.ndarray | None:
        if all(each is None for each in arrays):
            return None
        pairs = zip(arrays, sizes, strict=True)
        return np.concatenate([np.full(n, blank) if each is None else each for each, n in pairs])

    return Column(
        pa.concat_arrays([part.cells for part in parts]),
        beside([part.numbers for part in parts], np.nan),
        beside([part.merged for part in parts], False),
    )
