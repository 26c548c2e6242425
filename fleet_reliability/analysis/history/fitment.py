"""Which models have which systems."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.sources import NO_MODEL
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY

if TYPE_CHECKING:
    from fleet_reliability.analysis.history.timeline import Timeline

_CLEAR = 10.0  # failures that a model would have had, where it has no card at all
_AGE_BANDS = 8


class Fitment:
    """`lacks` is by system and model. `stated` marks the systems whose models a user has set."""

    def __init__(self, timeline: "Timeline") -> None:
        self.model, self.models = pd.factorize(timeline.vehicles["model"])
        systems = pd.Index(timeline.names("systems"))
        self.lacks = np.zeros((len(systems), len(self.models)), dtype=bool)
        if len(self.models) > 1:
            self.lacks = _inferred(timeline, self.model, self.lacks.shape)
            self.lacks &= self.models != NO_MODEL
        stated = timeline.snapshot.settings.not_fitted
        self.stated = systems.isin(list(stated))
        for code in np.flatnonzero(self.stated).tolist():
            self.lacks[code] = self.models.isin(stated[systems[code]])
        # Whatever is set, a vehicle on which a system was worked on has one.
        system, visit = (timeline.cards[name].to_numpy() for name in ("system", "visit"))
        worked_on = np.append(self.stated, False)[system]
        self._exceptions = (
            system[worked_on],
            timeline.visits["vehicle"].to_numpy()[visit[worked_on]],
        )

    def has(self, system: int | None) -> np.ndarray:
        """By vehicle. None is the whole vehicle."""
        if system is None:
            return np.ones(len(self.model), dtype=bool)
        found, (systems, vehicles) = ~self.lacks[system][self.model], self._exceptions
        found[vehicles[systems == system]] = True
        return np.asarray(found)


def _inferred(timeline: "Timeline", model: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Models without any card of a system, though their ages and other repairs would give many."""
    cards, visits = timeline.cards, timeline.visits
    named = np.flatnonzero(cards["system"].to_numpy() >= 0)
    system, visit = (cards[name].to_numpy()[named] for name in ("system", "visit"))
    whose = visits["vehicle"].to_numpy()
    cell = system.astype(np.int64) * shape[1] + model[whose[visit]]
    absent = np.bincount(cell, minlength=shape[0] * shape[1]).reshape(shape) == 0
    repair = cards["kind"].to_numpy()[named] == CORRECTIVE
    repairs = np.bincount(cell[repair], minlength=absent.size).reshape(shape)
    if not (absent & (repairs.sum(axis=1) >= _CLEAR)[:, None]).any():
        return np.zeros(shape, dtype=bool)

    entry, exit_, age = _ages(timeline)
    visit, system = arrays.distinct_pairs(visit[repair], system[repair], shape[0])
    known = ~np.isnan(age[visit])
    edges = np.linspace(0, max(exit_.max(), 1), _AGE_BANDS + 1)
    run = np.diff(np.clip(edges, entry[:, None], exit_[:, None]))
    run = np.array([np.bincount(model, band, shape[1]) for band in run.T]).T  # by model and band
    band = np.clip(np.searchsorted(edges, age[visit][known]) - 1, 0, _AGE_BANDS - 1)
    failures = np.bincount(system[known] * _AGE_BANDS + band, minlength=shape[0] * _AGE_BANDS)
    failures, fitted_run = failures.reshape(-1, _AGE_BANDS), ~absent @ run
    with np.errstate(divide="ignore", invalid="ignore"):
        overall = failures.sum(axis=1) / fitted_run.sum(axis=1)
        # Beyond the ages of those that have it, a system fails at least as often as before.
        older = (fitted_run == 0) & (fitted_run.cumsum(axis=1) > 0)
        rates = np.where(older, overall[:, None], np.nan_to_num(failures / fitted_run, posinf=0))
        # A model whose other systems seldom fail, or are seldom named, proves less.
        others = (~absent * (repairs.sum(axis=0) - repairs)).sum(axis=1) / fitted_run.sum(axis=1)
        scale = np.fmin(repairs.sum(axis=0) / run.sum(axis=1) / others[:, None], 1)
    return np.asarray(absent & (rates @ run.T * scale >= _CLEAR))


def _ages(timeline: "Timeline") -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each vehicle's age when its observation began and ended, and its age at each visit."""
    vehicles, recording = timeline.vehicles, timeline.recording
    rows, start = (
        np.arange(len(vehicles)),
        np.maximum(vehicles["start"].to_numpy(), recording.begin),
    )
    end = np.fmin(vehicles[["left", "retired"]].min(axis=1).to_numpy(), recording.end)
    if timeline.natural_axis == "distance":
        entry, exit_ = (timeline.running.at(rows, each) for each in (start, end))
        age = timeline.visits["distance"].to_numpy()
    else:
        born = vehicles[["in_service", "start"]].min(axis=1).to_numpy()
        entry, exit_ = ((each - born) / DAY for each in (start, end))
        age = (timeline.visits["opened"].to_numpy() - born[timeline.visits["vehicle"]]) / DAY
    entry, exit_ = np.nan_to_num([entry, np.maximum(exit_, entry)])
    return entry, exit_, age
