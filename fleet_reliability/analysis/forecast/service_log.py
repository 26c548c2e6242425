"""Which plan holds for which vehicle, and which visits were its services."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.forecast.use import Use, end_of
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import OVERHAUL, PREVENTIVE
from fleet_reliability.records.fleet import names, odometers, service_plans
from fleet_reliability.records.fleet.service_plans import ServicePlan

_SERVICE_KINDS = [PREVENTIVE, OVERHAUL]
_DAILY_USE = 100.0  # only to rank a plan by distance against one by date, where use is unknown


@dataclass(frozen=True, eq=False)
class PlanLog:
    plan_id: int
    plan: ServicePlan
    applies: np.ndarray  # by vehicle
    ordered: np.ndarray  # by vehicle: an order for it is open
    vehicle: np.ndarray  # by service done, as is the next
    time: np.ndarray


def plan_logs(history: History) -> list[PlanLog]:
    """A log of services for each plan that applies to some selected vehicle."""
    plans, jobs = service_plans.plans(history.db), service_plans.job_keys(history.db)
    orders, cards = history.coded.orders, history.coded.cards
    size, end, applies = len(history.vehicles), end_of(history), _applying(history, plans)
    vehicle, visit, opened, linked = (
        orders.vehicle,
        orders.visit,
        orders.opened,
        orders.service_plan_id,
    )
    begun, is_open = opened < end, orders.is_open | (orders.closed >= end)

    loose = np.flatnonzero(np.isin(cards.kind, _SERVICE_KINDS) & np.isnan(linked[cards.order]))
    of_card, system = cards.order[loose], cards.system[loose]
    unclaimed, found = np.ones(len(loose), dtype=bool), {}
    for plan_id in _claiming_order(history, plans):
        plan, theirs = plans[plan_id], applies[plan_id]
        claimed = unclaimed & theirs[vehicle[of_card]]
        if plan.system:
            claimed &= system == history.systems.index(plan.system)
        unclaimed &= ~claimed
        own = np.isin(linked, jobs.index[jobs == jobs[plan_id]]) & theirs[vehicle]
        own[of_card[claimed]] = True
        done = np.flatnonzero(own & begun & ~is_open)
        done = done[arrays.starts(visit[done])]
        latest = arrays.reduce_at(np.fmax, size, vehicle[done], opened[done])
        # An order forgotten before the last service is not for the next one.
        waiting = own & begun & is_open & ~(opened < latest[vehicle])
        ordered = np.bincount(vehicle[waiting], minlength=size) > 0
        found[plan_id] = PlanLog(plan_id, plan, theirs, ordered, vehicle[done], opened[done])
    selected = history.vehicles["selected"].to_numpy()
    return [found[plan_id] for plan_id in plans if (applies[plan_id] & selected).any()]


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


def _claiming_order(history: History, plans: dict[int, ServicePlan]) -> list[int]:
    """The order in which plans claim visits: those with a system, then the most frequent."""
    unit = history.distance_unit
    pace = pd.Series(Use.of_meters(history, unit).pace).median()
    pace = pace if pace > 0 else _DAILY_USE

    def days_between(plan: ServicePlan) -> float:
        factor = np.nan_to_num(odometers.conversion(plan.distance_unit or unit, unit), nan=1.0)
        return float(
            min((plan.every_distance or np.inf) * factor / pace, plan.every_days or np.inf)
        )

    return sorted(plans, key=lambda each: (not plans[each].system, days_between(plans[each])))
