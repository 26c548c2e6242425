"""The published conditions and lives, and traces to test with."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from fleet_reliability.demo.driving import Duty, synthetic_trace
from fleet_reliability.stats.conditions.resampling import resample
from tests.shared_data import PUBLISHED

# Table 41 of the bus study: term, intercept, slope, R²; then the share of the 120 permutations.
TABLE_41 = {
    "12 Wheels": (("steering_angle", "stop_time"), 418.18, -17.81, 0.889, 0.47),
    "14 Front suspension": (("roughness", "straight_run"), -186.78, 0.0212, 0.928, 0.23),
    "15 Rear suspension": (("steering_angle", "steering_angle"), 40.74, -34.86, 0.857, 0.53),
    "16 Drive shaft": (("roughness", "stop_time"), 704.22, -0.1304, 0.940, 0.60),
    "17 Pneumatics": (("load", "steering_angle"), 838.60, -16.05, 0.842, 0.66),
}


def bus_conditions():
    return pd.read_csv(PUBLISHED / "bus_conditions.csv", dtype={"environment": str})


def bus_lives():
    """Thousand km, capped at the overhaul; a row for each system."""
    return pd.read_csv(PUBLISHED / "bus_mean_life.csv", index_col="system").clip(upper=350)


def autoregression(random, count, memory):
    """Unit variance, and an autocorrelation of memory ** lag."""
    noise = random.normal(0, np.sqrt(1 - memory**2), count + 500)
    return lfilter([1], [1, -memory], noise)[500:]


def bus_trace(samples, seed, **duty):
    frame = synthetic_trace(Duty(**duty), samples, seed)
    return resample(frame["seconds"], frame)


def plant_lives(fleet, lives, failures=2):
    """A vehicle an environment, run just so far that its brakes have exactly these mean lives."""
    new = {
        "in_service_on": "2015-01-01",
        "observed_from": "2015-01-01",
        "observed_from_odometer": 0,
    }
    fleet.store("vehicles", [{"vehicle": name, "environment": name, **new} for name in lives])
    days = pd.date_range("2018-01-01", periods=failures, freq="1096D").strftime("%Y-%m-%d")
    fleet.store(
        "cards",
        [
            {"vehicle": name, "opened_at": day, "odometer": life * number, "system": "Brakes"}
            for name, life in lives.items()
            for number, day in enumerate(days, 1)
        ],
    )


def plant_study(fleet, system):
    fleet.store("conditions", bus_conditions())
    plant_lives(fleet, dict(1000 * bus_lives().loc[system]))


def plant_effect(fleet, environments=15):
    """Brake life is 90,000 km less 200 for each cm/km of roughness; five conditions do nothing."""
    random = np.random.default_rng(0)
    grid = pd.DataFrame(
        random.uniform(100, 300, (environments, 6)),
        pd.Index([f"Depot {number:02}" for number in range(environments)], name="environment"),
        pd.Index(["roughness", "hills", "salt", "rain", "stops", "load"], name="variable"),
    )
    fleet.store("conditions", grid.stack().rename("value").reset_index())
    plant_lives(
        fleet, dict(90_000 - 200 * grid["roughness"] + random.normal(0, 1500, environments))
    )


def trace_file(samples=3000, seed=1, **duty):
    return synthetic_trace(Duty(**duty), samples, seed).to_csv(index=False).encode()
