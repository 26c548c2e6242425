"""What the report's first page says: enough to act on without the rest."""

from dataclasses import dataclass

import pandas as pd

from fleet_reliability.analysis.actions import answer as actions
from fleet_reliability.analysis.actions.results import Actions
from fleet_reliability.analysis.common import availability
from fleet_reliability.analysis.costs import answer as costs
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.forecast.messages import Finding
from fleet_reliability.analysis.forecast.options import USUAL_DAYS, Options, View
from fleet_reliability.analysis.forecast.results import ServiceStatus
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.text import formats
from fleet_reliability.text.tables import readable

_DUE_LISTED = 5


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    note: str


@dataclass(frozen=True, eq=False)
class FrontPage:
    figures: list[Figure]
    actions: Actions
    on_due: str
    due: pd.DataFrame


def front_page(history: History, system: str | None) -> FrontPage:
    plan = forecast.analyse(history, Options(system=system, view=View.SERVICES))
    due = plan.due
    if len(due):
        due = due[due["status"].isin([ServiceStatus.OVERDUE, ServiceStatus.DUE_SOON])][
            ["vehicle", "plan", "status", "due_on"]
        ]
    system = history.find_system(system)
    return FrontPage(
        [
            _spend(history, system),
            _availability(history, system),
            _failures(history, system),
            _due(due if plan.tables else None),
        ],
        actions.analyse.run(history, system=None if system == WHOLE_VEHICLE else system),
        " ".join(str(each) for each in plan.findings if each.code is not Finding.COMPLIANCE),
        readable(due.head(_DUE_LISTED), history.context, "due"),
    )


def _spend(history: History, system: str) -> Figure:
    totals = costs.analyse.run(history, system=system).totals
    if totals.empty or not totals.at[0, "cards_with_cost"]:
        return Figure("Spend", formats.UNKNOWN, "Needs costs on the cards")
    row, currency = totals.iloc[0], history.settings.currency
    known = formats.integer(row["cards_with_cost"])
    note = f"{known} of {formats.count(row['cards'], 'card')} have a cost"
    if 0 < row["last_12_months"] < row["cost"]:
        note = f"Last 12 months: {formats.amount(row['last_12_months'], currency)}. {note}"
    return Figure("Spend", formats.amount(row["cost"], currency), note)


def _availability(history: History, system: str) -> Figure:
    row = availability.of(history, system)
    if pd.isna(share := row["real_availability"]):
        return Figure("Availability", formats.UNKNOWN, "Needs times in and out")
    note = "Time out of the workshop"
    if row["unknown_visits"]:
        note = f"At most, with {formats.count(row['unknown_visits'], 'visit')} of unknown length"
    return Figure("Availability", formats.percent(share, 1 if share < 0.999 else 3), note)


def _failures(history: History, system: str) -> Figure:
    failures, note = history.failures(system), "Too few for a firm rate"
    if (counted := int(failures["counted"].sum())) >= FEWEST_FAILURES:
        note = f"One every {formats.amount(history.mtbf(counted, system).value, history.unit)}"
    return Figure("Failures", formats.integer(len(failures)), note)


def _due(due: pd.DataFrame | None) -> Figure:
    if due is None:
        return Figure("Services due", formats.UNKNOWN, "Needs a service plan")
    overdue = (due["status"] == ServiceStatus.OVERDUE).sum() if len(due) else 0
    note = f"Within {USUAL_DAYS[View.SERVICES]} days; {formats.integer(overdue)} overdue"
    return Figure("Services due", formats.integer(len(due)), note)
