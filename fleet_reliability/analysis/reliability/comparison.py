"""Designs or batches side by side: which lasts longer, and which scatters more."""

from collections.abc import Sequence

import pandas as pd

from fleet_reliability.analysis.reliability.messages import Finding, Note
from fleet_reliability.analysis.reliability.results import Groups
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.stats.estimate import SIGNIFICANCE, interval_columns
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.groups import GroupComparison, compare_groups
from fleet_reliability.stats.multiplicity import holm
from fleet_reliability.stats.rates import mtbf
from fleet_reliability.text.messages import Message

_WIDEST_WORTH_SAYING = 50
_FITTED = [
    f"{name}{end}" for name in ("mean", "b10", "cv", "shape") for end in ("", "_low", "_high")
]


def compare(groups: Sequence[Study]) -> Groups:
    found = compare_groups(
        {study.name: study.data for study in groups}, groups[0].context.confidence
    )
    test, pairs = found.log_rank, _pairs(found)
    log_rank = {"chi_square": test.statistic, "degrees_of_freedom": test.degrees_of_freedom}
    notes = [Note.ON_LOG_RANK()]
    notes += [Note.LOG_RANK_AT_MIDPOINTS()] * any(study.data.between for study in groups)
    if len(pairs) > 1:
        notes.append(Note.ON_HOLM())
    if unseen := [each.name for each in groups if each.name in found.weibull and each.tail_unseen]:
        notes.append(Note.MEAN_EXTRAPOLATED(groups=unseen))
    return Groups(
        context=groups[0].context,
        findings=_findings(groups, found, pairs),
        notes=notes,
        groups=_groups(groups, found),
        pairs=pairs,
        log_rank=pd.DataFrame([log_rank | {"p_value": test.p_value}]),
        studies=groups,
    )


def _findings(
    groups: Sequence[Study], found: GroupComparison, pairs: pd.DataFrame
) -> list[Message]:
    test = found.log_rank
    if not test.degrees_of_freedom:
        return [Finding.GROUPS_NEVER_OVERLAP()]
    if test.observed.sum() < FEWEST_FAILURES:
        return [Finding.TOO_FEW_TO_COMPARE()]
    said = [Finding.GROUPS_ALIKE(p_value=test.p_value)]
    if test.p_value < SIGNIFICANCE:
        said = [Finding.GROUPS_DIFFER(p_value=test.p_value, tiny=test.p_value < 0.001)]
        if len(found.weibull) < len(groups):
            row = int((test.observed - test.expected).argmin())
            group, due = groups[row], test.expected[row]
            said.append(
                Finding.FEWER_THAN_DUE(group=group.name, failures=group.data.failures, expected=due)
            )
    return said + _widest_pair(found, pairs) if found.pairs else said


def _widest_pair(found: GroupComparison, pairs: pd.DataFrame) -> list[Message]:
    row = int(pairs["mean_ratio"].fillna(0).argmax())
    pair, clear = found.pairs[row], pairs["mean_p_value"].iloc[row] < SIGNIFICANCE
    ratio = pair.mean.estimate
    if not ratio.high < _WIDEST_WORTH_SAYING * ratio.low:
        return [Finding.MEANS_UNCERTAIN()]
    said = [Finding.LASTS_LONGER(first=pair.first, second=pair.second, ratio=ratio, clear=clear)]
    if not clear and pair.b10.p_value < SIGNIFICANCE / len(pairs):
        later = pair.first if pair.b10.estimate.value > 1 else pair.second
        said.append(Finding.FAILS_LATER(group=later))
    if pair.shape.p_value < SIGNIFICANCE / len(pairs):
        steadier = pair.first if pair.shape.estimate.value > 1 else pair.second
        said.append(Finding.SCATTERS_LESS(group=steadier))
    return said


def _groups(groups: Sequence[Study], found: GroupComparison) -> pd.DataFrame:
    rows = []
    for study, expected in zip(groups, found.log_rank.expected, strict=True):
        data = study.data
        row = {"group": study.name, "lives": data.lives, "failures": data.failures}
        row |= {"expected_failures": expected, "pattern": study.pattern.verdict}
        row |= interval_columns(
            "mtbf", mtbf(data.exposure, data.failures, study.context.confidence)
        )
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
