"""Which plan or reminder holds for which vehicle, and which visits fulfilled it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.forecast import service_matching
from fleet_reliability.analysis.forecast.use import end_of
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import OVERHAUL, PREVENTIVE
from fleet_reliability.records.fleet import names, reminders, service_plans
from fleet_reliability.records.fleet.service_plans import ServicePlan

_SERVICE_KINDS = [PREVENTIVE, OVERHAUL]


@dataclass(frozen=True, eq=False)
class PlanLog:
    plan_id: int | None  # None for a reminder that belongs to no plan
    plan: ServicePlan
    applies: np.ndarray  # by vehicle
    entered: pd.DataFrame  # by vehicle: its row of the reminders, or NaN
    ordered: np.ndarray  # by vehicle: an order for it is open
    vehicle: np.ndarray  # by service done, as is the next
    time: np.ndarray


_Job = tuple[int | None, ServicePlan, np.ndarray]


def plan_logs(history: History) -> list[PlanLog]:
    """A log for each plan and each name of reminder that applies to some vehicle."""
    plans, entered = service_plans.plans(history.db), _entered(history)
    applies = _applying(history, plans)
    jobs: list[_Job] = [(plan_id, plan, applies[plan_id]) for plan_id, plan in plans.items()]
    size = len(history.vehicles)
    for key, rows in entered.groupby("reminder_key"):
        own = np.isin(np.arange(size), rows.index)
        for _, plan, theirs in jobs:
            own &= ~(theirs & (names.name_key(plan.name) == key))
        jobs.append((None, ServicePlan(rows["reminder"].iloc[0]), own))
    if not (jobs := [job for job in jobs if job[2].any()]):
        return []
    orders, keys, end = history.coded.orders, service_plans.job_keys(history.db), end_of(history)
    vehicle, opened, found = orders.vehicle, orders.opened, []
    is_open = orders.is_open | (orders.closed >= end)
    linked = np.flatnonzero(~np.isnan(orders.service_plan_id))
    for (plan_id, plan, theirs), cards in zip(jobs, _fulfilling(history, jobs), strict=True):
        key = names.name_key(plan.name)
        opened_for = linked[np.isin(orders.service_plan_id[linked], keys.index[keys == key])]
        own = np.sort(np.r_[opened_for, history.coded.cards.order[cards]])
        own = own[arrays.starts(own) & theirs[vehicle[own]] & (opened[own] < end)]
        done = own[~is_open[own]]
        done = done[arrays.starts(orders.visit[done])]
        latest = arrays.reduce_at(np.fmax, size, vehicle[done], opened[done])
        # An order forgotten before the last service is not for the next one.
        waiting = own[is_open[own] & ~(opened[own] < latest[vehicle[own]])]
        ordered = np.bincount(vehicle[waiting], minlength=size) > 0
        rows = entered[entered["reminder_key"] == key].reindex(range(size))
        found.append(PlanLog(plan_id, plan, theirs, rows, ordered, vehicle[done], opened[done]))
    return found


def _entered(history: History) -> pd.DataFrame:
    """The reminders, by their vehicle's code."""
    rows = reminders.listing(history.db, history.only_vehicle)
    code = arrays.rows_of(history.vehicles["id"].to_numpy(), rows["vehicle_id"].to_numpy())
    return rows.set_axis(code)[code >= 0]


def _fulfilling(history: History, jobs: list[_Job]) -> list[np.ndarray]:
    """For each job, the rows of the cards that name it, or whose text leaves no other choice."""
    coded, cards = history.coded, history.coded.cards
    stated, texts = coded.parts.words("service_plans"), coded.parts.words("service")
    codes, written = texts.codes.astype(np.int64), list(texts.categories)
    is_service = np.isin(cards.kind, _SERVICE_KINDS)
    if not history.is_large:  # a file without kinds makes its services repairs
        others = coded.parts.words("maybe_service")
        codes = np.where(others.codes >= 0, others.codes.astype(np.int64) + len(written), codes)
        written += list(others.categories)
    free = (stated.codes < 0) & np.isnan(coded.orders.service_plan_id)[cards.order]
    rows = np.flatnonzero(free & (is_service | (codes >= 0)))
    vehicle, text = coded.orders.vehicle[cards.order[rows]], codes[rows]
    known = [plan.name for _, plan, _ in jobs]
    read = [service_matching.read(each, known) for each in (*written, "")]

    unnamed = (
        np.array([not (each.named or each.doubtful) for each in read])[text] & is_service[rows]
    )
    plain = unnamed & np.array([each.plain for each in read])[text]
    by_system, alone, by_word = np.zeros((3, len(jobs), len(rows)), dtype=bool)
    for place, (plan_id, plan, theirs) in enumerate(jobs):
        if plan_id and plan.system:
            same = cards.system[rows] == history.systems.index(plan.system)
            by_system[place] = unnamed & same & theirs[vehicle]
        elif plan_id and service_matching.is_routine(plan.name):
            alone[place] = plain & theirs[vehicle]
            by_word[place] = alone[place] & (text >= 0) & service_matching.says_service(plan.name)
    only = by_system & (by_system.sum(axis=0) == 1)
    only |= ~by_system.any(axis=0) & (
        (alone & (alone.sum(axis=0) == 1)) | (by_word & (by_word.sum(axis=0) == 1))
    )
    lists = [service_plans.named_in(each) for each in stated.categories]
    found = []
    for place, key in enumerate(map(names.name_key, known)):
        says = np.array([*(key in each for each in lists), False])[stated.codes]
        by_text = np.array([key in each.named for each in read])[text]
        found.append(np.r_[np.flatnonzero(says), rows[by_text | only[place]]])
    return found


def _applying(history: History, plans: dict[int, ServicePlan]) -> dict[int, np.ndarray]:
    """Each plan's vehicles. Among plans of one name, a match of model beats one of place."""
    vehicles, applies = history.vehicles, {}
    taken: dict[str, np.ndarray] = {}
    for plan_id in sorted(
        plans, key=lambda each: (not plans[each].model, not plans[each].environment)
    ):
        plan = plans[plan_id]
        free = ~taken.setdefault(names.name_key(plan.name), np.zeros(len(vehicles), dtype=bool))
        for column, wanted in (("model", plan.model), ("environment", plan.environment)):
            if wanted:
                free &= (vehicles[column] == wanted).to_numpy()
        applies[plan_id] = free
        taken[names.name_key(plan.name)] |= free
    return applies
