"""What sort of values a column holds, judged by a sample of its cells."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa

from fleet_reliability.files import keywords, units
from fleet_reliability.files.cells import UNKNOWN_VALUE, matches, present, tidy
from fleet_reliability.files.dates import NO_DATE, month_number, read_clocks, read_dates
from fleet_reliability.files.numbers import read_numbers
from fleet_reliability.records.fields import Field

YES_OR_NO = Field("flag", "flag")
_SAMPLE_ROWS = 2_000
_MOST_DISTINCT = 100
# Fields whose names may be mere numbers, or look like dates.
_NUMBERED = ("vehicle", "registration", "vin", "work_order", "bay", "system", "mechanic", "model")
_CLOCK_SHAPE = r"(?i):\d\d|\d ?[ap]\.?m|^\d\d? ?h ?\d\d$"


def sample_rows(count: int) -> np.ndarray:
    """Rows from all through a table, as a sorted file begins with rows that are all alike."""
    return np.unique(np.linspace(0, count - 1, min(count, _SAMPLE_ROWS)).astype(int))


class Contents:
    """`texts` are the commonest known values of some cells, and `counts` how often each came."""

    def __init__(self, cells: pa.Array) -> None:
        cells = tidy(cells, plain_digits=True)
        self.complete = bool(present(cells).all())
        unknown = matches(cells, f"(?i)^(?:{UNKNOWN_VALUE})$")
        # Databases keep a time of day on their first day, 1899-12-30.
        unknown |= matches(cells, NO_DATE) & ~matches(cells, r"^1899.{6}[ T].*[1-9]")
        self.zeros = bool(matches(cells, r"^0+$").any())
        counted = cells.filter(~unknown).drop_null().value_counts()
        counts = counted.field("counts").to_numpy()
        commonest = np.argsort(-counts, kind="stable")[:_MOST_DISTINCT]
        self._cells, self.counts = counted.field("values").take(commonest), counts[commonest]
        self.texts: list[str] = self._cells.to_pylist()

    def share(self, marked: Sequence[object] | np.ndarray) -> float:
        """The share of the cells whose text is marked; 0 in an empty column."""
        chosen = np.array([bool(each) for each in marked], dtype=bool)
        return float(self.counts[chosen].sum() / max(self.counts.sum(), 1))

    def matching(self, pattern: str) -> float:
        return self.share(matches(self._cells, pattern))

    def keywords(self, field: Field) -> float:
        return self.share(keywords.translate(self.texts, field))

    def units(self, field_type: str) -> list[str | None]:
        """Each text as the unit that it is."""
        return [units.unit_of(text, field_type) for text in self.texts]

    @cached_property
    def dates(self) -> float:
        """The share of dates, those written as a spreadsheet's day numbers included."""
        if not self.matching(r"\d"):
            return 0.0
        by_order = read_dates(self._cells).by_order.values()
        return self.share(np.any([~np.isnat(moments) for moments in by_order], axis=0))

    @property
    def written_dates(self) -> bool:
        """Dates that could not be taken for anything else."""
        return self.dates > 0.6 and self.matching(r"^\d{1,7}(?:[.,]\d+)?$") < 0.5

    @cached_property
    def clocks(self) -> float:
        return self.share(~np.isnan(read_clocks(self._cells)))

    @property
    def daytime_clocks(self) -> bool:
        """Whether some time is later than most jobs are long."""
        return bool((read_clocks(self._cells) >= 6 * 3600).any())

    @property
    def written_clocks(self) -> bool:
        return self.clocks > 0.6 and self.matching(_CLOCK_SHAPE) > 0.6

    def whole_numbers(self, low: int, high: int) -> float:
        whole = (re.fullmatch(r"(\d{1,4})(?:\.0)?", text, re.ASCII) for text in self.texts)
        return self.share([each and low <= int(each[1]) <= high for each in whole])

    @property
    def months(self) -> float:
        return self.share([month_number(text) for text in self.texts])

    def numbers(self, field: Field) -> float:
        read = read_numbers(self._cells, field.type, meter="odometer" in field.name, thousands=True)
        return self.share(~np.isnan(read.values("point")))

    def name_a_unit(self, field: Field) -> bool:
        """Whether half the cells are numbers with a unit of the field, as $12 and 2 h are."""
        return self.share(read_numbers(self._cells, field.type).units != "") >= 0.5

    def fit(self, field: Field) -> bool:
        """Whether the column could hold a field. Keywords are judged apart."""
        if not self.texts:
            return self.zeros and field.type in ("number", "hours", "money")
        if field.name == "year":
            return self.whole_numbers(1900, 2100) > 0.6
        if field.type in ("date", "moment"):
            return self.dates >= 0.5
        if field.type in ("number", "hours", "money"):
            return self.numbers(field) >= 0.5
        if field.type == "text":
            # A single letter or digit may be a name as well as an answer.
            answers = self.keywords(YES_OR_NO) > 0.9 > self.matching(r"^[^YyNn]$")
            if self.written_clocks or answers:
                return False
            if field.name in _NUMBERED:
                return True
            return self.matching(r"\pL") >= 0.5 and not self.written_dates
        return True
