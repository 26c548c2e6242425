"""The three-piece Weibull distribution of speed: crawling, following traffic, running free."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from fleet_reliability.stats.estimate import Floats

_KNOT_SHARES = np.linspace(0.05, 0.95, 37)
_POINTS = 200
_POINTS_A_PIECE = 4


@dataclass(frozen=True)
class PiecewiseWeibull:
    """F(x) = 1 − exp(−(x/scale)^shape), with a shape and a scale for each piece between knots."""

    knots: Floats
    shapes: Floats
    log_hazards_at_one: Floats

    @property
    def scales(self) -> Floats:
        return np.exp(-self.log_hazards_at_one / self.shapes)

    def cdf(self, values: Floats) -> Floats:
        piece = np.searchsorted(self.knots, values)
        log_hazard = self.log_hazards_at_one[piece] + self.shapes[piece] * np.log(values)
        return -np.expm1(-np.exp(np.minimum(log_hazard, 700)))


def fit_piecewise_weibull(values: Floats) -> PiecewiseWeibull | None:
    """Three joined straight lines on Weibull paper; None with too few distinct positive values.

    A likelihood would reward a narrow piece on top of tied values, and logged speeds are full of
    ties. Each point is weighted by the inverse of its variance on the paper.
    """
    distinct, counts = np.unique(values[values > 0], return_counts=True)
    if len(distinct) < 5 * _POINTS_A_PIECE:
        return None
    # Halfway between two logged values, rounding has moved nothing across.
    distinct, shares = (distinct[:-1] + distinct[1:]) / 2, np.cumsum(counts)[:-1] / counts.sum()
    kept = np.unique(np.searchsorted(shares[:-1], (np.arange(_POINTS) + 0.5) / _POINTS))
    across, shares = np.log(distinct[kept]), shares[kept]
    hazard = -np.log1p(-shares)
    weights = hazard * np.sqrt((1 - shares) / shares)
    places = np.unique(np.searchsorted(shares, _KNOT_SHARES))
    pairs = [
        pair
        for pair in combinations(places, 2)
        if min(pair[0], pair[1] - pair[0], len(shares) - 1 - pair[1]) >= _POINTS_A_PIECE
    ]
    if not pairs:
        return None
    knots = across[np.array(pairs)]
    bends = np.maximum(across[None, :, None] - knots[:, None, :], 0)
    line = np.broadcast_to(np.column_stack([np.ones_like(across), across]), bends.shape)
    design = np.concatenate([line, bends], axis=2) * weights[:, None]
    target = np.log(hazard) * weights
    solutions = np.linalg.pinv(design) @ target
    errors = np.sum(((design @ solutions[..., None])[..., 0] - target) ** 2, axis=1)
    shapes = np.cumsum(solutions[:, 1:], axis=1)
    rising = (shapes > 0).all(axis=1)
    if not rising.any():
        return None
    best = int(np.argmin(np.where(rising, errors, np.inf)))
    intercepts = solutions[best, 0] - np.r_[0, np.cumsum(solutions[best, 2:] * knots[best])]
    return PiecewiseWeibull(np.exp(knots[best]), shapes[best], intercepts)
