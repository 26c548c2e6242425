"""Early failures, random failures or wear-out: what a Weibull shape says."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from fleet_reliability.analysis.common.allowance import AS_GOOD_AS_RANDOM, MARKED, Allowance
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.reliability.messages import Finding
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.frailty import within_units
from fleet_reliability.text.messages import Message


class Verdict(StrEnum):
    EARLY = "early failures"
    RANDOM = "random"
    WEAR_OUT = "wear-out"
    UNCLEAR = "unclear"
    TOO_FEW = "too few failures"


@dataclass(frozen=True)
class Pattern:
    verdict: Verdict
    pooled: Estimate = UNKNOWN
    # The shape on one vehicle, where vehicles clearly differ. The verdict then rests on it.
    within: Estimate | None = None
    obstacle: Message | None = None  # why it is unclear, if not for want of failures


def read_pattern(
    weibull: LifeFit | None,
    failures: int,
    vehicle: NDArray[np.integer] | None,
    allowance: Allowance,
) -> Pattern:
    if weibull is None:
        return Pattern(Verdict.TOO_FEW if failures < FEWEST_FAILURES else Verdict.UNCLEAR)
    pooled = weibull.parameter_estimates()["shape"]
    frailty = None if vehicle is None else within_units(weibull, vehicle)
    within = frailty.shape if frailty and frailty.units_differ else None
    shape = within or pooled
    verdict = _verdict(shape, allowance.widened(shape))
    # A difference between vehicles that is too faint to prove can still pass for early failures.
    faint = frailty and _verdict(frailty.shape, allowance.widened(frailty.shape))
    if verdict == Verdict.EARLY and faint not in (None, verdict):
        return Pattern(Verdict.UNCLEAR, pooled)
    unrounded = allowance.corrected(shape)
    hides_early = verdict == Verdict.RANDOM and allowance.rounding > AS_GOOD_AS_RANDOM[1]
    if (verdict == Verdict.WEAR_OUT or hides_early) and _verdict(unrounded, unrounded) != verdict:
        return Pattern(Verdict.UNCLEAR, pooled, within, Shared.ROUNDED(month=allowance.month))
    return Pattern(verdict, pooled, within)


def _verdict(shape: Estimate, widened: Estimate) -> Verdict:
    low, high = AS_GOOD_AS_RANDOM
    if widened.low > 1 and shape.value > high:
        return Verdict.WEAR_OUT
    if widened.high < 1 and shape.value < low:
        return Verdict.EARLY
    hinted = not shape.low <= 1 <= shape.high and not low <= shape.value <= high
    plain = MARKED[0] < shape.low and shape.high < MARKED[1]
    return Verdict.RANDOM if plain and not hinted else Verdict.UNCLEAR


def findings(pattern: Pattern, repaired: bool, advise: bool) -> list[Message]:
    """The pattern in a sentence. `repaired` lives begin at a repair, bench tests' lives new.

    Lives since a repair say nothing of replacing a whole vehicle, or a system that ages through
    its repairs, so those get no advice.
    """
    if pattern.obstacle:
        return [pattern.obstacle]
    verdict = pattern.verdict
    found = {
        Verdict.EARLY: Finding.EARLY_AFTER_REPAIR if repaired else Finding.EARLY,
        Verdict.RANDOM: Finding.RANDOM if advise else Finding.RANDOM_AFTER_REPAIR,
        Verdict.WEAR_OUT: Finding.WEAR_OUT,
        Verdict.UNCLEAR: Finding.UNCLEAR,
        Verdict.TOO_FEW: Finding.TOO_FEW,
    }[verdict]()
    hidden = _verdict(pattern.pooled, pattern.pooled) not in (verdict, Verdict.UNCLEAR)
    if hidden and verdict in (Verdict.RANDOM, Verdict.WEAR_OUT):
        return [found, Finding.HIDDEN_BY_POOLING()]
    return [found]
