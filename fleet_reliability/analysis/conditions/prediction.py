"""Mean lives to expect in an environment that has no history yet."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.conditions import verdicts
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.conditions.regression import Prediction, Regression

NEW = "New environment"
_COLUMNS = ["environment", "system", "life", "low", "high", "verdict", "extrapolated", "warning"]


def unused_environments(lives: Result) -> dict[str, dict[str, float]]:
    """The conditions of each environment where no vehicle has run."""
    search = lives.details["search"]
    grid = search.conditions.grid.drop(search.in_use, errors="ignore")
    return {str(name): row.dropna().to_dict() for name, row in grid.iterrows()}


def predict(
    lives: Result, environments: Mapping[str, Mapping[str, float]], cap: float | None = None
) -> pd.DataFrame:
    """A row for each environment and each system that has a function."""
    rows = []
    for environment, given in environments.items():
        conditions = {lives.details["search"].conditions.find(name): given[name] for name in given}
        for system, verdict in lives.tables["regression"][["system", "verdict"]].to_numpy():
            fit = lives.details["fits"][system]
            if not fit.terms:
                continue
            row = {"environment": environment, "system": system, "verdict": verdict}
            if missing := [name for name in fit.variables if name not in conditions]:
                rows.append(row | {"warning": f"Needs {wording.listing(missing)}."})
                continue
            found = fit.predict(conditions)
            life, low, high = np.minimum([found.life, found.low, found.high], cap or np.inf)
            row |= {"life": life, "low": low, "high": high, "extrapolated": bool(found.outside)}
            rows.append(row | {"warning": " ".join(_warnings(fit, found, verdict))})
    return pd.DataFrame(rows, columns=_COLUMNS)


def sentence(row: pd.Series, unit: str) -> str:
    if pd.isna(row["life"]):
        return f"{row['system']}: no prediction."
    life, low, high = (wording.about(row[name], 2) for name in ("life", "low", "high"))
    unit = wording.unit_word(unit)
    return f"{row['system']}: about {life} {unit} between failures ({low} to {high})."


def _warnings(fit: Regression, found: Prediction, verdict: str) -> list[str]:
    warnings = []
    if found.outside:
        named = [_with_range(fit, name) for name in found.outside]
        warnings.append(f"Outside the observed range of {wording.listing(named)}.")
    if np.isnan(found.life):
        warnings.append("The function gives no positive life here.")
    if verdict != verdicts.FINDING:
        warnings.append("It rests on a lead, not a finding.")
    if fit.leave_one_out_error >= fit.baseline_error:
        warnings.append("The plain average predicts left-out environments better.")
    return warnings


def _with_range(fit: Regression, name: str) -> str:
    if name not in fit.conditions:
        return name
    seen = fit.conditions[name]
    return f"{name} ({wording.number(seen.min())} to {wording.number(seen.max())})"
