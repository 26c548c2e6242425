"""Designs or batches side by side: which lasts longer, and which scatters more."""

from collections.abc import Sequence
from dataclasses import astuple, replace

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.reliability.estimates import interval_columns
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.groups import GroupComparison, compare_groups
from fleet_reliability.stats.multiplicity import holm
from fleet_reliability.stats.rates import mtbf

_WIDEST_WORTH_SAYING = 50
_FITTED = [
    f"{name}{end}" for name in ("mean", "b10", "cv", "shape") for end in ("", "_low", "_high")
]


def compare(groups: Sequence[Study]) -> Result:
    found = compare_groups({study.name: study.data for study in groups})
    test, first = found.log_rank, groups[0]
    log_rank = {"chi_square": test.statistic, "degrees_of_freedom": test.degrees_of_freedom}
    pairs = _pairs(found)
    view = first.view(
        _summary(groups, found, pairs),
        {
            "groups": _groups(groups, found),
            "pairs": pairs,
            "log_rank": pd.DataFrame([log_rank | {"p_value": test.p_value}]),
        },
        interval_labels(
            "mean", "b10", "cv", "shape", "mtbf", "mean_ratio", "b10_ratio", "shape_ratio"
        )
        | {
            "mtbf": first.measured("MTBF"),
            "mean": first.measured("Mean life"),
            "b10": first.measured("B10"),
            "shape": "Weibull shape",
            "expected_failures": "Expected if alike",
            "b10_ratio": "B10 ratio",
            "mean_p_value": "p for the means",
            "chi_square": "Log-rank χ²",
            "p_value": "p",
        },
    )
    notes = [
        "The log-rank test assumes no family, and is weak when the curves cross. Means, B10 and "
        "scatter come from a Weibull fit to each group; a larger shape means less scatter."
    ]
    if len(pairs) > 1:
        notes.append("The p-values for the means carry Holm's correction; the intervals do not.")
    if unseen := [each.name for each in groups if each.name in found.weibull and each.tail_unseen]:
        notes.append(
            f"Many lives outlast the test, so the mean is extrapolated: {wording.listing(unseen)}."
        )
    return replace(view, notes=notes)


def _groups(groups: Sequence[Study], found: GroupComparison) -> pd.DataFrame:
    rows = []
    for study, expected in zip(groups, found.log_rank.expected, strict=True):
        data = study.data
        row = {"group": study.name, "lives": data.lives, "failures": data.failures}
        row |= {"expected_failures": expected, "pattern": study.pattern.name}
        row |= interval_columns("mtbf", mtbf(data.exposure, data.failures))
        if fitted := found.weibull.get(study.name):
            row |= interval_columns("mean", fitted.mean()) | interval_columns(
                "b10", fitted.quantile(0.1)
            )
            row |= interval_columns("cv", fitted.cv())
            row |= interval_columns("shape", fitted.parameter_estimates()["shape"])
        rows.append(row)
    counts = ["group", "lives", "failures", "expected_failures"]
    return pd.DataFrame(
        rows, columns=[*counts, *_FITTED, "pattern", "mtbf", "mtbf_low", "mtbf_high"]
    )


def _pairs(found: GroupComparison) -> pd.DataFrame:
    table = pd.DataFrame(
        {"group": pair.first, "against": pair.second}
        | interval_columns("mean_ratio", pair.mean.estimate)
        | {"mean_p_value": pair.mean.p_value}
        | interval_columns("b10_ratio", pair.b10.estimate)
        | interval_columns("shape_ratio", pair.shape.estimate)
        for pair in found.pairs
    )
    return table.assign(mean_p_value=holm(table["mean_p_value"])) if found.pairs else table


def _summary(groups: Sequence[Study], found: GroupComparison, pairs: pd.DataFrame) -> str:
    test = found.log_rank
    if not test.degrees_of_freedom:
        return "The groups cannot be compared: no failure came while two of them were running."
    if test.observed.sum() < FEWEST_FAILURES:
        return "There are too few failures to compare the groups."
    p_value = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
    if test.p_value < SIGNIFICANCE:
        sentences = [f"The groups differ (log-rank {p_value})."]
    else:
        sentences = [f"The log-rank test finds no clear difference between the groups ({p_value})."]
    if len(found.weibull) < len(groups) and test.p_value < SIGNIFICANCE:
        fewest = groups[int((test.observed - test.expected).argmin())]
        sentences.append(
            f"{fewest.name} had {wording.count(fewest.data.failures, 'failure')}, where "
            f"{wording.number(test.expected[groups.index(fewest)], 2)} were due if all were alike."
        )
    if found.pairs:
        row = int(pairs["mean_ratio"].fillna(0).argmax())
        pair = found.pairs[row]
        if not pair.mean.estimate.high < _WIDEST_WORTH_SAYING * pair.mean.estimate.low:
            return " ".join([*sentences, "Their mean lives are too uncertain to compare."])
        value, low, high = (wording.number(each) for each in astuple(pair.mean.estimate))
        clear = pairs["mean_p_value"].iloc[row] < SIGNIFICANCE
        sentences.append(
            f"{pair.first} lasts {value} times as long as {pair.second} on average ({low} to "
            f"{high}){'' if clear else ', which may be chance'}."
        )
        if not clear and pair.b10.p_value < SIGNIFICANCE / len(pairs):
            later = pair.first if pair.b10.estimate.value > 1 else pair.second
            sentences.append(f"The first failures of {later} do come later (B10).")
        if pair.shape.p_value < SIGNIFICANCE / len(pairs):
            steadier = pair.first if pair.shape.estimate.value > 1 else pair.second
            sentences.append(f"Of the two, the lives of {steadier} scatter less.")
    return " ".join(sentences)
