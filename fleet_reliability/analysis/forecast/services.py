"""Service plans against the records: what is due, and how well the plans were kept."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.forecast import due as due_list
from fleet_reliability.analysis.forecast.messages import Finding, Note, Phrase
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.results import EVERY, Plan, ServiceStatus
from fleet_reliability.analysis.forecast.service_log import PlanLog, plan_logs
from fleet_reliability.analysis.forecast.use import Use
from fleet_reliability.analysis.history import SILENT_DAYS, History, vehicle_history
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import reminders
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.records.jobs import work_requests
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY, to_seconds
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message, counted

GRACE = 0.1  # of the interval
_COMPLIANCE = [
    *("plan", "model", "environment", "every", "vehicles", "due"),
    *("on_time", "late", "never_done", "compliance"),
]


def services(history: History, system: str, options: Options) -> Plan:
    """The due list, from today or a past as-of date, and how well each plan was kept."""
    if history.vehicles.empty:
        return Plan(findings=[Shared.NO_RECORDS()])
    days, day, use = options.horizon, _day(history, options.today), Use.of_meters(history)
    now = float(encoding.seconds_of(day) + DAY - 1)
    listed = due_list.listed(history, now) | history.vehicles["selected"].to_numpy()
    found = [
        each
        for each in plan_logs(history)
        if system in (WHOLE_VEHICLE, each.plan.system) and (each.applies & listed).any()
    ]
    if not found:
        return Plan(findings=[Finding.NO_PLAN(system=named(system))])
    requests, lists, kept = work_requests.waiting(history.db, history.only_vehicle), [], []
    for log in found:
        clocks = due_list.clocks_of(history, log.plan, use)
        lists.append(due_list.table(history, log, clocks, now, requests))
        if log.plan_id:
            kept.append(_compliance(history, log, clocks, now))
    every = pd.concat(lists, ignore_index=True)
    soon = (every["due_on"] <= pd.Timestamp(day + timedelta(days))) | (
        every["status"] != ServiceStatus.DUE_SOON
    )
    due = _soonest_first(every[soon])
    compliance = pd.DataFrame(kept, columns=_COMPLIANCE)
    unheard = [log.applies & log.entered["reminder"].isna().to_numpy() for log in found]
    silent = np.any(unheard, axis=0) & history.vehicles["selected"] & history.vehicles["silent"]
    return Plan(
        findings=_findings(due, compliance, day, days)
        + counted([Finding.NOT_LISTED(count=silent.sum())]),
        notes=[Note.ON_LATENESS(grace=GRACE), Note.ON_SERVICES_DONE(), Note.ON_PLANS()],
        due=due,
        compliance=compliance,
    )


def of_vehicle(db: Database, vehicle_id: int, today: date) -> pd.DataFrame:
    """All that applies to one vehicle, soonest first, from its own records alone."""
    if not reminders.any_for(db, vehicle_id):
        return pd.DataFrame()
    history = vehicle_history(db, vehicle_id)
    now, use = float(encoding.seconds_of(today) + DAY - 1), Use.of_meters(history)
    requests = work_requests.waiting(db, vehicle_id)
    lists = [
        due_list.table(history, log, due_list.clocks_of(history, log.plan, use), now, requests)
        for log in plan_logs(history)
    ]
    return _soonest_first(pd.concat(lists, ignore_index=True)) if lists else pd.DataFrame()


def _soonest_first(due: pd.DataFrame) -> pd.DataFrame:
    """One that is overdue by its meter may have no date, and comes first."""
    undated = due["due_on"].isna() & (due["status"] == ServiceStatus.OVERDUE)
    ranked = due.assign(undated=undated).sort_values(
        ["undated", "due_on", "used"], ascending=[False, True, False], ignore_index=True
    )
    return ranked.drop(columns="undated")


def _day(history: History, today: date) -> date:
    """The day to list from: today, unless an as-of date was chosen or the records have stopped."""
    last = history.as_of or today
    abandoned = (today - last).days > SILENT_DAYS and reminders.listing(history.db).empty
    return last if history.selection.as_of or abandoned else max(today, last)


def _compliance(
    history: History, log: PlanLog, clocks: due_list.Clocks, now: float
) -> dict[str, object]:
    """How well a plan was kept. A long wait counts as all the services that would fit in it."""
    plan, vehicles = log.plan, history.vehicles
    begins = due_list.begins(history, plan)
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
    said += counted([Finding.UNKNOWN_DUE(count=(due["status"] == ServiceStatus.UNKNOWN).sum())])
    total, on_time, late, never = compliance[["due", "on_time", "late", "never_done"]].sum()
    if total:
        said.append(Finding.COMPLIANCE(due=total, share=on_time / total, late=late, never=never))
    return said
