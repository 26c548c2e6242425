"""A table of lives with no vehicles behind it, such as a bench test of two designs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability import comparison, estimates
from fleet_reliability.analysis.reliability.detail import captions, in_detail, with_headlines
from fleet_reliability.analysis.reliability.messages import Finding, Note, Phrase
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.analysis.reliability.results import Reliability
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result, stacked
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet.names import name_key
from fleet_reliability.stats.estimate import CONFIDENCE, interval_columns
from fleet_reliability.stats.life.data import LifeData, LifeDataError
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.groups import MOST_GROUPS
from fleet_reliability.stats.rates import mtbf
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message
from fleet_reliability.text.tables import Context

ALL_LIVES = "All lives"
_NO_GROUP = "No group"


@dataclass(frozen=True)
class LifeTable:
    """The study of all lives, and of each group if the table has two or more."""

    pooled: Study
    groups: tuple[Study, ...] = ()

    @classmethod
    def of(
        cls,
        rows: pd.DataFrame,
        unit: str = "",
        scope: str = "",
        families: Sequence[str] = (),
        confidence: float = CONFIDENCE,
    ) -> "LifeTable":
        """From rows with `time` and `failed`, and any of the table's optional columns."""
        if rows.empty:
            raise FleetError("The table has no lives. It needs rows with a time and failed.")
        context = Context(scope, unit, confidence=confidence)
        pooled = _study(ALL_LIVES, rows, context, families)
        if "group" not in rows:
            return cls(pooled)
        names = rows["group"].fillna(_NO_GROUP)
        groups = rows.groupby(names.str.casefold(), sort=False)
        if groups.ngroups > MOST_GROUPS:
            raise FleetError(
                f"The group column has {formats.integer(groups.ngroups)} different values, and up "
                "to "
                f"{MOST_GROUPS} can be compared. Choose another column, or none."
            )
        studies = [_study(str(names[part.index[0]]), part, context, families) for _, part in groups]
        studies = [study for study in studies if study.data.lives]
        return cls(pooled, tuple(studies) if len(studies) > 1 else ())


def describe(study: Study) -> Reliability:
    """One group, or all lives."""
    data = study.data
    rate = mtbf(data.exposure, data.failures, study.context.confidence)
    said = [Finding.LIVES_ENDED(failures=data.failures, lives=data.lives)]
    if not data.failures:
        said.append(Finding.NO_LIFE_ENDED(low=study.amount(rate.low)))
    elif data.failures < FEWEST_FAILURES:
        said.append(Finding.FEW_LIVES_ENDED(low=rate.low, high=study.amount(rate.high)))
    else:
        said += study.reading()
    row = {"system": study.name, "lives": data.lives, "failures": data.failures}
    row |= {"exposure": data.exposure} | interval_columns("mtbf", rate)
    return Reliability(
        title="Life table",
        context=study.context.aliased(system="lives_of"),
        findings=said,
        notes=[*study.refusal_notes(), *study.method_notes()],
        systems=pd.DataFrame([row]),
        study=study,
    )


def analyse(table: LifeTable, options: FitOptions, warnings: Sequence[str] = ()) -> Reliability:
    """Fit a life table. With groups, the tables of detail are of each group, not of their mix.

    `warnings` are those of the file's reader.
    """
    studies = table.groups or (table.pooled,)
    described = [describe(study) for study in studies]
    notes = [note for each in described for note in each.notes]
    notes += [Note.ON_READING(warning=warning) for warning in warnings]
    main = replace(
        described[0],
        systems=pd.concat([each.systems for each in described], ignore_index=True),
        fits=estimates.fits_table([row for study in studies for row in estimates.fit_rows(study)]),
    )
    if not table.groups:
        misfit, detail = table.pooled.warnings, in_detail(table.pooled, options)
        notes = [*misfit, *notes, *captions(detail)]
        said = with_headlines([*main.findings, *misfit], detail)
        return replace(main, findings=said, notes=notes, detail=detail)
    compared = comparison.compare(table.groups)
    misfit = [
        Phrase.OF_GROUPS(groups=[each.name], said=each.warnings)
        for each in studies
        if each.warnings
    ]
    details = {study.name: in_detail(study, options) for study in studies}
    kinds: dict[type, dict[str, Result]] = {}
    for group, parts in details.items():
        for part in parts:
            kinds.setdefault(type(part), {})[group] = part
    return replace(
        main,
        findings=compared.findings,
        notes=[*compared.notes, *misfit, *notes, *_captions(details)],
        groups=compared,
        detail=tuple(stacked(each, "group") for each in kinds.values()),
        study=None,
    )


def _captions(details: dict[str, tuple[Result, ...]]) -> list[Message]:
    """How to read each table, once, after the groups that it is about."""
    about: dict[tuple[Message, ...], list[str]] = {}
    for group, parts in details.items():
        for part in parts:
            about.setdefault(tuple(part.findings), []).append(group)
    return [Phrase.OF_GROUPS(groups=groups, said=said) for said, groups in about.items()]


def _study(name: str, rows: pd.DataFrame, context: Context, families: Sequence[str]) -> Study:
    study = Study.of(name, _lives(rows), context, families)
    if "mode" not in rows:
        return study
    modes = rows["mode"][rows["count"] != 0] if "count" in rows else rows["mode"]
    keys = modes.astype("str").map(lambda text: name_key(text).rstrip("."), "ignore")
    spelt = modes.groupby(keys).transform("first")
    return replace(study, modes=pd.Categorical(spelt))


def _lives(rows: pd.DataFrame) -> LifeData:
    """The rows as lives. An empty count is one life, and an empty entry a life seen from new."""
    optional = {
        name: rows[name].fillna(blank).to_numpy(float)
        for name, blank in (("count", 1), ("entry", 0), ("working_at", np.nan))
        if name in rows
    }
    try:
        data = LifeData(rows["time"], rows["failed"].to_numpy(float, na_value=np.nan), **optional)
    except LifeDataError as error:
        row = rows.index[error.position]
        raise FleetError(f"Row {row}, {error.field}: {error.problem}.") from None
    return data
