"""The manager's answer about one set of lives."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.reliability.curves import Curve
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import reliability_curves
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.ui import show


def answer(item: Result) -> None:
    """The reading, what casts doubt on it, the figures, and the two main curves."""
    study: Study = item.details["study"]
    show.summary(item, key="item")
    for warning in study.warnings:
        show.warning(warning)
    rate = item.tables["systems"].iloc[0]
    if rate["exposure"] > 0:
        show.figures([*_rate_figures(study, rate), *_life_figures(study)], key="-life")
    if study.chosen:
        curves(study, "reliability", "hazard")


def curves(study: Study, *names: Curve) -> None:
    show.side_by_side([reliability_curves.curve(study, name) for name in names])


def _rate_figures(study: Study, rate: Mapping[str, Any]) -> list[show.Figure]:
    failures, unit = rate["failures"], wording.unit_word(study.unit)
    uncounted = rate.get("failures_recorded", failures) - failures
    if failures:
        value = wording.number(rate["mtbf"])
        note = _interval(Estimate(rate["mtbf"], rate["mtbf_low"], rate["mtbf_high"]))
    else:
        value, note = f"over {wording.about(rate['mtbf_low'], 2)}", "A lower limit only"
    return [
        show.Figure(
            "Failures",
            f"{failures:,}",
            note=f"in {wording.number(rate['exposure'])} {unit}".strip()
            + f", and {uncounted:,} outside the rate" * bool(uncounted),
        ),
        show.Figure(
            "MTBF",
            f"{value} {unit}".strip(),
            "Mean between failures: all the running so far, divided by the failures.",
            note=note,
        ),
    ]


def _life_figures(study: Study) -> list[show.Figure]:
    weibull, unit = study.fits.get("weibull"), wording.unit_word(study.unit)
    if weibull is None:
        return []
    shape, scale = weibull.parameter_estimates().values()
    within = study.pattern.within
    return [
        show.Figure(
            "Weibull shape",
            wording.number(shape.value, 4),
            "Below 1 is early failures, near 1 random failures, above 1 wear-out."
            + (" 'On one vehicle' allows for vehicles that differ." if within else ""),
            note=_interval(shape)
            + (f". On one vehicle: {wording.number(within.value)}" if within else ""),
        ),
        show.Figure(
            "Weibull scale",
            f"{wording.number(scale.value, 4)} {unit}".strip(),
            "The age by which 63% have failed.",
            note=_interval(scale),
        ),
    ]


def _interval(estimate: Estimate) -> str:
    if not np.isfinite(estimate.low):
        return "Not determined"
    if not np.isfinite(estimate.high):
        return f"95%: {wording.number(estimate.low)} or more"
    return f"95%: {wording.number(estimate.low)} to {wording.number(estimate.high)}"
