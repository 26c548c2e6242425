"""Repairs that do not hold: a mechanic's, a workshop's, or a system's whoever does them."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import betainc, betaincinv, ndtr

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.actions import stakes
from fleet_reliability.analysis.actions.messages import Advice, Finding
from fleet_reliability.analysis.actions.results import LEVEL, Action, Kind, Stake
from fleet_reliability.analysis.actions.stakes import LastYear
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality import tables
from fleet_reliability.analysis.repair_quality.options import USUAL_WINDOW
from fleet_reliability.analysis.repair_quality.repairs import Repairs, judge
from fleet_reliability.analysis.repair_quality.results import Verdict
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet.decisions import Subject
from fleet_reliability.records.storage.encoding import to_seconds
from fleet_reliability.stats.estimate import TAIL, Estimate

_WORTH_SAYING, _LEAST_SHARE = 1.25, 0.02
_MARGIN = 1.96


def judged(history: History) -> Repairs:
    return history.remember(judge, WHOLE_VEHICLE, USUAL_WINDOW).selected


def repeat_repairs(history: History) -> list[Action]:
    repairs = judged(history)
    if not repairs.outcomes.judged.any():
        return []
    found, explained = [], np.zeros(len(repairs.rows), dtype=bool)
    breakdowns = tables.breakdowns(repairs)
    for kind in ("mechanic", "workshop"):
        table = breakdowns[kind]
        for row in each_row(table[table["verdict"] == Verdict.WORSE]):
            theirs = (repairs.rows[kind] == row[1]).to_numpy()
            if action := _by_whom(history, repairs, theirs, kind, row[1], table):
                found.append(action)
                explained |= theirs
    return found + _by_system(history, repairs, explained)


def not_explained(history: History, system: str, environment: str) -> float:
    """Of an environment's ratio to the rest, the share that is not due to more repeats there."""
    repairs = _of_system(history, system)
    beyond, error = repairs.beyond_chance if repairs.outcomes.judged.any() else (0, 0)
    if not beyond > _MARGIN * error:
        return 1.0
    here = history.remember(_environments, system) == history.environments.index(environment)
    if here.all() or not here.any():
        return 1.0
    excess = repairs.outcomes.repeated - repairs.outcomes.chance_failures
    own, rest = (1 - np.clip(excess[side].mean(), 0, 0.9) for side in (here, ~here))
    return float(min(own / rest, 1))


def _of_system(history: History, system: str) -> Repairs:
    repairs = judged(history)
    return repairs.of_systems.get(system, repairs) if named(system) else repairs


def _environments(history: History, system: str) -> np.ndarray:
    repairs = _of_system(history, system)
    return history.environment_at(
        repairs.vehicle.astype(np.int64), to_seconds(repairs.rows["opened_at"])
    )


def _by_whom(
    history: History,
    repairs: Repairs,
    theirs: np.ndarray,
    kind: str,
    name: str,
    table: pd.DataFrame,
) -> Action | None:
    own = table[kind] == name
    (more, due), (fewer, rest_due) = (
        table.loc[side, ["repeats", "expected"]].sum() for side in (own, ~own)
    )
    if not (fewer and rest_due):
        return None
    odds = due / rest_due
    shares = betaincinv(more, fewer + 1, TAIL), betaincinv(more + 1, fewer, 1 - TAIL)
    ratio = Estimate(more / fewer / odds, *(each / (1 - each) / odds for each in shares))
    chance = betainc(more, fewer + 1, odds / (1 + odds)) * len(table)
    if chance > LEVEL / 3 or ratio.value < _WORTH_SAYING:
        return None
    rows = repairs.rows[theirs]
    yearly = (
        more / table["repairs"][own].sum() * history.remember(LastYear.of).count(rows["opened_at"])
    )
    action = Action(
        Subject(Kind.REPEAT_REPAIRS, **{kind: name}),
        Finding.REPEATS_OF(mechanic=kind == "mechanic", name=name, ratio=ratio.value),
        Advice.REVIEW_WITH(),
        _stake(
            history, repairs, theirs, stakes.times(stakes.excess_share(ratio), yearly, more**-0.5)
        ),
    )
    places = rows["workshop"].dropna()
    return replace(action, place=places.mode().iloc[0]) if len(places) else action


def _by_system(history: History, repairs: Repairs, explained: np.ndarray) -> list[Action]:
    """Judged without the repairs of those already named, so that one cause is one action."""
    others = repairs.take(np.flatnonzero(~explained)) if explained.any() else repairs
    systems = {
        name: each
        for name, each in others.of_systems.items()
        if each.outcomes.judged.sum() >= tables.FEWEST_TO_NAME
    }
    level = LEVEL / 3 / (len(systems) + 1)
    weak = {name: each for name, each in systems.items() if _is_weak(each, level)}
    covered = sum(len(each.rows) for each in weak.values())
    if len(systems) > 1 and (not weak or (len(weak) > 2 and covered > 0.75 * len(others.rows))):
        whole = others.pooled()
        weak = {WHOLE_VEHICLE: whole} if _is_weak(whole, level) else weak
    found = []
    for name, each in weak.items():
        own = (repairs.rows["system"] == name).to_numpy() | (name == WHOLE_VEHICLE)
        count, error = each.beyond_chance
        beyond = Estimate(count, max(count - _MARGIN * error, 0), count + _MARGIN * error)
        recent = history.remember(LastYear.of).count(repairs.rows["opened_at"][own])
        found.append(
            Action(
                Subject(Kind.REPEAT_REPAIRS, named(name)),
                Finding.REPEATS(
                    system=named(name), share=1 - each.adjusted.value, days=USUAL_WINDOW
                ),
                Advice.REVIEW_REPAIRS(),
                _stake(history, repairs, own, stakes.times(beyond, recent / len(each.rows))),
            )
        )
    return found


def _is_weak(repairs: Repairs, level: float) -> bool:
    count, error = repairs.beyond_chance
    held = repairs.adjusted
    return bool(
        count and ndtr(-count / error) < level and held.high < 1 and held.value < 1 - _LEAST_SHARE
    )


def _stake(history: History, repairs: Repairs, own: np.ndarray, yearly: Estimate) -> Stake:
    """At the cost of the repeats that followed these repairs."""
    return stakes.of_failures(history, yearly, repairs.rows, np.roll(own & repairs.charged, 1), own)
