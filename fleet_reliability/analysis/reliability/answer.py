"""Every system ranked by its failure rate, and how one of them fails."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from fleet_reliability.analysis.common import narrowing
from fleet_reliability.analysis.common.messages import Shared, interval_if_wide, no_exposure
from fleet_reliability.analysis.common.system_failures import (
    main_systems,
    minor_systems,
    ranks_systems,
    unnamed,
)
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import Caveat, History
from fleet_reliability.analysis.reliability import estimates, systems
from fleet_reliability.analysis.reliability.detail import captions, in_detail, with_headlines
from fleet_reliability.analysis.reliability.messages import Finding, Note
from fleet_reliability.analysis.reliability.options import Lives, Options, View
from fleet_reliability.analysis.reliability.pattern import Verdict
from fleet_reliability.analysis.reliability.results import Reliability
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import ABSENT
from fleet_reliability.records.fields import CORRECTIVE, WHOLE_VEHICLE
from fleet_reliability.stats.life.families import FAMILIES
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.text.messages import Message
from fleet_reliability.text.tables import Context

_MANY_UNCODED = 0.1
_ALIKE = 0.85


@analysis("reliability", "Reliability", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Reliability:
    """How often each system fails, and whether early, at random or by wear.

    With a system, or a part of one, the result adds that item's figures and tests of fit.
    """
    history, level = narrowing.cut(history, options), options.confidence
    if history.is_empty:
        context = Context(history.context.scope)
        return Reliability(title=analyse.title, context=context, findings=[Shared.NO_RECORDS()])
    lives, families = options.lives, options.family
    if View.RANKING in options.views:
        ranked = history.remember(_ranking, lives, families, level)
        if View.ITEM not in options.views:
            return ranked
        leader, study = history.remember(
            _item, leading_system(ranked), None, lives, families, level
        )
        said = dict.fromkeys([*ranked.findings, *leader.findings, *study.warnings])
        return replace(ranked, findings=list(said), study=study)
    system = history.find_system(options.system)
    part = narrowing.find_part(history, system, options.part)
    item, study = history.remember(_item, system, part, lives, families, level)
    if View.DETAIL not in options.views:
        return item
    if system != WHOLE_VEHICLE:
        study = systems.with_modes(history, study, system, part, lives)
    detail, has_parts = in_detail(study, options), system != WHOLE_VEHICLE and part is None
    return replace(
        item,
        findings=with_headlines([*item.findings, *study.warnings], detail),
        notes=[*study.warnings, *item.notes, Note.ON_LIVES(), *captions(detail)],
        fits=estimates.fits_table(estimates.fit_rows(study)),
        lives=history.remember(systems.lives_table, system, part, level),
        parts=history.remember(systems.parts_table, system, lives, level) if has_parts else ABSENT,
        detail=detail,
    )


def leading_system(ranked: Reliability) -> str:
    """The system that fails most; the whole vehicle if few failures name one."""
    table = ranked.systems
    named = ranked.ranks_systems and table["failures_recorded"].iloc[1:2].sum() > 0
    return str(table["system"].iloc[int(named)])


class _Fitted(NamedTuple):
    """What the ranking keeps of a system's study. Its lives would take much room."""

    pattern: dict[str, Any]
    fits: list[Any]
    failures: int
    trend_warning: Message | None
    refusals: Sequence[Any]

    @classmethod
    def of(
        cls, history: History, system: str, lives: Lives, families: Sequence[str], level: float
    ) -> "_Fitted":
        study = systems.study_of(history, system, None, lives, families, level)
        rows = systems.pattern_row(study), estimates.fit_rows(study)
        return cls(*rows, study.data.failures, study.trend_warning, study.fits.refusals)


def _ranking(history: History, lives: Lives, families: Sequence[str], level: float) -> Reliability:
    rows, trends, unfitted = [], {}, []
    fits: dict[str, list[Any]] = {}
    refused: dict[tuple[str, str], list[str]] = {}
    main = {WHOLE_VEHICLE: None} | main_systems(history)  # the longest work first
    fitted = history.each(lambda name: _Fitted.of(history, name, lives, families, level), main)
    of_main = dict(zip(main, fitted, strict=True))
    for name, rate in systems.rates(history, level).items():
        if name not in main:
            rows.append({"system": name} | rate | {"pattern": None, "trend": False})
            fits[name] = []
            continue
        own = of_main[name]
        rows.append({"system": name} | rate | own.pattern)
        fits[name] = own.fits
        if own.failures < FEWEST_FAILURES:
            unfitted.append(name)
            continue
        trends[name] = own.trend_warning
        for refusal in own.refusals:
            refused.setdefault((FAMILIES[refusal.family].label, refusal.message), []).append(name)
    table = systems.ranked(rows, "system")
    notes = [warning for name in table["system"] if (warning := trends.get(name))]
    notes += [
        Note.FAMILY_REFUSED(family=label, reason=reason, systems=those)
        for (label, reason), those in refused.items()
    ]
    if unfitted:
        notes.append(Note.SYSTEMS_UNFITTED(needed=FEWEST_FAILURES, systems=unfitted))
    notes.append(Note.ON_MTBF())
    if table["shape_on_one_vehicle"].notna().any():
        notes.append(Note.ON_POOLING())
    if lives != Lives.ALL:
        notes.append(Note.SOME_LIVES_ONLY(first=lives == Lives.FIRST))
    return Reliability(
        title=analyse.title,
        context=replace(history.context, confidence=level),
        findings=_fleet_findings(history, table),
        notes=[*minor_systems(history), *notes, *history.notes],
        systems=table,
        fits=estimates.fits_table([row for name in table["system"] for row in fits[name]]),
        is_ranking=True,
        ranks_systems=ranks_systems(history),
    )


def _item(
    history: History,
    system: str,
    part: str | None,
    lives: Lives,
    families: Sequence[str],
    level: float,
) -> tuple[Reliability, Study]:
    study = systems.study_of(history, system, part, lives, families, level)
    rate = systems.item_rate(history, system, part, level)
    notes = [*study.refusal_notes(), *study.method_notes(), *_rate_notes(study, rate, lives)]
    item = Reliability(
        title=f"{analyse.title}: {study.name}",
        context=study.context,
        findings=[*_item_findings(history, study, rate, lives), *_of_system(history, system)],
        notes=[*notes, *history.notes],
        systems=pd.DataFrame([{"system": study.name} | rate | systems.pattern_row(study)]),
        study=study,
    )
    return item, study


def _fleet_findings(history: History, table: pd.DataFrame) -> list[Message]:
    whole, others = table.iloc[0], table.iloc[1:]
    if not history.exposure > 0:
        return [no_exposure(history.axis)]
    if whole["failures"] < FEWEST_FAILURES:
        return [Finding.TOO_FEW_TO_RANK()]
    interval = interval_if_wide(whole["mtbf_low"], whole["mtbf_high"])
    said = [Finding.FLEET_MTBF(mtbf=history.amount(whole["mtbf"]), interval=interval)]
    failing = others[others["failures"] > 0]
    said += [note for note in history.notes if note.code is Caveat.MONTHS_MERGED]
    if why := unnamed(history):
        said += why
    elif len(failing) > 1:
        first, second = failing.iloc[0], failing.iloc[1]
        lead = first["failures"] - second["failures"]
        close = lead < 2 * (first["failures"] + second["failures"]) ** 0.5
        said.append(
            Finding.MOST_FAILURES(system=first["system"], close=second["system"] if close else None)
        )
        for verdict, code in (
            (Verdict.WEAR_OUT, Finding.WEARING_OUT),
            (Verdict.EARLY, Finding.FAILING_EARLY),
        ):
            if len(found := failing["system"][(failing["pattern"] == verdict) & ~failing["trend"]]):
                said.append(code(systems=found))
    elif failing.empty:
        said.append(Finding.NAME_THE_SYSTEM())
    return said


def _item_findings(
    history: History, study: Study, rate: dict[str, Any], lives: Lives
) -> list[Message]:
    if not rate["exposure"] > 0:
        return [] if history.exposure > 0 else [no_exposure(history.axis)]
    name, failures, exposure = study.name, rate["failures"], study.amount(rate["exposure"])
    low, high, uncounted = rate["mtbf_low"], rate["mtbf_high"], rate["failures_recorded"]
    if not failures:
        return [
            Finding.NO_FAILURE(
                name=name, uncounted=uncounted, exposure=exposure, low=study.amount(low)
            )
        ]
    seen = {"name": name, "failures": failures, "exposure": exposure}
    if failures < FEWEST_FAILURES:
        return [Finding.FEW_FAILURES(**seen, low=low, high=study.amount(high))]
    said = [Finding.MTBF(**seen, mtbf=study.amount(rate["mtbf"]), low=low, high=high)]
    if lives != Lives.ALL:
        code = Finding.FIRST_LIVES if lives == Lives.FIRST else Finding.LATER_LIVES
        said.append(code(lives=study.data.lives, failures=study.data.failures))
    said += [
        Finding.OF_EACH_POSITION(**each.values)
        for each in study.remarks
        if each.code is Note.BY_POSITION
    ]
    said += study.reading()
    if lives == Lives.ALL and study.pattern.verdict == Verdict.WEAR_OUT and not study.warnings:
        mean = _mean_life(study)
        if mean < _ALIKE * rate["mtbf"] and not study.tail_unseen:
            said.append(Finding.STILL_YOUNG(mean=study.amount(mean)))
    return said


def _of_system(history: History, system: str) -> list[Message]:
    """What sets a system's figures apart from the whole fleet's."""
    if system == WHOLE_VEHICLE:
        return []
    if history.having(system).is_empty:
        return [Shared.NOT_FITTED(system=system)]
    cards = history.card_columns("system", "kind", "system_inferred")
    own = (cards["system"] == history.systems.index(system)) & (cards["kind"] == CORRECTIVE)
    share = cards["system_inferred"][own].mean()
    inferred = [Finding.INFERRED(share=share)] * bool(share >= 0.01)
    partly = history.exposure_of(system) < history.exposure
    missing = 1 - history.named_share
    uncoded = [Finding.UNCODED(share=missing)] * (missing >= _MANY_UNCODED)
    return (
        [Finding.FITTED_ONLY(models=history.models_without(system))] * partly
        + inferred
        + (unnamed(history) or uncoded)
    )


def _mean_life(study: Study) -> float:
    return float(study.fit.distribution.mean()) if study.chosen else math.nan


def _rate_notes(study: Study, rate: dict[str, Any], lives: Lives) -> list[Message]:
    notes, mean, mtbf = [], _mean_life(study), rate["mtbf"]
    apart = any(each.code is Note.BY_POSITION for each in study.remarks)
    if (
        lives == Lives.ALL
        and not apart
        and (mean < _ALIKE * mtbf or mtbf / _ALIKE < mean < math.inf)
    ):
        notes.append(Note.MTBF_IS_NOT_MEAN(mtbf=study.amount(mtbf), mean=study.amount(mean)))
    if lives == Lives.ALL and rate["failures"] > study.data.failures:
        notes.append(Note.FIRST_STRETCH())
    if lives == Lives.FIRST and not study.data.lives:
        notes.append(Note.NONE_FROM_NEW())
    return notes
