"""The few units that stand out from the scatter of the others.

Both tests step as Rosner's does: each suspect is held against the units less extreme than itself,
so that several outliers cannot hide each other.
"""

import numpy as np
from scipy.special import betainc, gammaln, softmax, stdtr

from fleet_reliability.stats.estimate import Floats

_SCATTERS = np.geomspace(0.05, 3.0, 40)
_MOST_SUSPECTS, _SUSPECT_SHARE = 200, 0.08
_MANY = 5
_FEWEST_FREE = 3  # degrees of freedom left to measure the scatter by


def high_counts(observed: Floats, expected: Floats) -> Floats:
    """For each unit: the chance of one so far above expectation among this many.

    Units' own rates are taken to be gamma distributed, with a scatter that the others show.
    """
    strength = _SCATTERS[:, None] ** -2

    each = (
        gammaln(observed + strength)
        - gammaln(strength)
        + strength * np.log(strength)
        - (observed + strength) * np.log(expected + strength)
    )
    chance = _tails(observed, expected, strength[np.argmax(each.sum(axis=1))])
    suspects = np.argsort(chance)[: _suspects(len(observed))]
    without = each.sum(axis=1, keepdims=True) - np.cumsum(each[:, suspects], axis=1)
    tails = _tails(observed[suspects], expected[suspects], strength)
    tested = (softmax(without, axis=0) * tails).sum(axis=0)
    return _stepped(len(observed), suspects, tested)


def _tails(counts: Floats, means: Floats, strength: Floats) -> Floats:
    return np.asarray(betainc(np.maximum(counts, 1e-9), strength, means / (means + strength)))


def high_values(values: Floats, design: Floats, noise: Floats) -> tuple[Floats, Floats, Floats]:
    """For each unit: what the others predict of it, the doubt in that, and the chance as above.

    `noise` is each value's own variance. A unit that has no like among the others gets NaN.
    """
    size = len(values)
    others, suspects, tested = _LeastSquares(values, design), [], []
    predicted, error = np.full((2, size), np.nan)
    # A unit that is measured worse than most gets that much more room.
    room = np.maximum(noise - np.median(noise), 0)
    for step in range(_suspects(size)):
        guess, spread, freedom = others.left_out(room)
        if not step:
            predicted, error = guess, spread
        score = (values - guess) / spread
        if np.isnan(score).all():
            break
        worst = int(np.nanargmax(abs(score)))  # a low one would widen the scatter as much
        chance = float(stdtr(freedom, -score[worst]))
        predicted[worst], error[worst] = guess[worst], spread[worst]
        others.drop(worst)
        if score[worst] > 0:
            suspects.append(worst)
            tested.append(chance)
        if abs(score[worst]) < 2:
            break
    return predicted, error, _stepped(size, np.array(suspects, dtype=int), np.array(tested))


def _suspects(size: int) -> int:
    return int(np.clip(_SUSPECT_SHARE * size, 1 + (size >= 12), _MOST_SUSPECTS))


def _stepped(size: int, suspects: np.ndarray, tested: Floats) -> Floats:
    """A suspect is as sure as any milder one, and many at once are surer than one would be."""
    chances, rank = np.ones(size), np.arange(len(suspects)) + 1
    tested = np.minimum(tested * size / np.maximum(rank / _MANY, 1), 1)
    chances[suspects] = np.minimum.accumulate(tested[::-1])[::-1]
    return chances


class _LeastSquares:
    """A fit from which units are dropped in turn, by the Sherman–Morrison formula."""

    def __init__(self, values: Floats, design: Floats) -> None:
        self._values, self._design = values, design
        normal = design.T @ design
        self._inverse = np.linalg.pinv(normal, 1e-10, hermitian=True)
        self._freedom = len(values) - round(float(np.trace(self._inverse @ normal))) - 1
        self._leverage = np.einsum("ij,ij->i", design @ self._inverse, design)
        self._residual = values - design @ (self._inverse @ (design.T @ values))
        self._kept = np.ones(len(values), dtype=bool)

    def drop(self, unit: int) -> None:
        """Of one that `left_out` can predict, so that the others still tell all that it did."""
        pull, free = self._inverse @ self._design[unit], 1 - self._leverage[unit]
        shared = self._design @ pull
        self._inverse += np.outer(pull, pull) / free
        self._leverage += shared**2 / free
        self._residual += shared * (self._residual[unit] / free)
        self._kept[unit] = False
        self._freedom -= 1

    def left_out(self, room: Floats) -> tuple[Floats, Floats, int]:
        """Each kept unit's prediction from the other kept ones, and its standard error."""
        if self._freedom < _FEWEST_FREE:
            return np.full(len(room), np.nan), np.full(len(room), np.nan), 0
        # It needs two of its like.
        free = np.where(self._kept & (self._leverage < 0.49), 1 - self._leverage, np.nan)
        residual = self._residual * self._kept
        scatter = np.maximum(residual @ residual - residual**2 / free, 0) / self._freedom
        variance = scatter / free + room
        return self._values - residual / free, np.sqrt(np.maximum(variance, 1e-12)), self._freedom
