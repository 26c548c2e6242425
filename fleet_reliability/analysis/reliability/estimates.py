"""A study's fits as tables: the families compared, the figures of life, the Weibull forms."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.life.paper import AlphaBeta, PaperLine, Positions, least_squares

_FIT_COLUMNS = (
    *("system", "family", "parameters", "mean", "mean_low", "mean_high", "log_likelihood"),
    *("aicc", "aicc_gap", "preferred", "trend"),
)
_PAPER_METHODS: dict[Positions, str] = {
    "median_rank": "Least squares, median ranks",
    "share_failed": "Least squares, i/N as in the idler study",
}


def interval_columns(name: str, estimate: Estimate) -> dict[str, float]:
    return dict(zip((name, f"{name}_low", f"{name}_high"), astuple(estimate), strict=True))


def possible(life: Estimate) -> Estimate:
    """The normal reaches below zero, where no life does."""
    if not life.value > 0:
        return UNKNOWN
    return Estimate(life.value, max(life.low, 0.0), life.high)


def fit_rows(study: Study) -> list[dict[str, Any]]:
    fits = study.fits.fits
    return [
        {"system": study.name, "family": each.family, "parameters": each.parameters}
        | interval_columns("mean", possible(each.mean()))
        | {
            "log_likelihood": each.log_likelihood,
            "aicc": each.aicc,
            "aicc_gap": each.aicc - min(other.aicc for other in fits),
            "preferred": each is fits[0],
            "trend": study.trend_warning is not None,
        }
        for each in fits
    ]


def fits_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=_FIT_COLUMNS)


def fit_labels(study: Study) -> dict[str, str]:
    return interval_labels("mean") | {
        "mean": study.measured("Mean life"),
        "log_likelihood": "Log-likelihood",
        "aicc": "AICc",
        "aicc_gap": "Above the least",
        "trend": "Doubtful: trend",
    }


def families(study: Study) -> Result:
    parameters = [
        (each.family, name, *astuple(estimate))
        for each in study.fits.fits
        for name, estimate in each.parameter_estimates().items()
    ]
    return study.view(
        "The lower the AICc, the better a family describes the lives. Within 2 units the data do "
        "not choose, and the family with fewer parameters is preferred.",
        {
            "fits": fits_table(fit_rows(study)),
            "parameters": pd.DataFrame(
                parameters, columns=["family", "parameter", "value", "low", "high"]
            ),
        },
        fit_labels(study),
    )


def figures(study: Study, percents: Sequence[float] = (), ages: Sequence[float] = ()) -> Result:
    """`percents` asks for γ-percent lives: the ages that so many in a hundred reach."""
    require_sensible(percents, ages)
    fitted, longest = study.fit, study.data.longest
    tail_unseen = study.tail_unseen
    rows = [
        (study.measured("Mean life"), *astuple(possible(fitted.mean())), np.nan, tail_unseen),
        (study.measured("Standard deviation"), *astuple(fitted.sd()), np.nan, tail_unseen),
        ("Coefficient of variation", *astuple(fitted.cv()), np.nan, tail_unseen),
    ]
    for percent in sorted({90.0, 50.0, *percents}, reverse=True):
        life = possible(fitted.quantile(1 - percent / 100))
        name = study.measured(f"B{100 - percent:.6g}, the {percent:g}-percent life")
        rows.append(
            (name, *astuple(life), study.observed_life(1 - percent / 100), life.value > longest)
        )
    columns = ["figure", "value", "low", "high", "observed", "extrapolated"]
    table = pd.DataFrame(rows, columns=columns)
    table.insert(0, "family", fitted.family)
    return study.view(
        f"These figures come from the {fitted.in_a_sentence} fit, and their intervals take that "
        "family as right. 'Observed' is read from the Kaplan–Meier curve. An extrapolated figure "
        "depends on ages that no life has reached.",
        {"figures": table, "at_ages": _at_ages(study, np.array(ages or _round_ages(study)))},
        {
            "reliability": "Working, R (%)",
            "unreliability": "Failed, Q (%)",
            **interval_labels("reliability", percent=True),
            "observed_reliability": "Observed R (%)",
            "density": study.rate("Density f"),
            "hazard": study.rate("Hazard λ"),
        }
        | interval_labels("hazard"),
    )


def require_sensible(percents: Sequence[float], ages: Sequence[float]) -> None:
    for percent in percents:
        if not 0 < percent < 100:
            raise FleetError(f"A γ-percent life needs a percentage between 0 and 100: {percent:g}.")
    for age in ages:
        if not 0 < age < np.inf:
            raise FleetError(f"An age must be above zero: {age:g}.")


def _round_ages(study: Study) -> list[float]:
    end = min(study.data.longest, float(study.fit.distribution.quantile(0.99)))
    end = end if end > 0 else study.data.longest
    power = 10 ** np.floor(np.log10(end / 10))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= end / 10)
    return [step * number for number in range(1, int(end / step) + 2)]


def _at_ages(study: Study, ages: np.ndarray) -> pd.DataFrame:
    working, hazard = study.fit.reliability(ages), study.fit.hazard(ages)
    observed = study.steps.at(ages).value * study.reached_start
    return pd.DataFrame(
        {
            "age": ages,
            "reliability": working.value,
            "reliability_low": working.low,
            "reliability_high": working.high,
            "observed_reliability": np.where(ages >= study.steps.start, observed, np.nan),
            "unreliability": study.fit.distribution.unreliability(ages),
            "density": study.fit.distribution.density(ages),
            "hazard": hazard.value,
            "hazard_low": hazard.low,
            "hazard_high": hazard.high,
            "extrapolated": ages > study.data.longest,
        }
    )


def paper_line(study: Study, positions: Positions = "median_rank") -> PaperLine | None:
    try:
        return least_squares(study.data, positions)
    except FleetError:
        return None


def weibull_forms(study: Study) -> Result:
    """Maximum likelihood beside least squares, each also as the idler study's α and β."""
    weibull = study.fits.get("weibull")
    if weibull is None:
        return study.view("These lives have no Weibull fit.", {})
    found = weibull.parameter_estimates()
    estimates = [("Maximum likelihood", found["shape"], found["scale"].value, np.nan)]
    for positions, method in _PAPER_METHODS.items():
        if line := paper_line(study, positions):
            estimates.append((method, line.shape, line.scale, line.r_squared))
    step = 1000.0 if found["scale"].value >= 1000 else 1.0
    rows = []
    for method, shape, scale, r_squared in estimates:
        form = AlphaBeta.of(shape.value, scale, step)
        model = AlphaBeta(shape.value, 1.0).distribution
        rows.append(
            {"method": method}
            | interval_columns("shape", shape)
            | {"scale": scale, "beta": form.beta, "hazard_coefficient": form.hazard_coefficient}
            | {"beta_unit": step, "mean": scale * model.mean(), "cv": model.cv()}
            | {"r_squared": r_squared}
        )
    counted = f"counted in steps of {study.amount(step, 1)}" if step > 1 else "the age as it stands"
    missing = " A line needs failures at three ages, and lives seen from new." * (len(rows) == 1)
    return study.view(
        "The idler study writes the Weibull as R(t) = exp(−t^α/β), with hazard (α/β)·t^(α−1); α is "
        f"the shape, and here t is {counted}. Its least-squares "
        "confidence lines treat the plotted points as independent and are far too narrow: rely on "
        f"maximum likelihood.{missing}",
        {"weibull": pd.DataFrame(rows)},
        interval_labels("shape")
        | {"shape": "Shape α", "scale": study.measured("Scale"), "beta": "β"}
        | {"hazard_coefficient": "α/β", "beta_unit": "Step of t", "r_squared": "R²"},
    )
