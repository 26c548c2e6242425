"""The bus study's fourteen variables, derived from driving traces."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from fleet_reliability.stats.conditions.resampling import STOPPED_BELOW, Trace, spells
from fleet_reliability.stats.conditions.samples import Sample, summarise
from fleet_reliability.stats.estimate import Floats

UNITS = {
    "speed": "km/h",
    "stop_time": "s",
    "run_time": "s",
    "time_above_20": "s",
    "time_above_60": "s",
    "acceleration": "m/s2",
    "deceleration": "m/s2",
    "roughness": "cm/km",
    "steering_angle": "deg",
    "straight_run": "m",
    "curve_run": "m",
    "load": "%",
    "light_load_run": "m",
    "overload_run": "m",
}
STEADY_WITHIN = 0.1  # m/s²
STRAIGHT_WITHIN = 1.0  # degrees
COARSEST_STEP = 5.0  # seconds; a slower log misses whole stops and bends
MIN_VALUES = 5
_BANDS = {
    "steering_angle": {
        "straight_run": (0.0, STRAIGHT_WITHIN),
        "curve_run": (np.nextafter(STRAIGHT_WITHIN, np.inf), np.inf),
    },
    "load": {"light_load_run": (25.0, 50.0), "overload_run": (100.0, 125.0)},
}

_Flags = NDArray[np.bool_]


def derive(traces: Sequence[Trace]) -> dict[str, Sample]:
    """The variables of one environment's traces, pooled. One seen under five times is left out."""
    levels: dict[str, list[tuple[Floats, Floats]]] = {}
    lengths: dict[str, list[tuple[Floats, _Flags]]] = {}
    for trace in traces:
        for name, values in _levels(trace):
            known = values[np.isfinite(values)]
            levels.setdefault(name, []).append((known, np.full(len(known), trace.step)))
        for name, spell_lengths in _spell_variables(trace):
            lengths.setdefault(name, []).append(spell_lengths)
    samples = {name: _pooled(parts) for name, parts in levels.items()}
    for name, parts in lengths.items():
        values, finished = _pooled(parts)
        # With most spells cut short by gaps, the long ones are never seen whole.
        if 2 * finished.sum() > len(finished):
            samples[name] = _allow_for_gaps(values, finished)
    return {
        name: summarise(*samples[name])
        for name in UNITS
        if name in samples and len(samples[name][0]) >= MIN_VALUES
    }


def _pooled(parts: Sequence[tuple[NDArray, NDArray]]) -> tuple[NDArray, NDArray]:
    if len(parts) == 1:
        return parts[0]
    values, companions = zip(*parts, strict=True)
    return np.concatenate(values), np.concatenate(companions)


def _levels(trace: Trace) -> Iterator[tuple[str, Floats]]:
    """Variables with a value at each tick. The road and the steering count only on the move."""
    moving = trace.channels["speed"] >= STOPPED_BELOW
    yield "speed", np.where(moving, trace.channels["speed"], 0.0)
    if trace.step <= COARSEST_STEP:
        yield "acceleration", trace.acceleration[trace.acceleration > STEADY_WITHIN]
        yield "deceleration", -trace.acceleration[trace.acceleration < -STEADY_WITHIN]
    for name in ("roughness", "steering_angle"):
        if name in trace.channels:
            yield name, np.abs(trace.channels[name][moving])
    if "load" in trace.channels:
        yield "load", trace.channels["load"]


def _spell_variables(trace: Trace) -> Iterator[tuple[str, tuple[Floats, _Flags]]]:
    """Variables that are the duration of, or the distance covered in, an unbroken spell."""
    if trace.step > COARSEST_STEP:
        return
    speed = trace.channels["speed"]
    moving = speed >= STOPPED_BELOW
    joined = np.diff(trace.ticks) == 1
    timed = {
        "stop_time": ~moving,
        "run_time": moving,
        "time_above_20": speed > 20,
        "time_above_60": speed > 60,
    }
    elapsed = np.arange(len(speed) + 1, dtype=float) * trace.step
    for name, state in timed.items():
        yield name, _spell_lengths(state, joined, elapsed)
    # Standing covers no distance, so a stop does not end a straight or a spell under load.
    joined = np.diff(np.r_[0, np.cumsum(~joined)][moving]) == 0
    metres = np.r_[0, np.cumsum(speed[moving])] * trace.step / 3.6
    for channel in trace.channels.keys() & {"steering_angle", "load"}:
        values = np.abs(trace.channels[channel][moving])
        known = np.isfinite(values)
        for name, (low, high) in _BANDS[channel].items():
            state = (values >= low) & (values <= high)
            yield name, _spell_lengths(state, joined & known[:-1] & known[1:], metres)


def _spell_lengths(state: _Flags, joined: _Flags, running_total: Floats) -> tuple[Floats, _Flags]:
    """The length of each spell whose start was seen, and whether its end was seen too."""
    first, last = spells(state, joined)
    started = np.r_[False, joined][first]
    first, last = first[started], last[started]
    lengths = np.round(running_total[last + 1] - running_total[first], 6)
    return lengths, np.r_[joined, False][last]


def _allow_for_gaps(lengths: Floats, finished: _Flags) -> tuple[Floats, Floats]:
    """Whole spells with Kaplan–Meier weights, as gaps cut long spells more often than short."""
    order = np.lexsort((finished, lengths))
    at_risk = np.arange(len(lengths), 0, -1)
    uncut = np.empty(len(lengths))
    uncut[order] = np.cumprod(1 - ~finished[order] / at_risk)
    return lengths[finished], 1 / uncut[finished]
