"""The labour, bay time and money that one failure or visit takes, from the recent ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import spells
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.forecast.events import FAILURES, VISITS, EventTable
from fleet_reliability.analysis.forecast.forecaster import CONFIDENCE
from fleet_reliability.analysis.forecast.results import Measure
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY, to_moments
from fleet_reliability.stats.planning import counts

MEASURES = {
    "labour_hours": Measure.LABOUR_HOURS,
    "bay_hours": Measure.BAY_HOURS,
    "cost": Measure.COST,
}
_RECENT_DAYS, _ENOUGH = 365, 300
_FEWEST_KNOWN, _LEAST_KNOWN_SHARE = 5, 0.2
_MOST_DOUBTED = 0.05  # of the cards: beyond it, a column gives no forecast


@dataclass(frozen=True, eq=False)
class Amounts:
    """Hours or money for one event, by item or by workshop; NaN where too few are known."""

    mean: np.ndarray
    scatter: np.ndarray
    doubt: np.ndarray  # the variance of the mean

    def columns(self, name: str, mean: np.ndarray, variance: np.ndarray) -> dict[str, np.ndarray]:
        """The total over counts with this mean and variance, and its limits."""
        total, spread = counts.sum_moments(mean, variance, self.mean, self.scatter, self.doubt)
        low, high = counts.amount_interval(
            total, spread, counts.at_most(0, mean, variance), CONFIDENCE
        )
        return {name: total, f"{name}_low": low, f"{name}_high": high}


@dataclass(frozen=True, eq=False)
class Effort:
    by_item: Amounts
    by_workshop: Amounts  # of a visit of any kind; the last is for visits without a workshop


def measures(history: History, names: tuple[str, ...]) -> dict[str, Effort]:
    """Hours and cost of an event, from the last year's closed visits, or more if they are few."""
    record, stored, cards = (
        history.remember(EventTable),
        history.coded.visits,
        history.coded.cards,
    )
    since, items = _recent_enough(record), len(record.names)
    since[VISITS] = since[FAILURES]
    time, selected = record.time_of_visit, history.stay_of_visit >= 0
    recent = selected & (time >= since.min()) & ~stored.is_open

    visit = cards.visit
    repairs = np.flatnonzero(recent[visit] & (cards.kind == CORRECTIVE))
    item, opened = record.item_of_system[cards.system[repairs]], time[visit[repairs]]
    of_vehicle, of_system = opened >= since[FAILURES], (item >= 0) & (opened >= since[item])
    rows = np.r_[repairs[of_vehicle], repairs[of_system]]
    of_item = np.r_[np.full(of_vehicle.sum(), FAILURES), item[of_system]]
    pair, pairs = pd.factorize(visit[rows] * items + of_item)
    every = np.flatnonzero(recent & (time >= since[VISITS]))
    visits, key = np.r_[pairs // items, every], np.r_[pairs % items, np.full(len(every), VISITS)]
    middle, workshops = (since + record.end) / 2, len(history.workshops["name"]) + 1
    workshop = stored.workshop[every] % workshops
    newer, newer_visit = time[visits] > middle[key], time[every] > middle[VISITS]

    found = {}
    for name in names:
        if name == "bay_hours":
            whole = _bay_hours(history, since.min())
            of_card = whole[visit[rows]] * history.coded.downtime_shares[rows]
        else:
            whole, of_card = getattr(stored, name), getattr(cards, name)[rows]
        values = np.r_[arrays.known_sum(len(pairs), pair, of_card), whole[every]]
        doubted = [
            len(each.card_ids)
            for each in history.remember(implausible_columns)
            if each.column == name
        ]
        if doubted and sum(doubted) > _MOST_DOUBTED * len(history.card_columns("id")):
            values[:] = np.nan
        found[name] = Effort(
            _summed(key, values, newer, items),
            _summed(workshop, values[len(pairs) :], newer_visit, workshops),
        )
    return found


def _recent_enough(record: EventTable) -> np.ndarray:
    latest = (record.events_of(item)[-_ENOUGH:] for item in range(len(record.names)))
    year_ago = record.end - _RECENT_DAYS * DAY
    return np.array([record.time[events].min(initial=year_ago) for events in latest])


def _bay_hours(history: History, since: float) -> np.ndarray:
    """Each visit's opening hours from the start of work until the vehicle left."""
    # A narrower view spares cutting the older spells, and is let go again.
    first_day = pd.Timestamp(to_moments([since - DAY])[0])
    if first_day > history.start:
        history = history.select(since=first_day.date())
    cut = spells.cut(history)
    hours = np.where(cut.clock.known[cut.pieces.workshop], cut.open_hours, cut.hours)
    held = np.where(cut.timed, hours.sum(axis=0) - hours[spells.QUEUE], np.nan)
    visit = history.downtime["visit"].to_numpy()
    return arrays.known_sum(len(history.coded.visits), visit, held)


def _summed(key: np.ndarray, value: np.ndarray, newer: np.ndarray, size: int) -> Amounts:
    unknown = np.isnan(value)
    missing = np.bincount(key[unknown], minlength=size)
    if unknown.any():
        key, value, newer = key[~unknown], value[~unknown], newer[~unknown]
    half = 2 * key + newer
    halves, sums = (np.bincount(half, each, 2 * size).reshape(size, 2).T for each in (None, value))
    known = halves.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean, step = sums.sum(axis=0) / known, np.subtract(*(sums / halves))
        scatter = np.bincount(key, (value - mean[key]) ** 2, size) / (known - 1)
        # Prices move. A step between the older and the newer half, beyond chance, may come again.
        moving = np.fmax(step**2 - 4 * scatter * (1 / halves[0] + 1 / halves[1]), 0)
        fewest = np.maximum(_FEWEST_KNOWN, _LEAST_KNOWN_SHARE * (known + missing))
        enough = (known >= fewest) & (mean >= 0)
        return Amounts(np.where(enough, mean, np.nan), scatter, scatter / known + moving)
