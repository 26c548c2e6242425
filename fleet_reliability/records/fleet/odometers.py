"""What counts as a believable step between two odometer readings."""

from typing import Any

import numpy as np
import pandas as pd

KM_IN = {"km": 1.0, "mi": 1.609344}
# By unit: the most in a day, a trip that any vehicle might make, and a slip that never matters.
_LIMITS = {
    "km": (2_500.0, 3_000.0, 500.0),
    "mi": (1_550.0, 1_900.0, 300.0),
    "h": (24.0, 120.0, 24.0),
}
# Cards are often dated by the month, or written from memory.
_ORDINARY_DISAGREEMENT_DAYS = 75
_BUSY_SPELL = 5  # times the usual daily use


def conversion(unit: str, to_unit: str) -> float:
    """The factor from one unit to another, or NaN between hours and distance."""
    if unit == to_unit:
        return 1.0
    return KM_IN.get(unit, np.nan) / KM_IN.get(to_unit, np.nan)


def limits(units: Any) -> np.ndarray:
    """The three limits of each unit, as `implausible` takes them."""
    codes, distinct = pd.factorize(pd.Index(units, dtype="str"))
    return np.array([_LIMITS[unit] for unit in distinct]).reshape(-1, 3)[codes]


def conversions(units: pd.Series, to: str | None) -> np.ndarray:
    """`conversion` for each unit. With no unit to convert to, each stays as it is."""
    codes, distinct = pd.factorize(units)
    return np.array([conversion(each, to or each) for each in distinct], dtype=float)[codes]


def tolerance(daily_use: Any, unit_limits: np.ndarray) -> np.ndarray:
    """The step, up or down, that is never implausible."""
    return np.asarray(np.fmax(_ORDINARY_DISAGREEMENT_DAYS * daily_use, unit_limits.T[2]))


def implausible(step: Any, days: Any, daily_use: Any, unit_limits: np.ndarray) -> np.ndarray:
    """Whether a rise of `step` in `days` is a gross rollback or jump. `daily_use` may be NaN."""
    most_a_day, long_trip, _ = unit_limits.T
    ordinary = tolerance(daily_use, unit_limits)
    reach = np.fmin(most_a_day * (days + 1), long_trip + _BUSY_SPELL * daily_use * days)
    return np.asarray((step < -ordinary) | (step > ordinary + reach))
