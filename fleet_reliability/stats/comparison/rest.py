"""One group's failure rate, or its mean, against that of all the others together."""

import numpy as np
import pandas as pd
from scipy.special import betainc, betaincinv, stdtr, stdtrit

from fleet_reliability.stats.comparison.groups import GroupRates
from fleet_reliability.stats.estimate import TAIL, UNKNOWN, Estimate, Floats

_ROUNDS, _SETTLED = 30, 1e-3
_LEAST_FREEDOM = 5


def against_rest(rates: GroupRates, group: int, discount: float = 1.0) -> tuple[Estimate, float]:
    """The ratio, and the chance of one so high if the rates are alike.

    As for pairs, the test between vehicles is never bolder than the exact one of the counts.
    `discount` is the share of the ratio that no other cause explains.
    """
    rest = (rates.component == rates.component[group]) & (rates.exposure > 0)
    rest[group] = False
    more, fewer = rates.failures[group] * discount, rates.failures[rest].sum()
    if not (rest.any() and more > 0 and rates.freedom[group, group] > 0):
        return UNKNOWN, 1.0
    odds = rates.exposure[group] / rates.exposure[rest].sum()
    failing = np.flatnonzero(rest & (rates.failures > 0))
    if not len(failing):  # no t test, so the count is discounted for the scatter between vehicles
        more /= max(more * rates.errors[group] ** 2, 1)
    shares = betaincinv(more, fewer + 1, TAIL), betaincinv(more + 1, max(fewer, 1), 1 - TAIL)
    low, high = (share / (1 - share) / odds for share in shares)
    chance = float(betainc(more, fewer + 1, odds / (1 + odds)))
    if not len(failing):
        return Estimate(np.inf, float(low), np.inf), chance

    # The variance of a contrast, from those of the pairs in it.
    weight, ratio = rates.failures[failing] / fewer, more / fewer / odds
    among = rates.variance[np.ix_(failing, failing)] * (1 - np.eye(len(failing)))
    variance = weight @ rates.variance[group, failing] - weight @ np.nan_to_num(among) @ weight / 2
    freedom = weight @ rates.freedom[group, failing]
    if not (variance > 0 and freedom > 0):
        return UNKNOWN, 1.0
    factor = np.exp(min(-stdtrit(freedom, TAIL) * np.sqrt(variance), 20))
    chance = max(chance, float(stdtr(freedom, -np.log(ratio) / np.sqrt(variance))))
    return Estimate(float(ratio), min(low, ratio / factor), max(high, ratio * factor)), chance


def job_mix(amounts: Floats, group: np.ndarray, factors: list[np.ndarray]) -> Floats:
    """What each amount would be in a usual group, by raking over the groups and the factors.

    The factors come first, so what they and the groups explain equally is put down to them.
    """
    if not len(amounts):
        return np.ones(0)
    codes = [pd.factorize(each)[0] for each in (*factors, group)]
    # Amounts that are alike in all are raked as one.
    sizes = [each.max() + 1 for each in codes]
    cell, cells = pd.factorize(np.ravel_multi_index(codes, sizes))
    codes = list(np.unravel_index(cells, sizes))
    effects = np.ones((len(codes), len(cells)))
    summed, fitted = np.bincount(cell, amounts), np.bincount(cell).astype(float)
    totals = [np.bincount(each, summed) for each in codes]
    for _ in range(_ROUNDS):
        for place, (code, total) in enumerate(zip(codes, totals, strict=True)):
            step = (total / np.bincount(code, fitted))[code]
            effects[place] *= step
            fitted *= step
        if np.ptp(step) < _SETTLED:
            break
    return np.asarray(effects[:-1].prod(axis=0)[cell])


def mean_against_rest(
    amounts: Floats, base: Floats, vehicle: np.ndarray, own: np.ndarray
) -> tuple[Estimate, float]:
    """As `against_rest`, for amounts over their bases, with the variance between vehicles."""
    levels, scatters, clusters = [], [], []
    for side in (own, ~own):
        levels.append(amounts[side].sum() / base[side].sum())
        missed = (amounts[side] - levels[-1] * base[side]) / amounts[side].mean()
        between = (np.bincount(vehicle[side], missed) ** 2).sum()
        scatters.append(max(between, missed @ missed) / (side.sum() - 1))
        clusters.append(int(np.count_nonzero(np.bincount(vehicle[side]))))
    # A side that happens to lack long jobs looks both quicker and surer than it is.
    counts = np.array([own.sum(), (~own).sum()])
    variance = (np.maximum(scatters, np.average(scatters, weights=counts)) / counts).sum()
    ratio, error = levels[0] / levels[1], np.sqrt(max(variance, 1e-12))
    freedom = max(min(clusters) - 1, _LEAST_FREEDOM)
    factor = np.exp(-stdtrit(freedom, TAIL) * error)
    chance = float(stdtr(freedom, -np.log(ratio) / error))
    return Estimate(float(ratio), float(ratio / factor), float(ratio * factor)), chance
