"""Vehicles that fail more than their model, age and environment explain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.covariates import covariates
from fleet_reliability.analysis.history import NO_MODEL, History
from fleet_reliability.analysis.recurrence.messages import Finding, Note, Phrase
from fleet_reliability.analysis.recurrence.results import ProblemVehicles
from fleet_reliability.analysis.result import named
from fleet_reliability.stats.comparison.regression import clustering, fit_rates
from fleet_reliability.stats.shrinkage import shrink_ratios
from fleet_reliability.text.messages import Message

_FEWEST_VEHICLES, _FEWEST_FAILURES = 3, 10
_WORTH_SAYING = 1.2
_NAMED, _FEWEST_ROWS, _MOST_ROWS = 5, 20, 1_000


@dataclass(frozen=True, eq=False)
class AgainstLike:
    vehicles: pd.DataFrame  # by code, those that ran
    burst: float  # how many failures count as one, as repeats come together
    allowed_for: list[str]


def against_like(history: History, system: str) -> AgainstLike | None:
    """Each vehicle's failures against those expected of it. None if there are too few."""
    running = ((history.vehicles["exposure"] > 0) & history.fitted(system)).sum()
    if running < _FEWEST_VEHICLES or len(ages.failures_of(history, system)) < _FEWEST_FAILURES:
        return None
    found = covariates(history, system, ["model", "environment"])
    pieces, size = found.pieces, len(history.vehicles)
    due = fit_rates(pieces, found.factors or [np.zeros_like(pieces.window)]).expected
    vehicle = ages.codes(history.spans["vehicle"])[pieces.window]
    observed, expected = (np.bincount(vehicle, each, size) for each in (pieces.failures, due))
    # A burst of repeats is one piece of bad luck, not several.
    burst = clustering(pieces, due)
    shrunk = shrink_ratios(observed / burst, expected / burst)
    table = history.vehicles[["vehicle", "model", "environment", "active", "exposure"]].assign(
        failures=observed.round().astype(int),
        expected=expected,
        ratio=shrunk.ratio,
        low=shrunk.low,
        high=shrunk.high,
        problem=shrunk.above & (shrunk.low >= _WORTH_SAYING),
    )
    table = table[expected > 0].astype(dict.fromkeys(("vehicle", "model", "environment"), "str"))
    return AgainstLike(table, burst, found.names)


def problem_vehicles(history: History, system: str) -> ProblemVehicles:
    """The problem vehicles, and after them the next worst."""
    found = history.remember(against_like, system)
    if found is None:
        why = Finding.TOO_FEW_VEHICLES(
            vehicles=_FEWEST_VEHICLES, failures=_FEWEST_FAILURES, system=named(system)
        )
        return ProblemVehicles(context=history.context, findings=[why])
    running = int(((history.vehicles["exposure"] > 0) & history.fitted(system)).sum())
    table = found.vehicles.sort_values(["problem", "low"], ascending=False, ignore_index=True)
    problems = table[table["problem"]]
    rows = min(max(len(problems), _FEWEST_ROWS), _MOST_ROWS)
    notes = [Note.ON_PROBLEM_VEHICLES(ratio=_WORTH_SAYING, vehicles=running)]
    if rows < len(table):
        notes.append(Note.WORST_VEHICLES_ONLY(listed=rows, vehicles=len(table)))
    return ProblemVehicles(
        context=history.context,
        findings=_findings(history, named(system), problems, found.allowed_for),
        notes=notes,
        problem_vehicles=table.head(rows),
    )


def _findings(
    history: History, system: str | None, problems: pd.DataFrame, allowed_for: list[str]
) -> list[Message]:
    causes: Sequence[object] = allowed_for or [Phrase.RUNNING()]
    if problems.empty:
        return [Finding.NO_PROBLEM_VEHICLE(system=system, causes=causes)]
    said = [Finding.PROBLEM_VEHICLES(count=len(problems), system=system, causes=causes)]
    active = problems[problems["active"]].head(_NAMED)
    worst = [
        Phrase.TIMES_EXPECTED(vehicle=row.vehicle, ratio=row.ratio) for row in each_row(active)
    ]
    code = Finding.LOOK_AT if len(problems) == len(worst) else Finding.LOOK_FIRST_AT
    said.append(code(vehicles=worst) if worst else Finding.NONE_IN_SERVICE())
    if (history.vehicles["model"] == NO_MODEL).all():
        said.append(Finding.NO_MODELS())
    return said
