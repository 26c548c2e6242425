"""Likelihood-ratio intervals.

The profile interval of any quantity is its range over the region where the log-likelihood stays
near its maximum. So the edge of that region is traced once, and serves every quantity and curve.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, stdtrit

from fleet_reliability.stats.estimate import CONFIDENCE, Floats, tail_share
from fleet_reliability.stats.life.families import Distribution, Family, quietly
from fleet_reliability.stats.life.likelihood import Terms, models_at
from fleet_reliability.stats.life.mle import Maximum

_ON_CIRCLE = 64
_ON_SPHERE = 500
_STEPS = 40
# In standard errors. A region still open this far out is taken as unbounded.
_FARTHEST = 40.0


def critical_deviance(failures: int, parameters: int, confidence: float = CONFIDENCE) -> float:
    """The χ² point with one degree of freedom, raised for a spread estimated from few failures.

    The raised value is the exact one for the mean of a complete normal sample, and tends to χ².
    """
    tail = tail_share(confidence)
    if parameters == 1:
        return float(ndtri(tail) ** 2)
    size = max(failures, 3)
    return float(size * np.log1p(stdtrit(size - 1, tail) ** 2 / (size - 1)))


@dataclass(frozen=True, eq=False)
class Region:
    edge: Distribution
    unbounded: NDArray[np.bool_]

    @quietly
    def interval(self, values: Floats) -> tuple[Floats, Floats]:
        """The least and greatest of each column of values taken round the edge."""
        return -self._greatest(-values), self._greatest(values)

    def _greatest(self, values: Floats) -> Floats:
        size = len(values)
        best, columns = values.argmax(axis=0), np.arange(values.shape[1])
        before, top, after = (values[(best + step) % size, columns] for step in (-1, 0, 1))
        if size == _ON_CIRCLE:
            # The true extreme lies between two directions: take the top of the parabola.
            gain = (after - before) ** 2 / (8 * (2 * top - before - after))
            top = top + np.where(np.isfinite(gain), gain, 0)
        return np.where(self.unbounded[best], np.inf, top)


@quietly
def trace_region(terms: Terms, family: Family, maximum: Maximum, deviance: float) -> Region:
    """Walk out from the maximum in every direction until the deviance reaches `deviance`."""
    rough = terms.condensed
    directions = _directions(maximum.coordinates.size) @ np.linalg.cholesky(maximum.covariance).T
    height = rough.log_likelihood(models_at(family, maximum.anchor, maximum.coordinates[None]))
    target = np.sqrt(deviance)
    radius = np.full(len(directions), target)
    inside, outside = np.zeros_like(radius), np.full_like(radius, np.inf)
    last_radius, last_miss = inside, -radius
    settled = np.zeros(len(directions), dtype=bool)
    for _ in range(_STEPS):
        edge = maximum.coordinates + radius[:, None] * directions
        fall = height - rough.log_likelihood(models_at(family, maximum.anchor, edge[~settled]))
        # The root of the deviance is nearly straight along a ray, so secants close in quickly.
        miss = last_miss.copy()
        miss[~settled] = np.sqrt(np.maximum(2 * fall, 0)) - target
        unbounded = (radius >= _FARTHEST) & (miss < 0)
        settled = (np.abs(miss) < 1e-5) | unbounded
        if settled.all():
            break
        inside, outside = np.where(miss < 0, radius, inside), np.where(miss < 0, outside, radius)
        secant = radius - miss * (radius - last_radius) / (miss - last_miss)
        fallback = np.where(np.isinf(outside), 2 * radius, (inside + outside) / 2)
        guess = np.where((secant > inside) & (secant < outside), secant, fallback)
        last_radius, last_miss = radius, miss
        radius = np.where(settled, radius, np.minimum(guess, np.minimum(2 * radius, _FARTHEST)))
    return Region(models_at(family, maximum.anchor, edge), unbounded)


def _directions(size: int) -> Floats:
    if size == 1:
        return np.array([[-1.0], [1.0]])
    if size == 2:
        angles = np.linspace(0, 2 * np.pi, _ON_CIRCLE, endpoint=False)
        return np.column_stack([np.cos(angles), np.sin(angles)])
    # A Fibonacci lattice: close enough that an interval falls short by under 1% of its width.
    heights = 1 - (2 * np.arange(_ON_SPHERE) + 1) / _ON_SPHERE
    angles, radii = np.arange(_ON_SPHERE) * np.pi * (3 - np.sqrt(5)), np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
