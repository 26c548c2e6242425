"""The history as the forecasting models read it: events and use, by stay and by item."""

from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis.forecast.use import Use, end_of
from fleet_reliability.analysis.history import History, arrays, observation
from fleet_reliability.analysis.system_failures import system_failures
from fleet_reliability.records.encoding import DAY, to_seconds
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.planning.dispersion import dispersion

# The items: failures of the vehicle, visits, and then each system that has failed. The events of
# VISITS are those without a failure; a finished prediction adds the failures to them.
FAILURES, VISITS, FIRST_SYSTEM = 0, 1, 2
_MOST_PERIODS, _SHORTEST_PERIOD_DAYS = 60, 7
_MOST_EVENTS = 200_000  # for the dispersion, which they give to about 1%
_UNKNOWN_AGE_DAYS = 90  # the age at first sight of a vehicle without an in-service date


class Record:
    """A row is one vehicle's stay in one environment. Its group is that and its model."""

    def __init__(self, history: History) -> None:
        self.history, self.end, self.use = history, end_of(history), Use.on_axis(history)
        stays = history.stays
        self.vehicle = stays["vehicle"].cat.codes.to_numpy(np.int64)
        self.environment = stays["environment"].cat.codes.to_numpy(np.int64)
        model = stays["model"].cat.codes.to_numpy(np.int64)
        self.group = pd.factorize(self.environment * (model.max() + 1) + model)[0]
        self.active = (
            arrays.ends(self.vehicle) & history.vehicles["active"].to_numpy()[self.vehicle]
        )
        self.since = to_seconds(stays["start"])
        self.until = np.where(self.active, self.end, to_seconds(stays["end"]))
        self._fell_silent = (
            arrays.ends(self.vehicle) & history.vehicles["silent"].to_numpy()[self.vehicle]
        )
        self.days = (self.end - self.since.min()) / DAY

        visits, failures = history.visits, history.remember(system_failures)
        systems = failures["system"].cat.codes.to_numpy()
        failed = np.flatnonzero(np.bincount(systems, minlength=len(history.systems)))
        self.names = [WHOLE_VEHICLE, "", *(history.systems[code] for code in failed)]
        # By system code. Cards without a system have the code -1.
        self.item_of_system = np.full(len(history.systems) + 1, -1)
        self.item_of_system[failed] = FIRST_SYSTEM + np.arange(len(failed))

        # By visit number. The row is -1 for a visit that does not count in rates.
        self.time_of_visit = history.timeline.visits["opened"].to_numpy()
        self.row_of_visit = np.full(len(self.time_of_visit), -1)
        number = visits.index.to_numpy()
        self.row_of_visit[number] = self.row_at(
            visits["vehicle"].cat.codes.to_numpy(np.int64), self.time_of_visit[number]
        )
        self.row_of_visit[observation.opens_observation(history.timeline, "days")] = -1

        visit = np.r_[number, failures["visit"].to_numpy()]
        item = np.r_[np.where(visits["failure"], FAILURES, VISITS), self.item_of_system[systems]]
        kept = np.flatnonzero(self.row_of_visit[visit] >= 0)
        kept = kept[np.argsort(self.time_of_visit[visit[kept]])]
        self._visit, self.item = visit[kept], item[kept]
        self.time, self.row = self.time_of_visit[self._visit], self.row_of_visit[self._visit]
        self._cell = self.row * len(self.names) + self.item
        self.events = np.bincount(self.item, minlength=len(self.names))

    def item_named(self, system: str) -> int:
        return FAILURES if system == WHOLE_VEHICLE else self.names.index(system, FIRST_SYSTEM)

    def row_at(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """The stay that holds each moment, or else the vehicle's first."""
        row = np.searchsorted(
            arrays.key(self.vehicle, self.since), arrays.key(vehicle, time), "right"
        )
        return np.maximum(row - 1, np.searchsorted(self.vehicle, vehicle))

    def _seeming_end(self, time: float) -> np.ndarray:
        """Each stay's end as it looked at that time, before a silence had lasted long enough."""
        if time >= self.end:
            return self.until
        unnoticed = time <= self.until + self.history.settings.silent_after_days * DAY
        return np.where(self._fell_silent & unnoticed, np.inf, self.until)

    def in_service(self, time: float) -> np.ndarray:
        if time >= self.end:
            return self.active
        return (self.since < time) & (self._seeming_end(time) >= time)

    def usual_use(self, time: float, days: float) -> np.ndarray:
        """What each row would run in the days from then, at its recent pace, until it leaves."""
        leaves = arrays.ends(self.vehicle) & ~self.active & ~self._fell_silent
        staying = np.where(leaves, np.clip((self.until - time) / DAY, 0, days), days)
        return self.use.pace_before(time)[self.vehicle] * staying * self.in_service(time)

    def position(self, time: float, seen_at: float = np.inf) -> np.ndarray:
        return self.use.at(self.vehicle, np.clip(time, self.since, self._seeming_end(seen_at)))

    def exposure(self, since: float, until: float) -> np.ndarray:
        run = self.position(until, seen_at=until) - self.position(since, seen_at=until)
        return np.asarray(np.maximum(run, 0))

    def between(self, since: float, until: float) -> slice:
        return slice(*np.searchsorted(self.time, [since, until]))

    def counts(self, since: float, until: float) -> np.ndarray:
        """Events by row and item."""
        rows, items = len(self.vehicle), len(self.names)
        found = np.bincount(self._cell[self.between(since, until)], minlength=rows * items)
        return found.reshape(rows, items).astype(float)

    def totals(self, since: float, until: float) -> np.ndarray:
        return np.bincount(self.item[self.between(since, until)], minlength=len(self.names))

    def age(self, time: float) -> np.ndarray:
        """Each row's age on the axis, held to its stay."""
        return np.asarray(self.position(time, seen_at=time) + self._age_at_zero)

    @cached_property
    def log_event_ages(self) -> np.ndarray:
        row = self.row_of_visit
        ages = self.use.at(self.vehicle[row], self.time_of_visit) + self._age_at_zero[row]
        ages = np.clip(ages, self.age(-np.inf)[row], self.age(np.inf)[row])
        return np.asarray(np.log(ages)[self._visit])

    @cached_property
    def _by_item(self) -> list[np.ndarray]:
        order = np.argsort(self.item.astype(np.min_scalar_type(len(self.names))), kind="stable")
        return np.split(order, np.cumsum(self.events)[:-1])

    def events_of(self, item: int) -> np.ndarray:
        """Their places in `time` and `row`, the oldest first."""
        return self._by_item[item]

    @cached_property
    def _age_at_zero(self) -> np.ndarray:
        vehicles, day = self.history.timeline.vehicles, np.nanmedian(self.use.pace) or 1.0
        if self.history.axis == "days":
            before = (vehicles["start"] - vehicles["in_service"]).to_numpy() / DAY
            offset = np.nan_to_num(before, nan=_UNKNOWN_AGE_DAYS)[self.vehicle]
        else:
            offset = np.where(self.use.measured, 0, _UNKNOWN_AGE_DAYS * day)[self.vehicle]
        return np.asarray(np.maximum(offset, day - self.position(-np.inf)))

    @cached_property
    def share_after_silence(self) -> float:
        """Of the last hundred failures, those on a vehicle that had counted as silent."""
        timeline, latest = self.history.timeline, self.events_of(FAILURES)[-100:]
        vehicle, time = self.vehicle[self.row[latest]], self.time[latest]
        before = timeline.vehicles["start"].to_numpy()[vehicle]
        for records, name in ((timeline.visits, "opened"), (timeline.points, "time")):
            owner, times = np.r_[-1, records["vehicle"]], np.r_[0.0, records[name]]
            row = np.searchsorted(arrays.key(owner, times), arrays.key(vehicle, time)) - 1
            before = np.where(owner[row] == vehicle, np.maximum(before, times[row]), before)
        return float((time - before > self.history.settings.silent_after_days * DAY).mean())

    def dispersion(
        self, days: float, time: np.ndarray, row: np.ndarray, item: np.ndarray, items: int
    ) -> np.ndarray:
        """How counts over so many days scatter, from the latest of these events."""
        length = min(max(days, _SHORTEST_PERIOD_DAYS), self.days / 2) * DAY
        periods = int(min(self.days * DAY / length + 1e-6, _MOST_PERIODS))
        period = np.ceil((self.end - time) / length).astype(np.int64) - 1
        so_far = np.cumsum(np.bincount(period, minlength=periods))
        periods = min(periods, max(int(np.searchsorted(so_far, _MOST_EVENTS)), 2))
        edges = np.array([self.position(self.end - back * length) for back in range(periods + 1)])
        kept = period < periods
        return dispersion(row[kept], item[kept], period[kept], (edges[:-1] - edges[1:]).T, items)
