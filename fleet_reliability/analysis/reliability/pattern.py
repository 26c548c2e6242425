"""Early failures, random failures or wear-out: what a Weibull shape says."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fleet_reliability.analysis import wording
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.frailty import within_units

EARLY, RANDOM, WEAR_OUT = "early failures", "random", "wear-out"
UNCLEAR, TOO_FEW = "unclear", "too few failures"
# With thousands of failures any shape differs from 1; within this range it makes no difference.
_AS_GOOD_AS_RANDOM = (0.87, 1.15)
# "Random" is a finding too: the interval must rule out a marked pattern either way.
_MARKED = (0.6, 1.6)


@dataclass(frozen=True)
class Pattern:
    name: str
    pooled: Estimate = UNKNOWN
    # The shape on one vehicle, where vehicles clearly differ. The name then rests on it.
    within: Estimate | None = None


def read_pattern(
    weibull: LifeFit | None, failures: int, vehicle: NDArray[np.integer] | None = None
) -> Pattern:
    if weibull is None:
        return Pattern(TOO_FEW if failures < FEWEST_FAILURES else UNCLEAR)
    pooled = weibull.parameter_estimates()["shape"]
    frailty = None if vehicle is None else within_units(weibull, vehicle)
    if frailty and frailty.units_differ:
        return Pattern(_name(frailty.shape), pooled, frailty.shape)
    # A difference between vehicles that is too faint to prove can still pass for early failures.
    if frailty and _name(pooled) == EARLY and _name(frailty.shape) != EARLY:
        return Pattern(UNCLEAR, pooled)
    return Pattern(_name(pooled), pooled)


def _name(shape: Estimate) -> str:
    if shape.low > 1 and shape.value > _AS_GOOD_AS_RANDOM[1]:
        return WEAR_OUT
    if shape.high < 1 and shape.value < _AS_GOOD_AS_RANDOM[0]:
        return EARLY
    return RANDOM if _MARKED[0] < shape.low and shape.high < _MARKED[1] else UNCLEAR


def in_words(pattern: Pattern, repaired: bool) -> str:
    """`repaired` lives begin at a repair; those of a bench test begin new."""
    if pattern.name in (RANDOM, WEAR_OUT) and _name(pattern.pooled) not in (pattern.name, UNCLEAR):
        return (
            f"{in_words(Pattern(pattern.name, pattern.within or UNKNOWN), repaired)} The fleet's "
            "curves hide this, as they mix vehicles that fail often with ones that seldom do."
        )
    if pattern.name == EARLY and repaired:
        return (
            "These are early failures: the risk is highest just after a repair, "
            "so look at the repairs and the parts fitted."
        )
    return {
        EARLY: "These are early failures: the risk is highest at the start, and then falls.",
        RANDOM: "Failures come at random: the risk hardly changes with use, "
        "so replacing early would not help.",
        WEAR_OUT: "This is wear-out: the risk grows with use, so replacing before failure may pay.",
        UNCLEAR: "The failures do not yet show whether the risk changes with use.",
        TOO_FEW: "Telling wear-out from chance takes five or more lives that ended in failure.",
    }[pattern.name]


def pooling_note(pattern: Pattern) -> str | None:
    if pattern.within is None:
        return None
    value, low, high = (wording.number(each) for each in vars(pattern.within).values())
    return (
        f"Vehicles differ in how often this fails, which pulls the fleet's Weibull shape down to "
        f"{wording.number(pattern.pooled.value)}. On one vehicle it is {value} ({low} to {high}), "
        "and the reading rests on that. The curves describe the fleet's lives mixed together, and "
        "their intervals, which take vehicles as alike, are on the narrow side."
    )
