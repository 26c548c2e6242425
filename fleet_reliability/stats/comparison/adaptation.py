"""The bus study's indices, from one system's mean life in each environment."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from fleet_reliability.stats.estimate import TAIL, Floats

STABLE_BELOW, UNSTABLE_ABOVE = 0.3, 0.8
_COULD_BE_BEST = 0.01


class Stability(StrEnum):
    STABLE = "stable"
    INTERMEDIATE = "intermediate"
    UNSTABLE = "unstable"


@dataclass(frozen=True)
class Sensitivity:
    """The mean and scatter of a system's known indices. The scatter needs two."""

    mean: float
    sd: float
    cv: float
    instability: float  # (λmax - λmin) / λmax

    @property
    def stability(self) -> Stability | None:
        if np.isnan(self.instability):
            return None
        if self.instability < STABLE_BELOW:
            return Stability.STABLE
        return Stability.UNSTABLE if self.instability > UNSTABLE_ABOVE else Stability.INTERMEDIATE


def capped_mean(exposure: Floats, failures: Floats, cap: float | None) -> Floats:
    """MTBF, at most the cap. With no failures it is the cap or NaN; with no exposure, NaN."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return capped(np.where(exposure > 0, exposure / failures, np.nan), cap)


def capped(mean: Floats, cap: float | None) -> Floats:
    return np.where(np.isinf(mean), np.nan, mean) if cap is None else np.minimum(mean, cap)


def adaptation_index(mean: Floats) -> Floats:
    return mean / np.fmax.reduce(mean, initial=np.nan)


def index_interval(mean: Floats, draws: Floats) -> tuple[Floats, Floats]:
    """Limits from resampled means, a row a draw.

    The index is the least of a cell's ratios to the cells that could be the best. Plain
    percentiles would put all of several equal cells below 1, since one of them is always lucky.
    So each ratio gets its own limits, and the upper ones share their tail between the rivals.
    """
    known = np.flatnonzero(~np.isnan(mean))
    low, high = np.full((2, len(mean)), np.nan)
    if not known.size:
        return low, high
    draws = draws[:, known]
    wins = (draws == draws.max(axis=1, keepdims=True)).mean(axis=0)
    rivals = np.flatnonzero((wins >= _COULD_BE_BEST) | (mean[known] == mean[known].max()))
    interval = np.ones((2, len(known)))
    for rival in rivals:
        ratios = np.quantile(draws / draws[:, [rival]], [TAIL, 1 - TAIL / len(rivals)], axis=0)
        interval = np.minimum(interval, ratios)
    index = adaptation_index(mean)[known]
    low[known], high[known] = np.minimum(interval[0], index), np.maximum(interval[1], index)
    return low, high


def sensitivity(index: Floats) -> Sensitivity:
    known = index[~np.isnan(index)]
    if len(known) < 2:
        return Sensitivity(float(known[0]) if known.size else np.nan, np.nan, np.nan, np.nan)
    mean, sd = float(known.mean()), float(known.std(ddof=1))
    return Sensitivity(mean, sd, sd / mean, float(1 - known.min() / known.max()))


def homogeneity(pairs: Floats, parts: Floats, environments: int) -> Floats:
    """0 if each environment breaks other parts, 1 if all break the same.

    `parts` counts the distinct parts that failed, `pairs` the same in each environment, summed.
    """
    return (pairs / parts - 1) / (environments - 1 if environments > 1 else np.nan)


def mixed_duty(shares: Floats, unreliability: Floats) -> Floats:
    """q(t) = Σ p(E) q(t, E), with a row of `unreliability` for each environment."""
    return np.asarray(shares / shares.sum() @ unreliability)
