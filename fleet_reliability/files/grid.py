"""The cells of a file as text, before anything is known about their meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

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
        if known == 1 and not wide and any(filled[:position]):
            known = 0
        rank = (known, wide, wordy)
        if cells and rank > best_rank:
            best, best_rank = position, rank
    return best, max(best_rank[0], 0)
