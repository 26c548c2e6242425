"""Jobs become workshop visits on the calendar. A bus does not run while it is in the workshop."""

import numpy as np
import pandas as pd

from fleet_reliability.demo import study
from fleet_reliability.demo.buses import Buses
from fleet_reliability.demo.hours import ROAD, ROAD_HOURS_A_DAY, workshop_hours
from fleet_reliability.demo.jobs import Crews
from fleet_reliability.records.fields import (
    ACCIDENT,
    CORRECTIVE,
    OPEN_STATUSES,
    OVERHAUL,
    PREVENTIVE,
    STATUSES,
)

SLOW_DEPOT = 3
# The moments of a visit, in order. One that it skipped or has not reached is NaN.
STEPS = ["opened", "started", "paused", "resumed", "closed"]
_OPEN, _IN_PROGRESS, _PARTS, _APPROVAL = (STATUSES.index(status) for status in OPEN_STATUSES)
_DONE = STATUSES.index("done")
_END_OF_RECORDS = 15  # o'clock on the last day, with work still in hand


def plan_visits(
    rng: np.random.Generator, buses: Buses, crews: Crews, jobs: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The visits in order of bus and time, and their jobs with `visit` and `labour_hours`."""
    bus, day, system, kind = (
        jobs[column].to_numpy() for column in ("bus", "running_day", "system", "kind")
    )
    opens_visit = _opens_a_visit(bus, day, system)
    visit = np.cumsum(opens_visit) - 1
    labour = _labour_hours(rng, system, kind)

    visits = pd.DataFrame({"bus": bus[opens_visit], "running_day": day[opens_visit]})
    depot = buses.depot_at(bus[opens_visit], day[opens_visit])
    visits["depot"] = depot
    visits["mechanic"] = crews.on_duty(bus[opens_visit], day[opens_visit], depot)
    visits["planned"] = np.bincount(visit, np.isin(kind, (CORRECTIVE, ACCIDENT))) == 0
    _schedule(rng, buses, visits, np.bincount(visit, labour))

    end = buses.last_day[visits["bus"]] * 24 + _END_OF_RECORDS
    # A retired bus leaves no order open behind it.
    kept = np.where(buses.retired[visits["bus"]], visits["closed"], visits["opened"]) < end
    visits = visits[kept].reset_index(drop=True)
    _leave_work_in_hand(buses, visits)
    jobs = jobs.assign(visit=(np.cumsum(kept) - 1)[visit], labour_hours=labour)
    return visits, jobs[kept[visit]].reset_index(drop=True)


def status_steps(visits: pd.DataFrame) -> np.ndarray:
    """For each visit and step, the index in STATUSES of the status that the step begins."""
    steps = np.tile([_OPEN, _IN_PROGRESS, _PARTS, _IN_PROGRESS, _DONE], (len(visits), 1))
    steps[:, STEPS.index("paused")] = visits["waits_for"]
    return steps


def _opens_a_visit(bus: np.ndarray, day: np.ndarray, system: np.ndarray) -> np.ndarray:
    """Which jobs begin a visit. A day's jobs share one, unless a system has failed again."""
    opens = (np.diff(bus, prepend=-1) != 0) | (np.diff(np.floor(day), prepend=-1) != 0)
    return opens | pd.Index(np.cumsum(opens) * len(study.SYSTEMS) + system).duplicated()


def _labour_hours(rng: np.random.Generator, system: np.ndarray, kind: np.ndarray) -> np.ndarray:
    usual = np.select(
        [kind == PREVENTIVE, kind == OVERHAUL, kind == ACCIDENT],
        [3.0, 60.0, 9.0],
        np.array([each.labour_hours for each in study.SYSTEMS])[system],
    )
    scatter = np.where(np.isin(kind, (PREVENTIVE, OVERHAUL)), 0.15, 0.45)
    hours = usual * rng.lognormal(-(scatter**2) / 2, scatter)
    return np.maximum(np.round(hours * 4), 1) / 4


def _schedule(
    rng: np.random.Generator, buses: Buses, visits: pd.DataFrame, labour: np.ndarray
) -> None:
    """Time the visits. Each delays its bus's later ones, so all first visits are timed first."""
    count = len(visits)
    bus, day, depot, planned = (
        visits[column].to_numpy() for column in ("bus", "running_day", "depot", "planned")
    )
    slow = depot == SLOW_DEPOT
    queue = 0.1 + rng.exponential(np.where(planned, 0.3, 1.2))
    work = labour / np.where(labour > 8, 2, 1) * rng.uniform(1.05, 1.3, count)
    for_parts = ~planned & (rng.random(count) < np.where(slow, 0.45, 0.07))
    waits = for_parts | (~planned & (rng.random(count) < np.where(labour > 8, 0.3, 0.02)))
    wait = waits * (0.5 + rng.gamma(2, np.where(for_parts, np.where(slow, 16, 5), 2)))
    after_arrival = np.cumsum([queue, 0.4 * work, wait, 0.6 * work], axis=0)

    moments = np.empty((len(STEPS), count))
    back_on_road = buses.first_day * 24.0
    run_so_far = np.zeros(len(buses))
    rows = np.flatnonzero(np.diff(bus, prepend=-1))
    last_of_bus = np.diff(bus, append=-1) != 0
    while len(rows):
        these, hours = bus[rows], workshop_hours(depot[rows])
        run = np.maximum((day[rows] - run_so_far[these]) * ROAD_HOURS_A_DAY, 0.25)
        arrives = ROAD.moment(ROAD.elapsed(back_on_road[these]) + run)
        arrival = hours.elapsed(arrives)
        moments[0, rows] = np.where(planned[rows], hours.moment(arrival + 0.01), arrives)
        moments[1:, rows] = hours.moment(arrival + after_arrival[:, rows])
        back_on_road[these], run_so_far[these] = moments[-1, rows], day[rows]
        rows = rows[~last_of_bus[rows]] + 1

    moments[2:4, ~waits] = np.nan
    visits[STEPS] = moments.T
    visits["first_look_done"] = workshop_hours(depot).moment(
        workshop_hours(depot).elapsed(moments[1]) + 0.4 * work
    )
    visits["waits_for"] = np.where(for_parts, _PARTS, _APPROVAL)


def _leave_work_in_hand(buses: Buses, visits: pd.DataFrame) -> None:
    """Cut the records off on the last afternoon, with some recent orders held in each status."""
    end = buses.last_day.max() * 24 + _END_OF_RECORDS
    moments = visits[STEPS].to_numpy(copy=True)
    moments[moments > end] = np.nan
    bus, first_look = visits["bus"].to_numpy(), visits.pop("first_look_done").to_numpy()
    may_hold = np.flatnonzero(
        (np.diff(bus, append=-1) != 0)
        & ~buses.retired[bus]
        & ~visits["planned"]
        & (first_look < end)
    )
    held = may_hold[np.argsort(-moments[may_hold, 0])][: min(8, len(buses) // 5)]
    waits_for = visits["waits_for"].to_numpy(copy=True)
    for status, rows in zip(
        (_OPEN, _IN_PROGRESS, _APPROVAL, _PARTS), np.array_split(held, 4), strict=True
    ):
        moments[rows, 1 if status == _OPEN else 2 :] = np.nan
        if status in (_APPROVAL, _PARTS):
            moments[rows, 2], waits_for[rows] = first_look[rows], status
    visits[STEPS] = moments
    visits["waits_for"] = waits_for
    latest = len(STEPS) - 1 - np.argmax(~np.isnan(moments[:, ::-1]), axis=1)
    visits["status"] = status_steps(visits)[np.arange(len(visits)), latest]


def running_day_at(
    buses: Buses, visits: pd.DataFrame, bus: np.ndarray, moment: np.ndarray
) -> np.ndarray:
    """How many days each bus had run by the given moment."""
    starts = pd.DataFrame({"bus": np.arange(len(buses)), "running_day": 0.0})
    starts["opened"] = starts["closed"] = buses.first_day * 24.0
    stops = pd.concat([starts, visits[starts.columns]]).sort_values("bus", kind="stable")
    owner, day, opened, closed = (
        stops[column].to_numpy() for column in ("bus", "running_day", "opened", "closed")
    )
    stride = (buses.last_day.max() + 2) * 24
    last = np.searchsorted(owner * stride + opened, bus * stride + moment, side="right") - 1
    left = np.fmin(closed[last], moment)
    run = day[last] + (ROAD.elapsed(moment) - ROAD.elapsed(left)) / ROAD_HOURS_A_DAY
    next_stop = np.where(np.diff(owner, append=-1) == 0, np.roll(day, -1), np.inf)
    return np.minimum(run, next_stop[last])
