"""The repair study's model: primary failures, each followed by a run of secondary ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from fleet_reliability.errors import FleetError
from fleet_reliability.text import formats

MOST_SECONDARIES = 50
SHAPES = (0.05, 1000.0)
POWERS = (0.1, 20.0)


@dataclass(frozen=True)
class RepairModel:
    """Gaps between primaries are X^(1/power) for a gamma X, scaled to `mean_primary_gap` days.

    Each primary brings a Poisson number of secondaries, an Erlang gap after one another.
    """

    mean_primary_gap: float
    secondaries_per_primary: float
    mean_secondary_gap: float
    shape: float = 1.0
    power: float = 1.0
    erlang_stages: int = 1

    def __post_init__(self) -> None:
        for words, value, least, most in (
            ("mean gap between primary failures", self.mean_primary_gap, 1e-3, 1e7),
            ("number of repeats per primary", self.secondaries_per_primary, 0, MOST_SECONDARIES),
            ("mean gap before a repeat", self.mean_secondary_gap, 1e-3, 1e7),
            ("shape p", self.shape, *SHAPES),
            ("power v", self.power, *POWERS),
            ("number of Erlang stages", self.erlang_stages, 1, 100),
        ):
            if not least <= value <= most:
                raise FleetError(
                    f"The {words} must be from {least:g} to {formats.integer(most)}, not {value:g}."
                )

    @property
    def unit_mean(self) -> float:
        """The mean of X^(1/power) when X has scale 1."""
        return float(np.exp(gammaln(self.shape + 1 / self.power) - gammaln(self.shape)))

    @property
    def scale(self) -> float:
        """The study's b: the scale of X."""
        return float((self.mean_primary_gap / self.unit_mean) ** self.power)


@dataclass(frozen=True, eq=False)
class Runs:
    """Simulated failure streams. Secondaries lie in the order of their primaries."""

    # Runs by primaries.
    primary_day: np.ndarray
    secondary_count: np.ndarray
    secondary_day: np.ndarray
    # A cut removes the secondaries whose mark is below it, so all cuts share one set of runs.
    secondary_mark: np.ndarray

    def secondaries_left(self, cuts: Sequence[float]) -> np.ndarray:
        """The secondary failures that remain, with a row for each cut and a column for each run."""
        ends = np.cumsum(self.secondary_count.sum(axis=1))
        kept = [np.searchsorted(np.flatnonzero(self.secondary_mark >= cut), ends) for cut in cuts]
        return np.diff(kept, axis=1, prepend=0)

    def up_times(self) -> np.ndarray:
        """The gaps between failures of either kind, as records would show them."""
        length = self.primary_day[:, -1]
        start = np.cumsum(length) - length
        secondaries = self.secondary_day + np.repeat(start, self.secondary_count.sum(axis=1))
        moments = np.concatenate([(self.primary_day + start[:, None]).ravel(), secondaries])
        return np.diff(np.sort(moments, kind="stable"))


def simulate(model: RepairModel, runs: int, primaries: int, rng: np.random.Generator) -> Runs:
    gaps = rng.standard_gamma(model.shape, (runs, primaries)) ** (1 / model.power)
    primary_day = np.cumsum(gaps, axis=1) * (model.mean_primary_gap / model.unit_mean)
    counts = rng.poisson(model.secondaries_per_primary, (runs, primaries))
    flat = counts.ravel()
    total = int(flat.sum())

    stages = model.erlang_stages
    elapsed = np.zeros(total + 1)
    np.cumsum(rng.gamma(stages, model.mean_secondary_gap / stages, total), out=elapsed[1:])
    chain_start = primary_day.ravel() - elapsed[np.cumsum(flat) - flat]
    return Runs(primary_day, counts, elapsed[1:] + np.repeat(chain_start, flat), rng.random(total))


def expected_effectiveness(
    effectiveness: np.ndarray | float, cut: np.ndarray | float
) -> np.ndarray:
    """What an effectiveness becomes when that share of the secondary failures is prevented."""
    return np.asarray(effectiveness / (effectiveness + (1 - effectiveness) * (1 - cut)))
