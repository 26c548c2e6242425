"""A synthetic driving trace of a city bus, with known mean conditions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.stats.estimate import Floats


@dataclass(frozen=True)
class Duty:
    """Means of the process behind a trace, in the units of the variables of the same names."""

    speed: float = 25.0
    stop_time: float = 18.0
    acceleration: float = 0.55
    deceleration: float = 1.0
    roughness: float = 180.0
    straight_run: float = 90.0
    curve_run: float = 9.0
    load: float = 55.0


def synthetic_trace(duty: Duty, samples: int, seed: int) -> pd.DataFrame:
    """About one sample a second, unevenly, with a gap of a few minutes about once an hour."""
    random = np.random.default_rng(seed)
    intervals = random.uniform(0.6, 1.4, samples)
    lost = random.random(samples) < 1 / 3600
    seconds = np.cumsum(np.where(lost, random.uniform(60, 300, samples), intervals))
    cycles = int(seconds[-1] / 20) + 20
    corners, corner_speeds = _stop_and_go(duty, cycles, random)
    speed = np.interp(seconds, corners, corner_speeds)
    metres = np.cumsum(speed / 3.6 * intervals)
    cycle = (np.searchsorted(corners, seconds, side="right") - 1) // 4
    stretch = (metres // 150).astype(int)
    roughness = random.gamma(6, duty.roughness / 6, stretch[-1] + 1)
    return pd.DataFrame(
        {
            "seconds": seconds - seconds[0],
            "speed": speed.round(1),
            "load": random.gamma(4, duty.load / 4, cycles)[cycle // 2].round(),
            "steering_angle": _steering(duty, metres, random).round(2),
            "roughness": roughness[stretch].round(),
        }
    )


def _stop_and_go(duty: Duty, cycles: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Times and speeds at the corners of each cycle: stand, speed up, cruise, brake."""
    top = duty.speed * 1.8 * random.weibull(3.2, cycles) / 0.896 + 3
    stop = random.gamma(2, duty.stop_time / 2, cycles)
    rise = top / 3.6 / (duty.acceleration * random.uniform(0.7, 1.4, cycles))
    fall = top / 3.6 / (duty.deceleration * random.uniform(0.7, 1.4, cycles))
    # The cruise is as long as it takes to bring the mean speed to the duty's.
    shortfall = duty.speed * np.mean(stop + rise + fall) - np.mean(top * (rise + fall) / 2)
    cruise = random.exponential(max(shortfall / (top.mean() - duty.speed), 1.0), cycles)
    corners = np.r_[0, np.cumsum(np.column_stack([stop, rise, cruise, fall]))]
    return corners, np.r_[np.column_stack([0 * top, 0 * top, top, top]).ravel(), 0]


def _steering(duty: Duty, metres: Floats, random: np.random.Generator) -> Floats:
    bends = int(2 * metres[-1] / (duty.straight_run + duty.curve_run)) + 20
    ends = np.cumsum(random.exponential([duty.straight_run, duty.curve_run], (bends, 2)))
    piece = np.searchsorted(ends, metres)
    angles = (1.5 + random.exponential(4, bends + 1)) * random.choice([-1, 1], bends + 1)
    return np.where(piece % 2, angles[piece // 2], random.normal(0, 0.2, len(metres)))
