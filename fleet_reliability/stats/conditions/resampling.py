"""Puts an unevenly sampled driving trace on an even clock, without inventing data in its gaps."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import Floats
from fleet_reliability.text import formats

CHANNELS = ("speed", "load", "steering_angle", "roughness")
STOPPED_BELOW = 1.0  # km/h; a satellite fix wanders a little at rest
PARKED_AFTER = 600.0  # seconds; a longer standstill is no stop in traffic
MIN_SAMPLES = 30
_STEPS = np.array([0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 60, 120, 300])
# Differences over less than a second are mostly the rounding of the speed.
_ACCELERATION_WINDOW = 1.0


@dataclass(frozen=True)
class Trace:
    """Channels on a clock of `step` seconds. `ticks` skips the gaps; an unknown value is NaN.

    Speed is in km/h and acceleration in m/s².
    """

    step: float
    ticks: NDArray[np.int64]
    channels: Mapping[str, Floats]
    acceleration: Floats
    gaps: int
    parked_seconds: float

    @property
    def seconds(self) -> float:
        return len(self.ticks) * self.step

    @property
    def kilometres(self) -> float:
        return float(self.channels["speed"].sum()) * self.step / 3600


def resample(seconds: ArrayLike, channels: Mapping[str, ArrayLike]) -> Trace:
    """Put samples on an even clock. Each tick takes the nearest, so values weigh by time.

    Interpolating instead would shorten every stop and narrow every distribution. Samples may come
    in any order, and of two at one time the first counts.
    """
    clock = np.asarray(seconds, float)
    time, speed = _known(clock, np.asarray(channels["speed"], float))
    if len(time) < MIN_SAMPLES:
        raise FleetError(
            f"A trace needs at least {MIN_SAMPLES} samples with a speed, each at a time of its "
            f"own; this one has {len(time)}."
        )
    origin, time = time[0], time - time[0]
    step = _natural_step(time)
    breaks = np.flatnonzero(np.diff(time) > _longest_interval(time))
    ticks = _ticks(time[np.r_[0, breaks + 1]], time[np.r_[breaks, -1]], step)
    on_clock = speed[_nearest(time, ticks.astype(float) * step)]
    parked = _parked(ticks, on_clock, step)
    ticks, on_clock = ticks[~parked], on_clock[~parked]
    if len(ticks) < MIN_SAMPLES or on_clock.max() < STOPPED_BELOW:
        raise FleetError("The trace holds too little driving. Check its time and speed columns.")
    grid = ticks.astype(float) * step
    resampled = {"speed": on_clock}
    for name in CHANNELS[1:]:
        if name in channels:
            own_time, values = _known(clock - origin, np.asarray(channels[name], float))
            if len(values) > 1:
                resampled[name] = _side_channel(own_time, values, grid)
    acceleration = _acceleration(time, speed, breaks, grid)
    return Trace(step, ticks, resampled, acceleration, len(breaks), float(parked.sum() * step))


def spells(state: NDArray[np.bool_], joined: NDArray[np.bool_]) -> tuple[NDArray, NDArray]:
    """The first and last index of each spell of `state`; `joined[i]` links samples i and i + 1."""
    continues = state[:-1] & state[1:] & joined
    first = np.flatnonzero(state & ~np.r_[False, continues])
    return first, np.flatnonzero(state & ~np.r_[continues, False])


def _known(time: Floats, values: Floats) -> tuple[Floats, Floats]:
    known = np.isfinite(time) & np.isfinite(values)
    if not known.all():
        time, values = time[known], values[known]
    if (time[1:] <= time[:-1]).any():
        time, first = np.unique(time, return_index=True)
        values = values[first]
    return time, values


def _natural_step(time: Floats) -> float:
    """A round step, so that two exports of one unit get the same."""
    typical = float(np.median(np.diff(time)))
    if typical > 1.5 * _STEPS[-1]:
        raise FleetError(
            f"The samples are typically {formats.integer(typical)} s apart, too far to describe "
            "driving. "
            "Check the unit of the time column."
        )
    return float(_STEPS[np.argmin(np.abs(np.log(_STEPS / typical)))])


def _longest_interval(time: Floats) -> float:
    """Beyond this an interval is a gap: 5 typical intervals, or up to 10 if sampling is erratic."""
    typical, long = np.quantile(np.diff(time), [0.5, 0.9])
    return max(float(np.clip(3 * long, 5 * typical, 10 * typical)), 3.0)


def _ticks(starts: Floats, ends: Floats, step: float) -> NDArray[np.int64]:
    first, last = np.rint(starts / step).astype(np.int64), np.rint(ends / step).astype(np.int64)
    # On a coarse clock two stretches can round to the same tick.
    first[1:] = np.maximum(first[1:], last[:-1] + 1)
    counts = np.maximum(last - first + 1, 0)
    return np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)


def _nearest(time: Floats, grid: Floats) -> NDArray[np.intp]:
    return np.rint(np.interp(grid, time, np.arange(len(time), dtype=float))).astype(np.intp)


def _side_channel(time: Floats, values: Floats, grid: Floats) -> Floats:
    """Resample a channel other than speed, which may be logged more slowly and with gaps."""
    nearest = _nearest(time, grid)
    near_enough = np.abs(time[nearest] - grid) <= _longest_interval(time) / 2
    return np.where(near_enough, values[nearest], np.nan)


def _acceleration(time: Floats, speed: Floats, breaks: NDArray[np.intp], grid: Floats) -> Floats:
    """The slope between the samples either side of each tick; unknown across a gap."""
    windows = np.rint(time / _ACCELERATION_WINDOW)
    kept = _nearest(time, windows * _ACCELERATION_WINDOW)
    kept = kept[np.r_[True, np.diff(kept) > 0]]
    slopes = np.diff(speed[kept]) / 3.6 / np.diff(time[kept])
    slopes[np.diff(np.searchsorted(breaks, kept)) > 0] = np.nan
    return np.r_[np.nan, slopes, np.nan][np.searchsorted(time[kept], grid + 1e-6)]


def _parked(ticks: NDArray[np.int64], speed: Floats, step: float) -> NDArray[np.bool_]:
    first, last = spells(speed < STOPPED_BELOW, np.diff(ticks) == 1)
    long = (last - first + 1) * step > PARKED_AFTER
    edges = np.zeros(len(ticks) + 1, np.int8)
    edges[first[long]] += 1
    edges[last[long] + 1] -= 1
    return np.cumsum(edges[:-1]) > 0
