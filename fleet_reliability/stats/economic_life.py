"""The age at which a vehicle has cost least a year, with its purchase counted in.

Each vehicle costs its own multiple of one curve of age. The curve is fitted within vehicles, so it
does not flatten when the dear ones are sold first.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import ndtri, stdtrit

from fleet_reliability.stats.estimate import TAIL, Floats

LONGEST_YEARS = 50
AGES = (np.arange(12 * LONGEST_YEARS) + 0.5) / 12  # the middle of each month of life
_DRAWS, _MOST_CLUSTERS = 400, 500
# The curve is 1 - share + share * (age / mean age) ** power.
_SHARES = 1 - np.linspace(1, 0, 61)[:-1] ** 1.5
_SHARES = np.r_[_SHARES, 1.0]
_POWERS = 2 ** np.linspace(-1, 1.75, 12)
_POWER_SCATTER = 0.5  # of its logarithm about a straight line, before the records are seen
_FEWEST_UNSELECTED = 5


@dataclass(frozen=True, eq=False)
class Running:
    """Pieces of running. `years` is each one's share of a usual year's work."""

    vehicle: np.ndarray
    age: Floats
    years: Floats
    cost: Floats


@dataclass(frozen=True, eq=False)
class CostGrowth:
    """Running cost a year at `AGES`: the estimate in the first row, then resampled ones."""

    curves: Floats
    vehicles: int

    def limits(self, values: Floats) -> tuple[Floats, Floats]:
        """Of something worked out from each curve. Few vehicles scatter too little: allow that."""
        low, high = np.quantile(values[1:], [TAIL, 1 - TAIL], axis=0)
        value = values[0]
        return (
            value - self.widening * np.maximum(value - low, 0),
            value + self.widening * np.maximum(high - value, 0),
        )

    @property
    def widening(self) -> float:
        count = self.vehicles
        return float(stdtrit(count - 1, TAIL) / ndtri(TAIL) * np.sqrt((count + 1) / (count - 1)))


def cost_growth(running: Running, unselected: np.ndarray) -> CostGrowth:
    """`unselected` marks the vehicles that were first seen before any of their age were sold."""
    codes, vehicle = np.unique(running.vehicle, return_inverse=True)
    month = np.clip(running.age * 12, 0, len(AGES) - 1).astype(int)
    cluster = np.arange(len(codes)) % _MOST_CLUSTERS
    cost, years = (
        np.bincount(owner * len(AGES) + month, values, (owner.max() + 1) * len(AGES)).reshape(
            -1, len(AGES)
        )
        for owner, values in ((cluster[vehicle], running.cost), (vehicle, running.years))
    )
    share, power = (each.ravel() for each in np.meshgrid(_SHARES, _POWERS))
    rising = (AGES[:, None] / np.average(running.age, weights=running.years)) ** _POWERS
    # Every curve is a blend of a few, so the running is summed over those alone.
    basis, blend = (
        np.c_[np.ones(len(AGES)), rising],
        np.r_[[1 - share], share * (power == _POWERS[:, None])],
    )
    shapes, expected = basis @ blend, years @ basis @ blend

    # Given a vehicle's total, its costs fall over its ages in proportion to the curve.
    total, seen = np.bincount(vehicle, running.cost).astype(float), np.flatnonzero(cost.any(axis=0))
    totals = sparse.csr_array((total, (cluster, np.arange(len(codes)))))
    likelihood = cost[:, seen] @ np.log(shapes[seen]) - totals @ np.log(expected)  # by cluster
    first = int(np.argmax(likelihood.sum(axis=0)))
    dispersion = _dispersion(running, vehicle, running.years * shapes[month, first])
    prior = -((np.log(power) / _POWER_SCATTER) ** 2) / 2

    weights = np.random.default_rng(0).standard_exponential((_DRAWS + 1, cluster.max() + 1))
    weights[0] = 1
    best = np.argmax(weights @ likelihood / dispersion + prior, axis=1)

    chosen = unselected[codes]
    chosen = chosen if chosen.sum() >= _FEWEST_UNSELECTED else np.ones(len(codes), dtype=bool)
    trust = chosen * _trust(total, expected[:, best[0]], dispersion)
    used, curve = np.unique(best, return_inverse=True)
    levels = totals @ (trust[:, None] / expected[:, used])  # by cluster
    level = (weights * levels.T[curve]).sum(axis=1) / (weights @ np.bincount(cluster, trust))
    return CostGrowth(level[:, None] * shapes[:, best].T, len(codes))


def annual_cost(curves: Floats, price: float, resale: float, discount_rate: float) -> Floats:
    """The equivalent annual cost of keeping a vehicle to the end of each month of `AGES`."""
    discount, at_end = ((1 + discount_rate) ** -ages for ages in (AGES, AGES + 1 / 24))
    paid = price - resale * at_end + np.cumsum(curves * discount, axis=-1) / 12
    return np.asarray(paid / (np.cumsum(discount) / 12))


def best_years(annual: Floats) -> Floats:
    return np.asarray((np.argmin(annual, axis=-1) + 1) / 12)


def _dispersion(running: Running, vehicle: np.ndarray, shape: Floats) -> float:
    """The variance of a cost over its mean, within vehicles."""
    level = np.bincount(vehicle, running.cost) / np.bincount(vehicle, shape)
    fitted = level[vehicle] * shape
    return max(float(((running.cost - fitted) ** 2).sum() / fitted.sum()), 1e-6 * fitted.mean())


def _trust(total: Floats, expected: Floats, dispersion: float) -> Floats:
    """Each vehicle's weight in the mean level: equal, but for those whose level is mostly noise.

    Weighting by running would favour the cheap vehicles, which are kept longest.
    """
    mean = total.sum() / expected.sum()
    noise = dispersion * mean / expected
    scatter = np.average((total / expected - mean) ** 2 - noise, weights=expected)
    return np.asarray(1 / (max(scatter, (0.05 * mean) ** 2) + noise))
