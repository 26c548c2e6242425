"""Several like parts on a vehicle whose cards do not say which one failed."""

import re

import numpy as np

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.history import History
from fleet_reliability.stats.estimate import CONFIDENCE, Estimate
from fleet_reliability.stats.rates import mtbf
from fleet_reliability.text.messages import Message
from fleet_reliability.text.spelling import fold

# These fail one at a time, and no vehicle has only one.
_ALWAYS_SEVERAL = re.compile(r"(tyres?|tires?|opon[ay]|reifen|neumaticos?|pneus?)")
# From new, a position has had this many failures fewer than its run over its mean life gives:
# (1 - cv²) / 2. That is 0 for random failures and near the last for sharp wear-out.
_HEAD_START = np.array([0.35, 0.47, 0.0])
_FEW_PLANNED, _FEWEST_FAILURES = 0.2, 10


def several(
    history: History, system: str, part: str | None, confidence: float = CONFIDENCE
) -> Message | None:
    """The sentence that must stand in place of a life, with its estimate if one can be made."""
    failing, renewing, code = history.life_cards(system, part)
    cards, fitted = history.coded.cards, history.coded.parts.number_fitted(code)
    name = system if code is None else history.coded.part_list["name"].iloc[code]
    if not (fitted > 1 or (np.isnan(fitted) and _ALWAYS_SEVERAL.fullmatch(fold(name)))):
        return None
    changed = np.nan_to_num(cards.quantity[failing], nan=1)
    if not len(failing) or np.median(changed) >= np.nan_to_num(fitted, nan=4):
        return None  # changed as a set, which has one life
    life = None
    if fitted > 1 and len(np.setdiff1d(renewing, failing)) <= _FEW_PLANNED * len(failing):
        used = changed[history.counted_visits[cards.visit[failing]]].sum()
        life = _mean_life(history, system, used, fitted, confidence)
    return Shared.ANY_OF_SEVERAL(
        fitted=int(fitted) if fitted > 1 else None,
        life=life,
        high=life and history.amount(life.high),
    )


def _mean_life(
    history: History, system: str, used: float, fitted: float, confidence: float
) -> Estimate | None:
    spans = history.having(system).spans
    new = history.vehicles["from_new"].to_numpy()[spans["vehicle"].cat.codes] & (
        spans["entry"] <= 0
    )
    positions = fitted * spans["vehicle"][new].nunique()
    if used < max(_FEWEST_FAILURES, positions / 2):  # too young for that rule to hold
        return None
    run = fitted * history.exposure_of(system)
    middle, most, fewest = (mtbf(run, each, confidence) for each in used + positions * _HEAD_START)
    return Estimate(middle.value, most.low, fewest.high)
