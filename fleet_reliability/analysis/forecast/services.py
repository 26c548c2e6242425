"""Service plans against the records: what is due, and how well the plans were kept."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.forecast.messages import Finding, Note, Phrase
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.results import EVERY, Plan, ServiceStatus
from fleet_reliability.analysis.forecast.service_log import PlanLog, plan_logs
from fleet_reliability.analysis.forecast.use import Use
from fleet_reliability.analysis.history import SILENT_DAYS, History
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import odometers
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.encoding import DAY, to_moments, to_seconds
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message, counted

GRACE = 0.1  # of the interval


@dataclass(frozen=True)
class _Clocks:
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


def services(history: History, system: str, options: Options) -> Plan:
    """The due list, from today or a past as-of date, and how well each plan was kept."""
    if history.is_empty:
        return Plan(findings=[Shared.NO_RECORDS()])
    found = [each for each in plan_logs(history) if system in (WHOLE_VEHICLE, each.plan.system)]
    if not found:
        return Plan(findings=[Finding.NO_PLAN(system=named(system))])
    days, day, use = options.horizon, _day(history, options.today), Use.of_meters(history)
    now = float(encoding.seconds_of(day) + DAY - 1)
    lists, kept = [], []
    for log in found:
        clocks = _clocks(history, log.plan, use)
        lists.append(_due(history, log, clocks, now))
        kept.append(_compliance(history, log, clocks, now))
    every = pd.concat(lists, ignore_index=True)
    soon = (every["due_on"] <= pd.Timestamp(day + timedelta(days))) | (
        every["status"] != ServiceStatus.DUE_SOON
    )
    due = every[soon].sort_values(["due_on", "used"], ascending=[True, False], ignore_index=True)
    compliance = pd.DataFrame(kept)
    planned = np.any([log.applies for log in found], axis=0) & history.vehicles["selected"]
    silent = Finding.NOT_LISTED(count=(planned & history.vehicles["silent"]).sum())
    unknown = [
        Note.NEVER_SERVICED(count=every["last_done"].isna().sum()),
        Note.NO_DUE_DATE(count=every["due_on"].isna().sum()),
    ]
    return Plan(
        findings=_findings(due, compliance, day, days) + counted([silent]),
        notes=[
            Note.ON_LATENESS(grace=GRACE),
            Note.ON_SERVICES_DONE(),
            Note.ON_PLANS(),
            *counted(unknown),
        ],
        due=due,
        compliance=compliance,
    )


def _day(history: History, today: date) -> date:
    """The day to list from: today, unless an as-of date was chosen or the records have stopped."""
    assert history.as_of is not None
    abandoned = (today - history.as_of).days > SILENT_DAYS
    return history.as_of if history.selection.as_of or abandoned else max(today, history.as_of)


def _clocks(history: History, plan: ServicePlan, use: Use) -> _Clocks:
    units = history.vehicles["unit"]
    factors = {
        unit: odometers.conversion(plan.distance_unit or unit, unit) for unit in units.unique()
    }
    return _Clocks(plan, use, (plan.every_distance or np.nan) * units.map(factors).to_numpy(float))


def _due(history: History, log: PlanLog, clocks: _Clocks, now: float) -> pd.DataFrame:
    plan, vehicles = log.plan, history.vehicles
    vehicle = np.flatnonzero(log.applies & vehicles["active"].to_numpy())
    last = arrays.reduce_at(np.fmax, len(vehicles), log.vehicle, log.time)[vehicle]
    since = np.where(np.isnan(last), _begins(history, plan)[vehicle], last)
    run, every = clocks.run(vehicle, since, now), clocks.every[vehicle]
    with np.errstate(divide="ignore", invalid="ignore"):
        ahead = np.where(run < every, (every - run) / clocks.use.pace[vehicle] * DAY, np.nan)
        by_distance = np.where(run < every, now + ahead, since + (now - since) * every / run)
    by_distance = np.where(by_distance < now + 100 * 365 * DAY, by_distance, np.nan)
    by_date = since + (plan.every_days or np.nan) * DAY
    due_day, used = arrays.day_of(np.fmin(by_distance, by_date)), clocks.used(vehicle, since, now)
    late = (due_day < now // DAY) | (run > every)
    first = np.where(np.isnan(by_date) | (by_distance < by_date), "distance", "date")
    return pd.DataFrame(
        {
            "vehicle": vehicles["vehicle"].iloc[vehicle].astype("str").to_numpy(),
            "plan": plan.name,
            "status": np.select(
                [log.ordered[vehicle], late],
                [ServiceStatus.ORDERED, ServiceStatus.OVERDUE],
                ServiceStatus.DUE_SOON,
            ),
            "due_on": to_moments(due_day * DAY),
            "due_by": pd.Series(first).mask(np.isnan(due_day)),
            "used": np.maximum(used, 0),
            "last_done": to_moments(arrays.day_of(last) * DAY),
            "run_since": np.round(np.maximum(run, 0)),
            "unit": vehicles["unit"].to_numpy()[vehicle],
            "vehicle_id": vehicles["id"].to_numpy()[vehicle],
            "plan_id": log.plan_id,
        }
    )


def _begins(history: History, plan: ServicePlan) -> np.ndarray:
    start = to_seconds(history.vehicles["observed_from"])
    return np.asarray(
        np.fmax(start, encoding.seconds_of(plan.starts_on) if plan.starts_on else np.nan)
    )


def _compliance(history: History, log: PlanLog, clocks: _Clocks, now: float) -> dict[str, object]:
    """How well a plan was kept. A long wait counts as all the services that would fit in it."""
    plan, vehicles = log.plan, history.vehicles
    begins = _begins(history, plan)
    ends = np.where(vehicles["active"], now, to_seconds(vehicles["observed_to"]))
    since = encoding.seconds_of(history.selection.since) if history.selection.since else -np.inf
    watched = np.flatnonzero(log.applies & vehicles["selected"].to_numpy() & (ends > begins))
    inside = (
        np.isin(log.vehicle, watched)
        & (log.time >= begins[log.vehicle])
        & (log.time <= ends[log.vehicle])
    )
    vehicle, until = np.r_[log.vehicle[inside], watched], np.r_[log.time[inside], ends[watched]]
    order = np.argsort(arrays.key(vehicle, until), kind="stable")
    vehicle, until = vehicle[order], until[order]
    start = np.fmax(arrays.previous(until, vehicle), begins[vehicle])
    done, used = ~arrays.ends(vehicle), clocks.used(vehicle, start, until)
    missed = np.maximum(np.where(done, np.floor(used + GRACE) - 1, np.ceil(used - GRACE) - 1), 0)
    # A period counts only the services that were done, or fell due, in it.
    earlier = np.floor(clocks.used(vehicle, start, np.clip(since, start, until)))
    in_period = (until >= since) & ~np.isnan(used) & ((until > start) | ~arrays.starts(vehicle))
    # A service may have been done in a gap of the records.
    in_period &= history.coded.days_in_gaps(until) - history.coded.days_in_gaps(start) < 1
    late = used > 1 + GRACE
    counts = {
        "on_time": int((in_period & done & ~late).sum()),
        "late": int((in_period & done & late).sum()),
        "never_done": int(np.fmax(missed - earlier, 0)[in_period].sum()),
    }
    total = sum(counts.values())
    return (
        {"plan": plan.name, "model": plan.model or EVERY, "environment": plan.environment or EVERY}
        | {"every": str(interval(plan)), "vehicles": len(watched), "due": total, **counts}
        | {"compliance": counts["on_time"] / total if total else np.nan}
    )


def interval(plan: ServicePlan) -> Message:
    days = Phrase.DAYS(days=plan.every_days)
    if not plan.every_distance:
        return days
    distance = Phrase.DISTANCE(distance=Amount(plan.every_distance, plan.distance_unit or ""))
    return Phrase.DISTANCE_OR_DAYS(distance=distance, days=days) if plan.every_days else distance


def _findings(due: pd.DataFrame, compliance: pd.DataFrame, day: date, days: int) -> list[Message]:
    overdue, soon = (
        (due["status"] == each).sum() for each in (ServiceStatus.OVERDUE, ServiceStatus.DUE_SOON)
    )
    said = [Finding.DUE(day=day, overdue=overdue, soon=soon, days=days)]
    total, on_time, late, never = compliance[["due", "on_time", "late", "never_done"]].sum()
    if total:
        said.append(Finding.COMPLIANCE(due=total, share=on_time / total, late=late, never=never))
    return said
