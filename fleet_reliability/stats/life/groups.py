"""Comparing designs or batches: by the log-rank test, and by their Weibull mean and scatter."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import chdtrc, stdtr, stdtrit

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE, Estimate, Floats, tail_share
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution, quietly
from fleet_reliability.stats.life.fitted import LifeFit, Quantity
from fleet_reliability.stats.life.fitting import fit_families
from fleet_reliability.stats.life.kaplan_meier import at_risk

MOST_GROUPS = 30


@dataclass(frozen=True, eq=False)
class LogRank:
    """A log-rank test. The p-value is NaN if the groups were never at risk together."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    observed: Floats
    expected: Floats


@dataclass(frozen=True)
class Ratio:
    estimate: Estimate
    p_value: float


@dataclass(frozen=True)
class Pair:
    """Two groups compared.

    Each ratio is `first` over `second`; `first` has the longer mean life.
    """

    first: str
    second: str
    mean: Ratio
    b10: Ratio
    shape: Ratio


@dataclass(frozen=True, eq=False)
class GroupComparison:
    log_rank: LogRank
    weibull: dict[str, LifeFit]  # only the groups with enough failures
    pairs: tuple[Pair, ...]


def compare_groups(
    groups: Mapping[str, LifeData], confidence: float = CONFIDENCE
) -> GroupComparison:
    if not 2 <= len(groups) <= MOST_GROUPS:
        raise FleetError(f"A comparison takes 2 to {MOST_GROUPS} groups, not {len(groups)}.")
    fits = {
        name: fit_families(data, ["weibull"], confidence=confidence).best
        for name, data in groups.items()
    }
    weibull = {name: each for name, each in fits.items() if each is not None}
    longest_first = sorted(weibull, key=lambda name: -weibull[name].distribution.mean())
    quantities: tuple[Quantity, ...] = (
        Distribution.mean,
        lambda model: model.quantile(0.1),
        lambda model: model.parameters["shape"],
    )
    pairs = tuple(
        Pair(first, second, *(ratio(weibull[first], weibull[second], of) for of in quantities))
        for first, second in combinations(longest_first, 2)
    )
    return GroupComparison(
        log_rank([data.at_midpoints for data in groups.values()]), weibull, pairs
    )


@quietly
def ratio(first: LifeFit, second: LifeFit, quantity: Quantity) -> Ratio:
    """A positive quantity of one fit over that of an independent one.

    This is Welch's interval on the log scale, with each fit's failures as its sample size.
    """
    sizes = np.array([first.data.failures, second.data.failures], dtype=float)
    variances = np.array([first.log_variance(quantity), second.log_variance(quantity)])
    variances *= sizes / (sizes - 1)
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()
    error = np.sqrt(variances.sum())
    gap = np.log(quantity(first.distribution) / quantity(second.distribution))
    margin = -stdtrit(freedom, tail_share(first.confidence)) * error
    interval = np.exp([gap, gap - margin, gap + margin]).tolist()
    return Ratio(Estimate(*interval), float(2 * stdtr(freedom, -abs(gap) / error)))


def log_rank(groups: Sequence[LifeData]) -> LogRank:
    """Whether the groups share one hazard, with no family assumed."""
    times = np.unique(np.concatenate([data.time[data.failed] for data in groups]))
    exposed = np.array([at_risk(data, times) for data in groups])
    failures = np.zeros(times.size)
    for data in groups:
        which = np.searchsorted(times, data.time[data.failed])
        failures += np.bincount(which, data.count[data.failed], times.size)
    total = exposed.sum(axis=0)
    share = exposed / total
    observed, expected = np.array([float(data.failures) for data in groups]), share @ failures
    weighted = share * (failures * (total - failures) / np.maximum(total - 1, 1))
    variance = np.diag(weighted.sum(axis=1)) - weighted @ share.T
    sizes, axes = np.linalg.eigh(variance)
    told = sizes > 1e-10 * max(sizes[-1], 1.0)
    freedom = int(told.sum())
    statistic = float((((observed - expected) @ axes[:, told]) ** 2 / sizes[told]).sum())
    p_value = float(chdtrc(freedom, statistic)) if freedom else np.nan
    return LogRank(statistic, freedom, p_value, observed, expected)
