"""Whether things changed after a date: for an action marked done, and for one gone by itself."""

from datetime import date
from typing import cast

import numpy as np
import pandas as pd

from fleet_reliability.analysis.actions import repeats, workshops
from fleet_reliability.analysis.actions.messages import Outcome
from fleet_reliability.analysis.actions.results import Kind, Verdict
from fleet_reliability.analysis.actions.stakes import LastYear
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.prices import YEAR
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.use import consumption
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet.decisions import Decision, Subject
from fleet_reliability.records.storage.encoding import DAY, seconds_of, to_seconds
from fleet_reliability.stats.before_after import Effect, effect, sums
from fleet_reliability.stats.change import Tally
from fleet_reliability.stats.estimate import interval_columns
from fleet_reliability.text.messages import Message

_SMALL_FALL = 0.75  # "no effect" needs a range that rules out more
_LEAST_FALL = 0.95
_STRETCH = 0.3  # of the range, since a manager looks again each month
_AS_THE_REST = 1.15
_BY_RATE = (Kind.HARD_ENVIRONMENT, Kind.PROBLEM_VEHICLE)
_BY_SYSTEM = (Kind.RISING_FAILURES, Kind.REPLACE_EARLY)
_MAY_FADE = (*_BY_RATE, Kind.REPEAT_REPAIRS, Kind.SLOW_WORKSHOP)
_COLUMNS = [
    *("kind", "finding", "decided_on", "verdict", "outcome", "ratio", "ratio_low", "ratio_high"),
    *("before", "before_shrunk", "after", "decision_id"),
]
_Periods = tuple[Tally, Tally, np.ndarray]  # by unit: before, after, and its group


def table(history: History, decisions: dict[int, Decision]) -> pd.DataFrame:
    """Newest first. It is judged on the whole fleet, whatever the filters."""
    whole = history
    if decisions and (history.selection.since or not history.selection.whole_fleet):
        whole = history.select(since=None, environment=None, model=None, vehicle_class=None)
    rows = []
    for decision_id, each in reversed(decisions.items()):
        found = _effect(whole, each.subject, each.on, each.since) if each.done else None
        verdict, words = _verdict(found) if each.done else (Verdict.DISMISSED, Outcome.DISMISSED())
        found = found or Effect()
        rows.append(
            {
                "kind": each.subject.kind,
                "finding": each.finding,
                "decided_on": pd.Timestamp(each.on),
            }
            | {"verdict": verdict, "outcome": str(words), **interval_columns("ratio", found.change)}
            | {"before": found.before, "before_shrunk": found.shrunk, "after": found.after}
            | {"decision_id": decision_id}
        )
    return pd.DataFrame(rows, columns=_COLUMNS)


def has_faded(history: History, subject: Subject) -> bool:
    """Whether the last year is clearly better than those before, and like the rest."""
    split = history.remember(LastYear.of).start
    if subject.kind not in _MAY_FADE or (split - history.start).days < 180:
        return False
    # A large fleet has hundreds, and most need no closer look.
    after, group, chosen = _after(history, subject, seconds_of(split.date()) + DAY)
    (own, run), (rest, rest_run) = sums(after, group == chosen), sums(after, group != chosen)
    if own * rest_run >= _AS_THE_REST * rest * run:
        return False
    found = _effect(history, subject, split.date(), None)
    return bool(found and found.change.high < 1 and found.controlled and found.after < _AS_THE_REST)


def _after(history: History, subject: Subject, split: float) -> tuple[Tally, np.ndarray, int]:
    """The units since the split, their groups, and the subject's."""
    if subject.kind in _BY_RATE:
        return _by_rate(history, subject, split)[1:]
    column, chosen = _group_of(history, subject)
    return *history.remember(_groups_after, subject.kind, column, split), chosen


def _groups_after(
    history: History, kind: str, column: str | None, split: float
) -> tuple[Tally, np.ndarray]:
    rows = _jobs(history, kind, column, split)
    total, base = (
        np.bincount(rows["group"], rows[name]).astype(float) for name in ("amount", "base")
    )
    return Tally(total, total, base), np.arange(len(total))


def _verdict(found: Effect | None) -> tuple[Verdict, Message]:
    if found is None:
        return Verdict.NOT_MEASURED, Outcome.NOT_MEASURED()
    change = found.change
    surely = change.high + _STRETCH * (change.high - change.value) < 1
    if surely and change.value < _LEAST_FALL:
        fall, least, most = (1 - each for each in (change.value, change.high, change.low))
        words = Outcome.WORKED(fall=fall, least=least, most=most, controlled=found.controlled)
        return Verdict.WORKED, words
    # A small excess cannot fall far, so the range must rule out its removal too.
    if change.low > max(_SMALL_FALL, 1 / found.shrunk if found.shrunk > 1.05 else 0):
        words = Outcome.NO_EFFECT(ratio=change.value, low=change.low, high=change.high)
        return Verdict.NO_EFFECT, words
    return Verdict.TOO_EARLY, Outcome.TOO_EARLY()


def _effect(history: History, subject: Subject, on: date, since: date | None) -> Effect | None:
    """The day itself counts as before: its cards may be the work that was done."""
    split = seconds_of(on) + DAY
    system = subject.system or WHOLE_VEHICLE
    if subject.kind in _BY_RATE:
        return effect(*_by_rate(history, subject, split))
    if subject.kind in _BY_SYSTEM:
        own, every = (_failures(history, name, split, since) for name in (system, WHOLE_VEHICLE))
        sides = []
        for its, whole in zip(own, every, strict=True):
            counts = np.r_[its.total, whole.total - its.total]
            sides.append(Tally(counts, counts, np.r_[its.exposure, whole.exposure]))
        group = np.repeat([0, 1], len(history.spans))
        return effect(sides[0], sides[1], group, 0, picked=False)
    if subject.kind in (Kind.REPEAT_REPAIRS, Kind.SLOW_WORKSHOP):
        column, chosen = _group_of(history, subject)
        return effect(*history.remember(_job_periods, subject.kind, column, split), chosen)
    if subject.kind == Kind.CONSUMPTION:
        return _consumption(history.every_record, subject, split)
    return None


def _by_rate(
    history: History, subject: Subject, split: float
) -> tuple[Tally, Tally, np.ndarray, int]:
    """The arguments of `effect` for a vehicle or an environment."""
    column = "vehicle" if subject.vehicle else "environment"
    before, after = history.remember(_failures, subject.system or WHOLE_VEHICLE, split)
    group, code_of = history.remember(_groups_of_spans, column)
    return before, after, group, code_of.get(getattr(subject, column), -1)


def _groups_of_spans(history: History, column: str) -> tuple[np.ndarray, dict[str, int]]:
    names = history.spans[column]
    return ages.codes(names), {name: code for code, name in enumerate(list(names.cat.categories))}


def _failures(
    history: History, system: str, split: float, since: date | None = None
) -> tuple[Tally, Tally]:
    """By span, before and after."""
    failures, spans = ages.failures_of(history, system), history.spans
    span, end = failures["span"].to_numpy(), spans["exit"].to_numpy()
    later = history.remember(ages.run_since, np.datetime64(int(split), "s"))
    every = ages.run_since(history, since) if since else spans["exposure"].to_numpy()
    left = end[span] - failures["position"].to_numpy()
    after, inside = left < later[span], (left <= every[span] + 1e-9) & (every[span] > 0)
    fitted = ages.fitted_spans(history, system)
    return (
        Tally.of(span[inside & ~after], np.maximum(every - later, 0) * fitted),
        Tally.of(span[after], later * fitted),
    )


def _group_of(history: History, subject: Subject) -> tuple[str | None, int]:
    """The column that its repairs are grouped by, and its code there."""
    if subject.kind == Kind.SLOW_WORKSHOP:
        return "workshop", list(history.workshops["name"]).index(subject.workshop)
    named = (each for each in ("mechanic", "workshop", "system") if getattr(subject, each))
    column, rows = next(named, None), repeats.judged(history).rows
    return column, _code(rows[column], getattr(subject, column)) if column else 0


def _job_periods(history: History, kind: str, column: str | None, split: float) -> _Periods:
    return _periods(_jobs(history, kind, column), split)


def _jobs(history: History, kind: str, column: str | None, since: float = -np.inf) -> pd.DataFrame:
    """Repairs as `_periods` takes them, with their hours or repeats. No column is one group."""
    if kind == Kind.SLOW_WORKSHOP:
        rows = history.remember(workshops.timed_repairs)
        return rows[rows["time"] >= since].rename(columns={"workshop": "group", "hours": "amount"})
    repairs = repeats.judged(history)
    judged, time = repairs.outcomes.judged, to_seconds(repairs.rows["opened_at"])
    group = ages.codes(repairs.rows[column]) if column else np.zeros(len(time), int)
    wanted = judged & (group >= 0) & (time >= since)
    own = np.flatnonzero(wanted)
    by_whom = column in ("mechanic", "workshop") and len(own)
    base = repairs.expected[wanted[judged]] if by_whom else np.ones(len(own))
    return pd.DataFrame(
        {"group": group[own], "vehicle": repairs.vehicle[own], "amount": repairs.charged[own] * 1.0}
        | {"time": time[own], "base": base},
        copy=False,
    )


def _consumption(history: History, subject: Subject, split: float) -> Effect:
    rows = history.remember(consumption.intervals, consumption.Fluid(str(subject.topic))).rows
    # The reading after the work still covers some running before it.
    straddles = (rows["time"] >= split) & ~(rows.groupby("vehicle")["time"].shift() >= split - DAY)
    rows = rows[(rows["time"] >= split - YEAR) & ~straddles]
    usual = (
        rows[["amount", "run"]].groupby(consumption.like(history)[rows["vehicle"]]).transform("sum")
    )
    rows = rows.assign(group=rows["vehicle"], base=rows["run"] * usual["amount"] / usual["run"])
    chosen = _code(history.vehicles["vehicle"], subject.vehicle)
    return effect(*_periods(rows[rows["base"] > 0], split), chosen)


def _periods(rows: pd.DataFrame, split: float) -> _Periods:
    """Rows have `group`, `vehicle`, `time`, `amount`, and the `base` that it is set against."""
    group, amount, base = (rows[name].to_numpy() for name in ("group", "amount", "base"))
    group, vehicle = group.astype(np.int64), rows["vehicle"].to_numpy()
    size = int(vehicle.max(initial=0)) + 1
    unit, pairs = pd.factorize(group * size + vehicle)
    later = rows["time"].to_numpy() >= split
    cell = 2 * group + later
    level = np.bincount(cell, amount) / np.maximum(np.bincount(cell, base), 1e-300)
    summed = (amount, (amount - level[cell] * base) ** 2, base)
    cell = unit + later * len(pairs)
    before, after = np.hsplit(
        np.array([np.bincount(cell, each, 2 * len(pairs)) for each in summed], float), 2
    )
    return Tally(*before), Tally(*after), pairs // size


def _code(names: pd.Series, name: str | None) -> int:
    known = names.cat.categories
    return cast(int, known.get_loc(name)) if name in known else -1
