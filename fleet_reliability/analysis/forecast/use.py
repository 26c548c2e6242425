"""How far each vehicle has run at any moment, carried on beyond its readings at its own pace."""

from collections.abc import Callable
from datetime import date

import numpy as np

from fleet_reliability.analysis.arrays import Clock
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fleet import odometers
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.encoding import DAY

RECENT_DAYS = 182
_FEWEST_DAYS = 14


def end_of(history: History) -> float:
    """The midnight that ends the as-of date, where every plan begins."""
    return float(encoding.seconds_of(history.as_of or date.today()) + DAY)


class Use:
    """Each vehicle's use over time. Vehicles are codes, times are seconds, and unknown is NaN."""

    def __init__(
        self,
        position: Callable[[np.ndarray, np.ndarray], np.ndarray],
        first: np.ndarray,
        last: np.ndarray,
    ) -> None:
        self._position, self._first, self._last = position, first, last
        since = np.column_stack([first, last - RECENT_DAYS * DAY])
        self._usual, self.pace = self._pace(since, np.column_stack([last, last])).T.copy()
        self.measured = ~np.isnan(self.pace)
        self._typical = np.nan
        self._paces: dict[float, np.ndarray] = {}

    @classmethod
    def of_meters(
        cls, history: History, unit: str | None = None, clock: Clock | None = None
    ) -> "Use":
        """Lifetime distance in `unit`, or else in each vehicle's own."""
        clock = clock or history.coded.distance
        factor = odometers.conversions(history.vehicles["unit"], unit)
        return cls(
            lambda vehicle, time: clock.at(vehicle, time) * factor[vehicle],
            clock.first,
            np.minimum(clock.last, end_of(history)),
        )

    @classmethod
    def on_axis(cls, history: History) -> "Use":
        """Use on the history's axis. A vehicle of unknown pace runs like the median one."""
        if history.axis == "distance":
            use = cls.of_meters(history, history.unit, history.coded.running)
        else:
            first, last = (
                encoding.to_seconds(history.vehicles[name])
                for name in ("observed_from", "observed_to")
            )
            last = np.where(history.vehicles["observed_to"] >= history.end, end_of(history), last)
            use = cls(history.coded.up_days, first, last)
        known = use.pace[use.measured & history.vehicles["selected"].to_numpy()]
        if len(known):
            use._typical = float(np.median(known))
            use.pace, use._usual = (
                np.where(use.measured, each, use._typical) for each in (use.pace, use._usual)
            )
        start = history.coded.vehicles.start
        use._first, use._last = (
            np.where(np.isnan(each), start, each) for each in (use._first, use._last)
        )
        return use

    def at(self, vehicle: np.ndarray, time: np.ndarray | float) -> np.ndarray:
        """Each vehicle's use at each time.

        Quickest when a vehicle's times are next to each other.
        """
        inside = np.clip(time, self._first[vehicle], self._last[vehicle])
        beyond = (time - inside) / DAY
        known = self._position(vehicle, inside)
        if not np.isnan(self._typical) and np.isnan(known).any():
            nominal = (inside - self._first[vehicle]) / DAY * self._typical
            known = np.where(np.isnan(known), nominal, known)
        outside = np.flatnonzero(beyond)
        whose, beyond = vehicle[outside], beyond[outside]
        known[outside] += beyond * np.where(beyond < 0, self._usual[whose], self.pace[whose])
        return known

    def pace_before(self, time: float) -> np.ndarray:
        """Each vehicle's daily use in its last half year of records up to then."""
        if time not in self._paces:
            self.find_paces(np.array([time]))
        return self._paces[time]

    def find_paces(self, times: np.ndarray) -> None:
        """Works out `pace_before` for all these times in one pass."""
        until = np.minimum(self._last[:, None], times)
        paces = self._pace(until - RECENT_DAYS * DAY, until)
        paces = np.where(np.isnan(paces), self._typical, paces)
        self._paces |= dict(zip(times.tolist(), paces.T.copy(), strict=True))

    def _pace(self, since: np.ndarray, until: np.ndarray) -> np.ndarray:
        """The times, and the answer, have a row for each vehicle."""
        since = np.maximum(since, self._first[:, None])
        days, times = (until - since) / DAY, np.hstack([since, until])
        vehicle = np.repeat(np.arange(len(times)), times.shape[1])
        before, after = np.hsplit(self._position(vehicle, times.ravel()).reshape(times.shape), 2)
        return np.where(days >= _FEWEST_DAYS, (after - before) / np.maximum(days, 1), np.nan)
