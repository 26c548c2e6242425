"""The history as the forecasting models read it: events and use, by stay and by item."""

from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.forecast.use import Use, end_of
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import DAY, to_moments, to_seconds
from fleet_reliability.stats.planning.dispersion import dispersion

# The items: failures of the vehicle, visits, and then each system that has failed. The events of
# VISITS are those without a failure; a finished prediction adds the failures to them.
FAILURES, VISITS, FIRST_SYSTEM = 0, 1, 2
_MOST_PERIODS, _SHORTEST_PERIOD_DAYS = 60, 7
_MOST_EVENTS = 200_000  # for the dispersion, which they give to about 1%
_UNKNOWN_AGE_DAYS = 90  # the age at first sight of a vehicle without an in-service date
_MOMENTS_KEPT = 128
_UNCOUNTED = -2  # in place of a row, for a selected visit that does not count in rates
_MOST_DAYS, _DAYS_APART = 8 * 365, 91  # for smoothing


class EventTable:
    """Events and use, with a row for each stay. Rows are grouped by environment and model."""

    def __init__(self, history: History) -> None:
        self.history, self.end, coded = history, end_of(history), history.coded
        self.use, ordered = history.both(lambda: Use.on_axis(history), lambda: coded.in_time_order)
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
        rows = history.stay_of_visit.astype(np.int32)
        rows[coded.opens_observation & (rows >= 0)] = _UNCOUNTED
        self.row_of_visit = np.maximum(rows, -1)

        visit, code = ordered
        row = rows.take(visit)
        kept, uncounted = row >= 0, np.flatnonzero(row == _UNCOUNTED)
        # Shifted so, a visit's own codes of -2 and -1 become FAILURES and VISITS.
        self._visit, self.row, codes = visit[kept], row[kept], code[kept] + np.intp(FIRST_SYSTEM)
        counts = np.bincount(codes, minlength=FIRST_SYSTEM + len(history.systems))

        failed = np.union1d(np.flatnonzero(counts[FIRST_SYSTEM:]), code[uncounted])
        failed = failed[failed >= 0]
        self.names = [WHOLE_VEHICLE, "", *(history.systems[each] for each in failed)]
        # By system code. Cards without a system have the code -1.
        self.item_of_system = np.full(len(history.systems) + 1, -1)
        self.item_of_system[failed] = FIRST_SYSTEM + np.arange(len(failed))

        items = np.r_[FAILURES, VISITS, self.item_of_system].astype(np.int16)
        self._uncounted: tuple[np.ndarray, np.ndarray] = (
            self.time_of_visit[visit[uncounted]],
            items[code[uncounted] + FIRST_SYSTEM],
        )
        self.item, self.time = items.take(codes), self.time_of_visit.take(self._visit)
        self._cell = self.item.astype(np.intp) * len(self.vehicle) + self.row
        self.events = counts[np.r_[FAILURES, VISITS, FIRST_SYSTEM + failed]]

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
        return arrays.reduce_at(np.fmax, len(self.use.pace), self.vehicle, self._latest[item])

    @cached_property
    def _latest(self) -> np.ndarray:
        latest = np.full((len(self.names), len(self.vehicle)), np.nan)
        latest.ravel()[self._cell] = self.time  # of several, the last one stays
        return latest

    def exposure(self, since: float, until: float) -> np.ndarray:
        run = self.position(until) - self.position(since)
        return np.asarray(np.maximum(run, 0))

    def between(self, since: float, until: float) -> slice:
        return slice(*np.searchsorted(self.time, [since, until]))

    def counts(self, since: float, until: float) -> np.ndarray:
        """Events by row and item."""
        seen = self.between(since, until)
        if seen.start == 0 and 2 * seen.stop > len(self.time):
            return self._all_counts - self._by_cell(slice(seen.stop, None))
        return self._by_cell(seen)

    def _by_cell(self, events: slice, weights: np.ndarray | None = None) -> np.ndarray:
        rows, items = len(self.vehicle), len(self.names)
        found = np.bincount(self._cell[events], weights, minlength=rows * items)
        return found.reshape(items, rows).astype(float, copy=False).T

    @cached_property
    def _all_counts(self) -> np.ndarray:
        return self._by_cell(slice(None))

    def latest_visits(self, since: float, fewest: int) -> np.ndarray:
        """The numbers of the visits since then, reaching further back if they are too few."""
        last = np.r_[self.events_of(FAILURES)[-fewest:], self.events_of(VISITS)[-fewest:]]
        seen = self.between(min(since, self.time[np.sort(last)[-fewest:][0]]), np.inf)
        return np.asarray(self._visit[seen][self.item[seen] < FIRST_SYSTEM])

    def totals(self, since: float, until: float) -> np.ndarray:
        ends = np.searchsorted(self.time, [since, until]).astype(np.int32)
        places = np.array([events.searchsorted(ends) for events in self._by_item])
        return np.asarray(places[:, 1] - places[:, 0])

    def happened(self, item: int, edges: np.ndarray) -> np.ndarray:
        """The item's events between these times, with those that do not count in rates."""
        time, of_item = self._uncounted
        both = self.time[self.events_of(item)], time[of_item == item]
        return np.diff(sum(np.searchsorted(times, edges) for times in both))

    def daily(self, time: float) -> tuple[np.ndarray, np.ndarray]:
        """The fleet's events by day and item, and its exposure by day, back from that midnight."""
        counts, exposure = self._days
        skipped = round((self.end - time) / DAY)
        return counts[skipped:], exposure[skipped:]

    @cached_property
    def _days(self) -> tuple[np.ndarray, np.ndarray]:
        days, items = int(min(np.ceil(self.days), _MOST_DAYS)), len(self.names)
        edges = self.end - np.arange(days, -1, -1) * DAY
        counts = self._by_day(self.time, self.item, edges) + self._by_day(*self._uncounted, edges)
        # Looking up every vehicle on every day would be slow, and the fleet's use changes slowly.
        marks = np.unique(np.r_[edges[::-_DAYS_APART], edges[0]])
        self.locate(marks)
        run = [self.position(mark).sum() for mark in marks]
        by_marks, by_edges = (self._vehicle_time(each) for each in (marks, edges))
        exposure = np.diff(np.interp(by_edges, by_marks, run))[::-1]
        return np.reshape(counts, (days, items)).astype(float), np.maximum(exposure, 0)

    def _by_day(self, time: np.ndarray, item: np.ndarray, edges: np.ndarray) -> np.ndarray:
        """Counts of events that are in order of time, by item within day, the last day first."""
        if self.history.month_only:  # or those dated the 1st would all look half a month older
            middle = to_seconds(to_moments(time).astype("datetime64[M]")) + 14 * DAY
            time = np.minimum(middle, self.end - 1)
        first, items = np.searchsorted(time, edges), len(self.names)
        cells = np.repeat(np.arange(len(edges) - 1)[::-1] * items, np.diff(first))
        return np.bincount(cells + item[first[0] : first[-1]], minlength=(len(edges) - 1) * items)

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
        later = self.between(time, np.inf)
        return self._all_log_ages - self._by_cell(later, self._log_event_ages[later])

    @cached_property
    def _all_log_ages(self) -> np.ndarray:
        return self._by_cell(slice(None), self._log_event_ages)

    @cached_property
    def _log_event_ages(self) -> np.ndarray:
        row, position = self.row_of_visit.astype(np.intp), self.history.visit_positions.copy()
        unknown = np.flatnonzero(np.isnan(position) & (row >= 0))
        position[unknown] = self.use.at(self.vehicle[row[unknown]], self.time_of_visit[unknown])
        first, last = (self.position(time).take(row) for time in (-np.inf, np.inf))
        ages = np.clip(position, first, last, out=position) + self._age_at_zero.take(row)
        return np.asarray(np.log(ages, out=ages).take(self._visit))

    @cached_property
    def _by_item(self) -> list[np.ndarray]:
        return arrays.grouped(np.arange(len(self.item), dtype=np.int32), self.item, len(self.names))

    def events_of(self, item: int) -> np.ndarray:
        """The indices of an item's events in `time` and `row`, the oldest first."""
        return self._by_item[item]

    def visits_of(self, item: int) -> np.ndarray:
        """The visits at which they happened, by vehicle and then by time."""
        return np.sort(self._visit[self._by_item[item]]).astype(np.intp)

    @cached_property
    def _age_at_zero(self) -> np.ndarray:
        vehicles, day = self.history.coded.vehicles, np.nanmedian(self.use.pace) or 1.0
        if self.history.axis == "days":
            before = (vehicles.start - vehicles.in_service) / DAY
            offset = np.nan_to_num(before, nan=_UNKNOWN_AGE_DAYS)[self.vehicle]
        else:
            offset = np.where(self.use.measured, 0, _UNKNOWN_AGE_DAYS * day)[self.vehicle]
        return np.asarray(np.maximum(offset, day - self.position(-np.inf)))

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
