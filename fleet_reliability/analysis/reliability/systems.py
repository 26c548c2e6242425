"""Systems and parts: their failure rates, and their lives as studies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.common import allowance, like_parts
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.common.system_failures import failing_visits
from fleet_reliability.analysis.common.trend import warning_for
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.reliability.messages import Note, Phrase
from fleet_reliability.analysis.reliability.options import Lives
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.estimate import CONFIDENCE, UNKNOWN, interval_columns
from fleet_reliability.stats.rates import mtbf
from fleet_reliability.text.messages import counted
from fleet_reliability.text.spelling import sort_key


def study_of(
    history: History,
    system: str,
    part: str | None = None,
    lives: Lives = Lives.ALL,
    families: Sequence[str] = (),
    confidence: float = CONFIDENCE,
) -> Study:
    name = f"{system}: {part}" if part else system
    every = history.lives(system, part, by_position=True)
    study = _study(history, name, every, lives, families, confidence)
    if count := every.attrs["positions"]:
        return replace(study, remarks=(Note.BY_POSITION(count=count), *study.remarks))
    return replace(study, several=like_parts.several(history, system, part, confidence))


def with_modes(
    history: History, study: Study, system: str, part: str | None, lives: Lives
) -> Study:
    """With the mode on the card that ended each life."""
    failing, words = history.life_cards(system, part)[0], history.coded.parts.words("failure_mode")
    failing = failing[words.codes[failing] >= 0][::-1]
    of_visit = np.full(len(history.coded.visits) + 1, -1)
    of_visit[history.coded.cards.visit[failing]] = words.codes[failing]
    ended_at = _chosen(history.lives(system, part, by_position=True), lives)["to_visit"]
    modes = pd.Categorical.from_codes(of_visit[ended_at], dtype=words.dtype)
    other = replace(study, modes=modes)
    vars(other).update(steps=study.steps, pattern=study.pattern)
    return other


def _chosen(every: pd.DataFrame, lives: Lives) -> pd.DataFrame:
    return every if lives == Lives.ALL else every[every["first"] == (lives == Lives.FIRST)]


def _study(
    history: History,
    name: str,
    every: pd.DataFrame,
    lives: Lives,
    families: Sequence[str],
    confidence: float,
) -> Study:
    rows = _chosen(every, lives)
    data = life_data(rows)
    chosen = {Lives.FIRST: Phrase.FIRST_LIVES(), Lives.LATER: Phrase.LATER_LIVES()}.get(lives)
    study = Study.of(
        name, data, replace(history.context.narrowed(chosen), confidence=confidence), families
    )
    # A trend from one life to the next says nothing against a fit to first lives alone.
    doubtful = lives != Lives.FIRST and study.chosen is not None
    return replace(
        study,
        vehicle=rows["vehicle"].cat.codes.to_numpy(),
        trend_warning=warning_for(history, every, name) if doubtful else None,
        allowance=allowance.of(history, rows),
        remarks=tuple(counted([Note.INSTANT_FAILURES(count=every.attrs["zero_lives"])])),
    )


def rate_row(
    history: History, system: str, recorded: int, in_rate: int, confidence: float
) -> dict[str, Any]:
    return {
        "failures": in_rate,
        "failures_recorded": recorded,
        "exposure": history.exposure_of(system),
    } | interval_columns("mtbf", history.mtbf(in_rate, system, confidence))


def rates(history: History, confidence: float = CONFIDENCE) -> dict[str, dict[str, Any]]:
    """Every system's `item_rate`, then the whole vehicle's, without a table of their failures."""
    size = len(history.systems)
    selected = history.stay_of_visit >= 0
    in_rate = selected & history.counted_visits
    visit, system = failing_visits(history)
    failure = history.coded.visits.failure
    counts = (
        [*np.bincount(system[each[visit]], minlength=size).tolist(), int((each & failure).sum())]
        for each in (selected, in_rate)
    )
    return {
        name: rate_row(history, name, recorded, in_rate, confidence)
        for name, recorded, in_rate in zip([*history.systems, WHOLE_VEHICLE], *counts, strict=True)
    }


def item_rate(
    history: History, system: str, part: str | None = None, confidence: float = CONFIDENCE
) -> dict[str, Any]:
    in_rate = history.failures(system, part)["counted"]
    return rate_row(history, system, len(in_rate), int(in_rate.sum()), confidence)


def pattern_row(study: Study) -> dict[str, Any]:
    weibull, within = study.weibull, study.pattern.within
    shape = weibull.parameter_estimates()["shape"] if weibull else UNKNOWN
    return (
        {"pattern": study.pattern.verdict}
        | interval_columns("shape", shape)
        | {
            "scale": weibull.parameters["scale"] if weibull else np.nan,
            "shape_on_one_vehicle": within.value if within else np.nan,
            "trend": study.trend_warning is not None,
        }
    )


def ranked(rows: list[dict[str, Any]], name: str) -> pd.DataFrame:
    """The most failures first; the whole vehicle, which has them all, on top."""
    return pd.DataFrame(
        sorted(
            rows,
            key=lambda row: (
                *(row[name] != WHOLE_VEHICLE, -row["failures"], -row["failures_recorded"]),
                sort_key(row[name]),
            ),
        )
    )


def parts_table(
    history: History, system: str, lives: Lives = Lives.ALL, confidence: float = CONFIDENCE
) -> pd.DataFrame:
    """The system's parts that failed."""
    coded = history.coded
    failing = history.life_cards(system, None)[0]
    failing = failing[history.stay_of_visit[coded.cards.visit[failing]] >= 0]
    visit, part = coded.cards.visit[failing], coded.names("part", coded.cards.part[failing])
    own = pd.DataFrame({"part": part, "visit": visit, "counted": history.counted_visits[visit]})
    counts = own.drop_duplicates().groupby("part", observed=True)["counted"].agg(["size", "sum"])
    patterns = history.each(
        lambda part: pattern_row(study_of(history, system, part, lives, ["weibull"], confidence)),
        counts.index,
    )
    rows = [
        {"part": part} | rate_row(history, system, recorded, in_rate, confidence) | pattern
        for (part, recorded, in_rate), pattern in zip(each_row(counts), patterns, strict=True)
    ]
    return ranked(rows, "part")


def lives_table(
    history: History, system: str, part: str | None = None, confidence: float = CONFIDENCE
) -> pd.DataFrame:
    """First lives and later ones, apart and together."""
    rows, every = [], history.lives(system, part, by_position=True)
    for lives in (Lives.FIRST, Lives.LATER, Lives.ALL):
        study = _study(history, system, every, lives, ["weibull"], confidence)
        weibull, data = study.fits.best, study.data
        rows.append(
            {"lives": lives, "count": data.lives, "failures": data.failures}
            | interval_columns("mtbf", mtbf(data.exposure, data.failures, confidence))
            | (interval_columns("mean", weibull.mean()) if weibull else {})
            | pattern_row(study)
        )
    rate = ["lives", "count", "failures", "mtbf", "mtbf_low", "mtbf_high"]
    fitted = ["mean", "mean_low", "mean_high", "shape", "shape_low", "shape_high", "scale"]
    return pd.DataFrame(rows, columns=[*rate, *fitted, "pattern", "trend"])
