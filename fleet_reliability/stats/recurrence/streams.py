"""Failures along the age of vehicles, with the stretches of age in which they could be seen."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import Floats


@dataclass(frozen=True, eq=False)
class Streams:
    """Failures in windows of age, each from just after `entry` to `exit`.

    A vehicle may have many.
    """

    vehicle: np.ndarray  # by window, numbered from 0 without gaps
    entry: Floats
    exit: Floats
    window: np.ndarray  # by failure
    age: Floats
    # The places of the windows and of the failures among those given to `of`.
    window_row: np.ndarray
    failure_row: np.ndarray

    @classmethod
    def of(
        cls,
        vehicle: ArrayLike,
        entry: ArrayLike,
        exit_: ArrayLike,
        window: ArrayLike,
        age: ArrayLike,
    ) -> "Streams":
        """Build the streams. Windows of no length are dropped with their failures."""
        entry, exit_, age = (np.asarray(each, dtype=float) for each in (entry, exit_, age))
        window = np.asarray(window, dtype=np.int64)
        if (entry < 0).any() or not np.isfinite(age).all():
            raise FleetError("Ages must be known, and zero or more.")
        real = exit_ > entry
        row = np.flatnonzero(real[window])
        window, age = window[row], age[row]
        # A failure in a window's first moment was at risk in it, however briefly.
        age = np.clip(age, np.nextafter(entry, np.inf)[window], exit_[window])
        numbers = np.unique(np.asarray(vehicle)[real], return_inverse=True)[1]
        window = (np.cumsum(real) - 1)[window]
        return cls(numbers, entry[real], exit_[real], window, age, np.flatnonzero(real), row)

    @property
    def vehicles(self) -> int:
        return int(self.vehicle.max(initial=-1)) + 1

    @property
    def failures(self) -> int:
        return len(self.age)

    def by_vehicle(self, of_failures: Floats) -> Floats:
        return np.bincount(self.vehicle[self.window], of_failures, self.vehicles).astype(float)

    def exposure_in(self, edges: Floats) -> Floats:
        """With a row for each window and a column for each band of age."""
        return np.diff(np.clip(edges, self.entry[:, None], self.exit[:, None]), axis=1)

    def failures_in(self, edges: Floats) -> Floats:
        """In the same rows and columns."""
        windows, bands = len(self.entry), len(edges) - 1
        band = np.clip(np.searchsorted(edges, self.age) - 1, 0, bands - 1)
        failures = np.bincount(self.window * bands + band, minlength=windows * bands)
        return failures.reshape(windows, bands).astype(float)

    def even_edges(self, bands: int) -> Floats:
        """Edges of at most so many bands of age, with about as many vehicles passing each."""
        # Sorted first, as so many quantiles are then found sooner.
        passed = np.sort(np.linspace(self.entry, self.exit, bands + 1), axis=None)
        return np.unique(np.quantile(passed, np.linspace(0, 1, bands + 1)))

    def between(self, start: float, end: float) -> "Streams":
        """What was seen from one age to another."""
        inside = (self.age > start) & (self.age <= end)
        entry, exit_ = np.clip([self.entry, self.exit], start, end)
        return Streams.of(self.vehicle, entry, exit_, self.window[inside], self.age[inside])
