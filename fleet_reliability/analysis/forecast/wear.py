"""Failures that depend on the use since the last repair: a Weibull renewal process."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.forecast.events import FAILURES, EventTable
from fleet_reliability.records.storage.encoding import to_seconds
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES, NoEstimateError, fit
from fleet_reliability.stats.life.frailty import Frailty, within_units
from fleet_reliability.stats.planning.credibility import Prediction, credible_rates
from fleet_reliability.stats.planning.renewals import WeibullRenewals
from fleet_reliability.stats.repairs.up_times import ROUNDING

REPEAT_DAYS = 7
_LONGEST_WINDOW = 0.2  # of the mean life, or an item that fails weekly would keep no lives
_LEAST_WEAR, _MOST_WEAR = 1.1, 8.0  # shapes: steeper would be clockwork, which nothing keeps up
_SURE_SHAPE = 2_000  # failures, from which the doubt about the shape no longer matters
_HUGE_FLEET = 300_000  # failures
_SAMPLED_FAILURES, _SAMPLED_VEHICLES = 800, 100


@dataclass(frozen=True, eq=False)
class SettledLives:
    """The lives that outlasted the repeat window, entering at its end.

    Repairs that did not hold would otherwise hide wear-out behind a shape near 1.
    """

    vehicle: np.ndarray
    window: np.ndarray  # by vehicle
    failures: int
    weibull: LifeFit | None
    by_position: bool

    @cached_property
    def unequal(self) -> Frailty | None:
        return within_units(self.weibull, self.vehicle) if self.weibull else None


def settled_lives(lives: pd.DataFrame, pace: np.ndarray) -> SettledLives:
    """Fit a Weibull to the lives beyond the repeat window. `pace` is each vehicle's daily use."""
    length, failed, entry = (lives[name].to_numpy() for name in ("length", "failed", "entry"))
    vehicle = lives["vehicle"].cat.codes.to_numpy(np.int64)
    mean_life = (length - entry).sum() / max(failed.sum(), 1)
    window = np.fmin((REPEAT_DAYS + ROUNDING) * pace, _LONGEST_WINDOW * mean_life)
    kept = np.flatnonzero(length > window[vehicle])
    failed, vehicle = failed[kept], vehicle[kept]
    failures, weibull = int(failed.sum()), None
    if failures >= FEWEST_FAILURES:
        data = LifeData(length[kept], failed, entry=np.maximum(entry[kept], window[vehicle]))
        with suppress(NoEstimateError):
            weibull = fit(data, "weibull")
    return SettledLives(vehicle, window, failures, weibull, bool(lives.attrs.get("positions")))


def screens_wear(record: EventTable) -> bool:
    """Whether the fleet is so large that a sample is tested for wear-out before all lives."""
    return bool(record.events[FAILURES] > _HUGE_FLEET)


def find_wear(record: EventTable, item: int) -> "Wear | None":
    """The item's wear-out model; None unless it clearly wears out."""
    if record.events[item] < FEWEST_FAILURES:
        return None
    history, name = record.history, record.names[item]
    if screens_wear(record) and record.events[item] > 2 * _SAMPLED_FAILURES:
        sample = _to_date(record, item, history.lives(name, vehicles=_sampled(record, item)))
        if _wearing_shape(settled_lives(sample, record.use.pace)) is None:
            return None
    lives = _to_date(record, item, history.lives(name))
    settled = settled_lives(lives, record.use.pace)
    if (shape := _wearing_shape(settled)) is None:
        return None
    doubt = np.log(shape.high / shape.low) / 4 if settled.failures < _SURE_SHAPE else 0.0
    return Wear(record, item, lives, settled, min(shape.value, _MOST_WEAR), min(doubt, 1.0))


def _wearing_shape(settled: SettledLives) -> Estimate | None:
    if settled.weibull is None:
        return None
    unequal = settled.unequal
    shape = unequal.shape if unequal else settled.weibull.parameter_estimates()["shape"]
    return shape if shape.low > _LEAST_WEAR and np.isfinite(shape.high) else None


def _sampled(record: EventTable, item: int) -> np.ndarray:
    """A mask of vehicles, with enough failures among them to show wear-out."""
    vehicles = len(record.use.pace)
    share = max(_SAMPLED_FAILURES / record.events[item], _SAMPLED_VEHICLES / vehicles)
    return np.asarray(np.random.default_rng(0).random(vehicles) < share)


def _to_date(record: EventTable, item: int, lives: pd.DataFrame) -> pd.DataFrame:
    """Running lives carried on past the last reading.

    A failure brings its own reading, so those days would otherwise count only where they failed.
    """
    last_failure = record.last_event(item)
    vehicle, length = lives["vehicle"].cat.codes.to_numpy(np.int64), lives["length"].to_numpy()
    sound = lives["running"].to_numpy() & ~(last_failure[vehicle] > to_seconds(lives["began"]) + 1)
    so_far = np.fmax(length, record.reached[vehicle] - lives["position"].to_numpy())
    return lives.assign(length=np.where(sound, so_far, length))


class Wear:
    def __init__(
        self,
        record: EventTable,
        item: int,
        lives: pd.DataFrame,
        settled: SettledLives,
        shape: float,
        doubt: float,
    ) -> None:
        assert settled.weibull is not None
        self._record, self.shape = record, shape
        self._unit = settled.weibull.parameters["scale"]
        shapes = [shape, shape * np.exp(doubt)] if doubt else [shape]
        self._renewals = [WeibullRenewals(each) for each in shapes]
        self._vehicle = lives["vehicle"].cat.codes.to_numpy(np.int64)
        self._windows = settled.window / self._unit  # by vehicle
        self._row = record.row_at(self._vehicle, to_seconds(lives["began"]))
        self._failed = lives["failed"].to_numpy()
        self._began, self._entry, self._length = (
            lives[name].to_numpy() / self._unit for name in ("position", "entry", "length")
        )
        # Every place where a life began, even one that has had no running since.
        ended, own = ~lives["running"].to_numpy(), record.visits_of(item)
        failing = record.vehicle[record.row_of_visit[own]]
        self._marked = np.r_[self._vehicle, self._vehicle[ended], failing]
        self._marks = np.r_[
            self._began,
            (self._began + self._length)[ended],
            record.use.at(failing, record.time_of_visit[own]) / self._unit,
        ]

    def predict(self, time: float, use: np.ndarray, dispersion: float) -> Prediction:
        """This item's failures, predicted from what was known at that time."""
        record, size = self._record, len(self._record.use.pace)
        now = record.located(time) / self._unit + 1e-9
        passed = self._marks <= now[self._marked]
        age = now - arrays.reduce_at(np.fmax, size, self._marked[passed], self._marks[passed])
        found, *steeper = (
            self._predict(each, now, age[record.vehicle], use / self._unit, dispersion)
            for each in self._renewals
        )
        if not steeper or not found.mean.any():
            return found
        return found.widened((steeper[0].mean.sum() / found.mean.sum() - 1) ** 2)

    def _predict(
        self,
        renewals: WeibullRenewals,
        now: np.ndarray,
        age: np.ndarray,
        use: np.ndarray,
        dispersion: float,
    ) -> Prediction:
        shape, rows = renewals.shape, len(use)
        run = np.maximum(now[self._vehicle] - self._began, 0)
        failed = self._failed & (self._length <= run)
        settled = failed & (self._length > self._windows[self._vehicle])
        spent = np.minimum(self._length, run) ** shape
        entered = np.power(self._entry, shape, np.zeros(len(run)), where=self._entry != 0)
        window = (self._windows**shape)[self._vehicle]
        hazard = np.maximum(spent - np.maximum(entered, window), 0)
        counts, exposure = (
            np.bincount(self._row, each, rows)[:, None] for each in (settled, hazard)
        )
        rates = credible_rates(counts, exposure, self._record.group, 1.0)
        level = np.maximum(rates.ratio[:, 0] * rates.fleet, 1e-300)

        by_wear = level[self._row] @ np.maximum(np.minimum(spent, window) - entered, 0)
        repeats = max(failed.sum() - settled.sum() - by_wear, 0)
        pace = level ** (1 / shape)
        mean, first = renewals.expected(age * pace, use * pace)
        # The first failure follows the hazard's level in full, later ones only its root.
        response = (first + (mean - first) / shape)[:, None] / level[:, None]
        with_repeats = 1 + repeats / max(failed.sum() - repeats, 1)
        mean, response = mean[:, None] * with_repeats, response * with_repeats
        doubt = rates.predict(response, 0.0)
        return replace(doubt, mean=mean, own_variance=doubt.own_variance + mean * dispersion)
