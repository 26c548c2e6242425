"""What rounded dates do to a Weibull shape."""

import numpy as np

_NEGLIGIBLE, _MOST = 0.003, 0.9


def shape_by_rounding(failing: float) -> float:
    """The shape fitted to lives of a constant rate, if they are known only in whole steps.

    `failing` is the share of steps that hold a failure. No life is shorter than one step.
    """
    if not failing > _NEGLIGIBLE:
        return 1.0
    failing = min(failing, _MOST)
    logs = np.log(steps := np.arange(1, 25 / failing))
    weights = failing * (1 - failing) ** (steps - 1)
    shape = 1.0
    for _ in range(40):  # the likelihood equation, as a damped fixed point
        tilted = weights * steps**shape
        shape = np.sqrt(shape / (tilted @ logs / tilted.sum() - weights @ logs))
    return float(shape)
