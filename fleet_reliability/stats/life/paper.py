"""Weibull paper: plotting positions, the least-squares line, and the idler study's α, β form."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE, Band, Estimate, Floats, tail_share
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution, distribution, quietly
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier

Positions = Literal["median_rank", "share_failed"]

# Past this many failures, ties become one weighted point at their mean rank.
_MOST_POINTS = 100_000


@dataclass(frozen=True, eq=False)
class PlottingPositions:
    time: Floats
    share: Floats
    weight: Floats


def plotting_positions(data: LifeData, positions: Positions = "median_rank") -> PlottingPositions:
    """The share failed at each failure, allowing for the lives still running.

    "median_rank" is Johnson's adjusted rank in Benard's formula (his mean rank under delayed
    entry, which has no fixed n). "share_failed" is the idler study's i/N.
    """
    steps = kaplan_meier(data)
    room = steps.at_risk + (positions == "median_rank")
    before = np.append(1.0, np.cumprod(1 - steps.failures / room))[:-1]
    if data.failures <= _MOST_POINTS:
        ties = steps.failures.astype(np.intp)
        step = np.repeat(np.arange(ties.size), ties)
        place = np.arange(1.0, step.size + 1) - (np.cumsum(ties) - ties)[step]
        weight = np.ones(step.size)
    else:
        step, place, weight = np.arange(steps.time.size), (steps.failures + 1) / 2, steps.failures
    share = 1 - before[step] * (1 - place / room[step])
    if positions == "median_rank" and not data.delayed:
        share = (share * (data.lives + 1) - 0.3) / (data.lives + 0.4)
    on_paper = share < 1
    return PlottingPositions(steps.time[step][on_paper], share[on_paper], weight[on_paper])


@dataclass(frozen=True)
class PaperLine:
    """ln(-ln R) regressed on ln t, with the regression's own t intervals.

    Those treat the points as independent, which ranks are not, so they are far too narrow.
    """

    shape: Estimate
    scale: float
    log_beta: Estimate
    r_squared: float
    _centre: float
    _level_margin: float

    @quietly
    def unreliability(self, times: ArrayLike) -> Band:
        """The line and its confidence lines."""
        log_time = np.log(np.asarray(times, dtype=float))
        line = self.shape.value * log_time - self.log_beta.value
        slope_margin = (self.shape.high - self.shape.value) * (log_time - self._centre)
        margin = np.hypot(self._level_margin, slope_margin)
        return Band(*(-np.expm1(-np.exp(line + side * margin)) for side in (0, -1, 1)))


@quietly
def least_squares(
    data: LifeData, positions: Positions = "median_rank", confidence: float = CONFIDENCE
) -> PaperLine:
    if data.between:
        raise FleetError("A line on Weibull paper needs the age of every failure.")
    if data.lives and data.entry.min() > 0:
        raise FleetError("Weibull paper needs some lives seen from new; all of these entered late.")
    points = plotting_positions(data, positions)
    if np.unique(points.time).size < 3:
        raise FleetError("A line on Weibull paper needs failures at three or more different ages.")
    across, up, weight = np.log(points.time), np.log(-np.log1p(-points.share)), points.weight
    size = weight.sum()
    centre, level = weight @ across / size, weight @ up / size
    across, up = across - centre, up - level
    squares = weight @ (across * across)
    slope = weight @ (across * up) / squares
    residual = weight @ (up - slope * across) ** 2
    margin = -stdtrit(size - 2, tail_share(confidence)) * np.sqrt(residual / (size - 2))
    return PaperLine(
        shape=_around(slope, margin / np.sqrt(squares)),
        scale=float(np.exp(centre - level / slope)),
        log_beta=_around(slope * centre - level, margin * np.sqrt(1 / size + centre**2 / squares)),
        r_squared=float(1 - residual / (weight @ (up * up))),
        _centre=float(centre),
        _level_margin=float(margin / np.sqrt(size)),
    )


def _around(value: float, margin: float) -> Estimate:
    return Estimate(float(value), float(value - margin), float(value + margin))


@dataclass(frozen=True)
class AlphaBeta:
    """R(t) = exp(-t^α / β). Unlike the scale, β depends on the unit of t to the power α."""

    alpha: float
    beta: float

    @classmethod
    @quietly
    def of(cls, shape: float, scale: float, unit: float = 1.0) -> "AlphaBeta":
        """With t counted in multiples of `unit`, such as 1,000 hours."""
        return cls(shape, float(np.power(scale / unit, shape)))

    @property
    def hazard_coefficient(self) -> float:
        """The hazard is this times t^(α - 1)."""
        return self.alpha / self.beta if self.beta else np.inf

    @property
    def distribution(self) -> Distribution:
        return distribution("weibull", shape=self.alpha, scale=self.beta ** (1 / self.alpha))
