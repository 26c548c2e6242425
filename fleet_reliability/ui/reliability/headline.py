"""The manager's answer about one set of lives."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.reliability.curves import Curve
from fleet_reliability.analysis.reliability.messages import Finding
from fleet_reliability.analysis.reliability.results import Reliability
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.charts import reliability_curves
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.text import formats
from fleet_reliability.text.tables import Context
from fleet_reliability.ui import filters, navigation, show

DOUBTS = (
    Shared.ANY_OF_SEVERAL,
    Finding.OF_EACH_POSITION,
    Finding.UNCODED,
    Finding.STILL_YOUNG,
    Finding.FITTED_ONLY,
    Finding.INFERRED,
    Finding.NAME_THE_SYSTEM,
    Shared.FEW_NAMED,
)


def answer(item: Reliability, study: Study) -> None:
    """The reading, what casts doubt on it, the figures, and the two main curves."""
    show.summary(item, key="item")
    for warning in study.warnings:
        show.warning(warning)
    rate = item.systems.iloc[0]
    if rate["exposure"] > 0:
        show.figures([*rate_figures(study.context, rate), *weibull_figures(study)], key="-life")
    if study.chosen:
        curves(study, "reliability", "hazard")


def figures(item: Reliability, study: Study) -> None:
    rate = item.systems.iloc[0]
    if not rate["exposure"] > 0:
        return
    row = rate_figures(study.context, rate)
    for code, label in (
        (Finding.B10, "One in ten fails within"),
        (Finding.MEDIAN, "Half fail within"),
    ):
        for said in (each.values for each in item.findings if each.code is code):
            age = formats.amount(said["age"].value, said["age"].unit, 2 if said["interval"] else 3)
            row.append(
                show.Figure(label, age, note=str(said["interval"] or "Of a repair, or of new"))
            )
    show.figures(row, key="-life")


def life(item: Reliability, study: Study, system: str, introduced: bool) -> None:
    """How long one system lasts. Unless the page opened with it, that is said first."""
    if not introduced:
        show.summary(item, key="item")
    if study.trend_warning:
        show.warning(study.trend_warning)
        navigation.link("recurrence", "See the trend", **filters.of_system(system))
    if study.chosen:
        curves(study, "reliability", "hazard")
    else:
        show.caption(Finding.TOO_FEW())
    for warning in study.warnings:
        if warning != study.trend_warning:
            show.caption(warning)


def curves(study: Study, *names: Curve) -> None:
    show.side_by_side([reliability_curves.curve(study, name) for name in names])


def rate_figures(context: Context, rate: pd.Series) -> list[show.Figure]:
    failures, unit = rate["failures"], formats.unit_word(context.unit)
    uncounted = rate.get("failures_recorded", failures) - failures
    if failures:
        value = formats.about(rate["mtbf"])
        note = _interval(Estimate(rate["mtbf"], rate["mtbf_low"], rate["mtbf_high"]), context)
    else:
        value, note = f"over {formats.about(rate['mtbf_low'], 2)}", "A lower limit only"
    return [
        show.Figure(
            "Failures",
            formats.integer(failures),
            note=f"in {formats.about(rate['exposure'])} {unit}".strip()
            + f", and {formats.integer(uncounted)} outside the rate" * bool(uncounted),
        ),
        show.Figure(
            "MTBF",
            f"{value} {unit}".strip(),
            "Mean between failures: all the running so far, divided by the failures.",
            note=note,
        ),
    ]


def weibull_figures(study: Study) -> list[show.Figure]:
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
            note=_interval(shape, study.context)
            + (f". On one vehicle: {formats.number(within.value)}" if within else ""),
        ),
        show.Figure(
            "Weibull scale",
            f"{formats.number(scale.value, 4)} {unit}".strip(),
            "The age by which 63% have failed.",
            note=_interval(scale, study.context),
        ),
    ]


def _interval(estimate: Estimate, context: Context) -> str:
    if not np.isfinite(estimate.low):
        return "Not determined"
    if not np.isfinite(estimate.high):
        return f"{context.level}: {formats.about(estimate.low)} or more"
    return f"{context.level}: {formats.about(estimate.low)} to {formats.about(estimate.high)}"
