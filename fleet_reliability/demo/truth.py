"""What was planted in a synthetic fleet, for tests to recover."""

from dataclasses import dataclass
from datetime import date

import pandas as pd


@dataclass(frozen=True)
class Truth:
    starts_on: date
    ends_on: date

    # Systems by depots. Km between failures in the long run, with repeats counted as failures.
    mean_life: pd.DataFrame
    # The Weibull shape of each system's lives on one vehicle, repeats apart.
    shapes: dict[str, float]
    # Systems by depots: the part that fails most.
    weak_links: pd.DataFrame

    # The chance that an ordinary mechanic's repair does not hold, by system.
    repeat_rates: dict[str, float]
    # For each card, whether it is a planted repeat.
    repeats: pd.Series
    poor_mechanic: str

    # By vehicle: the multiplier of its failure rates.
    proneness: pd.Series
    problem_vehicles: tuple[str, ...]

    slow_workshop: str
    slow_workshop_cause: str

    # Columns vehicle, work_order, odometer (as typed) and true_odometer.
    slipped_odometers: pd.DataFrame
    meter_changed_vehicle: str | None
