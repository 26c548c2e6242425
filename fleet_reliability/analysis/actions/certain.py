"""What needs no test, and so holds in any fleet: spend, what is due, and missing records."""

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.actions.messages import Advice, Finding, Phrase
from fleet_reliability.analysis.actions.results import Action, Kind, Overdue
from fleet_reliability.analysis.costs.ledger import ledger
from fleet_reliability.analysis.costs.spend import last_year
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.forecast.options import USUAL_DAYS, Options, View
from fleet_reliability.analysis.forecast.results import ServiceStatus
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.overview.attention import late_orders
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.fleet.decisions import Subject
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.text.messages import Message, counted

_DEAREST, _NAMED = 5, 3
_FEWEST = 10  # records at fault, for it to be a habit and not a slip
_MUCH, _SOME = 0.25, 0.05


def spend(history: History) -> tuple[list[Message], pd.DataFrame]:
    """The last year's spend in words, and its dearest vehicles."""
    every = ledger(history)
    cards, vehicles = last_year(history, every), history.vehicles
    cost = arrays.known_sum(len(vehicles), cards["vehicle"].to_numpy(), cards["cost"].to_numpy())
    table = vehicles[["vehicle", "model"]].astype("str").assign(cost=cost)
    table = table[cost > 0].nlargest(_DEAREST, "cost").reset_index(drop=True)
    if table.empty:
        return [], table
    dearest = [
        Phrase.VEHICLE_COST(vehicle=row.vehicle, cost=row.cost)
        for row in each_row(table.head(_NAMED * (len(table) > 1)))
    ]
    total = history.money(np.nansum(cost))
    return [
        Finding.SPENT(
            day=history.as_of if len(cards) < len(every) else None, cost=total, dearest=dearest
        )
    ], table


def _due(history: History, status: ServiceStatus) -> pd.DataFrame:
    due = forecast.analyse(history, Options(view=View.SERVICES)).due
    return due[due["status"] == status] if len(due) else due


def due_soon(history: History) -> list[Message]:
    count = len(_due(history, ServiceStatus.DUE_SOON))
    return counted([Finding.DUE_SOON(count=count, days=USUAL_DAYS[View.SERVICES])])


def overdue(history: History) -> list[Action]:
    found = []
    if len(late := _due(history, ServiceStatus.OVERDUE)):
        finding = Finding.OVERDUE_SERVICES(
            count=len(late), several=len(late) > 1, vehicle=late["vehicle"].iloc[0]
        )
        subject = Subject(Kind.OVERDUE, topic=Overdue.SERVICES)
        found.append(Action(subject, finding, Advice.BOOK_SERVICES()))
    subject = Subject(Kind.OVERDUE, topic=Overdue.ORDERS)
    return found + [Action(subject, each, Advice.CHASE_ORDERS()) for each in late_orders(history)]


def records(history: History) -> list[Action]:
    """The gaps that hide a large part of the records, largest first."""
    cards, vehicles = history.card_columns("kind", "system", "cost"), history.vehicles
    points, selected = history.coded.odometers, vehicles["selected"].to_numpy()
    unnamed = cards["system"][cards["kind"] == CORRECTIVE] < 0
    # A fleet that keeps no costs at all has chosen so, and is ranked by downtime.
    uncosted = (cards["cost"].fillna(0) == 0) & bool((cards["cost"] > 0).any())
    silent = vehicles["silent"][selected & ~vehicles["retired"]]
    wrong = (points.outlier | points.bridged)[selected[points.vehicle]]
    missing = round(sum(gap.end - gap.start for gap in history.gaps) / DAY)
    faults = [
        (Finding.NO_SYSTEMS, Advice.CLASSIFY, unnamed.sum(), len(unnamed), _MUCH),
        (Finding.NO_COSTS, Advice.ENTER_COSTS, uncosted.sum(), len(uncosted), _MUCH),
        (Finding.SILENT_VEHICLES, Advice.RETIRE, silent.sum(), len(silent), _MUCH),
        (Finding.BAD_ODOMETERS, Advice.CORRECT_ODOMETERS, wrong.sum(), len(wrong), _SOME),
        (Finding.GAPS, Advice.FILL_GAPS, missing, (history.end - history.start).days, _SOME),
    ]
    found = [
        Action(
            Subject(Kind.RECORDS, topic=code.name.lower()),
            code(share=count / among, count=count, days=count, vehicles=among),
            advice(),
        )
        for code, advice, count, among, least in faults
        if count >= max(_FEWEST, least * among)
    ]
    return sorted(found, key=lambda each: -each.finding.values["share"])
