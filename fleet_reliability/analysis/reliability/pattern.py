"""Early failures, random failures or wear-out: what a Weibull shape says."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from fleet_reliability.analysis.reliability.messages import Finding
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.frailty import within_units
from fleet_reliability.text.messages import Message

# With thousands of failures any shape differs from 1; within this range it makes no difference.
_AS_GOOD_AS_RANDOM = (0.87, 1.15)
# "Random" is a finding too: the interval must rule out a marked pattern either way.
_MARKED = (0.6, 1.6)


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


def read_pattern(
    weibull: LifeFit | None, failures: int, vehicle: NDArray[np.integer] | None = None
) -> Pattern:
    if weibull is None:
        return Pattern(Verdict.TOO_FEW if failures < FEWEST_FAILURES else Verdict.UNCLEAR)
    pooled = weibull.parameter_estimates()["shape"]
    frailty = None if vehicle is None else within_units(weibull, vehicle)
    if frailty and frailty.units_differ:
        return Pattern(_verdict(frailty.shape), pooled, frailty.shape)
    # A difference between vehicles that is too faint to prove can still pass for early failures.
    if frailty and _verdict(pooled) == Verdict.EARLY and _verdict(frailty.shape) != Verdict.EARLY:
        return Pattern(Verdict.UNCLEAR, pooled)
    return Pattern(_verdict(pooled), pooled)


def _verdict(shape: Estimate) -> Verdict:
    if shape.low > 1 and shape.value > _AS_GOOD_AS_RANDOM[1]:
        return Verdict.WEAR_OUT
    if shape.high < 1 and shape.value < _AS_GOOD_AS_RANDOM[0]:
        return Verdict.EARLY
    return Verdict.RANDOM if _MARKED[0] < shape.low and shape.high < _MARKED[1] else Verdict.UNCLEAR


def findings(pattern: Pattern, repaired: bool) -> list[Message]:
    """The pattern in a sentence. `repaired` lives begin at a repair, bench tests' lives new."""
    verdict = pattern.verdict
    found = {
        Verdict.EARLY: Finding.EARLY_AFTER_REPAIR if repaired else Finding.EARLY,
        Verdict.RANDOM: Finding.RANDOM,
        Verdict.WEAR_OUT: Finding.WEAR_OUT,
        Verdict.UNCLEAR: Finding.UNCLEAR,
        Verdict.TOO_FEW: Finding.TOO_FEW,
    }[verdict]()
    hidden = _verdict(pattern.pooled) not in (verdict, Verdict.UNCLEAR)
    if hidden and verdict in (Verdict.RANDOM, Verdict.WEAR_OUT):
        return [found, Finding.HIDDEN_BY_POOLING()]
    return [found]
