"""Proposed replacement intervals, for the fleet and for each environment."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.grouping import By, Grouping
from fleet_reliability.analysis.forecast.messages import Note as ForecastNote
from fleet_reliability.analysis.forecast.replacement import judge
from fleet_reliability.analysis.forecast.results import EVERY, Advice
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.parts.messages import Finding, Note
from fleet_reliability.analysis.parts.results import Parts
from fleet_reliability.analysis.parts.weak import weak_parts
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.text.messages import Message

_MOST_ENVIRONMENTS, _MOST_ITEMS, _FEWEST_FAILURES = 12, 30, 20
_COLUMNS = [
    *("system", "part", "environment", "advice", "best_age", "best_age_low", "best_age_high"),
    *("saving", "saving_low", "saving_high", "failures", "shape", "planned_cost", "failure_cost"),
]


def intervals(history: History, system: str) -> Parts:
    """The systems that fail most; or one system and its parts."""
    grouping, hourly = Grouping.of(history, By.ENVIRONMENT), history.settings.downtime_cost or 0
    places = [grouping.names[code] for code in grouping.largest(_MOST_ENVIRONMENTS)]
    items = _items(history, system)

    def rows_of(place: str) -> list[dict[str, Any]]:
        there = history if place == EVERY else history.select(environment=place)
        return [judge(there, *item, hourly)[0] | {"environment": place} for item in items]

    found = history.each(rows_of, [EVERY, *(places if len(places) > 1 else ())])
    rows = [row for each in found for row in each]
    table = pd.DataFrame(rows, columns=_COLUMNS)
    table = table[table["failures"] >= _FEWEST_FAILURES]
    worth = table["saving"] * table["failures"] * table["failure_cost"]
    table = table.loc[worth.sort_values(ascending=False, kind="stable").index]
    return Parts(
        findings=[_finding(history, table)],
        notes=[Note.ON_INTERVALS(), ForecastNote.ON_COSTS()],
        intervals=table.reset_index(drop=True),
    )


def as_plan(row: Any, unit: str) -> ServicePlan:
    """A row of the table, with its age rounded to two digits."""
    age, item = float(f"{row['best_age']:.2g}"), _item(row)
    place = None if row["environment"] == EVERY else row["environment"]
    every: dict[str, Any] = {"every_distance": age, "distance_unit": unit}
    if unit == "days":
        every = {"every_days": max(round(age), 1)}
    return ServicePlan(f"Replace: {item}", **every, environment=place, system=row["system"])


def _item(row: Any) -> str:
    return str(row["system"] if pd.isna(row["part"]) else row["part"])


def _items(history: History, system: str) -> list[tuple[str, str | None]]:
    if system == WHOLE_VEHICLE:
        counts = pd.Series(
            {name: len(rows) for name, rows in history.remember(ages.counted_failures).items()}
        )
        names = counts[counts >= _FEWEST_FAILURES].drop(WHOLE_VEHICLE, errors="ignore")
        return [(str(name), None) for name in names.nlargest(_MOST_ITEMS).index]
    parts = history.remember(weak_parts, system).parts
    common = parts["part"][parts["failures"] >= _FEWEST_FAILURES].head(_MOST_ITEMS)
    return [(system, None), *((system, part) for part in common)]


def _finding(history: History, table: pd.DataFrame) -> Message:
    if count := int(np.sum(table["advice"] == Advice.REPLACE)):
        top = table.iloc[0]
        return Finding.INTERVALS(
            count=count,
            item=_item(top),
            environment=None if top["environment"] == EVERY else top["environment"],
            age=history.amount(top["best_age"]),
        )
    wearing = [_item(row) for _, row in table[table["advice"] == Advice.NEEDS_COSTS].iterrows()]
    return Finding.NEEDS_COSTS(items=dict.fromkeys(wearing)) if wearing else Finding.NO_INTERVALS()
