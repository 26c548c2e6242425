"""What is simulated for a system: its model, its repeats beyond chance and what each one costs."""

from dataclasses import dataclass, replace

import numpy as np

from fleet_reliability.analysis.repair_quality.repairs import FEWEST_REPAIRS, Repairs
from fleet_reliability.analysis.repair_quality.streams import SUMS
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet.settings import Settings
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.stats.repairs.calibration import calibrate
from fleet_reliability.stats.repairs.simulation import MOST_SECONDARIES, RepairModel

LEAST_EFFECTIVENESS = 0.02
# Where neither the user nor the records give a figure.
PLAIN_MODEL = RepairModel(mean_primary_gap=60, secondaries_per_primary=0, mean_secondary_gap=2)


@dataclass(frozen=True)
class Avoidable:
    """The share of the secondary failures that better repairs can prevent, and what each takes."""

    share: float
    share_error: float
    adjusted_effectiveness: Estimate
    # By the names in SUMS: the mean for one repeat, and its standard error.
    burden: dict[str, tuple[float, float]]


def calibrated(repairs: Repairs, exposure_days: float) -> RepairModel | None:
    primaries, secondaries = repairs.counts
    if primaries == 0 or secondaries > MOST_SECONDARIES * primaries or exposure_days < primaries:
        return None
    days, failed = (repairs.rows[name].to_numpy() for name in ("up_time", "failed_again"))
    return calibrate(days, failed, repairs.charged, exposure_days, (primaries, secondaries))


def avoidable(repairs: Repairs, saved: Settings) -> Avoidable:
    beyond, error = repairs.beyond_chance
    repeats = max(int(repairs.charged.sum()), 1)
    return Avoidable(beyond / repeats, error / repeats, repairs.adjusted, burden(repairs, saved))


def burden(repairs: Repairs, saved: Settings) -> dict[str, tuple[float, float]]:
    """What a repeat takes in hours and money, with systems weighted by repeats beyond chance."""
    systems = list(repairs.of_systems.values())
    weights = np.array([each.beyond_chance[0] + 1e-9 * len(each.rows) for each in systems])
    found = {}
    for name in SUMS:
        means, errors = np.reshape([_mean_of_a_repeat(each, name) for each in systems], (-1, 2)).T
        known = ~np.isnan(means)
        shares = weights[known] / weights[known].sum()
        mean, error = shares @ means[known], np.linalg.norm(shares * errors[known])
        usable = known.any() and _mostly_known(~np.isnan(repairs.rows[name].to_numpy()))
        found[name] = (float(mean), float(error)) if usable else (np.nan, np.nan)
    off_road = np.nan_to_num(found["downtime_hours"]) * (saved.downtime_cost or 0)
    mean, error = found["cost"] + off_road
    return found | {"cost": (float(mean + (saved.breakdown_cost or 0)), float(error))}


def _mostly_known(known: np.ndarray) -> bool:
    """Whether half the repairs have the figure. Date-only records time only the long ones."""
    return bool(2 * np.count_nonzero(known) >= len(known))


def _mean_of_a_repeat(repairs: Repairs, name: str) -> tuple[float, float]:
    """A figure's mean and standard error over the repeats, or all failures if those are few."""
    values = repairs.rows[name].to_numpy()
    known = ~np.isnan(values)
    repeats = known & repairs.rows["secondary"].to_numpy()
    values = values.compress(repeats if np.count_nonzero(repeats) >= FEWEST_REPAIRS else known)
    if len(values) < 2 or not _mostly_known(known):
        return np.nan, np.nan
    return values.mean(), values.std(ddof=1) / np.sqrt(len(values))


def by_hand(
    start: RepairModel, effectiveness: float | None, **figures: float | None
) -> RepairModel:
    """`start` with the given figures in place of its own."""
    given: dict = {name: value for name, value in figures.items() if value is not None}
    if effectiveness is not None:
        if not LEAST_EFFECTIVENESS <= effectiveness <= 1:
            raise FleetError(
                f"The effectiveness is a fraction from {LEAST_EFFECTIVENESS} to 1, such as 0.35, "
                f"not {effectiveness:g}."
            )
        given["secondaries_per_primary"] = 1 / effectiveness - 1
    return replace(start, **given)


def without_chance(repairs: Repairs, exposure_days: float) -> RepairModel:
    """Where a model set by hand starts: only the repeats beyond chance are secondary."""
    failures = sum(repairs.counts)
    if np.isnan(repairs.adjusted.value) or not 0 < failures <= exposure_days:
        return PLAIN_MODEL
    primaries = max(failures - repairs.beyond_chance[0], failures * LEAST_EFFECTIVENESS)
    gaps = repairs.rows["up_time"].to_numpy()[repairs.charged]
    gap = max(float(gaps.mean()), 0.1) if len(gaps) else PLAIN_MODEL.mean_secondary_gap
    return RepairModel(exposure_days / primaries, failures / primaries - 1, gap)
