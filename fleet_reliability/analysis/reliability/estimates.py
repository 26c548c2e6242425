"""A study's fits as tables: the families compared, the figures of life, the Weibull forms."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability.messages import Finding, Phrase
from fleet_reliability.analysis.reliability.results import Families, Figures, WeibullForms
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import UNKNOWN, Estimate, interval_columns
from fleet_reliability.stats.life.paper import AlphaBeta, PaperLine, Positions, least_squares

_FIT_COLUMNS = (
    *("system", "family", "parameters", "mean", "mean_low", "mean_high", "log_likelihood"),
    *("aicc", "aicc_gap", "preferred", "trend"),
)
_PAPER_METHODS: dict[Positions, str] = {
    "median_rank": "Least squares, median ranks",
    "share_failed": "Least squares, i/N as in the idler study",
}


def possible(life: Estimate) -> Estimate:
    """The estimate with its lower limit at least 0: a normal fit can reach below."""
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


def families(study: Study) -> Families:
    parameters = [
        (each.family, name, *astuple(estimate))
        for each in study.fits.fits
        for name, estimate in each.parameter_estimates().items()
    ]
    return Families(
        context=study.context,
        findings=[Finding.ON_FAMILIES()],
        fits=fits_table(fit_rows(study)),
        parameters=pd.DataFrame(
            parameters, columns=["family", "parameter", "value", "low", "high"]
        ),
    )


def figures(study: Study, percents: Sequence[float] = (), ages: Sequence[float] = ()) -> Figures:
    """Figures of life. `percents` asks for the ages that so many in a hundred reach."""
    fitted, context = study.fit, study.context
    moments = {"mean": possible(fitted.mean()), "sd": fitted.sd(), "cv": fitted.cv()}
    rows = [
        (context.heading(name), *astuple(each), np.nan, study.tail_unseen)
        for name, each in moments.items()
    ]
    for percent in sorted({90.0, 50.0, *percents}, reverse=True):
        life, observed = (
            possible(fitted.quantile(1 - percent / 100)),
            study.observed_life(1 - percent / 100),
        )
        name = Phrase.PERCENT_LIFE(failed=100 - percent, working=percent, unit=context.unit)
        rows.append((str(name), *astuple(life), observed, life.value > study.data.longest))
    table = pd.DataFrame(
        rows, columns=["figure", "value", "low", "high", "observed", "extrapolated"]
    )
    table.insert(0, "family", fitted.family)
    return Figures(
        context=context,
        findings=[Finding.ON_FIGURES(family=fitted.in_a_sentence)],
        figures=table,
        at_ages=_at_ages(study, np.array(ages or _round_ages(study))),
    )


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
        return least_squares(study.data, positions, study.context.confidence)
    except FleetError:
        return None


def weibull_forms(study: Study) -> WeibullForms:
    """Maximum likelihood beside least squares, each also as the idler study's α and β."""
    weibull = study.fits.get("weibull")
    if weibull is None:
        return WeibullForms(context=study.context, findings=[Finding.NO_WEIBULL()])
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
    said = [Finding.ON_WEIBULL_FORMS(step=study.amount(step) if step > 1 else None)]
    if len(rows) == 1:
        said.append(Finding.NO_LINE())
    return WeibullForms(context=study.context, findings=said, weibull=pd.DataFrame(rows))
