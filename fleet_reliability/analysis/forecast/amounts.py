"""The labour, bay time and money that one failure or visit takes, from the recent ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.data_quality.columns import doubts
from fleet_reliability.analysis.forecast.forecaster import CONFIDENCE
from fleet_reliability.analysis.forecast.record import FAILURES, VISITS, Record
from fleet_reliability.analysis.history import History, arrays
from fleet_reliability.analysis.workshop import spells
from fleet_reliability.records.encoding import DAY
from fleet_reliability.records.fields import KINDS
from fleet_reliability.stats.planning import counts

MEASURES = {"labour_hours": "labour hours", "bay_hours": "bay hours", "cost": "cost"}
_RECENT_DAYS, _ENOUGH = 365, 300
_FEWEST_KNOWN, _LEAST_KNOWN_SHARE = 5, 0.2
_MOST_DOUBTED = 0.05  # of the cards: beyond it, a column gives no forecast
_CORRECTIVE = KINDS.index("corrective")


@dataclass(frozen=True, eq=False)
class Amounts:
    """By item or by workshop; NaN where too few are known."""

    mean: np.ndarray
    scatter: np.ndarray
    doubt: np.ndarray  # the variance of the mean

    def columns(self, name: str, mean: np.ndarray, variance: np.ndarray) -> dict[str, np.ndarray]:
        """The total over counts with this mean and variance, and its limits."""
        total, spread = counts.sum_moments(mean, variance, self.mean, self.scatter, self.doubt)
        low, high = counts.amount_limits(
            total, spread, counts.at_most(0, mean, variance), CONFIDENCE
        )
        return {name: total, f"{name}_low": low, f"{name}_high": high}


@dataclass(frozen=True, eq=False)
class Measure:
    by_item: Amounts
    by_workshop: Amounts  # of a visit of any kind; the last is for visits without a workshop


def measure(history: History, name: str) -> Measure:
    """From the closed visits of the last year, or of longer for an item that has few."""
    record, stored = history.remember(Record), history.timeline.visits
    since, items = _recent_enough(record), len(record.names)
    since[VISITS] = since[FAILURES]
    time = np.where(stored["is_open"], -np.inf, record.time_of_visit)
    number, cards = history.visits.index.to_numpy(), history.timeline.cards
    visit, item = cards["visit"].to_numpy(), record.item_of_system[cards["system"]]
    if name == "bay_hours":
        whole = _bay_hours(history)
        of_card = whole[visit] * history.downtime_shares
    else:
        whole, of_card = stored[name].to_numpy(), cards[name].to_numpy()
    doubted = [len(each.card_ids) for each in history.remember(doubts) if each.column == name]
    if sum(doubted) > _MOST_DOUBTED * len(history.cards):
        whole, of_card = np.full(len(whole), np.nan), np.full(len(cards), np.nan)

    repair = (cards["kind"].to_numpy() == _CORRECTIVE) & np.isin(visit, number, kind="table")
    of_vehicle = np.flatnonzero(repair & (time[visit] >= since[FAILURES]))
    of_system = np.flatnonzero(repair & (item >= 0) & (time[visit] >= since[item]))
    rows, of_item = (
        np.r_[of_vehicle, of_system],
        np.r_[np.full(len(of_vehicle), FAILURES), item[of_system]],
    )
    pair, pairs = pd.factorize(visit[rows] * items + of_item)
    every = number[time[number] >= since[VISITS]]
    visits, key = np.r_[pairs // items, every], np.r_[pairs % items, np.full(len(every), VISITS)]
    values = np.r_[arrays.known_sum(len(pairs), pair, of_card[rows]), whole[every]]
    middle, workshops = (since + record.end) / 2, len(history.timeline.names("workshops")) + 1
    workshop = stored["workshop"].to_numpy()[every] % workshops
    return Measure(
        _summed(key, values, time[visits] > middle[key], items),
        _summed(workshop, whole[every], time[every] > middle[VISITS], workshops),
    )


def _recent_enough(record: Record) -> np.ndarray:
    latest = (record.events_of(item)[-_ENOUGH:] for item in range(len(record.names)))
    year_ago = record.end - _RECENT_DAYS * DAY
    return np.array([record.time[events].min(initial=year_ago) for events in latest])


def _bay_hours(history: History) -> np.ndarray:
    """By visit number: opening hours from the start of work until the vehicle left."""
    cut = spells.cut(history)
    hours = np.where(cut.clock.known[cut.pieces.workshop], cut.open_hours, cut.hours)
    held = np.where(cut.timed, hours.sum(axis=0) - hours[spells.QUEUE], np.nan)
    visit = history.downtime["visit"].to_numpy()
    return arrays.known_sum(len(history.timeline.visits), visit, held)


def _summed(key: np.ndarray, value: np.ndarray, newer: np.ndarray, size: int) -> Amounts:
    seen, kept = np.bincount(key, minlength=size), ~np.isnan(value)
    key, value, newer = key[kept], value[kept], newer[kept]
    known = np.bincount(key, minlength=size)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.bincount(key, value, size) / known
        scatter = np.bincount(key, (value - mean[key]) ** 2, size) / (known - 1)
        halves = [np.bincount(key[half], minlength=size) for half in (newer, ~newer)]
        step = np.bincount(key[newer], value[newer], size) / halves[0]
        step -= np.bincount(key[~newer], value[~newer], size) / halves[1]
        # Prices move. A step between the older and the newer half, beyond chance, may come again.
        moving = np.fmax(step**2 - 4 * scatter * (1 / halves[0] + 1 / halves[1]), 0)
        enough = (known >= np.maximum(_FEWEST_KNOWN, _LEAST_KNOWN_SHARE * seen)) & (mean >= 0)
        return Amounts(np.where(enough, mean, np.nan), scatter, scatter / known + moving)
