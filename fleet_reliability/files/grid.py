"""The cells of a file as text, before anything is known about their meaning."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits
from fleet_reliability.files.cells import DATE_SHAPE, FILLED, matches
from fleet_reliability.text.formats import integer

# Whether a cell is the heading of a wanted field.
Recogniser = Callable[[str], bool]

HEAD_ROWS = 60


@dataclass(frozen=True)
class Column:
    """A column's text. `numbers` has a workbook's number cells, which need no decimal mark.

    `merged` marks the cells that only repeat the merged cell above them.
    """

    cells: pa.Array
    numbers: np.ndarray | None = None
    merged: np.ndarray | None = None

    def take(self, rows: np.ndarray) -> "Column":
        """The column at these rows. An unbroken run of rows is not copied."""
        unbroken = len(rows) and (np.diff(rows) == 1).all()
        return Column(
            self.cells.slice(rows[0], len(rows)) if unbroken else self.cells.take(rows),
            None if self.numbers is None else self.numbers[rows],
            None if self.merged is None else self.merged[rows],
        )


@dataclass(frozen=True)
class Grid:
    """A file's cells. Position 0 is its row 1; `uneven` has the rows of another length."""

    columns: list[Column]
    separator: str = ""
    uneven: dict[int, list[str]] = field(default_factory=dict)

    @property
    def height(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def row(self, position: int) -> list[str]:
        """All cells of a row, however long it is."""
        return self.uneven.get(position + 1) or [c.cells[position].as_py() for c in self.columns]

    def between(self, header: int, end: int) -> "Grid":
        """The rows from a header up to `end`, as wide as that header is."""
        rows, width = np.arange(header, end), len(self.columns)
        uneven = {row - header: cells for row, cells in self.uneven.items() if header < row <= end}
        columns = [column.take(rows) for column in self.columns]
        own = len(uneven.get(1, columns))
        # A header may lack the separators that end the lines below it.
        if own == width or (own < width and not self._has_rows_of(own, uneven)):
            return Grid(columns, self.separator, uneven)
        lines = [self.row(row) for row in rows.tolist()]
        limits.check_shape(0, own)
        columns = columns[:own] + [
            Column(pa.array([line[at] if at < len(line) else "" for line in lines], pa.string()))
            for at in range(width, own)
        ]
        uneven = {row: line for row, line in enumerate(lines, 1) if len(line) != own}
        return Grid(columns, self.separator, uneven)

    def _has_rows_of(self, width: int, uneven: dict[int, list[str]]) -> bool:
        """Whether the row under a header is as long as the header."""
        return len(uneven.get(2, self.columns)) == width

    def filled_rows(self) -> np.ndarray:
        empty = np.ones(self.height, dtype=bool)
        for column in self.columns:
            empty[empty] = ~matches(column.cells.filter(empty), FILLED)
        empty[[row - 1 for row, cells in self.uneven.items() if "".join(cells).strip()]] = False
        return ~empty

    def repeats(self, header: list[str]) -> np.ndarray:
        same = np.ones(self.height, dtype=bool)
        for column, heading in zip(self.columns, header, strict=False):
            if heading.strip():
                cells = pc.utf8_lower(pc.utf8_trim(column.cells.filter(same), " \t\ufeff"))
                same[same] = pc.equal(cells, heading.strip().lower()).to_numpy(zero_copy_only=False)
        return same

    def check_cell_lengths(self) -> None:
        for position, column in enumerate(self.columns):
            if (pc.max(pc.binary_length(column.cells)).as_py() or 0) > limits.MAX_CELL_LENGTH:
                lengths = pc.utf8_length(column.cells).to_numpy()
                for row in np.flatnonzero(lengths > limits.MAX_CELL_LENGTH):
                    raise FleetError(
                        f"Row {row + 1}, column {position + 1}: the cell is over the limit of "
                        f"{integer(limits.MAX_CELL_LENGTH)} characters. Shorten it."
                    )

    def head(self) -> list[list[str]]:
        columns = [column.cells[:HEAD_ROWS].to_pylist() for column in self.columns]
        return [list(row) for row in zip(*columns, strict=True)]


def find_header(rows: Sequence[Sequence[str]], recognises: Recogniser) -> tuple[int, int]:
    """The position of the header among the first rows, and how many headings it has that are known.

    Without known headings it is the first row of words that is about as wide as the table.
    """
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    widest = max(map(len, filled), default=0)
    best, best_rank = 0, (-1, False, False)
    for position, cells in enumerate(filled):
        wide = len(cells) > widest / 2
        wordy = sum(cell[0].isdigit() for cell in cells) <= len(cells) / 2
        known = sum(map(recognises, set(cells))) if wordy else 0
        if any(re.match(DATE_SHAPE, cell) for cell in cells):
            known //= 2  # a record's words, such as Truck and Repair, are headings too
        if known == 1 and not wide and any(filled[:position]):
            known = 0
        rank = (known, wide, wordy)
        if cells and rank > best_rank:
            best, best_rank = position, rank
    return best, max(best_rank[0], 0)
