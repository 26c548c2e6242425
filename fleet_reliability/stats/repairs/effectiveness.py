"""The share of repairs that hold: as the repair study counts it, and with chance taken out."""

import numpy as np
from scipy.special import ndtri

from fleet_reliability.stats.estimate import TAIL, UNKNOWN, Estimate
from fleet_reliability.stats.repairs.up_times import Outcomes

# Below this, nearly every repair would be followed by a failure anyway, and none can be judged.
_LEAST_CHANCE_OF_HOLDING = 0.05


def published_effectiveness(primary: np.ndarray, secondary: np.ndarray) -> Estimate:
    """Primary failures over all failures, from the counts of each vehicle.

    Wilson's interval, widened when vehicles differ more than independent failures would.
    """
    failures = primary + secondary
    total = failures.sum()
    if total == 0:
        return UNKNOWN
    share = primary.sum() / total
    return _wilson(share, total, _between_vehicles(primary, failures))


def adjusted_effectiveness(outcomes: Outcomes, vehicle: np.ndarray) -> Estimate:
    """Repairs that outlasted the window, over those that would have if all were perfect.

    Not capped: a system that wears out seldom fails soon after a repair, and scores above 1.
    """
    judged = outcomes.judged
    held = np.bincount(vehicle[judged], ~outcomes.repeated[judged])
    would_hold = np.bincount(vehicle[judged], 1 - outcomes.chance[judged])
    repairs = int(judged.sum())
    if repairs == 0 or would_hold.sum() < _LEAST_CHANCE_OF_HOLDING * repairs:
        return UNKNOWN
    share, chance_share = held.sum() / repairs, would_hold.sum() / repairs
    variance = max(
        repairs * share * (1 - share)
        + outcomes.chance_variance.sum() * (share / chance_share) ** 2,
        _between_vehicles(held, would_hold),
    )
    raw = _wilson(share, repairs, variance)
    return Estimate(*(float(each / chance_share) for each in (raw.value, raw.low, raw.high)))


def one_rate_effectiveness(days: np.ndarray, failed: np.ndarray, window: float) -> float:
    """The mixture's p = R(window) · exp(λ · window), with one λ for all lives beyond the window."""
    beyond = days > window
    judged = (beyond | failed).sum()
    if not (beyond & failed).any():
        return np.nan
    rate = (beyond & failed).sum() / (days[beyond] - window).sum()
    return float(min(beyond.sum() / judged * np.exp(min(rate * window, 50)), 1))


def repeats_beyond_chance(
    outcomes: Outcomes, vehicle: np.ndarray, days: np.ndarray
) -> tuple[float, float]:
    """The failures that perfect repairs would have spared, and the standard error of that count.

    It is negative when fewer came within the window than chance gives.
    """
    beyond = np.bincount(vehicle, outcomes.repeated - outcomes.chance_failures)
    between = _between_vehicles(beyond, np.bincount(vehicle, days))
    within = outcomes.repeated.sum() + outcomes.chance_variance.sum()
    return float(beyond.sum()), float(np.sqrt(max(between, within)))


def _between_vehicles(counts: np.ndarray, bases: np.ndarray) -> float:
    """The variance of the summed counts about one ratio to their bases."""
    vehicles = np.count_nonzero(bases)
    if vehicles < 2:
        return 0.0
    residuals = counts - bases * counts.sum() / bases.sum()
    return float(residuals @ residuals * vehicles / (vehicles - 1))


def _wilson(share: float, trials: float, count_variance: float) -> Estimate:
    binomial = trials * share * (1 - share)
    if count_variance > binomial > 0:
        trials *= binomial / count_variance
    weight = ndtri(TAIL) ** 2 / trials
    centre = (share + weight / 2) / (1 + weight)
    margin = np.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return Estimate(float(share), float(max(centre - margin, 0)), float(min(centre + margin, 1)))
