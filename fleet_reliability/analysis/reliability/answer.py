"""Every system ranked by its failure rate, and how one of them fails."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.reliability import estimates, pattern, systems
from fleet_reliability.analysis.reliability.detail import Detail, joined
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.life.families import FAMILIES
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES

TITLE = "Reliability"
LIVES_EXPLAINED = (
    "A first life runs from new to the first failure (its mean is the MTTFF); a later one from a "
    "repair or renewal to the next failure. The mean life here is the Weibull's; the MTBF is far "
    "from it while most lives are still running."
)
_NAMED = 4
_ALIKE = 0.85


def analyse(
    history: History,
    *,
    system: str | None = None,
    part: str | None = None,
    lives: str = "all",
    families: Sequence[str] = (),
    **detail: Any,
) -> Result:
    """How often each system fails, and whether early, at random or by wear.

    With a system, or a part of one, the result adds that item's figures and tests of fit.
    """
    asked = Detail(**detail)
    if history.is_empty:
        return Result(TITLE, wording.NO_RECORDS, scope=history.scope)
    if system is None and part is None and asked == Detail():
        return _all_systems(history, lives, families)
    system = history.find_system(system)
    main = one_item(history, system, part, lives, families)
    study, part = main.details["study"], systems.find_part(history, system, part)
    more = {"lives": systems.lives_table(history, system, part)}
    if system != WHOLE_VEHICLE and part is None:
        more["parts"] = systems.parts_table(history, system, lives)
    main = replace(
        main,
        summary=" ".join([main.summary, *study.warnings]),
        tables=main.tables | {"fits": estimates.fits_table(estimates.fit_rows(study))} | more,
        notes=[*study.warnings, *main.notes, LIVES_EXPLAINED],
    )
    return joined(main, asked.views(study))


def ranking(history: History, lives: str = "all", families: Sequence[str] = ("weibull",)) -> Result:
    """Every system's rate and pattern, and its fits in these families: () for all."""
    rates = systems.rates(history)
    rows, fits, trends, unfitted = [], {}, {}, []
    refused: dict[tuple[str, str], list[str]] = {}
    for name, rate in rates.items():
        study = systems.study_of(history, name, None, lives, families)
        rows.append({"system": name} | rate | systems.pattern_row(study))
        fits[name] = estimates.fit_rows(study)
        if study.data.failures < FEWEST_FAILURES:
            unfitted.append(name)
            continue
        trends[name] = study.trend_warning
        for refusal in study.fits.refusals:
            refused.setdefault((FAMILIES[refusal.family].label, refusal.message), []).append(name)
    table = systems.ranked(rows, "system")
    order = list(table["system"])
    said = [warning for name in order if (warning := trends.get(name))]
    said += [
        f"No {label} fit, as {why}: {wording.listing(those)}."
        for (label, why), those in refused.items()
    ]
    if unfitted:
        said.append(
            f"No fit, as fewer than {FEWEST_FAILURES} lives ended in failure: "
            f"{wording.listing(unfitted)}."
        )
    return Result(
        TITLE,
        _fleet_summary(history, table),
        {
            "systems": table,
            "fits": estimates.fits_table([row for name in order for row in fits[name]]),
        },
        [*said, *_ranking_notes(table, lives), *history.notes],
        history.scope,
        history.unit,
        labels=estimates.fit_labels(study) | systems.labels(history),
        details={"systems": history.systems},
    )


def leading_system(ranked: Result) -> str:
    """The system that fails most; the whole vehicle if no failure names one."""
    table = ranked.tables["systems"]
    return str(table["system"].iloc[int(table["failures_recorded"].iloc[1:2].sum() > 0)])


def one_item(
    history: History,
    system: str,
    part: str | None = None,
    lives: str = "all",
    families: Sequence[str] = (),
) -> Result:
    """One system or part in words. `details["study"]` leads to everything else about it."""
    part = systems.find_part(history, system, part)
    study = systems.study_of(history, system, part, lives, families)
    rate = systems.item_rate(history, system, part)
    row = {"system": study.name} | rate | systems.pattern_row(study)
    return Result(
        f"{TITLE}: {study.name}",
        _item_summary(history, study, rate, lives),
        {"systems": pd.DataFrame([row])},
        [
            *study.refusal_notes(),
            *study.method_notes(),
            *_rate_notes(study, rate, lives),
            *history.notes,
        ],
        study.scope,
        history.unit,
        labels=systems.labels(history),
        details={"study": study},
    )


def _all_systems(history: History, lives: str, families: Sequence[str]) -> Result:
    ranked = ranking(history, lives, families)
    leader = one_item(history, leading_system(ranked), None, lives, families)
    study = leader.details["study"]
    return replace(
        ranked,
        summary=" ".join(dict.fromkeys([ranked.summary, leader.summary, *study.warnings])),
        details={**ranked.details, "study": study},
    )


def _fleet_summary(history: History, table: pd.DataFrame) -> str:
    whole, named = table.iloc[0], table.iloc[1:]
    if not history.exposure > 0:
        return wording.no_exposure(history.axis)
    if whole["failures"] < FEWEST_FAILURES:
        return "There are too few failures yet to rank the systems. Each repair card adds to them."
    limits = wording.limits_if_wide(whole["mtbf_low"], whole["mtbf_high"])
    every = wording.amount(whole["mtbf"], history.unit)
    sentences = [f"A vehicle fails about every {every}{limits}."]
    failing = named[named["failures"] > 0]
    if len(failing) > 1:
        first, second = failing.iloc[0], failing.iloc[1]
        lead = first["failures"] - second["failures"]
        close = lead < 2 * (first["failures"] + second["failures"]) ** 0.5
        runner_up = f", with {second['system']} too close to call" if close else ""
        sentences.append(f"Most failures: {first['system']}{runner_up}.")
        for name, words in ((pattern.WEAR_OUT, "Wearing out"), (pattern.EARLY, "Failing early")):
            found = list(failing["system"][(failing["pattern"] == name) & ~failing["trend"]])
            sentences += [f"{words}: {wording.listing(found, _NAMED)}."] if found else []
    elif failing.empty:
        sentences.append("Name the system on repair cards to see which fails most.")
    return " ".join(sentences)


def _item_summary(history: History, study: Study, rate: dict[str, Any], lives: str) -> str:
    if not history.exposure > 0:
        return wording.no_exposure(history.axis)
    failures, within = rate["failures"], study.amount(rate["exposure"])
    if not failures:
        what = "failure that counts in a rate" if rate["failures_recorded"] else "failure"
        return (
            f"{study.name}: no {what} in {within}, so the mean between failures is very "
            f"likely at least {study.amount(rate['mtbf_low'], 2)}."
        )
    opening = f"{study.name}: {wording.count(failures, 'failure')} in {within}"
    if failures < FEWEST_FAILURES:
        span = f"{wording.about(rate['mtbf_low'], 2)} to {study.amount(rate['mtbf_high'], 2)}"
        return f"{opening}. That is too few for a firm rate or a fit: anything from {span} apart."
    span = f"{wording.about(rate['mtbf_low'])} to {wording.about(rate['mtbf_high'])}"
    sentences = [f"{opening}, or one every {study.amount(rate['mtbf'])} ({span})."]
    if lives != "all":
        chosen = wording.count(study.data.lives, f"{lives} life", f"{lives} lives")
        sentences.append(f"Of its {chosen}, {study.data.failures:,} ended in failure.")
    sentences.append(study.reading())
    if lives == "all" and study.pattern.name == pattern.WEAR_OUT and not study.warnings:
        mean = _mean_life(study)
        if mean < _ALIKE * rate["mtbf"] and not study.tail_unseen:
            sentences.append(f"Many are still young: a whole life averages {study.amount(mean)}.")
    return " ".join(sentences)


def _mean_life(study: Study) -> float:
    return float(study.fit.distribution.mean()) if study.chosen else math.nan


def _rate_notes(study: Study, rate: dict[str, Any], lives: str) -> list[str]:
    notes = []
    mean = _mean_life(study)
    if lives == "all" and (mean < _ALIKE * rate["mtbf"] or rate["mtbf"] / _ALIKE < mean < math.inf):
        notes.append(
            f"The MTBF ({study.amount(rate['mtbf'])}) is exposure over failures so far, and the "
            f"mean life ({study.amount(mean)}) is what the fit expects of one life. They differ "
            "when failures are not random and many lives are still running."
        )
    if lives == "all" and rate["failures"] > study.data.failures:
        notes.append(
            "The first stretch of a vehicle not seen from new counts in the rate, but is no life, "
            "as its start is unknown."
        )
    if lives == "first" and not study.data.lives:
        notes.append("A first life needs a vehicle observed from new, and there is none.")
    return notes


def _ranking_notes(table: pd.DataFrame, lives: str) -> list[str]:
    notes = [
        "MTBF is exposure over failures. Its exact limits assume one constant rate; where "
        "vehicles differ or failures repeat, the true uncertainty is wider."
    ]
    if table["shape_on_one_vehicle"].notna().any():
        notes.append(
            "Where vehicles clearly differ, pooling their lives lowers the Weibull shape. The "
            "pattern then rests on the shape on one vehicle."
        )
    if lives != "all":
        notes.append(f"Fits and patterns use {lives} lives only; rates use every failure.")
    return notes
