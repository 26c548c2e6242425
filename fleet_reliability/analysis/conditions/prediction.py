"""Mean lives to expect in an environment that has no history yet."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fleet_reliability._frames import row_at
from fleet_reliability.analysis.conditions.messages import Finding, Note, Phrase
from fleet_reliability.analysis.conditions.results import Lives, Verdict
from fleet_reliability.stats.conditions.regression import Prediction, Regression
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message, paragraph

NEW = "New environment"
_COLUMNS = ["environment", "system", "life", "low", "high", "verdict", "extrapolated", "warning"]


def unused_environments(lives: Lives) -> dict[str, dict[str, float]]:
    """The conditions of each environment where no vehicle has run."""
    grid = lives.known.grid.drop(list(lives.in_use), errors="ignore")
    return {name: dict(row_at(grid, name).dropna()) for name in grid.index}


def predict(
    lives: Lives, environments: Mapping[str, Mapping[str, float]], cap: float | None = None
) -> pd.DataFrame:
    """A row for each environment and each system that has a function."""
    rows = []
    for environment, given in environments.items():
        conditions = {lives.known.find(name): given[name] for name in given}
        for system, verdict in lives.regression[["system", "verdict"]].to_numpy():
            fit = lives.fits[system]
            if not fit.terms:
                continue
            row = {"environment": environment, "system": system, "verdict": verdict}
            if missing := [name for name in fit.variables if name not in conditions]:
                rows.append(row | {"warning": str(Note.NEEDS_VARIABLES(variables=missing))})
                continue
            found = fit.predict(conditions)
            life, low, high = np.minimum([found.life, found.low, found.high], cap or np.inf)
            row |= {"life": life, "low": low, "high": high, "extrapolated": bool(found.outside)}
            rows.append(row | {"warning": paragraph(_warnings(fit, found, verdict))})
    return pd.DataFrame(rows, columns=_COLUMNS)


def finding(row: pd.Series, unit: str) -> Message:
    if pd.isna(row["life"]):
        return Finding.NO_PREDICTION(system=row["system"])
    return Finding.PREDICTION(
        system=row["system"], life=Amount(row["life"], unit), low=row["low"], high=row["high"]
    )


def _warnings(fit: Regression, found: Prediction, verdict: Verdict) -> list[Message]:
    warnings = []
    if found.outside:
        warnings.append(
            Note.OUTSIDE_RANGE(variables=[_with_range(fit, name) for name in found.outside])
        )
    if np.isnan(found.life):
        warnings.append(Note.NO_POSITIVE_LIFE())
    if verdict != Verdict.FINDING:
        warnings.append(Note.ONLY_A_LEAD())
    if fit.leave_one_out_error >= fit.baseline_error:
        warnings.append(Note.AVERAGE_IS_BETTER())
    return warnings


def _with_range(fit: Regression, name: str) -> Message | str:
    if name not in fit.conditions:
        return name
    seen = fit.conditions[name]
    return Phrase.OBSERVED_RANGE(variable=name, low=seen.min(), high=seen.max())
