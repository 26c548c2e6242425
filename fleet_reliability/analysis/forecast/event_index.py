"""Events indexed by day, so that a count between two midnights need not look at them all."""

from functools import cached_property

import numpy as np
from scipy import sparse

from fleet_reliability.analysis.history import month_start
from fleet_reliability.records.storage.encoding import DAY

_DAYS = 2**16  # older events count on the first day


class Days:
    """The days up to a midnight, numbered, and the day of each visit."""

    def __init__(self, end: float, time_of_visit: np.ndarray) -> None:
        self._end, self._midnights = end, end - DAY * np.arange(_DAYS, 0, -1.0)
        since = (time_of_visit - self._midnights[0]) / DAY
        self.of_visit = np.clip(since, 0, _DAYS - 1, out=since).astype(np.int32)

    def before(self, times: np.ndarray, *, mid_month: bool = False) -> np.ndarray:
        """How many days come before each time. With `mid_month`, each is its month's 15th."""
        return np.searchsorted(self._mid_months if mid_month else self._midnights, times)

    @cached_property
    def _mid_months(self) -> np.ndarray:
        middle = month_start(self._midnights) + 14 * DAY
        return np.asarray(np.minimum(middle, self._end - 1))


class EventIndex:
    """Each item's events, as the numbers of their visits in rising order."""

    def __init__(self, visits: list[np.ndarray], days: Days) -> None:
        self._days, self.totals = days, np.array([len(each) for each in visits])
        self.visit = np.concatenate(visits, dtype=np.int32)
        self._firsts = np.r_[0, np.cumsum(self.totals)].astype(np.int32)

    def visits_of(self, item: int) -> np.ndarray:
        return self.visit[self._firsts[item] : self._firsts[item + 1]].astype(np.intp)

    @cached_property
    def _by_day(self) -> sparse.csc_array:
        """The visits by item and day. Turning a sparse table is quicker than any sort."""
        cells = self.visit, self._days.of_visit.take(self.visit), self._firsts
        return sparse.csr_array(cells, shape=(len(self.totals), _DAYS)).tocsc()

    def in_day_order(self) -> tuple[np.ndarray, np.ndarray]:
        """Each event's visit and item."""
        return self._by_day.data, self._by_day.indices

    def between(self, since: float, until: float) -> slice:
        """The events between these midnights, in day order."""
        return slice(*self._by_day.indptr[self._days.before(np.array([since, until]))])

    def latest(self, since: float, fewest: int) -> slice:
        """The events since that midnight, or of more whole days if they are too few."""
        firsts = self._by_day.indptr
        enough = firsts[np.searchsorted(firsts, max(len(self.visit) - fewest, 0), "right") - 1]
        return slice(min(enough, self.between(since, np.inf).start), None)

    def by_period(self, edges: np.ndarray, *, mid_month: bool = False) -> np.ndarray:
        """Counts between these midnights, by period and item."""
        first = self._days.before(edges, mid_month=mid_month).astype(np.int32)
        return np.diff([days.searchsorted(first) for days in self._days_by_item]).T

    @cached_property
    def _days_by_item(self) -> list[np.ndarray]:
        return np.split(self._by_day.tocsr().indices, self._firsts[1:-1])
