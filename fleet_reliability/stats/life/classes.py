"""The card study's class table and Pearson's test. Both use lives that ended in failure only."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, chdtri

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import SIGNIFICANCE, Floats
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution, distribution, quietly

FEWEST_IN_CLASS = 5
MOST_CLASSES = 200


class TooFewLivesError(FleetError):
    """There are not enough complete lives to put into classes."""


@dataclass(frozen=True, eq=False)
class ClassTable:
    """Lives counted in classes. A class holds its lower edge; the last also its upper."""

    edges: Floats
    counts: Floats
    mean: float
    sd: float
    maximum: float
    trimmed: int
    left_out: int  # lives still running, or not seen from new

    @property
    def lives(self) -> int:
        return int(self.counts.sum())

    @property
    def intensity(self) -> float:
        return 1 / self.mean

    @property
    def failed_by_end(self) -> Floats:
        """m(t), the lives that have failed by the end of each class."""
        return np.cumsum(self.counts)

    @property
    def working_at_end(self) -> Floats:
        """n(t), the lives still working at the end of each class."""
        return self.lives - self.failed_by_end

    @property
    def reliability(self) -> Floats:
        return self.working_at_end / self.lives

    @property
    def unreliability(self) -> Floats:
        return self.failed_by_end / self.lives

    @property
    def density(self) -> Floats:
        return self.counts / (self.lives * np.diff(self.edges))

    @property
    @quietly
    def hazard(self) -> Floats:
        """Failures in the class over its width and the lives that entered it."""
        return self.counts / ((self.working_at_end + self.counts) * np.diff(self.edges))

    def models(self) -> tuple[Distribution, Distribution]:
        """The exponential and the normal with these lives' own mean and standard deviation."""
        return (
            distribution("exponential", scale=self.mean),
            distribution("normal", mu=self.mean, sigma=self.sd),
        )


def class_table(
    data: LifeData, classes: int | ArrayLike = 10, trim: bool = False, trim_at: float = 3
) -> ClassTable:
    """Count lives in `classes`: so many equal ones up to the longest life, or lower edges.

    `trim` drops, once, the lives above mean + `trim_at` σ. At 3 an exponential's mean falls by 7%.
    """
    complete = data.failed & (data.entry == 0)
    times, counts = data.time[complete], data.count[complete]
    total = int(counts.sum())
    mean, sd = _mean_and_sd(times, counts)
    if trim:
        kept = times <= mean + trim_at * sd
        times, counts = times[kept], counts[kept]
        mean, sd = _mean_and_sd(times, counts)
    longest = float(times.max())
    edges = _edges(classes, longest)
    which = np.searchsorted(edges[:-1], times, side="right") - 1
    in_class = np.bincount(which, counts, edges.size - 1).astype(float)
    trimmed = total - int(counts.sum())
    return ClassTable(edges, in_class, mean, sd, longest, trimmed, data.lives - total)


def _mean_and_sd(times: Floats, counts: Floats) -> tuple[float, float]:
    if counts.sum() < FEWEST_IN_CLASS or times.min() == times.max():
        raise TooFewLivesError(
            f"A class table needs {FEWEST_IN_CLASS} or more lives, of different lengths, "
            "that were seen from new and ended in failure."
        )
    mean = counts @ times / counts.sum()
    return float(mean), float(np.sqrt(counts @ (times - mean) ** 2 / (counts.sum() - 1)))


def _edges(classes: int | ArrayLike, longest: float) -> Floats:
    if isinstance(classes, int | np.integer):
        if not 2 <= classes <= MOST_CLASSES:
            raise FleetError(f"Choose from 2 to {MOST_CLASSES} classes, not {classes}.")
        return np.linspace(0, longest, classes + 1)
    lower = np.asarray(classes, dtype=float).ravel()
    rising = np.isfinite(lower).all() and (lower >= 0).all() and (np.diff(lower) > 0).all()
    if not (rising and 0 < lower.size <= MOST_CLASSES):
        raise FleetError(
            f"Class edges must be up to {MOST_CLASSES} rising numbers, such as 0 2000 4000."
        )
    lower = np.union1d(0.0, lower[lower < longest])
    return np.append(lower, longest)


@dataclass(frozen=True, eq=False)
class ChiSquare:
    """Pearson's test. With no degree of freedom left, the p-value and critical value are NaN."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    critical_value: float
    observed: Floats
    expected: Floats


@quietly
def chi_square(
    lower_edges: ArrayLike,
    counts: ArrayLike,
    model: Distribution,
    fewest: int = FEWEST_IN_CLASS,
) -> ChiSquare:
    """Pearson's test of a model whose parameters came from the same lives.

    Classes are merged until each has `fewest` failures, and both ends are opened.
    """
    observed = np.asarray(counts, dtype=float)
    starts = _merged_starts(observed, fewest)
    lower = np.asarray(lower_edges, dtype=float)[starts]
    observed = np.add.reduceat(observed, starts)
    expected = -observed.sum() * np.diff(np.concatenate([[1], model.reliability(lower[1:]), [0]]))
    statistic = float(((observed - expected) ** 2 / np.abs(expected)).sum())
    freedom = max(observed.size - len(model.family.parameter_names) - 1, 0)
    p_value = float(chdtrc(freedom, statistic)) if freedom else np.nan
    critical = float(chdtri(freedom, SIGNIFICANCE)) if freedom else np.nan
    return ChiSquare(statistic, freedom, p_value, critical, observed, expected)


def _merged_starts(counts: Floats, fewest: int) -> list[int]:
    starts, held = [0], 0.0
    for position, count in enumerate(counts):
        held += count
        if held >= fewest and counts[position + 1 :].sum() >= max(fewest, 1):
            starts.append(position + 1)
            held = 0.0
    return starts
