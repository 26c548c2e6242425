"""Vehicles that fail more than their model, age and environment explain."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.covariates import covariates
from fleet_reliability.analysis.history import NO_MODEL, History
from fleet_reliability.analysis.recurrence.view import failure_words, view
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.comparison.regression import clustering, fit_rates
from fleet_reliability.stats.shrinkage import shrink_ratios

_FEWEST_VEHICLES, _FEWEST_FAILURES = 3, 10
_WORTH_SAYING = 1.2
_NAMED, _FEWEST_ROWS, _MOST_ROWS = 5, 20, 1_000
_LABELS = {"ratio": "Times expected", "problem": "Problem vehicle", "active": "In service"}


def problem_vehicles(history: History, system: str) -> Result:
    """The problem vehicles, and after them the next worst."""
    running = int((history.vehicles["exposure"] > 0).sum())
    if running < _FEWEST_VEHICLES or len(ages.failures_of(history, system)) < _FEWEST_FAILURES:
        why = (
            f"Finding problem vehicles takes at least {_FEWEST_VEHICLES} vehicles with recorded "
            f"running, and {_FEWEST_FAILURES} {failure_words(system)}."
        )
        return view(history, system, why)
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
    table = table.sort_values(["problem", "low"], ascending=False, ignore_index=True)
    problems = table[table["problem"]]
    rows = min(max(len(problems), _FEWEST_ROWS), _MOST_ROWS)
    notes = [
        "'Times expected' is pulled towards 1 where a vehicle has few failures. A problem vehicle "
        f"is at least {_WORTH_SAYING} times expected at its lower limit, and beyond what luck "
        f"gives the worst of {running:,} vehicles. A vehicle alone of its model or in its "
        "environment has only itself to be compared with, and is never listed as one."
    ]
    if rows < len(table):
        notes.append(f"The table has the worst {rows:,} of {len(table):,} vehicles.")
    summary = _summary(history, system, problems, found.names)
    return view(history, system, summary, {"problem_vehicles": table.head(rows)}, notes, _LABELS)


def _summary(history: History, system: str, problems: pd.DataFrame, allowed_for: list[str]) -> str:
    what = failure_words(system)
    cause = wording.listing(allowed_for) or "running"
    explain = f"{cause} explain{'s' * (len(allowed_for) < 2)}"
    if problems.empty:
        return f"No vehicle has clearly more {what} than its {explain}."
    has, its = ("has", "its") if len(problems) == 1 else ("have", "their")
    sentences = [
        f"{wording.count(len(problems), 'vehicle')} {has} more {what} than {its} {explain}."
    ]
    active = problems[problems["active"]]
    worst = [f"{row.vehicle} ({row.ratio:.1f} times)" for row in active.head(_NAMED).itertuples()]
    if worst:
        opening = "Look at" if len(problems) == len(worst) else "Of those in service, look first at"
        sentences.append(f"{opening} {wording.listing(worst)}.")
    else:
        sentences.append("None is still in service.")
    if (history.vehicles["model"] == NO_MODEL).all():
        sentences.append("No models are recorded, so all kinds of vehicle are taken as alike.")
    return " ".join(sentences)
