"""The simulation's model, estimated from up-times."""

import numpy as np

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import fit_families
from fleet_reliability.stats.repairs.simulation import POWERS, SHAPES, RepairModel

# More gaps than this would slow the fit without changing the picture.
_MOST_GAPS = 1500
_SHORTEST_GAP = 0.01


def calibrate(
    days: np.ndarray,
    failed: np.ndarray,
    repeated: np.ndarray,
    exposure_days: float,
    failures: tuple[int, int],
) -> RepairModel:
    """Fit the model to the up-times after repairs, given each vehicle's in order of time.

    The rates are those of the primary and secondary `failures` in the exposure.
    """
    primaries, secondaries = failures
    repeat_gaps = days[repeated]
    shape, power = _primary_shape(days, failed, repeated)
    return RepairModel(
        mean_primary_gap=exposure_days / primaries,
        secondaries_per_primary=secondaries / primaries,
        mean_secondary_gap=max(float(repeat_gaps.mean()), _SHORTEST_GAP) if repeated.any() else 1,
        shape=shape,
        power=power,
        erlang_stages=_erlang_stages(repeat_gaps),
    )


def _primary_shape(
    days: np.ndarray, failed: np.ndarray, repeated: np.ndarray
) -> tuple[float, float]:
    """The p and v of the best family that the study's form can express."""
    # A gap runs from one primary failure to the next, across the repeats between them.
    gap = np.cumsum(~repeated) - ~repeated
    days, failed = np.bincount(gap, days), np.bincount(gap, failed & ~repeated) > 0
    usable = np.flatnonzero(days > 0)
    if len(usable) > _MOST_GAPS:
        usable = np.random.default_rng(0).choice(usable, _MOST_GAPS, replace=False)
    families = ("exponential", "weibull", "gamma", "generalised_gamma")
    fits = fit_families(LifeData(days[usable], failed[usable]), families, intervals="wald")
    for fit in fits.fits:
        shape, power = _shape_and_power(fit)
        if SHAPES[0] <= shape <= SHAPES[1] and POWERS[0] <= power <= POWERS[1]:
            return shape, power
    return 1.0, 1.0


def _shape_and_power(fit: LifeFit) -> tuple[float, float]:
    found = fit.parameters
    if fit.family == "generalised_gamma":
        skew = found["q"]
        return (skew**-2, skew / found["sigma"]) if skew > 0 else (np.nan, np.nan)
    if fit.family == "weibull":
        return 1.0, found["shape"]
    return found.get("shape", 1.0), 1.0


def _erlang_stages(gaps: np.ndarray) -> int:
    """The number of Erlang stages of these gaps, by the method of moments."""
    if len(gaps) < 5:
        return 1
    return int(np.clip(np.round(gaps.mean() ** 2 / max(gaps.var(ddof=1), 1e-9)), 1, 20))
