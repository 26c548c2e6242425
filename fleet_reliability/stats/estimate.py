"""A value with its confidence interval."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fleet_reliability.errors import FleetError

Floats = NDArray[np.float64]

# Of every interval and test, unless a published method has its own.
CONFIDENCE, SIGNIFICANCE = 0.95, 0.05
TAIL = (1 - CONFIDENCE) / 2


@dataclass(frozen=True)
class Estimate:
    """A value and its limits. NaN is unknown, and infinity a limit that the data do not bound."""

    value: float
    low: float
    high: float


UNKNOWN = Estimate(np.nan, np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class Band:
    """A curve with its pointwise confidence limits."""

    value: Floats
    low: Floats
    high: Floats


def tail_share(confidence: float) -> float:
    """The probability that a two-sided interval leaves on each side."""
    if not 0 < confidence < 1:
        raise FleetError(f"The confidence must lie between 0 and 1, such as 0.95: {confidence}.")
    return (1 - confidence) / 2


def interval_columns(name: str, estimate: Estimate) -> dict[str, float]:
    """As a table has it: `name`, `name_low` and `name_high`."""
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}
