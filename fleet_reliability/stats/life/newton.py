"""Newton's method for a few parameters, safe where the surface is not concave."""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from fleet_reliability.stats.estimate import Floats

Surface = Callable[[Floats], tuple[float, Floats, Floats]]

_STEPS = 80
_HALVINGS = 30
_LONGEST_STEP = 2.0
DIFFERENCE = 3e-4
# Newton's error squares at each step, so taking a last step this short leaves about 1e-9.
_SETTLED = 3e-5


def maximise(
    surface: Surface, start: Floats, allowed: Callable[[Floats], bool]
) -> tuple[Floats, float, Floats] | None:
    """The maximum, its height and the inverse of its curvature.

    `surface` gives the value, gradient and Hessian. The answer is None if a step leaves what is
    `allowed`, or ends on a ridge.
    """
    point = start
    value, gradient, hessian = surface(point)
    for _ in range(_STEPS):
        if not (np.isfinite(value) and np.isfinite(hessian).all() and allowed(point)):
            return None
        curvature, axes = np.linalg.eigh(-hessian)
        floor = 1e-11 * max(curvature[-1], -curvature[0], 1e-300)
        inverse = (axes / np.maximum(np.abs(curvature), floor)) @ axes.T
        step = inverse @ gradient
        length = np.abs(step).max()
        if length < _SETTLED:
            maximum = value + 0.5 * float(gradient @ step)
            return (point + step, maximum, inverse) if curvature[0] > floor else None
        step *= min(1.0, _LONGEST_STEP * max(1.0, np.abs(point).max() / 4) / length)
        for _ in range(_HALVINGS):
            trial = surface(point + step)
            if trial[0] >= value - 1e-12 * abs(value):
                break
            step /= 2
        else:
            return None
        point = point + step
        value, gradient, hessian = trial
    return None


def by_differences(values_at: Callable[[Floats], Floats]) -> Surface:
    """A surface from a function that evaluates every row of a matrix in one call."""

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        size = point.size
        moves = _moves(size)
        values = values_at(point + DIFFERENCE * np.vstack([np.zeros(size), moves, -moves]))
        ahead, behind = np.split(values[1:], 2)
        gradient = (ahead - behind)[:size] / (2 * DIFFERENCE)
        bends = (ahead + behind - 2 * values[0]) / DIFFERENCE**2
        hessian = np.diag(bends[:size])
        for bend, (row, column) in zip(bends[size:], combinations(range(size), 2), strict=True):
            hessian[row, column] = hessian[column, row] = (bend - bends[row] - bends[column]) / 2
        return float(values[0]), gradient, hessian

    return surface


@cache
def _moves(size: int) -> Floats:
    axes = np.eye(size)
    return np.vstack([axes, *(first + second for first, second in combinations(axes, 2))])
