"""What an environment's traces show. A stored trace never changes, so this is worked out once."""

from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.records.fleet import traces
from fleet_reliability.records.storage.database import Database
from fleet_reliability.stats.conditions import process
from fleet_reliability.stats.conditions.distributions import VariableFit, fit_variable
from fleet_reliability.stats.conditions.resampling import Trace, resample
from fleet_reliability.stats.conditions.samples import Sample
from fleet_reliability.stats.conditions.variables import derive

# Id, samples and stored size: a restored backup may have another trace under the same id.
_Key = tuple[int, int, int]


@dataclass(frozen=True)
class Profile:
    """One environment's variables, over all its traces, and the extent of each trace by id."""

    extents: dict[int, dict[str, float]]
    samples: dict[str, Sample]
    fits: dict[str, list[VariableFit]]


@dataclass(frozen=True)
class Checks:
    """One trace's channels as random processes."""

    stationarity: dict[str, process.RunsTest | None]
    autocorrelation: dict[str, process.Autocorrelation | None]
    correlations: dict[tuple[str, str], process.Correlation | None]


def on_clock(samples: pd.DataFrame) -> Trace:
    return resample(samples["seconds"], {name: samples[name] for name in samples.columns})


def means(db: Database, entries: pd.DataFrame) -> dict[str, float]:
    """Each variable's mean. Not cached: the write that asks may yet be rolled back."""
    samples = derive([on_clock(traces.load(db, trace_id)) for trace_id in entries.index])
    return {name: sample.mean for name, sample in samples.items()}


def profile(history: History, entries: pd.DataFrame) -> Profile:
    return history.remember_across_writes(_profile, _keys(entries))


def checks(history: History, entries: pd.DataFrame) -> list[Checks]:
    return [history.remember_across_writes(_checks, key) for key in _keys(entries)]


def _keys(entries: pd.DataFrame) -> tuple[_Key, ...]:
    return tuple(entries[["samples", "size"]].itertuples(name=None))


def _extent(trace: Trace) -> dict[str, float]:
    return {
        "hours": trace.seconds / 3600,
        "km": trace.kilometres,
        "step": trace.step,
        "gaps": trace.gaps,
        "parked_hours": trace.parked_seconds / 3600,
    }


def _profile(db: Database, keys: tuple[_Key, ...]) -> Profile:
    by_id = {key[0]: on_clock(traces.load(db, key[0])) for key in keys}
    samples = derive(list(by_id.values()))
    fits = {name: fit_variable(each, piecewise=name == "speed") for name, each in samples.items()}
    return Profile({key: _extent(trace) for key, trace in by_id.items()}, samples, fits)


def _checks(db: Database, key: _Key) -> Checks:
    trace = on_clock(traces.load(db, key[0]))
    channels = trace.channels
    return Checks(
        {name: process.stationarity(values) for name, values in channels.items()},
        {
            name: process.autocorrelation(trace.ticks, values, trace.step)
            for name, values in channels.items()
        },
        {
            (first, second): process.correlate(channels[first], channels[second])
            for first, second in combinations(channels, 2)
        },
    )
