"""The one container for lives: checked once, then trusted by every estimator."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import Floats
from fleet_reliability.text import formats

# Squares of times and sums of counts must stay exact and finite.
SHORTEST_TIME, LONGEST_TIME = 1e-100, 1e100
LARGEST_COUNT = 1e12


class LifeDataError(FleetError):
    """A life that cannot be. `position` counts from 0, so that a reader can name the file's row."""

    def __init__(self, position: int, field: str, problem: str) -> None:
        super().__init__(f"Life {position + 1}, {field}: {problem}.")
        self.position, self.field, self.problem = position, field, problem


class LifeData:
    """Lives that ended in failure or were still running when last seen.

    `count` says how many identical lives a row stands for; rows with a count of 0 are dropped.
    `entry` is the age at which a life came under observation (delayed entry), 0 if seen from new.
    A failure with a `working_at` was last seen working at that age (0 if never), and found failed
    at `time`. For every other life, `working_at` becomes `time` itself.
    """

    def __init__(
        self,
        time: ArrayLike,
        failed: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        working_at: ArrayLike | None = None,
    ) -> None:
        times = _column("time", time)
        size = times.size
        flags = _column("failed", failed, size)
        counts = np.ones(size) if count is None else _column("count", count, size)
        entries = np.zeros(size) if entry is None else _column("entry", entry, size)
        _require(times > 0, "time", times, "is not above zero")
        _require(
            (times >= SHORTEST_TIME) & (times <= LONGEST_TIME), "time", times, "is out of range"
        )
        _require((flags == 0) | (flags == 1), "failed", flags, "is neither 1 nor 0")
        if entry is not None:
            _require(entries >= 0, "entry", entries, "is below zero")
            _require(entries < times, "entry", entries, "is not before the end of the life")
        working = times
        if working_at is not None:
            working = _column("working_at", working_at, size, blank=times)
            _require(working >= 0, "working_at", working, "is below zero")
            _require(working <= times, "working_at", working, "is after the end of the life")
            working = np.where(flags == 1, np.maximum(working, entries), times)
        if count is not None:
            whole = (counts >= 0) & (counts == np.floor(counts))
            _require(whole, "count", counts, "is not a whole number of zero or more")
            _require(counts <= LARGEST_COUNT, "count", counts, "is out of range")
            kept = counts > 0
            times, flags, counts, entries = times[kept], flags[kept], counts[kept], entries[kept]
            working = times if working_at is None else working[kept]
        self.time: Floats = times
        self.failed: NDArray[np.bool_] = flags == 1
        self.count: Floats = counts
        self.entry: Floats = entries
        self.working_at: Floats = working
        # Whether some failure is known only to lie between two ages.
        self.between = working_at is not None and bool((working < times).any())
        for column in (self.time, self.failed, self.count, self.entry, self.working_at):
            column.flags.writeable = False

    def __repr__(self) -> str:
        return f"LifeData({self.lives} lives, {self.failures} failed)"

    @cached_property
    def lives(self) -> int:
        return int(self.count.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.count @ self.failed)

    @cached_property
    def exposure(self) -> float:
        """The time under observation, over all lives. An unseen failure counts as midway."""
        return float(self.count @ (self.at_midpoints.time - self.entry))

    @property
    def at_midpoints(self) -> "LifeData":
        """For the methods that need an age for each failure. A fit to these would mislead."""
        if not self.between:
            return self
        return LifeData((self.working_at + self.time) / 2, self.failed, self.count, self.entry)

    @cached_property
    def longest(self) -> float:
        """The end of the observed range; what a fit says beyond it is extrapolation."""
        return float(self.time.max()) if self.time.size else np.nan

    @cached_property
    def delayed(self) -> bool:
        return bool(self.entry.any())

    def select(self, rows: ArrayLike) -> "LifeData":
        """The rows picked by a mask or by positions."""
        rows = np.asarray(rows)
        columns = (self.time, self.failed, self.count, self.entry, self.working_at)
        return LifeData(*(each[rows] for each in columns[: 4 + self.between]))


def _column(
    field: str, values: ArrayLike, size: int | None = None, blank: Floats | None = None
) -> Floats:
    try:
        column = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise FleetError(f"The lives' {field} must be numbers.") from error
    if column.ndim != 1 or (size is not None and column.size != size):
        raise FleetError(f"The lives' {field} must be one column, with one value for each life.")
    missing = np.isnan(column)
    if blank is not None:
        return np.where(missing, blank, column)
    if missing.any():
        raise LifeDataError(int(missing.argmax()), field, "the value is missing")
    return column


def _require(holds: NDArray[np.bool_], field: str, values: Floats, problem: str) -> None:
    if not holds.all():
        position = int(holds.argmin())
        raise LifeDataError(position, field, f"{formats.exact(values[position])} {problem}")
