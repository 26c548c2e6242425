"""The vehicles side by side, and one vehicle's own story."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History, Scope
from fleet_reliability.analysis.result import Result, table
from fleet_reliability.records import exporting
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.encoding import to_moments
from fleet_reliability.text.messages import Message, Template
from fleet_reliability.text.tables import Context

_CARDS_SHOWN = 2_000
_CARD_COLUMNS = [
    *("opened_at", "odometer", "system", "part", "kind"),
    *("description", "labour_hours", "cost", "status"),
]


class Finding(Template):
    NO_CARDS = "{vehicle} has no repair cards yet."
    ONE_VISIT = "{vehicle} has had 1 workshop visit, {failed:?for|not for} a failure."
    VISITS = "{vehicle} has had {visits} workshop visits, {failed} of them for a failure."
    MOST_REPAIRED = "Most often repaired: {systems:list2} ({cards} {systems:cards|cards each})."


@dataclass(frozen=True, eq=False, kw_only=True)
class Story(Result):
    cards: pd.DataFrame = table()
    odometer: pd.DataFrame = table()


def roster(history: History) -> pd.DataFrame:
    """By vehicle id: its state, last believable odometer, failures and last record."""
    vehicles, points, visits = history.vehicles, history.coded.odometers, history.coded.visits
    believed = pd.Series(points.odometer[~points.outlier]).groupby(points.vehicle[~points.outlier])
    in_workshop = vehicles.index.isin(
        history.open_orders.query("not left_open")["vehicle"].cat.codes
    )
    return pd.DataFrame(
        {
            "state": np.select(
                [~np.isnan(history.coded.vehicles.retired), in_workshop, vehicles["silent"]],
                ["retired", "in the workshop", "silent"],
                "running",
            ),
            "odometer": believed.last().reindex(vehicles.index),
            "unit": vehicles["unit"],
            "failures": np.bincount(visits.vehicle[visits.failure], minlength=len(vehicles)),
            "last_record": vehicles["last_record"].dt.floor("D"),
        }
    ).set_axis(vehicles["id"])


def story(history: History, vehicle_id: int) -> Story:
    """All of a vehicle's cards and odometer values, in its own unit."""
    row = int(np.flatnonzero(history.vehicles["id"] == vehicle_id)[0])
    vehicle, points, visits = (
        history.vehicles.iloc[row],
        history.coded.odometers,
        history.coded.visits,
    )
    cards = exporting.cards(
        history.db, schema.work_orders.c.vehicle_id == int(vehicle_id), newest=_CARDS_SHOWN
    )
    cards = cards[~cards["voided"] & (cards["status"] != "cancelled")]
    cost = cards["cost"].fillna(cards[["labour_cost", "parts_cost"]].sum(axis=1, min_count=1))
    own = np.flatnonzero(points.vehicle == row)
    odometer = {
        "date": to_moments(points.time[own]),
        "odometer": points.odometer[own],
        "lifetime": points.lifetime[own],
        "implausible": points.outlier[own],
        "meter_change": ~np.isnan(points.old_odometer[own]),
    }
    context = Context(unit=vehicle["unit"], currency=history.settings.currency)
    return Story(
        title=vehicle["vehicle"],
        context=context.narrowed(history.settings.synthetic and Scope.SYNTHETIC()),
        findings=_findings(vehicle["vehicle"], visits.failure[visits.vehicle == row], cards),
        cards=cards.assign(cost=cost)[_CARD_COLUMNS],
        odometer=pd.DataFrame(odometer),
    )


def _findings(vehicle: str, failed: np.ndarray, cards: pd.DataFrame) -> list[Message]:
    """The vehicle in a few sentences. `failed` has a flag for each of its visits."""
    found = [Finding.NO_CARDS(vehicle=vehicle)]
    if len(failed) == 1:
        found = [Finding.ONE_VISIT(vehicle=vehicle, failed=failed[0])]
    elif len(failed):
        found = [Finding.VISITS(vehicle=vehicle, visits=len(failed), failed=failed.sum())]
    repairs = cards.loc[cards["kind"] == "corrective", "system"].value_counts()
    if len(repairs) and (most := repairs.iloc[0]) > 1:
        found.append(Finding.MOST_REPAIRED(systems=repairs.index[repairs == most], cards=most))
    return found
