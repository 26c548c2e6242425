"""A table of lives with no vehicles behind it, such as a bench test of two designs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.reliability import comparison, estimates
from fleet_reliability.analysis.reliability.detail import Detail, joined
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.data import LifeData, LifeDataError
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.groups import MOST_GROUPS
from fleet_reliability.stats.rates import mtbf

ALL_LIVES = "All lives"
_NO_GROUP = "No group"


@dataclass(frozen=True)
class LifeTable:
    """`groups` is empty unless the table has two or more."""

    pooled: Study
    groups: tuple[Study, ...] = ()

    @classmethod
    def of(
        cls, rows: pd.DataFrame, unit: str = "", scope: str = "", families: Sequence[str] = ()
    ) -> "LifeTable":
        """From `time`, `failed`, and if there `count`, `entry` and `group`, indexed by file row."""
        if rows.empty:
            raise FleetError("The table has no lives. It needs rows with a time and failed.")
        pooled = Study.of(ALL_LIVES, _lives(rows), unit, scope, families)
        if "group" not in rows:
            return cls(pooled)
        names = rows["group"].fillna(_NO_GROUP)
        groups = rows.groupby(names.str.casefold(), sort=False)
        if groups.ngroups > MOST_GROUPS:
            raise FleetError(
                f"The group column has {groups.ngroups:,} different values, and up to "
                f"{MOST_GROUPS} can be compared. Choose another column, or none."
            )
        studies = [
            Study.of(str(names[part.index[0]]), _lives(part), unit, scope, families)
            for _, part in groups
        ]
        studies = [study for study in studies if study.data.lives]
        return cls(pooled, tuple(studies) if len(studies) > 1 else ())


def describe(study: Study) -> Result:
    """One group, or all lives, in words."""
    data = study.data
    rate = mtbf(data.exposure, data.failures)
    opening = f"{data.failures:,} of {wording.count(data.lives, 'life', 'lives')} ended in failure."
    if not data.failures:
        least = study.amount(rate.low, 2)
        words = f"At a constant rate, the mean life is very likely at least {least}."
    elif data.failures < FEWEST_FAILURES:
        words = (
            "That is too few for a fit. At a constant rate, the mean life is anything from "
            f"{wording.about(rate.low, 2)} to {study.amount(rate.high, 2)}."
        )
    else:
        words = study.reading()
    row = {"system": study.name, "lives": data.lives, "failures": data.failures}
    row |= {"exposure": data.exposure} | estimates.interval_columns("mtbf", rate)
    view = study.view(
        f"{opening} {words}".strip(),
        {"systems": pd.DataFrame([row])},
        estimates.fit_labels(study)
        | interval_labels("mtbf")
        | {"system": "Lives of", "mtbf": study.measured("MTBF")},
    )
    notes = [*study.refusal_notes(), *study.method_notes()]
    return replace(view, notes=notes, details={"study": study})


def analyse(table: LifeTable, detail: Detail, notes: Sequence[str] = ()) -> Result:
    """With groups, each table of detail has the rows of every group, and none for their mix."""
    studies = table.groups or (table.pooled,)
    described = [describe(study) for study in studies]
    warned = [
        f"{study.name}: {study.misfit_warning}" if table.groups else study.misfit_warning
        for study in studies
        if study.misfit_warning
    ]
    fits = estimates.fits_table([row for study in studies for row in estimates.fit_rows(study)])
    rates = pd.concat([each.tables["systems"] for each in described], ignore_index=True)
    main = replace(
        described[0],
        title="Life table",
        tables={"systems": rates, "fits": fits},
        notes=[*warned, *(note for each in described for note in each.notes), *notes],
    )
    if not table.groups:
        main = replace(main, summary=" ".join([main.summary, *warned]))
        return joined(main, detail.views(table.pooled))
    compared = comparison.compare(table.groups)
    main = replace(
        compared,
        title=main.title,
        tables=compared.tables | main.tables,
        notes=[*compared.notes, *main.notes],
        labels={**main.labels, **compared.labels},
        details={"groups": table.groups},
    )
    views = [view for study in studies for view in detail.views(study)]
    return joined(replace(main, notes=[*main.notes, *_captions(views)]), [_stacked(views)])


def _captions(views: Sequence[Result]) -> list[str]:
    """Each summary once, after the groups that it is about."""
    about: dict[str, list[str]] = {}
    for view in views:
        about.setdefault(view.summary, []).append(view.title)
    return [f"{wording.listing(groups)}: {summary}" for summary, groups in about.items()]


def _stacked(views: Sequence[Result]) -> Result:
    pieces: dict[str, list[pd.DataFrame]] = {}
    for view in views:
        for name, rows in view.tables.items():
            pieces.setdefault(name, []).append(
                pd.concat([pd.Series(view.title, rows.index, name="group"), rows], axis=1)
            )
    return Result(
        "",
        "",
        {name: pd.concat(parts, ignore_index=True) for name, parts in pieces.items()},
        labels={name: label for view in views for name, label in view.labels.items()},
    )


def _lives(rows: pd.DataFrame) -> LifeData:
    """An empty count is one life, and an empty entry a life seen from new."""
    optional = {
        name: rows[name].fillna(blank).to_numpy(float)
        for name, blank in (("count", 1), ("entry", 0))
        if name in rows
    }
    try:
        data = LifeData(rows["time"], rows["failed"].to_numpy(float, na_value=np.nan), **optional)
    except LifeDataError as error:
        row = rows.index[error.position]
        raise FleetError(f"Row {row}, {error.field}: {error.problem}.") from None
    return data
