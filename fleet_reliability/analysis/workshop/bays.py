"""How full the workshops are: over time, and by weekday and hour.

A vehicle holds a bay from the start of work until it leaves, waiting included. In the queue it
holds none. Without a status history it holds one throughout.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.opening_hours import MONDAY, WEEK, OpeningHours
from fleet_reliability.analysis.common.spells import QUEUE, UNRECORDED, WORK, Stretches
from fleet_reliability.analysis.common.work import NO_WORKSHOP
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.encoding import DAY

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_WEEK_HOURS = 168
_STEPS = {"day": DAY, "week": WEEK, "four weeks": 4 * WEEK}
_MOST_STEPS = 160


@dataclass(frozen=True)
class Occupancy:
    """Vehicle hours in bays. Rows are the listed workshops, then the orders without one."""

    workshops: list[str]
    bays: np.ndarray
    step: str
    edges: np.ndarray
    open_hours: np.ndarray  # by workshop and step
    # The same, for `working`, `waiting`, `unrecorded` and `queue`.
    vehicle_hours: dict[str, np.ndarray]
    by_hour: np.ndarray  # mean vehicles in a bay, by workshop and hour of the week
    open_share: np.ndarray  # of each hour of the week

    @property
    def used(self) -> list[str]:
        """The workshops that had a vehicle, the busiest first."""
        hours = np.nansum(self.by_hour, axis=1) + self.vehicle_hours["queue"].sum(axis=1)
        order = np.argsort(-np.nansum(self.by_hour, axis=1), kind="stable")
        return [self.workshops[row] for row in order if hours[row] > 0]

    def totals(self) -> pd.DataFrame:
        """Each workshop's mean number of vehicles in a bay while it is open, against its bays."""
        held = sum(self.vehicle_hours[name] for name in ("working", "waiting", "unrecorded"))
        in_bay = _per(np.sum(held, axis=1), self.open_hours.sum(axis=1))
        in_bay[~np.isin(self.workshops, self.used)] = np.nan
        return pd.DataFrame({"bays": self.bays, "in_bay": in_bay, "occupancy": in_bay / self.bays})

    def over_time(self, workshop: str | None = None) -> pd.DataFrame:
        """Mean vehicles during opening hours. Without a name, the workshops added together."""
        rows = self._rows(workshop)
        hours = self.open_hours[rows]
        table = pd.DataFrame({"period": encoding.to_moments(self.edges[:-1])})
        for name, vehicle_hours in self.vehicle_hours.items():
            table[name] = np.nansum(_per(vehicle_hours[rows], hours), axis=0)
        table["bays"] = (self.bays[rows, None] * (hours > 0)).sum(axis=0)
        table["occupancy"] = table[["working", "waiting", "unrecorded"]].sum(axis=1) / table["bays"]
        return table.iloc[np.flatnonzero((hours > 0).any(axis=0))].reset_index(drop=True)

    def over_week(self, workshop: str | None = None) -> pd.DataFrame:
        rows = self._rows(workshop)
        in_bay = pd.DataFrame(self.by_hour[rows]).sum(min_count=1).to_numpy(float)
        table = pd.DataFrame(
            {
                "weekday": np.repeat(WEEKDAYS, 24),
                "hour": np.tile(np.arange(24), 7),
                "open": (self.open_share[rows] > 0).any(axis=0),
                "in_bay": in_bay,
                "occupancy": in_bay / (self.bays[rows].sum() or np.nan),
            }
        )
        return table if rows else table.head(0)

    def _rows(self, workshop: str | None) -> list[int]:
        chosen = [names.find(workshop, self.workshops, "workshop")] if workshop else self.used
        return [self.workshops.index(name) for name in chosen if name in self.used]


class Tally:
    """Adds up the vehicles' hours in the workshops, as `spells.cut` hands them over."""

    def __init__(self, history: History) -> None:
        self._listed = history.workshops
        self._clock = clock = OpeningHours(self._listed)
        self._codes = codes = np.r_[np.arange(len(self._listed)), -1]
        start, end = np.floor(encoding.to_seconds([history.start, history.end]))
        fitting = (name for name, size in _STEPS.items() if end - start <= size * _MOST_STEPS)
        self._step = next(fitting, "four weeks")
        width = _STEPS[self._step]
        first = MONDAY + (start - MONDAY) // min(width, WEEK) * min(width, WEEK)
        self._edges = first + width * np.arange((end - first) // width + 2)
        self._clock_edges = clock.elapsed(codes[:, None], self._edges)

        since = np.clip(_first_weeks(history, len(codes)), start, end)
        until = np.full(len(codes), end)
        self._watched = Stretches(
            codes, since, until, *(clock.elapsed(codes, each) for each in (since, until))
        )
        self._present = np.zeros((len(codes), len(self._edges) - 1))
        self._by_stage = np.zeros((UNRECORDED, *self._present.shape))
        self._held = np.zeros((len(codes), _WEEK_HOURS))

    def add(self, pieces: Stretches, spells: Stretches, stage: np.ndarray) -> None:
        size = len(self._codes)
        self._present += _in_steps(pieces, self._edges, self._clock_edges)
        # Each stage of each workshop is a row of its own, so that one pass serves them all.
        staged = replace(spells, workshop=stage * size + _row(spells.workshop, size))
        hours = _in_steps(staged, self._edges, np.tile(self._clock_edges, (UNRECORDED, 1)))
        self._by_stage += hours.reshape(self._by_stage.shape)
        queueing = spells.take(np.flatnonzero(stage == QUEUE))
        self._held += _in_week(pieces, size) - _in_week(queueing, size)

    def occupancy(self) -> Occupancy:
        codes, by_stage = self._codes, self._by_stage
        hours = {
            "working": by_stage[WORK],
            "waiting": by_stage[WORK + 1 :].sum(axis=0),
            "unrecorded": self._present - by_stage.sum(axis=0),
            "queue": by_stage[QUEUE],
        }
        week = self._clock.elapsed(codes[:, None], MONDAY + 3600 * np.arange(_WEEK_HOURS + 1))
        return Occupancy(
            [*self._listed["name"], NO_WORKSHOP],
            np.r_[self._listed["bays"].to_numpy(float), np.nan],
            self._step,
            self._edges,
            _cleaned(_in_steps(self._watched, self._edges, self._clock_edges)),
            {name: _cleaned(each) for name, each in hours.items()},
            _per(_cleaned(self._held), _cleaned(_in_week(self._watched, len(codes)))),
            _cleaned(np.diff(week)),
        )


def _row(workshop: np.ndarray, size: int) -> np.ndarray:
    return np.where(workshop < 0, size - 1, workshop)


def _first_weeks(history: History, size: int) -> np.ndarray:
    """The Monday before each workshop's first timed order: it was not empty before, but unknown."""
    orders = history.coded.orders
    timed = ~np.isnan(orders.down_to) & ~orders.opened_date_only
    workshop, opened = orders.workshop[timed], orders.opened[timed]
    first = arrays.reduce_at(np.fmin, size, _row(workshop, size), opened)
    return np.nan_to_num(MONDAY + np.floor((first - MONDAY) / WEEK) * WEEK, nan=np.inf)


def _in_steps(stretches: Stretches, edges: np.ndarray, clock_edges: np.ndarray) -> np.ndarray:
    """The stretches' opening hours, by workshop and step of time."""
    size, steps = len(clock_edges), len(edges) - 1
    lower, widths = clock_edges[:, :-1], np.diff(clock_edges)
    row = _row(stretches.workshop, size) * steps

    def before(time: np.ndarray, reading: np.ndarray) -> np.ndarray:
        cell = row + ((time - edges[0]) / (edges[1] - edges[0])).astype(np.int64)
        return _accumulated(cell, reading - lower.ravel()[cell], widths)

    return np.asarray(
        before(stretches.end, stretches.open_end) - before(stretches.start, stretches.open_start)
    )


def _in_week(stretches: Stretches, size: int) -> np.ndarray:
    """Calendar hours by workshop and hour of the week."""
    workshop = _row(stretches.workshop, size)

    def before(time: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        hours = (time - MONDAY) / 3600
        whole = np.floor(hours)
        hour = whole.astype(np.int64)
        weeks = hour // _WEEK_HOURS
        cell = (workshop - weeks) * _WEEK_HOURS + hour
        return _accumulated(cell, hours - whole, np.ones((size, _WEEK_HOURS))), weeks

    (since, first_week), (until, last_week) = before(stretches.start), before(stretches.end)
    across = np.flatnonzero(last_week != first_week)
    weeks = np.bincount(workshop[across], last_week[across] - first_week[across], size)
    return np.asarray(until - since + weeks[:, None])


def _accumulated(cell: np.ndarray, into_cell: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """For moments in the cells of a grid, how much of each cell lies before them in their row."""
    counts = np.bincount(cell, minlength=widths.size).reshape(widths.shape)
    beyond = counts.sum(axis=1, keepdims=True) - counts.cumsum(axis=1)
    return np.asarray(
        beyond * widths + np.bincount(cell, into_cell, widths.size).reshape(widths.shape)
    )


def _cleaned(hours: np.ndarray) -> np.ndarray:
    """Hours without the rounding error that a difference of large sums leaves."""
    return np.where(hours > 1e-4, hours, 0.0)


def _per(amount: np.ndarray, hours: np.ndarray) -> np.ndarray:
    return np.asarray(np.divide(amount, hours, out=np.full(hours.shape, np.nan), where=hours > 0))
