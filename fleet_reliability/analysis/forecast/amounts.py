"""The labour, bay time and money that one failure or visit takes, from the recent ones."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import spells
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.forecast.events import FAILURES, VISITS, EventTable
from fleet_reliability.analysis.forecast.forecaster import CONFIDENCE
from fleet_reliability.analysis.forecast.results import Measure
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY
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

    repairs = np.flatnonzero(recent[cards.visit] & (cards.kind == CORRECTIVE))
    visit, item = cards.visit[repairs], record.item_of_system[cards.system[repairs]]
    opened = time[visit]
    of_vehicle, of_system = opened >= since[FAILURES], (item >= 0) & (opened >= since[item])
    card = np.r_[np.flatnonzero(of_vehicle), np.flatnonzero(of_system)]
    item = np.r_[np.full(np.count_nonzero(of_vehicle), FAILURES), item[of_system]]
    # In order of item and then of visit, the cards of one event are next to each other.
    order = np.argsort(item.astype(np.min_scalar_type(items)), kind="stable")
    card, item = card[order], item[order]
    rows, visit = repairs[card], visit[card]
    first = arrays.starts(item) | arrays.starts(visit)
    event, events = np.cumsum(first) - 1, int(first.sum())
    every = np.flatnonzero(recent & (time >= since[VISITS]))
    middle, workshops = (since + record.end) / 2, len(history.workshops["name"]) + 1
    newer, item = time[every] > middle[VISITS], item[first]
    by_item = np.r_[2 * item + (opened[card[first]] > middle[item]), 2 * VISITS + newer]
    by_workshop = 2 * (stored.workshop[every].astype(np.int64) % workshops) + newer

    found = {}
    for name in names:
        if name == "bay_hours":
            whole = spells.in_bays(history, since.min())
            of_card = whole[visit] * history.coded.downtime_shares[rows]
        else:
            whole, of_card = getattr(stored, name), getattr(cards, name)[rows]
        values = np.r_[arrays.known_sum(events, event, of_card), whole[every]]
        doubted = [
            len(each.card_ids)
            for each in history.remember(implausible_columns)
            if each.column == name
        ]
        if doubted and sum(doubted) > _MOST_DOUBTED * len(history.card_columns("id")):
            values[:] = np.nan
        found[name] = Effort(
            _summed(by_item, values, items), _summed(by_workshop, values[events:], workshops)
        )
    return found


def _recent_enough(record: EventTable) -> np.ndarray:
    by_item = map(record.visits_of, range(len(record.names)))
    year_ago = record.end - _RECENT_DAYS * DAY
    return np.array([record.reaching_back(visits, year_ago, _ENOUGH) for visits in by_item])


def _summed(half: np.ndarray, value: np.ndarray, size: int) -> Amounts:
    """`half` is twice each value's key, plus one in the newer half of the period."""
    # The unknown values go to two more cells for each key.
    cell = np.where(np.isnan(value), half + 2 * size, half)
    (halves, missing), (sums, _), (squares, _) = (
        np.bincount(cell, each, 4 * size).reshape(2, size, 2).transpose(0, 2, 1)
        for each in (None, value, value**2)
    )
    known = halves.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean, step = sums.sum(axis=0) / known, np.subtract(*(sums / halves))
        scatter = np.maximum(squares.sum(axis=0) - known * mean**2, 0) / (known - 1)
        # Prices move. A step between the older and the newer half, beyond chance, may come again.
        moving = np.fmax(step**2 - 4 * scatter * (1 / halves[0] + 1 / halves[1]), 0)
        fewest = np.maximum(_FEWEST_KNOWN, _LEAST_KNOWN_SHARE * (known + missing.sum(axis=0)))
        enough = (known >= fewest) & (mean >= 0)
        return Amounts(np.where(enough, mean, np.nan), scatter, scatter / known + moving)
