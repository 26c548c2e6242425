"""From a file to one table: its format found, and its sheets and tables chosen and joined."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import accumulate
from pathlib import Path

import numpy as np
import pyarrow as pa

from fleet_reliability.errors import FleetError
from fleet_reliability.files import decoding, sections, templates, titles
from fleet_reliability.files.cells import DATE_SHAPE, quoted
from fleet_reliability.files.delimited import read_delimited
from fleet_reliability.files.grid import Column, Grid
from fleet_reliability.files.headings import Aliases, Headings, heading_key
from fleet_reliability.files.mapping import map_columns
from fleet_reliability.files.options import EVERY_SHEET, Options, Question, UnansweredError
from fleet_reliability.files.parquet import is_parquet, read_parquet
from fleet_reliability.files.sections import Section
from fleet_reliability.files.stacking import stack
from fleet_reliability.files.table import Table, from_grid, unique
from fleet_reliability.files.workbook import Workbook, is_workbook
from fleet_reliability.records.fields import Field
from fleet_reliability.records.importing.notes import Assumed, LeftOut
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message

_LISTED = 5


class _Fit(IntEnum):
    """How surely a table has the required fields, best first."""

    BY_HEADINGS = 0
    BY_WORDS = 1
    BY_GUESS = 2
    NOT = 3


@dataclass(frozen=True)
class _Part:
    """One table of a file, with the heading of each field that it has."""

    sheet: str
    section: Section
    table: Table
    name: str  # for a sentence
    columns: dict[str, str]
    fit: _Fit
    lacks_vehicle: bool


def read_table(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
) -> Table:
    """Open a file by its content, whatever its name. Raises `UnansweredError` about the sheet."""
    opener = _Opener(fields, options or Options(), aliases)
    content = decoding.load(source)
    if is_workbook(content):
        return opener.workbook(Workbook(content))
    notes: list[Message] = []
    if is_parquet(content):
        grid = read_parquet(content)
    else:
        content, notes = decoding.to_utf8(content, opener.options.encoding)
        grid = read_delimited(content, opener.known.recognises)
    parts = opener.parts("", grid, 0, RowNumbers())
    if not parts:
        raise FleetError("The file is empty.")
    wanted = (opener.options.sheet or "").strip().casefold()
    titled = [part for part in parts if wanted and part.section.title.casefold() == wanted]
    table = opener.joined(titled or parts)
    return replace(table, notes=(*notes, *table.notes))


class _Opener:
    def __init__(self, fields: Sequence[Field], options: Options, aliases: Aliases | None) -> None:
        self.fields, self.options, self.aliases = fields, options, aliases
        self.known = Headings(fields, aliases, options.columns.values())
        self._required = [
            each.name for each in fields if each.required and each.name not in options.constants
        ]
        self._cards = "opened_at" in {each.name for each in fields}
        self._mapped: dict[tuple[str, ...], tuple[dict[str, str], _Fit, bool]] = {}

    def workbook(self, book: Workbook) -> Table:
        names, wanted = book.visible, self.options.sheet
        every = wanted == EVERY_SHEET
        if wanted is not None and not every:
            names = [n for n in book.names if n.strip().casefold() == wanted.strip().casefold()][:1]
            if not names:
                listed = ", ".join(map(quoted, book.names))
                raise FleetError(f"The workbook has no sheet {quoted(wanted)}. It has {listed}.")
        grids = [book.grid(name) for name in names]
        numbers, offsets = RowNumbers(), [0] * len(names)
        if every and len(names) > 1:
            offsets = list(accumulate((grid.height for grid in grids[:-1]), initial=0))
            numbers = RowNumbers(tuple(names), tuple(offsets))
        found = {
            name: parts
            for name, grid, offset in zip(names, grids, offsets, strict=True)
            if not templates.is_guide(grid) and (parts := self.parts(name, grid, offset, numbers))
        }
        if not found:
            raise FleetError("The sheet is empty." if wanted else "The workbook is empty.")
        sheet, notes = EVERY_SHEET if every else self._one_sheet(found), []
        if len(found) > 1 and not every:
            notes.append(LeftOut.OTHER_SHEETS(sheet=quoted(sheet), option="--sheet '*'"))
        if book.error_cells:
            notes.append(LeftOut.FORMULA_ERRORS(example="#DIV/0!", count=book.error_cells))
        chosen = [part for name in found if sheet in (name, EVERY_SHEET) for part in found[name]]
        table = self.joined(chosen)
        return replace(
            table,
            sheet=sheet,
            sheets=tuple(book.visible),
            verbatim=book.verbatim,
            numbers=numbers,
            notes=(*notes, *table.notes),
        )

    def _one_sheet(self, found: dict[str, list[_Part]]) -> str:
        def rank(part: _Part) -> tuple[bool, bool, _Fit, bool]:
            return part.fit is _Fit.NOT, part.lacks_vehicle, part.fit, self._is_not_work(part)

        best = {name: min(parts, key=rank) for name, parts in found.items()}
        fitting = [name for name in best if rank(best[name]) == min(map(rank, best.values()))]
        # A sheet of notes may mention a field or two, but is not headed by them.
        known = {n: sum(map(self.known.recognises, best[n].table.headings)) for n in fitting}
        fitting = [n for n in fitting if known[n] > 2 or 3 * known[n] >= max(known.values())]
        fitting = [name for name in fitting if len(best[name].table.rows)] or fitting
        if len(fitting) > 1:
            text = f"Which sheet should be read? The workbook has {', '.join(map(quoted, found))}."
            choices = {name: name for name in found} | {EVERY_SHEET: "Every sheet"}
            raise UnansweredError([Question("sheet", text, choices)])
        return fitting[0]

    def parts(self, sheet: str, grid: Grid, offset: int, numbers: RowNumbers) -> list[_Part]:
        """The tables of a grid. Rows under a header that cannot be understood become bad rows."""
        grid.check_cell_lengths()
        found: list[_Part] = []
        split = sections.split(grid, self.known)
        for section in split:
            first_row = offset + section.header + 1
            table = from_grid(grid.between(section.header, section.end), first_row, numbers)
            # Mapping a table that has no rival would only be done again by the reader.
            alone = len(split) == 1 and not sheet and not section.titles
            mapped = ({}, _Fit.BY_HEADINGS, False) if alone else self._map(table)
            name = quoted(section.title) if section.title else f"from row {numbers.name(first_row)}"
            name = quoted(sheet) if sheet and len(split) == 1 else name
            part = _Part(sheet, section, table, name, *mapped)
            if (
                found
                and not section.apart
                and (part.fit >= _Fit.BY_GUESS or part.lacks_vehicle > found[-1].lacks_vehicle)
            ):
                found[-1] = _with_strays(found[-1], section, grid, offset, numbers)
            else:
                found.append(part)
        dated = [
            cells
            for cells in (found[0].section.titles if found else ())
            if len(cells) > max(len(found[0].table.columns) / 2, 2)
            and any(re.match(DATE_SHAPE, cell) for cell in cells)
        ]
        if dated:
            row = numbers.name(offset + found[0].section.header + 1)
            notes = (*found[0].table.notes, LeftOut.ABOVE_HEADER(count=len(dated), row=row))
            found[0] = replace(found[0], table=replace(found[0].table, notes=notes))
        return found

    def _map(self, table: Table) -> tuple[dict[str, str], _Fit, bool]:
        """A table's columns, its fit, and whether it fits but for a column of vehicles."""
        header = tuple(table.headings)
        if header not in self._mapped or not len(table.rows):
            own = {heading_key(heading) for heading in header}
            told = {
                name: heading
                for name, heading in self.options.columns.items()
                if not heading or heading_key(heading) in own
            }
            found = map_columns(
                table, self.fields, replace(self.options, columns=told), self.aliases
            )
            twins = {each.field for each in found.questions if len(each.choices) < len(header)}
            have = {name.removesuffix("_year") for name in found.columns} | twins
            missing = set(self._required) - have
            fit = _Fit.BY_WORDS
            if missing - {"vehicle"} or missing == set(self._required) != set():
                fit = _Fit.NOT
            elif found.guessed & set(self._required):
                fit = _Fit.BY_GUESS
            elif set(self._required) - {"vehicle"} <= found.certain | twins:
                fit = _Fit.BY_HEADINGS
            if not len(table.rows):
                return found.columns, fit, "vehicle" in missing
            self._mapped[header] = found.columns, fit, "vehicle" in missing
        return self._mapped[header]

    def _is_not_work(self, part: _Part) -> bool:
        names = (part.sheet, *(cells[0] for cells in part.section.titles[-2:]), part.section.title)
        return self._cards and any(titles.is_not_work(name, part.table.headings) for name in names)

    def joined(self, parts: list[_Part]) -> Table:
        """The tables that hold the wanted records, as one."""
        with_rows = [part for part in parts if len(part.table.rows)] or parts[:1]
        least = max(min(part.fit for part in with_rows), _Fit.BY_WORDS)
        chosen = [part for part in with_rows if part.fit <= least]
        chosen = [part for part in chosen if not self._is_not_work(part)] or chosen
        if least is _Fit.NOT:
            # Nothing is understood yet, so the user is asked about the largest table.
            largest = max(chosen, key=lambda part: len(part.table.rows))
            chosen = [part for part in chosen if part.table.headings == largest.table.headings]
        others = [
            LeftOut.TABLE(table=part.name, count=len(part.table.rows))
            for part in with_rows
            if not any(part is each for each in chosen)
        ]
        notes = [LeftOut.TABLES(tables=others)] if others else []
        vehicles = self._vehicles_of(chosen)
        if any(vehicles):
            names = formats.listing(dict.fromkeys(map(quoted, filter(None, vehicles))), _LISTED)
            notes.append(Assumed.VEHICLES_FROM_TITLES(names=names))
            chosen = list(map(_with_vehicle, chosen, vehicles))
        if len({(part.sheet, *part.table.headings) for part in chosen}) > 1:
            listed = formats.listing((part.name for part in chosen), _LISTED)
            notes.append(Assumed.TABLES(count=len(chosen), tables=listed))
        table = stack([p.table for p in chosen], [p.columns for p in chosen], self.fields)
        return replace(table, notes=(*table.notes, *notes))

    def _vehicles_of(self, parts: list[_Part]) -> list[str]:
        """The vehicle of each table that has no column for it, or ""."""
        every = self.options.sheet == EVERY_SHEET
        from_titles = [titles.vehicle_in(part.section.title) for part in parts]
        # One title above every table is the firm's name, unless it has a number.
        differ = len(set(from_titles)) > 1
        numbered = any(part.sheet.isdigit() and titles.vehicle_in(part.sheet) for part in parts)
        found = []
        for part, title in zip(parts, from_titles, strict=True):
            # Among sheets called 1850 and 2203, 2019 is a vehicle too and not a year.
            sheet = (
                part.sheet if numbered and part.sheet.isdigit() else titles.vehicle_in(part.sheet)
            )
            telling = differ or (every and any(map(str.isdigit, title)))
            name = titles.labelled_vehicle(part.section.titles) or sheet * every or title * telling
            found.append(
                name if part.lacks_vehicle and "vehicle" not in self.options.columns else ""
            )
        return found


def _with_vehicle(part: _Part, vehicle: str) -> _Part:
    if not vehicle:
        return part
    heading = unique("Vehicle", part.table.columns)
    columns = {heading: Column(pa.repeat(vehicle, len(part.table.rows))), **part.table.columns}
    table = replace(part.table, columns=columns)
    return replace(part, table=table, columns=part.columns | {"vehicle": heading})


def _with_strays(
    part: _Part, section: Section, grid: Grid, offset: int, numbers: RowNumbers
) -> _Part:
    """A table with the rows of the next, all of them bad, as their columns may be any."""
    longer = replace(part.section, end=section.end)
    table = from_grid(grid.between(longer.header, longer.end), offset + longer.header + 1, numbers)
    header_row = offset + section.header + 1
    reason = (
        f"cells: row {numbers.name(header_row)} begins another table, under headings that are not "
        "understood. Correct those headings, or import that table by itself."
    )
    strays = dict.fromkeys(table.rows[np.searchsorted(table.rows, header_row) :].tolist(), reason)
    misplaced = table.misplaced | part.table.misplaced | strays
    return replace(part, section=longer, table=replace(table, misplaced=misplaced))
