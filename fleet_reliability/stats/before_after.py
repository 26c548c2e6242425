"""Whether one group improved against the rest, though it was picked for being the worst."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, ndtri

from fleet_reliability.stats.change import Tally
from fleet_reliability.stats.estimate import TAIL, UNKNOWN, Estimate, Floats
from fleet_reliability.stats.shrinkage import shrink_ratios

_FEWEST_EVENTS = 10  # in the rest, for its change to be a yardstick


@dataclass(frozen=True)
class Effect:
    """`change` is the group's rate after over that before, relative to the same in the rest."""

    change: Estimate = UNKNOWN
    before: float = np.nan  # times the rest, as seen
    shrunk: float = np.nan  # the same, with the luck of being picked taken out
    after: float = np.nan
    controlled: bool = False  # whether there was a rest to compare with


def effect(
    before: Tally, after: Tally, group: np.ndarray, chosen: int, *, picked: bool = True
) -> Effect:
    """Units, such as vehicles, belong to groups. One that is seen in one period only counts too.

    Unless the group was `picked` from among its like, its rate before is not shrunk.
    """
    own = group == chosen
    (was, then), (now, since) = sums(before, own), sums(after, own)
    if not (was > 0 and then > 0 and since > 0):
        return Effect()
    inflation = _inflation(before, after, own)
    size, rest_size = (inflation * _event_size(before, after, side) for side in (own, ~own))
    (rest_was, rest_then), (rest_now, rest_since) = sums(before, ~own), sums(after, ~own)
    controlled = (
        min(rest_was, rest_now) >= _FEWEST_EVENTS * rest_size and rest_then * rest_since > 0
    )
    usual = rest_was / rest_then if rest_was * rest_then > 0 else was / then
    usual_now = rest_now / rest_since if controlled else usual

    start = seen = was / then / usual
    if picked:
        totals, exposures = (np.bincount(group, each) for each in (before.total, before.exposure))
        start = min(shrink_ratios(totals / size, exposures * usual / size).ratio[chosen], seen)
    reached = now / since / usual_now

    # Exact limits for the count after, which may be none, joined with the doubt in the others.
    events, expected = now / size, start * since * usual_now / size
    value = max(events, 0.5) / expected
    low = gammaincinv(max(events, 0.5), TAIL) / expected
    high = gammaincinv(events + 1, 1 - TAIL) / expected
    others = size / was + (rest_size * (1 / rest_was + 1 / rest_now) if controlled else 0)
    margins = np.hypot(np.log([value / low, high / value]), -ndtri(TAIL) * np.sqrt(others))
    low, high = value * np.exp([-1, 1] * margins)
    change = Estimate(float(reached / start), float(low * (events > 0)), float(high))
    return Effect(change, float(seen), float(start), float(reached), bool(controlled))


def sums(period: Tally, units: np.ndarray) -> tuple[float, float]:
    """Those units' total and exposure."""
    return period.total[units].sum(), period.exposure[units].sum()


def _event_size(before: Tally, after: Tally, units: np.ndarray) -> float:
    """The amount that scatters as one Poisson event would."""
    total = (before.total + after.total)[units].sum()
    return max(float((before.squares + after.squares)[units].sum() / total), 1e-9) if total else 1.0


def _inflation(before: Tally, after: Tally, own: np.ndarray) -> float:
    """How many times more than by chance the units moved about their side's change."""
    moved = by_chance = 0.0
    for side in (own, ~own):
        both = side & (before.exposure > 0) & (after.exposure > 0)
        earlier, later = before.total[both], after.total[both]
        if both.sum() < 2 or not (earlier.any() and later.any()):
            continue
        due: list[Floats] = [
            each.exposure[both] * each.total[both].sum() / each.exposure[both].sum()
            for each in (before, after)
        ]
        share = due[1] / (due[0] + due[1])
        squares = (before.squares + after.squares)[both]
        moved += ((later - (earlier + later) * share) ** 2).sum() * both.sum() / (both.sum() - 1)
        by_chance += squares @ (share * (1 - share))
    return max(moved / by_chance, 1.0) if by_chance else 1.0
