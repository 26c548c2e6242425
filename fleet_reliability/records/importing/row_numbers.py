"""Row numbers as the user sees them, when several sheets were read as one table."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass

from fleet_reliability.text import formats

_LISTED = 5


@dataclass(frozen=True)
class RowNumbers:
    """Rows are numbered on through the `sheets`; `offsets` has the rows before each of them."""

    sheets: tuple[str, ...] = ()
    offsets: tuple[int, ...] = ()

    def locate(self, row: int) -> tuple[str | None, int]:
        """A row's sheet, and its number there."""
        if not self.sheets:
            return None, int(row)
        position = bisect_left(self.offsets, row) - 1
        return self.sheets[position], int(row) - self.offsets[position]

    def name(self, row: int) -> str:
        """`4`, or `4 of "Van 2"`."""
        sheet, number = self.locate(row)
        return str(number) if sheet is None else f'{number} of "{sheet}"'

    def names(self, rows: Iterable[int]) -> str:
        """`4, 9`, or the first few and how many more."""
        rows = list(rows)
        more = f" and {formats.integer(len(rows) - _LISTED)} more" if len(rows) > _LISTED else ""
        return ", ".join(map(self.name, rows[:_LISTED])) + more
