"""When the fleet kept records: where they begin and end, and the gaps between."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.precision import month_start
from fleet_reliability.records.fleet.settings import Period, Settings
from fleet_reliability.records.storage.encoding import DAY, seconds_of
from fleet_reliability.stats.volume import Volume

_FEWEST_RECORDS = 15
_STRAYS = 10  # fewer records than this beyond a silence are no new beginning
_SHORTEST_GAP, _SHORTEST_END = 28, 7  # days: holidays and weekends are no gaps
_MOST_LEFT_INSIDE, _MOST_LEFT_AT_AN_END = 0.15, 1 / 3
_LEVEL = 1e-3
_MANY_MISSING = 30  # records, before a silence outweighs readings or a stated start
_FEWEST_READ = 0.1  # readings a vehicle
_YEAR = 365
_SLACK = 5 * DAY  # a gap that reaches this far into a month takes all of it


class Why(StrEnum):
    NOT_BEGUN = "not begun"
    GAP = "gap"
    ENDED = "ended"
    SET = "set by hand"


@dataclass(frozen=True)
class Gap:
    start: float
    end: float
    why: Why
    expected: float = np.nan  # visits, at the usual volume


@dataclass(frozen=True, eq=False)
class Recording:
    begin: float
    end: float
    gaps: list[Gap]  # in order of time; the first may start, and the last end, at infinity

    @cached_property
    def edges(self) -> np.ndarray:
        """The gaps' starts and ends in turn, with overlaps united."""
        return united([(gap.start, gap.end) for gap in self.gaps])

    @cached_property
    def _knots(self) -> tuple[np.ndarray, np.ndarray]:
        inside = np.clip(self.edges, self.begin, self.end)
        times = np.r_[self.begin, inside, self.end]
        kept = np.diff(times) * (np.arange(len(times) - 1) % 2 == 0)
        return times, np.r_[0, np.cumsum(kept)] / DAY

    def days(self, time: np.ndarray) -> np.ndarray:
        """The days of records from their beginning up to each moment."""
        return np.asarray(np.interp(time, *self._knots))

    def moments(self, days: np.ndarray) -> np.ndarray:
        times, so_far = self._knots
        return np.asarray(np.interp(days, so_far, times))


def united(periods: list[tuple[float, float]]) -> np.ndarray:
    edges: list[float] = []
    for start, end in sorted(periods):
        if edges and start <= edges[-1]:
            edges[-1] = max(edges[-1], end)
        else:
            edges += [start, end]
    return np.array(edges, dtype=float)


@dataclass(frozen=True, eq=False)
class Dates:
    """What the recording is judged from, as times."""

    vehicle: np.ndarray  # of each day on which a vehicle came in
    visits: np.ndarray
    readings: np.ndarray
    joined: np.ndarray  # by vehicle, as is the next; NaN where it is not stated
    retired: np.ndarray
    stated_start: float  # the first of them
    earliest: float  # of all dates
    latest: float
    month_only: bool


def of(dates: Dates, settings: Settings) -> Recording:
    """The recording as found, and as the settings overrule it."""
    complete = [_times(period) for period in settings.complete]
    found = _Search(dates).gaps() if len(dates.visits) >= _FEWEST_RECORDS else []
    gaps = [
        gap
        for gap in found
        if not any(
            start < min(gap.end, dates.latest) and gap.start < end for start, end in complete
        )
    ]
    if not any(gap.why is Why.ENDED for gap in gaps):
        gaps.append(Gap(dates.latest + _longest_wait(dates), np.inf, Why.ENDED))
    gaps += [Gap(*_times(period), Why.SET) for period in settings.gaps]
    edges = united([(gap.start, gap.end) for gap in gaps])
    begin = edges[1] if np.isneginf(edges[0]) else dates.earliest
    end = np.fmax(np.minimum(dates.latest, edges[-2] - 1), begin)
    return Recording(float(begin), float(end), sorted(gaps, key=lambda gap: gap.start))


def _times(period: Period) -> tuple[float, float]:
    return seconds_of(period[0]), seconds_of(period[1]) + DAY


def _longest_wait(dates: Dates) -> float:
    """How long after the latest record the next may still be taken as on its way."""
    days = arrays.days_among(dates.visits)[-_MANY_MISSING:]
    if len(dates.visits) < _FEWEST_RECORDS or len(days) < 2:
        return _YEAR * DAY
    return float(max(-np.log(_LEVEL) * np.diff(days).mean(), _SHORTEST_END) // 1 * DAY)


class _Search:
    """Days are counted from the first on which anything is known."""

    def __init__(self, dates: Dates) -> None:
        self.dates = dates
        self.origin = arrays.day_of(np.fmin(dates.visits.min(), dates.stated_start))
        self.days = days = int(dates.latest // DAY - self.origin) + 1
        self.day = self._day(dates.visits)
        came, went = (
            np.bincount(self._day(each[~np.isnan(each)]), minlength=days + 1).cumsum()[:days]
            for each in (np.nan_to_num(dates.joined, nan=-np.inf), dates.retired + DAY)
        )
        counts = np.bincount(self.day, minlength=days)[:days].astype(float)
        self.volume = Volume(counts, np.maximum(came - went, 0).astype(float))
        self.busy = np.flatnonzero(counts)
        # Records entered or dated a week or a month at a time leave holes that mean nothing.
        self.spacing = np.quantile(np.diff(self.busy), 0.75) if len(self.busy) > 4 else np.inf

    def _day(self, time: np.ndarray) -> np.ndarray:
        return np.clip(arrays.day_of(time) - self.origin, 0, self.days).astype(np.int64)

    def gaps(self) -> list[Gap]:
        volume, found = self.volume, []
        for first, stop in volume.quiet_stretches():
            before, after = volume.count(0, first), volume.count(stop, self.days)
            leads, trails = before < min(_STRAYS, after), after < min(_STRAYS, before)
            gap = self._tested(0, stop) if leads else None
            gap = self._tested(first, self.days) if trails else gap
            if gap := gap or self._tested(first, stop):
                found.append(gap)
        return found

    def _tested(self, first: int, stop: int) -> Gap | None:
        leads, trails = first == 0, stop == self.days
        short = self.volume.shortfall(first, stop)
        most, level = _MOST_LEFT_AT_AN_END, _LEVEL
        if not (leads or trails):  # it could have been anywhere
            most, level = _MOST_LEFT_INSIDE, 10 * _LEVEL / len(self.busy)
        shortest = max(_SHORTEST_END if trails else _SHORTEST_GAP, 2.5 * self.spacing)
        if stop - first < shortest or short.share > most or short.p_value > level:
            return None
        if self._is_season(first, stop) or self._is_smaller_fleet(first, stop):
            return None
        if self._is_vouched_for(first, stop, short.expected):
            return None
        if trails:
            first = int(
                self.busy[self.busy < self.volume.fade_before(first)].max(initial=first - 1)
            )
            first += 1
        start, end = ((self.origin + day) * DAY for day in (first, stop))
        if self.dates.month_only:
            start, end = month_start(start + _SLACK), month_start(end - _SLACK, 1)
        why = Why.NOT_BEGUN if leads else Why.ENDED if trails else Why.GAP
        return Gap(-np.inf if leads else start, np.inf if trails else end, why, short.expected)

    def _is_season(self, first: int, stop: int) -> bool:
        """Were the same dates as quiet in most other years?"""
        if stop - first > 0.8 * _YEAR:
            return False
        shifts = _YEAR * np.array([-3, -2, -1, 1, 2, 3])
        shifts = shifts[(first + shifts >= self.busy[0]) & (stop + shifts <= self.days)]
        others = [self.volume.shortfall(first + shift, stop + shift) for shift in shifts]
        return 2 * sum(each.share < 0.5 for each in others) > len(others)

    def _is_smaller_fleet(self, first: int, stop: int) -> bool:
        """Do the few vehicles on record in it come in about as often as they ever did?"""
        vehicle, inside = self.dates.vehicle, (self.day >= first) & (self.day < stop)
        seen = np.bincount(vehicle[inside], minlength=len(self.dates.joined))
        again = np.maximum(seen - 1, 0).sum()
        if again < _STRAYS:
            return False
        elsewhere = ~inside & (seen > 0)[vehicle]
        days = self.day[elsewhere]
        rate = elsewhere.sum() / max(len(np.unique(days // 30)) * 30, 1)
        return bool(again >= rate * (stop - first) / 2)

    def _is_vouched_for(self, first: int, stop: int, missing: float) -> bool:
        """Readings, or a stated start, show that someone was watching vehicles that ran well."""
        read = self._day(self.dates.readings)
        deep_inside = (read >= (first + stop) / 2) & (read < stop)
        were_read = deep_inside.sum() > _FEWEST_READ * len(self.dates.joined)
        if first == 0 and self.dates.stated_start < self.dates.visits.min():
            # New vehicles begin to fail by degrees, but a new logbook fills at once.
            early, later = (
                self.volume.rate(stop, self.volume.day_of_record(count) + 1) for count in (20, 200)
            )
            young = self.days - stop < _YEAR
            return bool(were_read or young or missing < _MANY_MISSING or early < later / 2)
        rest = np.ptp(self.busy[(self.busy < first) | (self.busy >= stop)])
        return bool(were_read and (missing < _MANY_MISSING or rest < 3 * (stop - first)))
