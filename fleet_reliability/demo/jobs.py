"""What each bus will need and after how many running days: repairs, services and the rest."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import gamma

from fleet_reliability.demo import study
from fleet_reliability.demo.buses import Buses
from fleet_reliability.records.fields import ACCIDENT, CORRECTIVE, OVERHAUL, PREVENTIVE

MEAN_LIFE_KM = 1000 * np.array([study.MEAN_LIFE[name] for name in study.SYSTEM_NAMES])
_SHAPE = np.array([system.shape for system in study.SYSTEMS])
_REPEAT_RATE = np.array([system.repeat_rate for system in study.SYSTEMS])

# A repeat comes after a beta-distributed gap that stays a day short of the window.
_LONGEST_REPEAT_GAP = study.REPEAT_WINDOW_DAYS - 1
_REPEAT_BETA = (1.5, 3.0)
_MEAN_REPEAT_GAP = _LONGEST_REPEAT_GAP * _REPEAT_BETA[0] / sum(_REPEAT_BETA)
_POOR_DEPOT = 1


@dataclass(frozen=True)
class Crews:
    """Each depot has `size` mechanics. A bus meets one of them on any running day."""

    size: int
    rota: np.ndarray

    @property
    def poor_mechanic(self) -> int:
        return _POOR_DEPOT * self.size + 2

    def on_duty(self, bus: np.ndarray, running_day: np.ndarray, depot: np.ndarray) -> np.ndarray:
        turn = (bus * 1543 + running_day.astype(np.int64)) % len(self.rota)
        return depot * self.size + self.rota[turn]

    def repeat_rates(self) -> np.ndarray:
        """The share of repairs that do not hold, by system and depot."""
        factor = np.ones(len(study.DEPOTS))
        factor[_POOR_DEPOT] += (study.POOR_MECHANIC_FACTOR - 1) / self.size
        return np.outer(_REPEAT_RATE, factor)


def draw_crews(rng: np.random.Generator, bus_count: int) -> Crews:
    size = max(4, bus_count // 28)
    return Crews(size, rng.integers(size, size=100_003))


def draw_jobs(rng: np.random.Generator, buses: Buses, crews: Crews) -> pd.DataFrame:
    """Columns bus, running_day, system, kind and repeat, in order of bus and time."""
    horizon = (buses.last_day - buses.first_day + 1).astype(float)
    jobs = pd.concat(
        [
            _failures(rng, buses, crews, horizon),
            _services(rng, buses, horizon),
            _overhauls(buses),
            _accidents(rng, buses, horizon),
        ]
    )
    bus, day = jobs["bus"].to_numpy(), jobs["running_day"].to_numpy()
    due = np.flatnonzero((day > 0) & (day < horizon[bus]))
    return jobs.iloc[due[np.argsort(bus[due] * horizon.max() + day[due])]].reset_index(drop=True)


def _frame(
    bus: np.ndarray,
    day: np.ndarray,
    system: np.ndarray | int,
    kind: int,
    repeat: np.ndarray | bool = False,
) -> pd.DataFrame:
    return pd.DataFrame(
        {"bus": bus, "running_day": day, "system": system, "kind": kind, "repeat": repeat}
    )


def _failures(
    rng: np.random.Generator, buses: Buses, crews: Crews, horizon: np.ndarray
) -> pd.DataFrame:
    """A renewal process for each system of each bus, all advanced together a failure at a time."""
    rates = crews.repeat_rates()

    def primary_mean(bus: np.ndarray, system: np.ndarray, depot: np.ndarray) -> np.ndarray:
        # Longer than the mean life, so that it is met with the repeats counted in.
        mean = MEAN_LIFE_KM[system, depot] / (buses.daily_km[bus] * buses.proneness[bus])
        return (mean - rates[system, depot] * _MEAN_REPEAT_GAP) / (1 - rates[system, depot])

    def worn_out(
        bus: np.ndarray, system: np.ndarray, day: np.ndarray, hazard: np.ndarray
    ) -> np.ndarray:
        """When the cumulative hazard is used up; a transfer changes the pace of what is left."""
        life = hazard ** (1 / _SHAPE[system]) / gamma(1 + 1 / _SHAPE[system])
        before = primary_mean(bus, system, buses.depot[bus])
        after = primary_mean(bus, system, buses.later_depot[bus])
        used = np.clip((buses.moves_after[bus] - day) / before, 0, life)
        return day + used * before + (life - used) * after

    bus, system = np.divmod(np.arange(len(buses) * len(_SHAPE)), len(_SHAPE))
    # A used bus is met part of the way through a life, and more likely a long one.
    under_way = rng.gamma(1 + 1 / _SHAPE[system]) * rng.random(len(bus)) ** _SHAPE[system]
    hazard = np.where(buses.age_days[bus] > 0, under_way, rng.exponential(size=len(bus)))
    day = worn_out(bus, system, np.zeros(len(bus)), hazard)
    repeat = np.zeros(len(bus), dtype=bool)

    rounds = []
    while len(bus):
        due = day < horizon[bus]
        bus, system, day = bus[due], system[due], day[due]
        rounds.append((bus, day, system, repeat[due]))
        poor = crews.on_duty(bus, day, buses.depot_at(bus, day)) == crews.poor_mechanic
        chance = _REPEAT_RATE[system] * np.where(poor, study.POOR_MECHANIC_FACTOR, 1)
        repeat = rng.random(len(bus)) < chance
        soon = day + _LONGEST_REPEAT_GAP * rng.beta(*_REPEAT_BETA, len(bus))
        day = np.where(repeat, soon, worn_out(bus, system, day, rng.exponential(size=len(bus))))
    bus, day, system, repeat = (np.concatenate(column) for column in zip(*rounds, strict=True))
    return _frame(bus, day, system, CORRECTIVE, repeat)


def _services(rng: np.random.Generator, buses: Buses, horizon: np.ndarray) -> pd.DataFrame:
    """Planned services. Most come a little early; some are late and a few are missed."""
    interval = study.SERVICE_INTERVAL_KM / buses.daily_km
    shape = (len(buses), int(1.3 * (horizon / interval).max()) + 2)
    gaps = rng.normal(0.96, 0.05, shape) + (rng.random(shape) < 0.04)
    gaps[:, 0] *= np.where(buses.age_days > 0, rng.random(len(buses)), 1)
    day = gaps.cumsum(axis=1) * interval[:, None]
    bus = np.repeat(np.arange(len(buses)), shape[1])
    return _frame(bus, day.ravel(), study.SYSTEM_NAMES.index("Lubrication"), PREVENTIVE)


def _overhauls(buses: Buses) -> pd.DataFrame:
    day = (study.OVERHAUL_KM - buses.first_odometer % study.OVERHAUL_KM) / buses.daily_km
    system = study.SYSTEM_NAMES.index("Engine main assemblies")
    return _frame(np.arange(len(buses)), day, system, OVERHAUL)


def _accidents(rng: np.random.Generator, buses: Buses, horizon: np.ndarray) -> pd.DataFrame:
    counts = rng.poisson(horizon * buses.daily_km / study.KM_BETWEEN_ACCIDENTS)
    bus = np.repeat(np.arange(len(buses)), counts)
    day = rng.random(len(bus)) * horizon[bus]
    return _frame(bus, day, study.SYSTEM_NAMES.index("Body"), ACCIDENT)
