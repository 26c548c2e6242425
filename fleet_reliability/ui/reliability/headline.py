"""The manager's answer about one set of lives."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability.curves import Curve
from fleet_reliability.analysis.reliability.results import Reliability
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.charts import reliability_curves
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.text import formats
from fleet_reliability.ui import show


def answer(item: Reliability, study: Study) -> None:
    """The reading, what casts doubt on it, the figures, and the two main curves."""
    show.summary(item, key="item")
    for warning in study.warnings:
        show.warning(warning)
    rate = item.systems.iloc[0]
    if rate["exposure"] > 0:
        show.figures([*_rate_figures(study, rate), *_life_figures(study)], key="-life")
    if study.chosen:
        curves(study, "reliability", "hazard")


def curves(study: Study, *names: Curve) -> None:
    show.side_by_side([reliability_curves.curve(study, name) for name in names])


def _rate_figures(study: Study, rate: pd.Series) -> list[show.Figure]:
    failures, unit = rate["failures"], formats.unit_word(study.context.unit)
    uncounted = rate.get("failures_recorded", failures) - failures
    if failures:
        value = formats.number(rate["mtbf"])
        note = _interval(Estimate(rate["mtbf"], rate["mtbf_low"], rate["mtbf_high"]))
    else:
        value, note = f"over {formats.about(rate['mtbf_low'], 2)}", "A lower limit only"
    return [
        show.Figure(
            "Failures",
            formats.integer(failures),
            note=f"in {formats.number(rate['exposure'])} {unit}".strip()
            + f", and {formats.integer(uncounted)} outside the rate" * bool(uncounted),
        ),
        show.Figure(
            "MTBF",
            f"{value} {unit}".strip(),
            "Mean between failures: all the running so far, divided by the failures.",
            note=note,
        ),
    ]


def _life_figures(study: Study) -> list[show.Figure]:
    weibull, unit = study.fits.get("weibull"), formats.unit_word(study.context.unit)
    if weibull is None:
        return []
    shape, scale = weibull.parameter_estimates().values()
    within = study.pattern.within
    return [
        show.Figure(
            "Weibull shape",
            formats.number(shape.value, 4),
            "Below 1 is early failures, near 1 random failures, above 1 wear-out."
            + (" 'On one vehicle' allows for vehicles that differ." if within else ""),
            note=_interval(shape)
            + (f". On one vehicle: {formats.number(within.value)}" if within else ""),
        ),
        show.Figure(
            "Weibull scale",
            f"{formats.number(scale.value, 4)} {unit}".strip(),
            "The age by which 63% have failed.",
            note=_interval(scale),
        ),
    ]


def _interval(estimate: Estimate) -> str:
    if not np.isfinite(estimate.low):
        return "Not determined"
    if not np.isfinite(estimate.high):
        return f"95%: {formats.number(estimate.low)} or more"
    return f"95%: {formats.number(estimate.low)} to {formats.number(estimate.high)}"
