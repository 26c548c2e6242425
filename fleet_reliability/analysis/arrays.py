"""Array steps on rows that are sorted by vehicle and then by time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.records.storage.encoding import DAY

_ROOM = 2e10  # seconds: wider than the years that records may have


def key(vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
    """Vehicle and time as one sortable number, so that one search serves the whole fleet."""
    return np.asarray(vehicle * _ROOM + np.clip(time, -0.45 * _ROOM, 0.45 * _ROOM))


def day_of(time: np.ndarray) -> np.ndarray:
    return np.asarray(np.floor(time / DAY))


def days_among(time: np.ndarray) -> np.ndarray:
    """Each day that the times fall on, once and in order."""
    day = day_of(time).astype(np.int64)
    first = day.min(initial=0)
    return np.asarray(np.flatnonzero(np.bincount(day - first)) + first, float)


def starts(group: np.ndarray) -> np.ndarray:
    """True on the first row of each run of equal values."""
    first = np.ones(len(group), dtype=bool)
    first[1:] = group[1:] != group[:-1]
    return first


def ends(group: np.ndarray) -> np.ndarray:
    return np.roll(starts(group), -1)


def sort_order(keys: np.ndarray, tie_break: np.ndarray) -> np.ndarray:
    """As `np.lexsort`, but quick when the keys are mostly in order and seldom tied."""
    order = np.argsort(keys, kind="stable")
    tied = ~(starts(keys[order]) & ends(keys[order]))
    rows = order[tied]
    order[tied] = rows[np.lexsort((tie_break[rows], keys[rows]))]
    return order


def grouped(values: np.ndarray, code: np.ndarray, size: int) -> list[np.ndarray]:
    """The values of each code below `size`, in their given order."""
    # NumPy sorts narrow keys by radix.
    order = np.argsort(code.astype(np.min_scalar_type(size)), kind="stable")
    return np.split(values[order], np.cumsum(np.bincount(code, minlength=size))[:-1])


def previous(values: np.ndarray, group: np.ndarray, fill: float = np.nan) -> np.ndarray:
    return np.where(starts(group), fill, np.roll(values, 1))


def following(values: np.ndarray, group: np.ndarray, fill: float = np.nan) -> np.ndarray:
    return np.where(ends(group), fill, np.roll(values, -1))


def running_max(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    """The highest known value so far in each group."""
    highest = pd.Series(np.where(np.isnan(values), -np.inf, values)).groupby(group).cummax()
    return np.where(np.isneginf(highest), np.nan, highest)


def running_sum(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    return np.asarray(pd.Series(values).groupby(group).cumsum())


def reduce_at(how: np.ufunc, size: int, group: np.ndarray, values: np.ndarray) -> np.ndarray:
    """`np.fmin` or `np.fmax` of each group's known values; NaN for a group without any."""
    result = np.full(size, np.nan)
    how.at(result, group, values)
    return result


def known_sum(size: int, group: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Each group's sum; NaN, not 0, where none of its values is known."""
    known = ~np.isnan(values)
    if not known.all():
        group, values = group[known], values[known]
    sums, unseen = np.bincount(group, values, size).astype(float, copy=False), np.ones(size, bool)
    unseen[group] = False
    sums[unseen] = np.nan
    return sums


def ranges(first: np.ndarray, stop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every pair (i, j) with first[i] <= j < stop[i]."""
    counts = np.maximum(stop - first, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(counts.sum()) + (first - np.cumsum(counts) + counts)[owner]


def rows_of(ids: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The row of each wanted id, or -1 for an id that is unknown or not there."""
    known = (np.nan_to_num(wanted) if wanted.dtype.kind == "f" else wanted).astype(np.int64)
    lookup = np.full(max(np.max(ids, initial=0), np.max(known, initial=0)) + 1, -1)
    lookup[ids] = np.arange(len(ids))
    return np.asarray(lookup[known])


@dataclass(frozen=True)
class Clock:
    """A quantity that rises with time on each vehicle, linear between its known points."""

    keys: np.ndarray
    values: np.ndarray
    first: np.ndarray  # by vehicle: the time of its first and last point, NaN without any
    last: np.ndarray

    @classmethod
    def through(
        cls, size: int, vehicle: np.ndarray, time: np.ndarray, values: np.ndarray
    ) -> "Clock":
        first, last = (reduce_at(how, size, vehicle, time) for how in (np.fmin, np.fmax))
        # A copy of its own: np.interp would copy a read-only array on every call.
        return cls(key(vehicle, time), np.array(values), first, last)

    @property
    def points(self) -> np.ndarray:
        """How many each vehicle has."""
        rows = np.arange(len(self.first) + 1)
        return np.diff(np.searchsorted(self.keys, key(rows, np.full(len(rows), -np.inf))))

    def with_points(self, vehicle: np.ndarray, time: np.ndarray, values: np.ndarray) -> "Clock":
        """With more points, which lie before or after their vehicles' own."""
        if not len(vehicle):
            return self
        more = Clock.through(len(self.first), vehicle, time, values)
        order = np.argsort(more.keys)
        place = np.searchsorted(self.keys, more.keys[order])
        return Clock(
            np.insert(self.keys, place, more.keys[order]),
            np.insert(self.values, place, more.values[order]),
            np.fmin(self.first, more.first),
            np.fmax(self.last, more.last),
        )

    def when(self, value: np.ndarray) -> np.ndarray:
        """By vehicle, the time of reaching its value: ±infinity outside its points, else NaN."""
        vehicle = np.arange(len(self.first))
        if not len(self.keys):
            return np.full(len(vehicle), np.nan)
        owner = np.repeat(vehicle, self.points)
        time = np.interp(key(vehicle, value), key(owner, self.values), self.keys) - vehicle * _ROOM
        least, most = self.at(vehicle, self.first, before=True), self.at(vehicle, self.last)
        return np.select(
            [value >= most, value < least, value < most], [np.inf, -np.inf, time], np.nan
        )

    def at(self, vehicle: np.ndarray, time: np.ndarray, *, before: bool = False) -> np.ndarray:
        """The value at each time; level outside the known points.

        Where points share a time, it is the last of them, or with `before` the first.
        """
        if not len(self.keys):
            return np.full(len(vehicle), np.nan)
        inside = np.clip(time, self.first[vehicle], self.last[vehicle])
        wanted = key(vehicle, inside)
        values = np.interp(wanted, self.keys, self.values)
        if not before:
            return np.asarray(values)
        nearest = np.minimum(np.searchsorted(self.keys, wanted), len(self.keys) - 1)
        exact = (self.keys[nearest] == wanted) & (time <= self.last[vehicle])
        return np.where(exact, self.values[nearest], values)


def distinct_pairs(
    visit: np.ndarray, system: np.ndarray, size: int
) -> tuple[np.ndarray, np.ndarray]:
    """From cards, each pair of a visit and one of `size` systems, once."""
    # Cards come in order of visit, which leaves a merging sort little to do.
    pairs = np.sort(visit * size + system, kind="stable")
    pairs = pairs[starts(pairs)]
    visit = pairs // size
    return visit, pairs - visit * size


def distinct_days(vehicle: np.ndarray, day: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair of a vehicle and a day once, in order."""
    first = int(day.min(initial=0))
    days = day.astype(np.int64) - first
    vehicle, days = distinct_pairs(vehicle.astype(np.int64), days, int(days.max(initial=0)) + 1)
    return vehicle, (days + first).astype(float)
