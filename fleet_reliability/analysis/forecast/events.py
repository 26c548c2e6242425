"""The history as the forecasting models read it: events and use, by stay and by item."""

from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.forecast.event_index import Days, EventIndex
from fleet_reliability.analysis.forecast.use import Use, end_of
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import DAY, to_seconds
from fleet_reliability.stats.planning.dispersion import dispersion

# The items: failures of the vehicle, visits, and then each system that has failed. The events of
# VISITS are those without a failure; a finished prediction adds the failures to them.
FAILURES, VISITS, FIRST_SYSTEM = 0, 1, 2
_MOST_PERIODS, _SHORTEST_PERIOD_DAYS = 60, 7
_MOST_EVENTS = 200_000  # for the dispersion, which they give to about 1%
_UNKNOWN_AGE_DAYS = 90  # the age at first sight of a vehicle without an in-service date
_MOMENTS_KEPT = 128
_MOST_DAYS, _DAYS_APART = 8 * 365, 91  # for smoothing


def _visits_by_code(history: History, *masks: np.ndarray) -> list[list[np.ndarray]]:
    """For each mask of visits: its FAILURES, its VISITS, and the failures of each system."""
    coded, found = history.coded, []
    visit, system = (
        each.take(coded.system_failures) for each in (coded.cards.visit, coded.cards.system)
    )
    for mask in masks:
        kept = np.flatnonzero(mask.take(visit))
        own = (
            np.flatnonzero(mask & each) for each in (coded.visits.failure, ~coded.visits.failure)
        )
        found.append([*own, *arrays.grouped(visit[kept], system[kept], len(history.systems))])
    return found


class EventTable:
    """Events and use, with a row for each stay. Rows are grouped by environment and model."""

    def __init__(self, history: History) -> None:
        self.history, self.end, coded = history, end_of(history), history.coded
        selected, first = history.stay_of_visit >= 0, coded.opens_observation
        self.use, by_code = history.both(
            lambda: Use.on_axis(history),
            lambda: _visits_by_code(history, selected & ~first, selected & first),
        )
        stays = history.stays
        self.vehicle = stays["vehicle"].cat.codes.to_numpy(np.int64)
        self.environment = stays["environment"].cat.codes.to_numpy(np.int64)
        model = stays["model"].cat.codes.to_numpy(np.int64)
        self.group = pd.factorize(self.environment * (model.max() + 1) + model)[0]
        self.active = (
            arrays.ends(self.vehicle) & history.vehicles["active"].to_numpy()[self.vehicle]
        )
        self.chance = (
            arrays.ends(self.vehicle) * history.vehicles["chance"].to_numpy()[self.vehicle]
        )
        self.since, ends = to_seconds(stays["start"]), to_seconds(stays["end"])
        self.until = np.where(stays["end"] >= history.end, self.end, ends)
        self.days = (self.end - self.since.min()) / DAY

        self._positions: dict[float, np.ndarray] = {}

        # By visit number. The row is -1 for a visit that does not count in rates.
        self.time_of_visit = coded.visits.opened
        self.row_of_visit = np.where(first, -1, history.stay_of_visit)

        sizes = np.sum([[len(visits) for visits in each] for each in by_code], axis=0)
        failed = np.flatnonzero(sizes[FIRST_SYSTEM:])
        self.names = [WHOLE_VEHICLE, "", *(history.systems[each] for each in failed)]
        # By system code. Cards without a system have the code -1.
        self.item_of_system = np.full(len(history.systems) + 1, -1)
        self.item_of_system[failed] = FIRST_SYSTEM + np.arange(len(failed))

        codes = np.r_[FAILURES, VISITS, FIRST_SYSTEM + failed]
        days = Days(self.end, self.time_of_visit)
        self._counted, self._uncounted = (
            EventIndex([each[code] for code in codes], days) for each in by_code
        )
        self.events = self._counted.totals

    def prepared(self) -> "EventTable":
        """With the tables that every forecast needs worked out now."""
        _ = self._all_log_ages, self._all_counts, self._days
        return self

    def item_named(self, system: str) -> int:
        return FAILURES if system == WHOLE_VEHICLE else self.names.index(system, FIRST_SYSTEM)

    @cached_property
    def fitted(self) -> np.ndarray:
        """By row and item: can it happen on that vehicle?"""
        has = [self.history.fitted(name or WHOLE_VEHICLE) for name in self.names]
        return np.asarray(np.array(has).take(self.vehicle, axis=1).T)

    def where_fitted(self, use: np.ndarray) -> np.ndarray:
        """Each row's use by item; in one column if every vehicle has every item."""
        return use[:, None] if self.fitted.all() else use[:, None] * self.fitted

    def row_at(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """The stay that holds each moment, or else the vehicle's first."""
        row = np.searchsorted(
            arrays.key(self.vehicle, self.since), arrays.key(vehicle, time), "right"
        )
        return np.maximum(row - 1, np.searchsorted(self.vehicle, vehicle))

    def usual_use(self, time: float, days: float) -> np.ndarray:
        """What each row would run in the days from then, at its recent pace, while in service."""
        staying = days * self.chance
        if time < self.end:
            overlap = np.minimum(self.until, time + days * DAY) - np.maximum(self.since, time)
            staying = np.maximum(overlap, 0) / DAY * self.known_at(time)
        return np.asarray(self.use.pace_before(time)[self.vehicle] * staying)

    def known_at(self, time: float) -> np.ndarray:
        """For each row: was its vehicle on record by then?"""
        return np.isin(self.vehicle, self.vehicle[self.since < time])

    def locate(self, times: np.ndarray) -> dict[float, np.ndarray]:
        """Look up every vehicle's position at all these times in one pass, for `position`."""
        times, size = np.unique(times), len(self.use.pace)
        times = times[times > self.since.min()]
        found = self.use.at(np.repeat(np.arange(size), len(times)), np.tile(times, size))
        located = dict(zip(times.tolist(), found.reshape(size, len(times)).T.copy(), strict=True))
        self._positions = dict(list((self._positions | located).items())[-_MOMENTS_KEPT:])
        return located

    @cached_property
    def _ends(self) -> tuple[np.ndarray, np.ndarray]:
        return self.use.at(self.vehicle, self.since), self.use.at(self.vehicle, self.until)

    def position(self, time: float) -> np.ndarray:
        """Each row's place on the axis, clipped to its stay."""
        first, last = self._ends
        held = np.where(time >= self.until, last, first)
        inside = (self.since < time) & (time < self.until)
        if not inside.any():
            return held
        return np.where(inside, self.located(time)[self.vehicle], held)

    def located(self, time: float) -> np.ndarray:
        """Each vehicle's place on the axis, in service or not."""
        found = self._positions.get(time)
        return self.locate(np.array([time]))[time] if found is None else found

    @cached_property
    def reached(self) -> np.ndarray:
        """Each vehicle's place at the end of its last stay."""
        return arrays.reduce_at(np.fmax, len(self.use.pace), self.vehicle, self.position(self.end))

    def last_event(self, item: int) -> np.ndarray:
        """By vehicle, the time of the item's latest event; NaN without any."""
        visits, latest = self.visits_of(item), np.full(len(self.use.pace), np.nan)
        # Of a vehicle's several times, the last one stays.
        latest[self.history.coded.visits.vehicle.take(visits)] = self.time_of_visit.take(visits)
        return latest

    def exposure(self, since: float, until: float) -> np.ndarray:
        run = self.position(until) - self.position(since)
        return np.asarray(np.maximum(run, 0))

    def counts(self, since: float, until: float) -> np.ndarray:
        """Events between two midnights, by row and item."""
        seen = self._counted.between(since, until)
        if seen.start == 0 and 2 * seen.stop > len(self._cell):
            return self._all_counts - self._by_cell(slice(seen.stop, None))
        return self._by_cell(seen)

    def _by_cell(self, events: slice, weights: np.ndarray | None = None) -> np.ndarray:
        rows, items = len(self.vehicle), len(self.names)
        found = np.bincount(self._cell[events], weights, minlength=rows * items)
        return found.reshape(items, rows).astype(float, copy=False).T

    @cached_property
    def _cell(self) -> np.ndarray:
        """Each event's item and row as one number, in day order."""
        visit, item = self._counted.in_day_order()
        row = self.row_of_visit.astype(np.int32).take(visit)
        return np.asarray(item.astype(np.intp) * len(self.vehicle) + row)

    @cached_property
    def _all_counts(self) -> np.ndarray:
        return self._by_cell(slice(None))

    def visits_of(self, item: int) -> np.ndarray:
        """The visits at which the item's events happened, by vehicle and then by time."""
        return self._counted.visits_of(item)

    def reaching_back(self, visits: np.ndarray, since: float, fewest: int) -> float:
        """That time, or an earlier one if too few of these visits came after it."""
        time = self.time_of_visit.take(visits)
        if np.count_nonzero(time >= since) >= fewest:
            return since
        return float(np.sort(time)[-fewest:].min(initial=since))

    def latest_visits(self, since: float, fewest: int) -> np.ndarray:
        """The numbers of the visits since then, reaching further back if they are too few."""
        visits = np.flatnonzero(self.row_of_visit >= 0)
        return visits[self.time_of_visit.take(visits) >= self.reaching_back(visits, since, fewest)]

    def totals(self, since: float, until: float) -> np.ndarray:
        """Events between two midnights, by item."""
        return np.asarray(self._counted.by_period(np.array([since, until]))[0])

    def happened(self, edges: np.ndarray, *, mid_month: bool = False) -> np.ndarray:
        """Events between these midnights by item, with those that do not count in rates."""
        counted, uncounted = (
            each.by_period(edges, mid_month=mid_month) for each in (self._counted, self._uncounted)
        )
        return np.asarray(counted + uncounted)

    def daily(self, time: float) -> tuple[np.ndarray, np.ndarray]:
        """The fleet's events by day and item, and its exposure by day, back from that midnight."""
        counts, exposure = self._days
        skipped = round((self.end - time) / DAY)
        return counts[skipped:], exposure[skipped:]

    @cached_property
    def _days(self) -> tuple[np.ndarray, np.ndarray]:
        edges = self.end - np.arange(min(np.ceil(self.days), _MOST_DAYS), -1, -1) * DAY
        # Records by the month are dated the 1st, and would all look half a month too old.
        counts = self.happened(edges, mid_month=self.history.month_only)[::-1]
        # Looking up every vehicle on every day would be slow, and the fleet's use changes slowly.
        marks = np.unique(np.r_[edges[::-_DAYS_APART], edges[0]])
        self.locate(marks)
        run = [self.position(mark).sum() for mark in marks]
        by_marks, by_edges = (self._vehicle_time(each) for each in (marks, edges))
        exposure = np.diff(np.interp(by_edges, by_marks, run))[::-1]
        return counts.astype(float), np.maximum(exposure, 0)

    def _vehicle_time(self, times: np.ndarray) -> np.ndarray:
        """The seconds that all rows together had spent in service by then."""
        changes = np.r_[self.since, self.until]
        order = np.argsort(changes)
        present = np.cumsum(np.where(order < len(self.since), 1, -1))
        spent = np.r_[0, np.cumsum(present[:-1] * np.diff(changes[order]))]
        return np.asarray(np.interp(times, changes[order], spent))

    def age(self, time: float) -> np.ndarray:
        """Each row's age on the axis, clipped to its stay."""
        return np.asarray(self.position(time) + self._age_at_zero)

    def log_ages(self, time: float) -> np.ndarray:
        """The sum of the log ages at the events before then, by row and item."""
        later = self._counted.between(time, np.inf)
        return self._all_log_ages - self._by_cell(later, self._log_event_ages[later])

    @cached_property
    def _all_log_ages(self) -> np.ndarray:
        return self._by_cell(slice(None), self._log_event_ages)

    @cached_property
    def _log_event_ages(self) -> np.ndarray:
        row, position = self.row_of_visit, self.history.visit_positions.copy()
        unknown = np.flatnonzero(np.isnan(position) & (row >= 0))
        position[unknown] = self.use.at(self.vehicle[row[unknown]], self.time_of_visit[unknown])
        first, last = (self.position(time).take(row) for time in (-np.inf, np.inf))
        ages = np.clip(position, first, last, out=position) + self._age_at_zero.take(row)
        return np.asarray(np.log(ages, out=ages).take(self._counted.in_day_order()[0]))

    @cached_property
    def _age_at_zero(self) -> np.ndarray:
        vehicles, day = self.history.coded.vehicles, np.nanmedian(self.use.pace) or 1.0
        if self.history.axis == "days":
            before = (vehicles.start - vehicles.in_service) / DAY
            offset = np.nan_to_num(before, nan=_UNKNOWN_AGE_DAYS)[self.vehicle]
        else:
            offset = np.where(self.use.measured, 0, _UNKNOWN_AGE_DAYS * day)[self.vehicle]
        return np.asarray(np.maximum(offset, day - self.position(-np.inf)))

    def own_dispersion(self, days: float) -> np.ndarray:
        """`dispersion` of the items' events, without a pass over those too old to be used."""
        two_periods = self.end - 2 * max(days, _SHORTEST_PERIOD_DAYS) * DAY
        recent = self._counted.latest(two_periods, _MOST_EVENTS)
        visit, item = (each[recent] for each in self._counted.in_day_order())
        time, row = self.time_of_visit[visit], self.row_of_visit[visit]
        return self.dispersion(days, time, row, item, len(self.names))

    def dispersion(
        self, days: float, time: np.ndarray, row: np.ndarray, item: np.ndarray, items: int
    ) -> np.ndarray:
        """How counts over so many days scatter, from the latest of these events."""
        length = min(max(days, _SHORTEST_PERIOD_DAYS), self.days / 2) * DAY
        periods = int(min(self.days * DAY / length + 1e-6, _MOST_PERIODS))
        period = np.ceil((self.end - time) / length).astype(np.int64) - 1
        so_far = np.cumsum(np.bincount(period, minlength=periods))
        periods = min(periods, max(int(np.searchsorted(so_far, _MOST_EVENTS)), 2))
        moments = self.end - np.arange(periods + 1) * length
        self.locate(moments)
        edges = np.array([self.position(moment) for moment in moments])
        kept = period < periods
        return dispersion(row[kept], item[kept], period[kept], (edges[:-1] - edges[1:]).T, items)
