"""The synthetic buses: where they run, how far, how old they are and how prone to fail."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.demo import study

_DEPOT_COUNT = len(study.DEPOTS)


@dataclass(frozen=True)
class Buses:
    """One entry a bus. Days are counted on the fleet's calendar, running days from `first_day`."""

    depot: np.ndarray
    later_depot: np.ndarray
    moves_after: np.ndarray  # running days; infinite for a bus that stays
    model: np.ndarray
    first_day: np.ndarray
    last_day: np.ndarray
    retired: np.ndarray
    age_days: np.ndarray  # on `first_day`; 0 for a bus seen from new
    first_odometer: np.ndarray
    daily_km: np.ndarray
    proneness: np.ndarray  # multiplies every failure rate; averages 1 in each depot
    problem: np.ndarray

    def __len__(self) -> int:
        return len(self.depot)

    def depot_at(self, bus: np.ndarray, running_day: np.ndarray) -> np.ndarray:
        return np.where(running_day < self.moves_after[bus], self.depot[bus], self.later_depot[bus])

    def odometer_at(self, bus: np.ndarray, running_day: np.ndarray) -> np.ndarray:
        return np.round(self.first_odometer[bus] + running_day * self.daily_km[bus])


def draw_buses(rng: np.random.Generator, count: int, first_day: int, last_day: int) -> Buses:
    span = last_day - first_day
    depot = np.arange(count) % _DEPOT_COUNT
    # Special roles go to different buses, and a very small fleet has none.
    few = count // 27
    moved, retired, problem, late = np.split(
        rng.permutation(count)[: 3 * few + count // 6], [few, 2 * few, 3 * few]
    )

    starts, ends = np.full(count, first_day), np.full(count, last_day)
    starts[late] += (rng.uniform(0.05, 0.6, len(late)) * span).astype(int)
    ends[retired] -= 1 + (rng.uniform(0.1, 0.4, few) * span).astype(int)
    age_days = rng.integers(200, 2600, count) * (rng.random(count) > 0.25)
    age_days[late] = 0
    age_days[retired] = rng.integers(2600, 3300, few)

    later_depot, moves_after = depot.copy(), np.full(count, np.inf)
    later_depot[moved] = (depot[moved] + rng.integers(1, _DEPOT_COUNT, few)) % _DEPOT_COUNT
    moves_after[moved] = rng.uniform(0.3, 0.6, few) * span

    daily_km = rng.normal(225, 25, count).clip(150, 300)
    proneness = rng.gamma(40, 1 / 40, count)
    proneness[problem] = study.PROBLEM_VEHICLE_FACTOR
    distance = daily_km * (ends - starts)
    proneness *= (
        np.bincount(depot, distance)[depot] / np.bincount(depot, distance * proneness)[depot]
    )

    return Buses(
        depot=depot,
        later_depot=later_depot,
        moves_after=moves_after,
        model=rng.choice(len(study.MODELS), count, p=(0.45, 0.35, 0.2)),
        first_day=starts,
        last_day=ends,
        retired=ends < last_day,
        age_days=age_days,
        first_odometer=np.round(age_days * daily_km * 0.9),
        daily_km=daily_km,
        proneness=proneness,
        problem=np.sort(problem),
    )
