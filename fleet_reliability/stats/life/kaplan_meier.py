"""Reliability read from the lives themselves, with no family assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from fleet_reliability.stats.estimate import CONFIDENCE, Band, Floats, tail_share
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import quietly

# A curve that falls to zero from this low has lost nothing that matters.
_SLIGHT = 0.03


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """The Kaplan-Meier curve, with a row for each age at which something failed.

    With delayed entry the curve is conditional on reaching `start`, the earliest entry.
    """

    time: Floats
    at_risk: Floats
    failures: Floats
    reliability: Floats
    low: Floats
    high: Floats
    start: float
    end: float

    def at(self, times: ArrayLike) -> Band:
        """The steps at any ages; unknown past the longest life, unless nothing was left."""
        times = np.asarray(times, dtype=float)
        steps = np.searchsorted(self.time, times, side="right")
        value, low, high = (
            np.append(1.0, curve)[steps] for curve in (self.reliability, self.low, self.high)
        )
        known = (times <= self.end) | (value == 0)
        return Band(*(np.where(known, curve, np.nan) for curve in (value, low, high)))

    @property
    def cut_short(self) -> bool:
        """All that were at risk failed before others entered, so the curve fell to 0 too soon."""
        before = np.append(1.0, self.reliability)[:-1]
        return bool(((self.reliability == 0) & (self.time < self.end) & (before > _SLIGHT)).any())


@quietly
def kaplan_meier(data: LifeData, confidence: float = CONFIDENCE) -> KaplanMeier:
    """The product-limit estimate, with Greenwood's variance on the log(-log) scale."""
    time, which = np.unique(data.time[data.failed], return_inverse=True)
    failures = np.bincount(which, data.count[data.failed], time.size).astype(float)
    exposed = at_risk(data, time)
    reliability = np.cumprod(1 - failures / exposed)
    error = np.sqrt(np.cumsum(failures / (exposed * (exposed - failures)))) / -np.log(reliability)
    factor = np.exp(-ndtri(tail_share(confidence)) * error)
    start = float(data.entry.min()) if data.lives else np.nan
    low, high = reliability**factor, reliability ** (1 / factor)
    return KaplanMeier(time, exposed, failures, reliability, low, high, start, data.longest)


def at_risk(data: LifeData, times: Floats) -> Floats:
    """How many lives were under observation just before each of these rising ages."""
    exposed = _at_least(data.time, data.count, times)
    return exposed - _at_least(data.entry, data.count, times) if data.delayed else exposed


def _at_least(values: Floats, counts: Floats, times: Floats) -> Floats:
    if counts.sum() == counts.size:  # a plain sort is several times quicker than an indirect one
        return (values.size - np.searchsorted(np.sort(values), times)).astype(float)
    order = np.argsort(values)
    passed = np.append(0.0, np.cumsum(counts[order]))
    return passed[-1] - passed[np.searchsorted(values[order], times)]


@quietly
def binned_hazard(data: LifeData, edges: Floats) -> Floats:
    """Failures over the exposure between each two edges; NaN where nothing was at risk."""
    reached = np.array([data.count @ np.clip(edge, data.entry, data.time) for edge in edges])
    which = np.searchsorted(edges, data.time[data.failed])
    failures = np.bincount(which, data.count[data.failed], edges.size + 1)[1:-1]
    return np.where(np.diff(reached) > 0, failures / np.diff(reached), np.nan)
