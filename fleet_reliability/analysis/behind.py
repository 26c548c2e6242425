"""The cards behind a figure, each with its part of that figure."""

from dataclasses import dataclass, fields, replace
from enum import StrEnum
from typing import Any, Self
from urllib.parse import parse_qsl, urlencode

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import spells
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.work import NO_WORKSHOP
from fleet_reliability.analysis.costs.ledger import ledger
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality import answer as repair_quality
from fleet_reliability.analysis.repair_quality.options import USUAL_WINDOW, Options
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import to_moments

_COLUMNS = ("system", "part", "vehicle", "environment", "workshop", "mechanic", "kind", "cause")
_UNNAMED = {"system": NO_SYSTEM, "workshop": NO_WORKSHOP}
_LENGTHS = {"month": 7, "since": 10, "until": 10}
_NO_FIGURE = "This link names no figure. Click the chart again."


class Measure(StrEnum):
    COST = "cost"
    FAILURES = "failures"
    RATED_FAILURES = "rated_failures"  # those with running behind them, which count in an MTBF
    REPAIR_COST = "repair_cost"
    REPAIR_DOWNTIME = "repair_downtime"
    DOWNTIME = "downtime"
    LABOUR = "labour"  # on the closed visits that have a downtime to set against it
    REPEATS = "repeats"
    PRIMARY = "primary"  # the failures that are no repeats
    CAME_BACK = "came_back"  # the repairs that a repeat followed


@dataclass(frozen=True)
class Behind:
    """What a bar, cell or row stands for. Without a measure: a record, a system or a period."""

    measure: str | None = None
    system: str | None = None
    part: str | None = None
    vehicle: str | None = None
    model: str | None = None
    vehicle_class: str | None = None
    year: str | None = None  # of entering service
    environment: str | None = None
    workshop: str | None = None
    mechanic: str | None = None
    kind: str | None = None
    cause: str | None = None
    month: str | None = None  # as 2024-05
    since: str | None = None  # as 2024-05-01
    until: str | None = None  # the last day
    stage: str | None = None
    window: str | None = None  # of a repeat, in days
    inflation: str | None = None
    card: str | None = None
    order: str | None = None

    @classmethod
    def of(cls, measure: Measure | None = None, **where: Any) -> Self:
        """`where` takes the columns of results' tables, so `class`, and a month as a date."""
        where["vehicle_class"] = where.pop("class", None)
        if where.get("system") == WHOLE_VEHICLE:
            del where["system"]
        given = {name: str(value) for name, value in where.items() if value is not None}
        return cls(measure, **{name: text[: _LENGTHS.get(name)] for name, text in given.items()})

    @classmethod
    def at(cls, address: str) -> Self:
        known = {each.name for each in fields(cls)}
        return cls(**{name: value for name, value in parse_qsl(address) if name in known})

    @property
    def is_record(self) -> bool:
        return not self.measure and bool(self.card or self.order or self.vehicle)

    @property
    def period(self) -> tuple[np.datetime64, np.datetime64] | None:
        """Its first moment, and the first after it."""
        ends = (self.month, self.month) if self.month else (self.since, self.until)
        if not any(ends):
            return None
        try:
            first, last = (np.datetime64(str(each), "M" if self.month else "D") for each in ends)
        except ValueError:
            raise FleetError(_NO_FIGURE) from None
        return first.astype("datetime64[s]"), (last + 1).astype("datetime64[s]")

    @property
    def address(self) -> str:
        return urlencode({name: value for name, value in vars(self).items() if value})


def cards(history: History, wanted: Behind) -> pd.DataFrame:
    """Card `id`, `opened_at` and `amount`, newest first. The amounts add up to the figure."""
    if wanted.measure not in list(Measure):
        raise FleetError(_NO_FIGURE)
    measure = Measure(wanted.measure)
    if measure == Measure.COST:
        rows = _spend(history, _number(wanted.inflation, 0, 1))
    elif measure == Measure.DOWNTIME:
        rows = _downtime(history, wanted)
        wanted = replace(wanted, month=None)  # a visit may have begun in the month before
    elif measure == Measure.LABOUR:
        rows = _labour(history)
    elif measure in (Measure.REPEATS, Measure.PRIMARY, Measure.CAME_BACK):
        rows = _repeats(history, measure, wanted)
    else:
        rows = _repairs(history, measure)
    rows = rows[_chosen(history, rows, wanted)]
    if measure in (Measure.FAILURES, Measure.RATED_FAILURES):  # a visit's cards are one failure
        rows = rows.assign(amount=(~rows["visit"].duplicated()).astype(float))
    return rows[["id", "opened_at", "amount"]].sort_values(
        ["opened_at", "id"], ascending=[False, True], ignore_index=True
    )


def _number(text: str | None, least: float, most: float) -> float | None:
    if text is None:
        return None
    value = float(pd.to_numeric(text, errors="coerce"))
    if not least <= value <= most:
        raise FleetError(_NO_FIGURE)
    return value


def _chosen(history: History, rows: pd.DataFrame, wanted: Behind) -> np.ndarray:
    chosen = np.ones(len(rows), dtype=bool)
    for name in _COLUMNS:
        if (value := getattr(wanted, name)) and name in rows:
            unnamed = rows[name].isna() & (value == _UNNAMED.get(name))
            chosen &= ((rows[name] == value) | unnamed).to_numpy()
    vehicles = history.vehicles
    for value, labels in (
        (wanted.model, vehicles["model"]),
        (wanted.vehicle_class, vehicles["class"]),
        (wanted.year, vehicles["in_service_on"].dt.strftime("%Y")),
    ):
        if value:
            chosen &= (labels == value).to_numpy()[rows["vehicle"].cat.codes]
    if period := wanted.period:
        chosen &= rows["opened_at"].between(*period, inclusive="left").to_numpy()
    return chosen


def _spend(history: History, inflation: float | None) -> pd.DataFrame:
    rows = ledger(history, inflation=inflation)
    named = ("vehicle", "environment", "workshop", "system", "kind")
    return pd.DataFrame(
        {name: history.coded.names(name, rows[name]) for name in named}
        | {"id": rows["id"], "opened_at": to_moments(rows["time"]), "amount": rows["cost"]}
    )


def _repairs(history: History, measure: Measure) -> pd.DataFrame:
    rows = history.cards
    kept = (rows["kind"] == "corrective") & (rows["counted"] | (measure != Measure.RATED_FAILURES))
    amount = rows["cost" if measure == Measure.REPAIR_COST else "downtime_hours"]
    return rows.assign(amount=amount)[kept]


def _labour(history: History) -> pd.DataFrame:
    rows, visits = history.cards, history.visits
    compared = visits.index[~visits["is_open"] & (visits["downtime_hours"] > 0)]
    return rows.assign(amount=rows["labour_hours"])[
        rows["visit"].isin(compared) & (rows["labour_hours"] > 0)
    ]


def _downtime(history: History, wanted: Behind) -> pd.DataFrame:
    """Each visit's hours inside the selection, shared out among its cards."""
    pieces, coded = history.downtime, history.coded
    hours = pieces["hours"].to_numpy()
    if wanted.stage:
        if wanted.stage not in spells.STAGES:
            raise FleetError(_NO_FIGURE)
        hours = spells.stage_hours(history)[1][spells.STAGES.index(spells.Stage(wanted.stage))]
    elif period := wanted.period:
        began, ended = (np.clip(pieces[end].to_numpy(), *period) for end in ("start", "end"))
        hours = (ended - began) / np.timedelta64(1, "h")
    # By the piece and not by the card: a visit can pass through two workshops.
    there = _chosen(history, pieces, Behind(workshop=wanted.workshop))
    by_visit = np.bincount(pieces["visit"], hours * there, len(coded.visits))
    amount = by_visit[coded.cards.visit] * coded.downtime_shares
    rows = np.flatnonzero(amount > 0)
    order = coded.cards.order[rows]
    return pd.DataFrame(
        {
            "id": coded.cards.id[rows],
            "opened_at": to_moments(coded.orders.opened[order]),
            "vehicle": coded.names("vehicle", coded.orders.vehicle[order]),
            "system": coded.names("system", coded.cards.system[rows]),
            "amount": amount[rows],
        }
    )


def _repeats(history: History, measure: Measure, wanted: Behind) -> pd.DataFrame:
    window = _number(wanted.window, 0, np.inf) or USUAL_WINDOW
    options = Options(system=wanted.system, window=window)
    repairs = repair_quality.analyse(history, options).judgement.selected
    came_back = repairs.charged & repairs.outcomes.judged
    repeat = repairs.rows["secondary"]
    rows = repairs.rows[{Measure.REPEATS: repeat, Measure.PRIMARY: ~repeat}.get(measure, came_back)]
    return rows.assign(id=rows["card_id"], amount=1.0)
