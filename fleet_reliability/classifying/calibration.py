"""A classifier's scores as the chance of every label."""

import numpy as np
from scipy import optimize, special

_OFFSET_PENALTY, _SLOPE_PENALTY = 0.3, 0.1


class Calibration:
    """A multinomial logit, fitted to the `scores` of held-out texts and their `true` columns.

    Each label has an offset of its own, so that its chances add up to about its number of cards.
    The highest score alone favours some labels, whose systems would then seem to fail more.
    """

    def __init__(self, scores: np.ndarray, true: np.ndarray) -> None:
        hits = np.eye(scores.shape[1])[true]
        self._size = np.log(hits.sum(axis=0) + 0.5)
        penalty = np.r_[_SLOPE_PENALTY, _SLOPE_PENALTY, np.full(len(self._size), _OFFSET_PENALTY)]

        def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
            logs = self._logs(scores, weights)
            error = np.exp(logs) - hits
            excess = error.sum(axis=0)
            slope = np.r_[(error * scores).sum(), excess @ self._size, excess]
            return penalty @ weights**2 / 2 - (logs * hits).sum(), slope + penalty * weights

        start = np.r_[4.0, np.zeros(len(penalty) - 1)]
        self._weights = optimize.minimize(loss, start, jac=True, method="L-BFGS-B").x

    def __call__(self, scores: np.ndarray) -> np.ndarray:
        return np.asarray(np.exp(self._logs(scores, self._weights)))

    def _logs(self, scores: np.ndarray, weights: np.ndarray) -> np.ndarray:
        offsets = weights[1] * self._size + weights[2:]
        return np.asarray(special.log_softmax(weights[0] * scores + offsets, axis=1))
