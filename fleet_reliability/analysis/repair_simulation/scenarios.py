"""From simulated runs to what each cut in repeats would give."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.repair_simulation.subjects import Avoidable
from fleet_reliability.stats.estimate import TAIL
from fleet_reliability.stats.repairs.simulation import RepairModel, expected_effectiveness, simulate
from fleet_reliability.stats.repairs.tail import share_failed_by_day

RUNS, PRIMARIES = 400, 250


@dataclass(frozen=True, eq=False)
class Rates:
    """Failures a day on one vehicle. Column 0 is all runs together, and the rest are the runs."""

    primary: np.ndarray
    secondary: np.ndarray  # a row for each cut; the first cut is 0
    failed_by_day: np.ndarray  # the share of repairs followed by a failure within 1, 2, … days

    @property
    def total(self) -> float:
        return float(self.primary[0] + self.secondary[0, 0])


@dataclass(frozen=True)
class FleetUse:
    vehicle_days_a_year: float
    distance_a_day: float


def run(
    model: RepairModel,
    cuts: Sequence[float],
    recorded: int | None,
    last_day: int,
    rng: np.random.Generator,
) -> Rates:
    """Simulate each cut. Runs scatter as records of `recorded` primary failures would."""
    runs = simulate(model, RUNS, PRIMARIES, rng)
    scale = np.sqrt(PRIMARIES / (recorded or RUNS * PRIMARIES))
    gap = runs.primary_day[:, -1] / PRIMARIES
    primary = 1 / (gap.mean() * np.r_[1, gap / gap.mean()] ** scale)
    each = runs.secondaries_left(cuts) / PRIMARIES
    mean = each.mean(axis=1, keepdims=True)
    each = np.maximum(np.c_[mean, mean + (each - mean) * scale], 0)
    up_times = runs.up_times()
    return Rates(primary, primary * each, share_failed_by_day(up_times, up_times >= 0, last_day))


def combined(systems: Sequence[Rates]) -> Rates:
    return Rates(
        np.sum([each.primary for each in systems], axis=0),
        np.sum([each.secondary for each in systems], axis=0),
        np.average(
            [each.failed_by_day for each in systems], 0, weights=[each.total for each in systems]
        ),
    )


def scenarios(
    rates: Rates,
    cuts: Sequence[float],
    avoidable: Avoidable,
    use: FleetUse,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """A row a cut.

    `effectiveness` cuts all secondaries, as published; savings only the avoidable.
    """

    def uncertain(value: float, error: float) -> np.ndarray:
        return np.maximum(value + error * np.r_[0, rng.standard_normal(RUNS)], 0)

    cut = np.array(cuts)[:, None]
    secondary = rates.secondary[0]
    # The share's error already holds the scatter in the number of repeats.
    prevented = cut * secondary[0] * uncertain(avoidable.share, avoidable.share_error)
    left = secondary * (1 - np.minimum(prevented / max(secondary[0], 1e-300), 1))
    days = 1 / (rates.primary + left)
    saved = prevented * use.vehicle_days_a_year
    figures = {
        "effectiveness": rates.primary / (rates.primary + rates.secondary),
        "days_between": days,
        "distance_between": days * use.distance_a_day,
        "failures_saved": saved,
    } | {f"{name}_saved": saved * uncertain(*mean) for name, mean in avoidable.burden.items()}

    table = {"reduction": cut[:, 0]}
    adjusted = ("effectiveness_adjusted", "adjusted_low", "adjusted_high")
    for name, now in zip(adjusted, astuple(avoidable.adjusted_effectiveness), strict=True):
        table[name] = expected_effectiveness(max(now, 1e-12), cut[:, 0])
    limits = np.quantile([each[:, 1:] for each in figures.values()], [TAIL, 1 - TAIL], axis=2)
    for (name, values), low, high in zip(figures.items(), *limits, strict=True):
        table |= {name: values[:, 0], f"{name}_low": low, f"{name}_high": high}
    return pd.DataFrame(table)
