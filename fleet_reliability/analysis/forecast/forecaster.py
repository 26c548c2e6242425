"""For one horizon: try the models on past periods, weigh them, and predict with them all."""

import numpy as np

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.common.system_failures import main_systems
from fleet_reliability.analysis.forecast import models
from fleet_reliability.analysis.forecast.events import FAILURES, FIRST_SYSTEM, VISITS, EventTable
from fleet_reliability.analysis.forecast.messages import Finding
from fleet_reliability.analysis.forecast.wear import Wear, find_wear
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.planning.choice import weigh
from fleet_reliability.stats.planning.credibility import Prediction
from fleet_reliability.text.messages import Message

CONFIDENCE = 0.9
_FEWEST_DAYS = 28
_MOST_TRIALS, _LEAST_LEARNT = 8, 0.4  # a trial learns from at least this share of the history
# After this many failures a vehicle, ages are well mixed and wear no longer moves the total.
_MIXED_AGES = 6


def obstacle(history: History, system: str = WHOLE_VEHICLE) -> Message | None:
    """Why this history gives no forecast, and what would."""
    if history.is_empty:
        return Shared.NO_RECORDS()
    record = history.remember(EventTable)
    if (failures := int(record.events[FAILURES])) < FEWEST_FAILURES:
        uncounted = history.visits["failure"].sum() > failures
        return Finding.TOO_FEW_FAILURES(
            needed=FEWEST_FAILURES, failures=failures, uncounted=uncounted
        )
    if system not in record.names or not record.events[record.item_named(system)]:
        return Finding.NEVER_FAILED(system=system)
    if record.days < _FEWEST_DAYS:
        return Finding.TOO_FEW_DAYS(needed=_FEWEST_DAYS, days=int(np.ceil(record.days)))
    if not record.exposure(-np.inf, record.end).sum() > 0:
        return Finding.NO_TIME() if history.axis == "days" else Finding.NO_DISTANCE()
    return None


class Forecaster:
    def __init__(self, history: History, days: int) -> None:
        self.record = record = history.remember(EventTable)
        self.days, items = days, len(record.names)
        self._wear, self.dispersion = history.both(
            lambda: history.remember(_wear, young_only=True),
            lambda: record.prepared().own_dispersion(days),
        )
        self._candidates = models.Candidates(record, days, self.dispersion, self._wear)
        self.allowed = np.isfinite(self._candidates.head_start)

        self.trial_days = int(max(min(days, record.days / 4), 7))
        trials = int(min(record.days * (1 - _LEAST_LEARNT) // self.trial_days, _MOST_TRIALS))
        self.actual = np.zeros((trials, items))
        self.tried, variance = np.zeros((2, len(models.NAMES), trials, items))
        self._candidates.prepare(record.end - np.arange(trials + 1) * self.trial_days * DAY)
        for trial, (actual, totals) in enumerate(history.each(self._trial, range(trials))):
            self.actual[trial] = actual
            self.tried[:, trial], variance[:, trial] = totals[:, 0], totals[:, 1]
        self.choice = weigh(self.actual, self.tried, variance, self._candidates.head_start)

    def _trial(self, back: int) -> tuple[np.ndarray, np.ndarray]:
        """What happened in a past period, and each model's mean and variance for it."""
        record, days = self.record, self.trial_days
        start = record.end - (back + 1) * days * DAY
        actual = record.known_at(start) @ record.counts(start, start + days * DAY)
        found = self._candidates.predict(start, days, record.usual_use(start, days), pooled=True)
        return actual, np.array([(each.mean[0], each.unit_variance()[0]) for each in found])

    def usual_use(self) -> np.ndarray:
        return self.record.usual_use(self.record.end, self.days)

    def predict(self, use: np.ndarray) -> Prediction:
        """Events by row and item, if each row runs this much."""
        found, choice = self._candidates.predict(self.record.end, self.days, use), self.choice
        chosen = Prediction.combined(found, choice.weights)
        total, totals = chosen.mean.sum(axis=0), np.array([each.mean.sum(axis=0) for each in found])
        # Models that did about as well, yet now disagree, are doubt too.
        disagreement = (choice.weights * (totals - total) ** 2).sum(axis=0)
        disagreement = np.divide(disagreement, total**2, out=np.zeros_like(total), where=total > 0)
        # What moves the whole fleet moves each system, though its few failures cannot show it.
        doubt = np.maximum(choice.drift, choice.drift[FAILURES]) + disagreement
        return _coherent(chosen.widened(doubt).scaled(self.record.events > 0))

    def predict_each(self, use: np.ndarray) -> Prediction:
        """The same totals, with more of them on the vehicles whose systems are most worn."""
        record, history = self.record, self.record.history
        plain, wear = history.both(
            lambda: self.predict(use), lambda: history.remember(_wear, young_only=False)
        )
        columns = models.wear_columns(record, wear, record.end, use, self.dispersion)
        worn = plain.with_columns(list(wear), columns).mean
        factor = _ratio(worn, plain.mean)
        if FAILURES not in wear:
            systems = [each[:, FIRST_SYSTEM:].sum(axis=1) for each in (worn, plain.mean)]
            unnamed = np.maximum(plain.mean[:, FAILURES] - systems[1], 0)
            factor[:, FAILURES] = _ratio(systems[0] + unnamed, systems[1] + unnamed)
        factor *= _ratio(plain.mean.sum(axis=0), (plain.mean * factor).sum(axis=0))
        return plain.scaled(factor)


def _coherent(found: Prediction) -> Prediction:
    """Make the items agree: every failure is a visit, and no system fails more than its vehicle."""
    total, visits = found.mean.sum(axis=0), np.arange(found.mean.shape[1]) == VISITS
    failures = found.of_items([FAILURES])
    capped = found.with_items(total > total[FAILURES], failures)
    return capped.with_items(visits, found.of_items([VISITS]).plus(failures))


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return np.asarray(np.divide(top, bottom, out=np.ones_like(top), where=bottom > 0))


def _wear(history: History, young_only: bool) -> dict[int, Wear]:
    record = history.remember(EventTable)
    young = record.events < _MIXED_AGES * len(np.unique(record.vehicle))
    wanted = [item for item in np.flatnonzero(young == young_only).tolist() if item != VISITS]
    main = main_systems(history)
    wanted = [item for item in wanted if item == FAILURES or record.names[item] in main]
    fitted = history.each(lambda item: find_wear(record, item), wanted)
    found = {item: wear for item, wear in zip(wanted, fitted, strict=True) if wear}
    return found if young_only else found | history.remember(_wear, young_only=True)
