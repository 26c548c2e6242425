"""The tables in one sheet or text file: where each header stands, and the titles above it."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.files.cells import DATE_SHAPE, matches
from fleet_reliability.files.footers import is_footer
from fleet_reliability.files.grid import Grid, find_header
from fleet_reliability.files.headings import Headings

# A cell that is no heading: it begins with a digit, or is a date such as Mar 5, 2024.
_VALUE = r"^[^\pL#]*\d|\d,? \d{4}"
_MOST_EXAMINED = 5_000
_MOST_TITLE_ROWS = 6


@dataclass(frozen=True)
class Section:
    """The rows of a grid from `header` up to `end`, as positions."""

    header: int
    end: int
    titles: list[list[str]]  # the filled cells of each row above the header
    # Whether it is plainly a table of its own, and not rows that went wrong in the one before.
    apart: bool = True

    @property
    def title(self) -> str:
        # Wider rows above belong to some table that is not understood.
        near = list(takewhile(lambda cells: len(cells) < 3, reversed(self.titles)))[::-1]
        texts = (cells[0] for cells in near or self.titles if not is_footer(cells[0]))
        # Of several lines, such as sep=, and ##Fuel, a marked one is the title.
        return max(texts, key=lambda text: text.startswith("#"), default="").strip("#* ")


def split(grid: Grid, known: Headings) -> list[Section]:
    """The grid's tables in order; none if it is empty."""
    filled = np.flatnonzero(grid.filled_rows())
    if not len(filled):
        return []
    main = find_header(grid.head(), known.recognises)[0]
    headers = sorted({main, *_other_headers(grid, filled, main, known)})
    starts = [0, *(_title_start(grid, filled, *pair, known) for pair in pairwise(headers))]
    found: list[Section] = []
    for start, header, end in zip(starts, headers, [*starts[1:], grid.height], strict=True):
        titles = [
            _cells(grid, row) for row in filled[slice(*np.searchsorted(filled, [start, header]))]
        ]
        marked = bool(titles) and titles[-1][0].startswith("#")
        gap = start < header or header - 1 not in filled[np.searchsorted(filled, header) - 1 :][:1]
        recognised = sum(map(known.recognises, set(_cells(grid, header)))) >= 2
        found.append(Section(header, end, titles, not found or marked or (gap and recognised)))
    return found


def _cells(grid: Grid, row: int) -> list[str]:
    return [cell.strip(" \t\ufeff") for cell in grid.row(row) if cell.strip(" \t\ufeff")]


def _other_headers(grid: Grid, filled: np.ndarray, main: int, known: Headings) -> list[int]:
    """Rows of words that head another table, or the same one under a new title."""
    wordy = _wordy_rows(grid, filled, main)
    headings = {cell.lower() for cell in _cells(grid, main)}
    # Where every record has a date or a number, a row without one stands out.
    valued = any(each.required and each.type != "text" for each in known.fields)
    rows, shared = wordy, np.zeros(len(wordy), dtype=int)
    for column in grid.columns:
        texts = pc.utf8_lower(pc.utf8_trim_whitespace(column.cells.take(wordy)))
        shared += pc.is_in(texts, pa.array(headings, pa.string())).to_numpy(zero_copy_only=False)
    if len(rows) > _MOST_EXAMINED:
        different = (shared >= 2) & ~grid.repeats(grid.row(main)[: len(grid.columns)])[rows]
        rows, shared = rows[different][:_MOST_EXAMINED], shared[different][:_MOST_EXAMINED]
    found, current = list[int](), _cells(grid, main)
    for row, common in zip(rows.tolist(), shared, strict=False):
        place, cells = int(np.searchsorted(filled, row)), _cells(grid, row)
        if row == main:
            current = cells
        if row == main or len(cells) < 2 or place + 1 == len(filled) or _has_labels(cells):
            continue
        above = _cells(grid, filled[place - 1]) if place else []
        below = _cells(grid, filled[place + 1])
        over_values = any(re.search(r"\d", cell) for cell in below)
        if row > main and [each.lower() for each in cells] == [each.lower() for each in current]:
            # The same header again only matters under a title, which may name a vehicle.
            moved = grid.row(row) != grid.row(max(main, *found, 0))
            is_header = moved or _is_title(above, known)
        elif len(above) == 1 and above[0].startswith("#"):
            is_header = valued and (over_values or row > main)
        elif common >= 2 and 2 * common >= min(len(cells), len(headings)):
            is_header = row > main or over_values
        else:
            # Above the first header stand titles, so only a table of dated rows counts there.
            dated = row > main or any(re.search(DATE_SHAPE, cell) for cell in below)
            is_header = (
                valued and over_values and dated and _is_new(grid, filled, place, main, known)
            )
        if is_header:
            found.append(row)
            current = cells
    return found


def _wordy_rows(grid: Grid, filled: np.ndarray, main: int) -> np.ndarray:
    """The rows without a value. The columns with the most values go first, to leave little."""
    rows = filled
    values = [matches(column.cells[main : main + 200], _VALUE).sum() for column in grid.columns]
    for position in np.argsort(values)[::-1]:
        cells = grid.columns[position].cells
        rows = rows[~matches(cells if len(rows) == len(cells) else cells.take(rows), _VALUE)]
    return rows


def _is_new(grid: Grid, filled: np.ndarray, place: int, main: int, known: Headings) -> bool:
    """Whether a row of words is a new header, and not a record without a date."""
    above, row, below = filled[place - 1] if place else None, filled[place], filled[place + 1]
    cells = _cells(grid, row)
    recognised = sum(map(known.recognises, set(cells)))
    if len(cells) < len(_cells(grid, below)) or max(Counter(cells).values()) > 2:
        return False
    if recognised < 2 and (row < main or len(cells) < 3 or re.search(r"\d", "".join(cells))):
        return False
    if recognised > 0.6 * len(cells):
        return True
    if above is not None and _are_alike(grid.row(above), grid.row(below)):
        return False
    # A record shares a vehicle or a system with others, and a header with nothing but headers.
    return not any(
        text not in grid.row(main) and pc.sum(pc.equal(column.cells, text)).as_py() > 1
        for column, text in zip(grid.columns, grid.row(row), strict=False)
        if re.search(r"\w", text)
    )


def _are_alike(one: list[str], other: list[str]) -> bool:
    """Whether two rows have their dates, numbers, codes and words in the same columns."""

    def shape(cell: str) -> tuple[bool, ...]:
        return tuple(bool(re.search(each, cell)) for each in (DATE_SHAPE, r"^\W*\d", r"^\S*\d"))

    pairs = [pair for pair in zip(one, other, strict=False) if all(map(str.strip, pair))]
    return len(one) == len(other) and len(pairs) > 1 and all(shape(a) == shape(b) for a, b in pairs)


def _has_labels(cells: list[str]) -> bool:
    """Whether a row is like `Vehicle:, Van 1`, where only some cells end in a colon."""
    return 0 < sum(cell.endswith(":") for cell in cells) < len(cells)


def _is_title(cells: list[str], known: Headings) -> bool:
    labelled = len(cells) == 2 and known.recognises(cells[0]) and cells[0].lower() != "total"
    if labelled and not any(re.search(DATE_SHAPE, cell) for cell in cells):
        return not re.fullmatch(r"[\d.,]+[.,]\d\d", cells[1])
    return len(cells) == 1 or _has_labels(cells)


def _title_start(
    grid: Grid, filled: np.ndarray, previous: int, header: int, known: Headings
) -> int:
    """The first row of the titles that stand between a header and the table before it."""
    start, place = header, int(np.searchsorted(filled, header))
    for row in filled[max(place - _MOST_TITLE_ROWS, 0) : place][::-1].tolist():
        if row <= previous or not _is_title(_cells(grid, row), known):
            break
        start = row
    return start
