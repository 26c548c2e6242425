"""When a plan or reminder next falls due on each vehicle. Nothing is made up."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.forecast.results import ServiceStatus
from fleet_reliability.analysis.forecast.service_log import PlanLog
from fleet_reliability.analysis.forecast.use import Use
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fleet import names, odometers
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.encoding import DAY, to_moments, to_seconds

_MONTH_DAYS = 365.25 / 12
_EARLIEST_DAYS = 90  # before a date with no interval, from when a card is taken as meant for it
_FAR = 100 * 365 * DAY


@dataclass(frozen=True)
class Clocks:
    """How much of a plan's interval a vehicle uses up, by distance and by date."""

    plan: ServicePlan
    use: Use
    every: np.ndarray  # by vehicle, in its own unit; NaN if its meter cannot tell

    def run(self, vehicle: np.ndarray, since: np.ndarray, until: np.ndarray | float) -> np.ndarray:
        return np.asarray(self.use.at(vehicle, until) - self.use.at(vehicle, since))

    def used(self, vehicle: np.ndarray, since: np.ndarray, until: np.ndarray | float) -> np.ndarray:
        days = arrays.day_of(np.asarray(until)) - arrays.day_of(since)
        by_distance = self.run(vehicle, since, until) / self.every[vehicle]
        return np.asarray(np.fmax(by_distance, days / (self.plan.every_days or np.nan)))


def clocks_of(history: History, plan: ServicePlan, use: Use) -> Clocks:
    units = history.vehicles["unit"]
    factors = {
        unit: odometers.conversion(plan.distance_unit or unit, unit) for unit in units.unique()
    }
    return Clocks(plan, use, (plan.every_distance or np.nan) * units.map(factors).to_numpy(float))


def begins(history: History, plan: ServicePlan) -> np.ndarray:
    start = to_seconds(history.vehicles["observed_from"])
    return np.asarray(
        np.fmax(start, encoding.seconds_of(plan.starts_on) if plan.starts_on else np.nan)
    )


def listed(history: History, now: float) -> np.ndarray:
    """By vehicle: it is in the fleet and inside the filters, whether or not it has a card."""
    vehicles = history.vehicles
    inside = history.environment_at(np.arange(len(vehicles)), np.full(len(vehicles), now)) >= 0
    to_come = np.fmin(history.coded.vehicles.in_service, history.coded.vehicles.start) > now
    return np.asarray(inside & ~(history.coded.vehicles.retired <= now) & ~to_come)


def table(
    history: History, log: PlanLog, clocks: Clocks, now: float, requests: pd.DataFrame
) -> pd.DataFrame:
    """A row for each vehicle that it applies to. A silent one needs dates entered for it."""
    vehicles, has_entry = history.vehicles, log.entered["reminder"].notna().to_numpy()
    heard_of = has_entry | ~vehicles["silent"].to_numpy()
    vehicle = np.flatnonzero(log.applies & listed(history, now) & heard_of)
    last = _Last(history, log, clocks, vehicle, now)
    every, pace = clocks.every[vehicle], clocks.use.pace[vehicle]
    position = np.fmax(
        clocks.use.at(vehicle, now), history.coded.distance.at(vehicle, np.full(len(vehicle), now))
    )
    run, left = position - last.position, last.due_position() - position
    with np.errstate(divide="ignore", invalid="ignore"):
        passed = last.since + (now - last.since) * (run + left) / run
        by_distance = np.where((left > 0) | np.isnan(passed), now + left / pace * DAY, passed)
    by_distance = np.where(abs(by_distance - now) < _FAR, by_distance, np.nan)
    by_date = last.due_time()
    due_day = arrays.day_of(np.fmin(by_distance, by_date))
    used = 1 - np.fmin(left / every, (arrays.day_of(by_date) - now // DAY) / last.period_days)
    late = (due_day < now // DAY) | (left < 0)
    first = np.where(np.isnan(by_date) | (by_distance < by_date), "distance", "date")
    ids = vehicles["id"].to_numpy()[vehicle]
    own = requests["service_plan"].fillna("").map(names.name_key) == names.name_key(log.plan.name)
    # A booking whose day has passed no longer stands for the work.
    booked = requests["vehicle_id"][own & (to_seconds(requests["booked_on"]) + DAY > now)]
    statuses = {
        ServiceStatus.ORDERED: log.ordered[vehicle],
        ServiceStatus.BOOKED: np.isin(ids, booked),
        ServiceStatus.OVERDUE: late,
        ServiceStatus.UNKNOWN: np.isnan(due_day),
    }
    return pd.DataFrame(
        {
            "vehicle": vehicles["vehicle"].iloc[vehicle].astype("str").to_numpy(),
            "plan": log.plan.name,
            "status": np.select([*statuses.values()], [*statuses], ServiceStatus.DUE_SOON),
            "due_on": to_moments(due_day * DAY),
            "due_by": pd.Series(first, dtype="str").mask(np.isnan(due_day)),
            "used": np.maximum(used, 0),
            "last_done": to_moments(arrays.day_of(last.done) * DAY),
            "run_since": np.round(np.maximum(run, 0)),
            "unit": vehicles["unit"].to_numpy()[vehicle],
            "vehicle_id": ids,
            "plan_id": pd.array([log.plan_id] * len(ids), dtype="Int64"),
        }
    )


class _Last:
    """What the next service counts from, for some vehicles: a card, an entry, or being new."""

    def __init__(
        self, history: History, log: PlanLog, clocks: Clocks, vehicle: np.ndarray, now: float
    ) -> None:
        def entered(name: str) -> np.ndarray:
            return log.entered[name].to_numpy(float)[vehicle]

        self._every, self._months = clocks.every[vehicle], entered("every_months")
        self._days = log.plan.every_days or np.nan
        self.period_days = np.where(np.isnan(self._months), self._days, self._months * _MONTH_DAYS)
        carded = arrays.reduce_at(np.fmax, len(log.applies), log.vehicle, log.time)[vehicle]
        said, offset = entered("last_done_on"), _meter_offsets(history)[vehicle]
        said = np.where(said > now, np.nan, said)
        self.done = np.fmax(carded, said)
        new = history.vehicles["from_new"].to_numpy()[vehicle] & (log.plan_id is not None)
        fresh = np.where(new, begins(history, log.plan)[vehicle], np.nan)
        self.since = np.where(np.isnan(self.done), fresh, self.done)
        known = np.flatnonzero(~np.isnan(self.since))
        estimated = np.full(len(vehicle), np.nan)
        estimated[known] = clocks.use.at(vehicle[known], self.since[known])
        read = entered("last_done_odometer") + offset
        overtaken = np.where(
            np.isnan(said), ~np.isnan(carded) & ~(estimated < read), carded > said + DAY
        )
        self.position = np.where(np.isnan(read) | overtaken, estimated, read)
        self._due_on, self._due_at = entered("due_on"), entered("due_odometer") + offset
        early = np.nan_to_num(self.period_days / 2, nan=_EARLIEST_DAYS) * DAY
        self._met = (
            (carded > said + DAY)
            | (carded > np.fmax(self._due_on - early, said + DAY))
            | (np.isnan(said) & ~np.isnan(carded) & (estimated > self._due_at - self._every / 2))
        )
        self._stated = ~(np.isnan(self._due_on) & np.isnan(self._due_at)) & ~self._met
        # A stated date or meter says that the count from new, or from an old card, is wrong.
        self._outdated = self._stated & np.isnan(said)

    def due_position(self) -> np.ndarray:
        counted = np.where(self._outdated, np.nan, self.position + self._every)
        return np.where(self._stated & ~np.isnan(self._due_at), self._due_at, counted)

    def due_time(self) -> np.ndarray:
        """Done early, a fixed date keeps its anniversary. Done late, it counts from then."""
        rounds = np.round((self.done - self._due_on) / DAY / self.period_days)
        anniversary = _months_on(self._due_on, np.maximum(rounds, 0) * self._months)
        start = np.where(self._met, np.fmax(anniversary, self.since), self.since)
        counted = np.where(
            np.isnan(self._months), self.since + self._days * DAY, _months_on(start, self._months)
        )
        counted = np.where(self._outdated, np.nan, counted)
        return np.where(self._stated & ~np.isnan(self._due_on), self._due_on, counted)


def _months_on(time: np.ndarray, months: np.ndarray) -> np.ndarray:
    found = np.full(len(time), np.nan)
    known = ~np.isnan(time + months)
    for step in np.unique(months[known]):
        rows = known & (months == step)
        later = pd.DatetimeIndex(to_moments(time[rows])) + pd.DateOffset(months=int(step))
        found[rows] = to_seconds(later)
    return found


def _meter_offsets(history: History) -> np.ndarray:
    """By vehicle: its lifetime distance less what its present meter shows."""
    points, found = history.coded.odometers, np.zeros(len(history.vehicles))
    good = np.flatnonzero(~points.outlier)
    last = good[arrays.ends(points.vehicle[good])]
    found[points.vehicle[last]] = points.lifetime[last] - points.odometer[last]
    return found
