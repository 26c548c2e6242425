"""A table of text under its headings, with the file's own row numbers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.files import units
from fleet_reliability.files.cells import FILLED, matches, quoted, tidy, unguard
from fleet_reliability.files.contents import Contents, sample_rows
from fleet_reliability.files.grid import Column, Grid
from fleet_reliability.records.importing.notes import Doubt
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.text.messages import Message

# New text for some cells, by row number and then by heading.
Corrections = Mapping[int, Mapping[str, str]]


@dataclass(frozen=True)
class Table:
    """The rows below the header, without empty ones. `rows` are their numbers, in order."""

    columns: dict[str, Column]
    rows: np.ndarray
    separator: str = ""
    # From a row of units under the header, by heading.
    units: dict[str, str] = field(default_factory=dict)
    # Rows whose cells cannot be trusted to stand under their headings, and why.
    misplaced: dict[int, str] = field(default_factory=dict)
    # Rows with fewer cells than the header.
    short: frozenset[int] = frozenset()
    notes: tuple[Message, ...] = ()
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    verbatim: bool = False
    numbers: RowNumbers = field(default_factory=RowNumbers)
    _contents: dict[str, Contents] = field(default_factory=dict, init=False, compare=False)

    @property
    def headings(self) -> list[str]:
        return list(self.columns)

    def text(self, rows: Sequence[int] | np.ndarray) -> pd.DataFrame:
        """Some rows as the file has them, by row number."""
        positions = np.searchsorted(self.rows, np.asarray(rows, dtype=int))
        cells = {name: each.cells.take(positions) for name, each in self.columns.items()}
        return pd.DataFrame(
            {name: pd.array(cells[name], dtype="str") for name in cells}, pd.Index(rows)
        )

    def row_name(self, position: int) -> str:
        return self.numbers.name(self.rows[position])

    def examples(self, heading: str, count: int = 3) -> list[str]:
        cells = tidy(self.columns[heading].cells[:5000]).drop_null()
        return cells.unique()[:count].to_pylist()

    def shown(self, heading: str) -> str:
        """A column's commonest values, for a sentence."""
        texts = self.contents(heading).texts[:3] or self.examples(heading)
        return ", ".join(quoted(text, 20) for text in texts) or "empty"

    def contents(self, heading: str) -> Contents:
        if heading not in self._contents:
            cells = self.columns[heading].cells
            self._contents[heading] = Contents(cells.take(sample_rows(len(cells))))
        return self._contents[heading]

    def corrected(self, corrections: Corrections) -> "Table":
        """The table with these cells retyped. Whoever corrects a row vouches for its columns."""
        if not corrections:
            return self
        columns = dict(self.columns)
        for heading, column in self.columns.items():
            new = {row: cells[heading] for row, cells in corrections.items() if heading in cells}
            if new:
                places = np.isin(self.rows, list(new))
                texts = pa.array([new[row] for row in sorted(new)], pa.string())
                columns[heading] = Column(
                    pc.replace_with_mask(column.cells, pa.array(places), texts),
                    None if column.numbers is None else np.where(places, np.nan, column.numbers),
                    None if column.merged is None else column.merged & ~places,
                )
        misplaced = {row: why for row, why in self.misplaced.items() if row not in corrections}
        return replace(
            self, columns=columns, misplaced=misplaced, short=self.short - set(corrections)
        )


def from_grid(grid: Grid, first_row: int, numbers: RowNumbers) -> Table:
    """The table under a header. The grid begins with that header, which is row `first_row`."""
    used, head = grid.filled_rows(), grid.head()
    header = [" ".join((cell or "").split()) for cell in _tidy_row(head[0])]
    used &= ~grid.repeats(head[0])
    used[0] = False
    unit_row, below = [*head[1:], [], []][:2]
    if below and _is_unit_row(unit_row, below):
        used[1] = False
    else:
        unit_row = [""] * len(header)
    kept = np.flatnonzero(used)
    columns: dict[str, Column] = {}
    unit_by_heading = {}
    for position, column in enumerate(grid.columns):
        if header[position] or matches(column.cells, FILLED)[kept].any():
            name = unique(header[position] or f"Column {position + 1}", columns)
            columns[name] = column.take(kept)
            unit_by_heading[name] = unit_row[position].strip(" ()[]")
    uneven = {row - 1 + first_row: cells for row, cells in grid.uneven.items() if used[row - 1]}
    width = len(header)
    overflow = {
        row: cells[width:] for row, cells in uneven.items() if "".join(cells[width:]).strip()
    }
    # Under a separator that ends every line, a shifted row spills into a column with no heading.
    if grid.separator and not header[-1]:
        places = np.flatnonzero(matches(grid.columns[-1].cells, FILLED)[kept])
        if 0 < len(places) < len(kept) / 2:
            spilt = columns.popitem()[1].cells
            for place in places:
                row = int(kept[place]) + first_row
                overflow.setdefault(row, []).insert(0, spilt[place].as_py())
    misplaced = {
        row: f"cells: there are more than the header has, ending in {quoted(' '.join(extra))}. "
        "A stray separator shifts the columns: remove it, or put its cell in quotes."
        for row, extra in overflow.items()
    }
    odd = [row for row, cells in uneven.items() if row not in overflow and len(cells) > 1]
    notes = [Doubt.UNEVEN_ROWS(count=len(odd), rows=numbers.names(odd))] if odd else []
    if any(re.match(r"\d{1,4}[-./]\d\d?[-./]\d", heading) for heading in header):
        notes.append(Doubt.HEADER_IS_RECORD(row=numbers.name(first_row)))
    short = frozenset(row for row in odd if len(uneven[row]) < width - (not header[-1]))
    return Table(
        columns, kept + first_row, grid.separator, unit_by_heading, misplaced, short, tuple(notes)
    )


def unique(heading: str, taken: Mapping[str, object]) -> str:
    name, count = heading, 1
    while name in taken:
        count += 1
        name = f"{heading} ({count})"
    return name


def _tidy_row(cells: list[str]) -> list[str | None]:
    return unguard(tidy(pa.array(cells, pa.string()))).to_pylist()


def _is_unit_row(row: list[str], below: list[str]) -> bool:
    """A row such as `, , km, h, PLN`, or the rule of dashes that some database tools draw."""
    cells = [cell.strip(" ()[]") for cell in row]
    filler = r"(?i)[-=:–]*|[dmyrh]{2,4}([-./ :][dmyrh]{2,4})+"
    # Units stand above numbers, which tells them from a vehicle "D" whose unit is "km".
    return any(cells) and all(
        re.fullmatch(filler, cell) or (units.is_unit(cell) and not under.strip()[:1].isalpha())
        for cell, under in zip(cells, below, strict=True)
    )
