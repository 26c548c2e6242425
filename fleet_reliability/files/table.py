"""A file as a table of text: its header found, its sheet chosen, its rows numbered."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import decoding, limits, units
from fleet_reliability.files.cells import matches, quoted, tidy, unguard
from fleet_reliability.files.delimited import read_delimited
from fleet_reliability.files.grid import Column, Grid, Recogniser, find_header
from fleet_reliability.files.headings import Aliases, Headings, heading_key
from fleet_reliability.files.options import Options, Question, UnansweredError
from fleet_reliability.files.workbook import Workbook, is_workbook
from fleet_reliability.records.fields import Field
from fleet_reliability.text.formats import integer

_FILLED = r"[^\s\p{Z}\x00]"


@dataclass(frozen=True)
class Table:
    """The rows below the header, without empty ones. `rows` are the file's own row numbers."""

    columns: dict[str, Column]
    rows: np.ndarray
    separator: str = ""
    # From a row of units under the header, by heading.
    units: dict[str, str] = field(default_factory=dict)
    # Rows with more cells than the header: the cells beyond it.
    overflow: dict[int, list[str]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    verbatim: bool = False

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

    def examples(self, heading: str, count: int = 3) -> list[str]:
        cells = tidy(self.columns[heading].cells[:5000]).drop_null()
        return cells.unique()[:count].to_pylist()


def read_table(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
) -> Table:
    """Open a file by its content, whatever its name. Raises `UnansweredError` about the sheet."""
    options = options or Options()
    headings = Headings(fields, aliases)
    mapped = {heading_key(heading) for heading in options.columns.values()} - {""}

    def recognises(cell: str) -> bool:
        return headings.recognises(cell) or (bool(mapped) and heading_key(cell) in mapped)

    content = decoding.load(source)
    if is_workbook(content):
        return _from_workbook(Workbook(content), fields, options, headings, recognises)
    content, warnings = decoding.to_utf8(content, options.encoding)
    table = _from_grid(read_delimited(content, recognises), recognises)
    if table is None:
        raise FleetError("The file is empty.")
    return replace(table, warnings=(*warnings, *table.warnings))


def name_rows(rows: Sequence[int] | np.ndarray) -> str:
    """`row 4`, `rows 4, 9`, or the first few and how many more."""
    more = f" and {integer(len(rows) - 5)} more" if len(rows) > 5 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(str(row) for row in rows[:5])}{more}"


def _from_workbook(
    book: Workbook,
    fields: Sequence[Field],
    options: Options,
    headings: Headings,
    recognises: Recogniser,
) -> Table:
    names = book.visible
    if options.sheet is not None:
        wanted = options.sheet.strip().casefold()
        names = [name for name in book.names if name.strip().casefold() == wanted][:1]
        if not names:
            listed = ", ".join(map(quoted, book.names))
            raise FleetError(f"The workbook has no sheet {quoted(options.sheet)}. It has {listed}.")
    opened = {name: _from_grid(book.grid(name), recognises) for name in names}
    tables = {name: table for name, table in opened.items() if table is not None}
    if not tables:
        raise FleetError("The sheet is empty." if options.sheet else "The workbook is empty.")

    def fits(table: Table) -> bool:
        return all(
            headings.best(
                name,
                [heading_key(options.columns[name])]
                if name in options.columns
                else headings.sure[name] + headings.stand_ins[name],
                table.headings,
            )
            for name in (each.name for each in fields if each.required)
            if name not in options.constants
        )

    fitting = [name for name in tables if fits(tables[name])] or list(tables)
    # A sheet of notes may mention a field or two, but is not headed by them.
    known = {name: sum(map(recognises, tables[name].headings)) for name in fitting}
    fitting = [
        name for name in fitting if known[name] > 2 or 3 * known[name] >= max(known.values())
    ]
    fitting = [name for name in fitting if len(tables[name].rows)] or fitting
    if len(fitting) > 1:
        text = f"Which sheet should be read? The workbook has {', '.join(map(quoted, tables))}."
        raise UnansweredError([Question("sheet", text, {name: name for name in tables})])
    table = tables[fitting[0]]
    note = [f"Only the sheet {quoted(fitting[0])} was read."] if len(tables) > 1 else []
    if book.error_cells:
        note.append(
            f"Formula errors such as #DIV/0! are read as unknown. The workbook has "
            f"{integer(book.error_cells)}."
        )
    return replace(
        table,
        sheet=fitting[0],
        sheets=tuple(book.visible),
        verbatim=book.verbatim,
        warnings=(*note, *table.warnings),
    )


def _from_grid(grid: Grid, recognises: Recogniser) -> Table | None:
    used = _filled_rows(grid)
    used[[row - 1 for row, cells in grid.uneven.items() if "".join(cells).strip()]] = True
    if not used.any():
        return None
    _check_cell_lengths(grid)
    head = grid.head()
    header_at, _ = find_header(head, recognises)
    header = [" ".join((cell or "").split()) for cell in _tidy_row(head[header_at])]
    used[: header_at + 1] = False
    used &= ~_repeats_header(grid, head[header_at])
    unit_row, below = [*head[header_at + 1 :], [], []][:2]
    if below and _is_unit_row(unit_row, below):
        used[header_at + 1] = False
    else:
        unit_row = [""] * len(header)
    kept = np.flatnonzero(used)
    columns: dict[str, Column] = {}
    unit_by_heading = {}
    for position, column in enumerate(grid.columns):
        if header[position] or matches(column.cells, _FILLED)[kept].any():
            name = _unique(header[position] or f"Column {position + 1}", columns)
            columns[name] = column.take(kept)
            unit_by_heading[name] = unit_row[position].strip(" ()[]")
    uneven = {row: cells for row, cells in grid.uneven.items() if used[row - 1]}
    width = len(header)
    overflow = {
        row: cells[width:] for row, cells in uneven.items() if "".join(cells[width:]).strip()
    }
    # Under a separator that ends every line, a shifted row spills into a column with no heading.
    if grid.separator and not header[-1]:
        places = np.flatnonzero(matches(grid.columns[-1].cells, _FILLED)[kept])
        if 0 < len(places) < len(kept) / 2:
            spilt = columns.popitem()[1].cells
            for place in places:
                overflow.setdefault(int(kept[place]) + 1, []).insert(0, spilt[place].as_py())
    odd = [row for row, cells in uneven.items() if row not in overflow and len(cells) > 1]
    warnings = (
        [f"The number of cells differs from the header's in {name_rows(odd)}."] if odd else []
    )
    if any(re.match(r"\d{1,4}[-./]\d\d?[-./]\d", heading) for heading in header):
        warnings.append(
            f"Row {header_at + 1} was taken as the header, but looks like a record. "
            "If it is one, add a row of headings above it."
        )
    return Table(columns, kept + 1, grid.separator, unit_by_heading, overflow, tuple(warnings))


def _filled_rows(grid: Grid) -> np.ndarray:
    empty = np.ones(len(grid.columns[0].cells) if grid.columns else 0, dtype=bool)
    for column in grid.columns:
        empty[empty] = ~matches(column.cells.filter(empty), _FILLED)
    return ~empty


def _tidy_row(cells: list[str]) -> list[str | None]:
    return unguard(tidy(pa.array(cells, pa.string()))).to_pylist()


def _unique(heading: str, taken: dict[str, Column]) -> str:
    name, count = heading, 1
    while name in taken:
        count += 1
        name = f"{heading} ({count})"
    return name


def _check_cell_lengths(grid: Grid) -> None:
    for position, column in enumerate(grid.columns):
        if (pc.max(pc.binary_length(column.cells)).as_py() or 0) > limits.MAX_CELL_LENGTH:
            long = np.flatnonzero(pc.utf8_length(column.cells).to_numpy() > limits.MAX_CELL_LENGTH)
            if len(long):
                raise FleetError(
                    f"Row {long[0] + 1}, column {position + 1}: the cell is over the limit of "
                    f"{integer(limits.MAX_CELL_LENGTH)} characters. Shorten it."
                )


def _repeats_header(grid: Grid, header: list[str]) -> np.ndarray:
    same = np.ones(len(grid.columns[0].cells), dtype=bool)
    for column, heading in zip(grid.columns, header, strict=True):
        if heading.strip():
            cells = pc.utf8_lower(pc.utf8_trim(column.cells.filter(same), " \t\ufeff"))
            same[same] = pc.equal(cells, heading.strip().lower()).to_numpy(zero_copy_only=False)
    return same


def _is_unit_row(row: list[str], below: list[str]) -> bool:
    """A row such as `, , km, h, PLN`, or the rule of dashes that some database tools draw."""
    cells = [cell.strip(" ()[]") for cell in row]
    filler = r"(?i)[-=:–]*|[dmyrh]{2,4}([-./ :][dmyrh]{2,4})+"
    # Units stand above numbers, which tells them from a vehicle "D" whose unit is "km".
    return any(cells) and all(
        re.fullmatch(filler, cell) or (units.is_unit(cell) and not under.strip()[:1].isalpha())
        for cell, under in zip(cells, below, strict=True)
    )
