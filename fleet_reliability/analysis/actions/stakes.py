"""From an excess of failures or hours to what it costs in a year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.actions.messages import Phrase
from fleet_reliability.analysis.actions.results import Stake
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.prices import enough_known, to_last_day
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import to_seconds
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.text.messages import Message

ALL = slice(None)
_MARGIN = 1.96
_PRICED_BY = ("cost", "opened_at", "downtime_hours")
_MOSTLY_TIMED = 0.5  # date-only records time only the long visits


@dataclass(frozen=True, eq=False)
class LastYear:
    """The last twelve months. A stake is at their volume of work, not that of years ago."""

    start: pd.Timestamp
    scale: float  # to a whole year, if the records hold less
    run: np.ndarray  # a year, in each span

    @classmethod
    def of(cls, history: History) -> "LastYear":
        start = max(history.start, history.end - pd.DateOffset(years=1))
        scale = 365.25 / max(np.ptp(history.recorded_days([start, history.end])), 1)
        return cls(start, scale, ages.run_since(history, start) * scale)

    def count(self, moments: pd.Series | np.ndarray) -> float:
        return float((moments >= self.start.to_datetime64()).sum() * self.scale)


def times(estimate: Estimate, factor: float, error: float = 0.0) -> Estimate:
    """With `error`, the factor's relative standard error, joined to the range."""
    value = estimate.value
    below = np.hypot(value - estimate.low, value * -np.expm1(-_MARGIN * error))
    above = np.hypot(estimate.high - value, value * np.expm1(_MARGIN * error))
    return Estimate(
        *(float(each * factor) for each in (value, max(value - below, 0), value + above))
    )


def excess_share(ratio: Estimate) -> Estimate:
    """Of what happened, the share that would not have at a ratio of 1."""
    return Estimate(*(1 - 1 / max(each, 1) for each in (ratio.value, ratio.low, ratio.high)))


def failures_of(history: History, system: str) -> dict[str, np.ndarray]:
    """Plain arrays, as a large fleet has hundreds of actions to price. Names are codes."""
    rows = history.failures(system)
    return {name: rows[name].to_numpy() for name in _PRICED_BY} | {
        name: ages.codes(rows[name]) for name in ("vehicle", "environment")
    }


def of_failures(
    history: History,
    yearly: Estimate,
    rows: pd.DataFrame | dict[str, np.ndarray],
    *samples: np.ndarray | slice,
) -> Stake:
    """Priced as the first sample of the rows that has enough costs, and likewise hours."""
    saved = history.settings
    costs, opened, downtime = (np.asarray(rows[name]) for name in _PRICED_BY)
    cost = hours = None
    for own in samples or [ALL]:
        if cost is None and enough_known(paid := costs[own]):
            factor = to_last_day(history, to_seconds(opened[own]), saved.inflation)
            cost = (paid * factor)[~np.isnan(paid)]
        if hours is None and enough_known(lengths := downtime[own]):
            hours = lengths[lengths > 0] if (lengths > 0).mean() >= _MOSTLY_TIMED else None
    priced = [
        values * price
        for values, price in ((cost, 1), (hours, saved.downtime_cost))
        if values is not None and price
    ]
    each = sum(values.mean() for values in priced) + (saved.breakdown_cost or 0)
    error = float(sum(map(_error, priced)))  # a dear repair is a long one too
    return Stake(
        times(yearly, each, error / each) if each > 0 else UNKNOWN,
        UNKNOWN if hours is None else times(yearly, hours.mean(), _error(hours) / hours.mean()),
        yearly,
    )


def _error(values: np.ndarray) -> float:
    """The standard error of their mean."""
    return float(values.std(ddof=1) / np.sqrt(len(values)))


def weight(history: History, stake: Stake) -> float:
    """What ranks it: the lower limit, as a share of the fleet's year.

    So an excess of hours that has no price still takes its place among those of money.
    """
    whole = history.remember(_whole_fleet)
    for name in ("money", "hours", "failures"):
        if (low := getattr(stake, name).low) >= 0:
            total = getattr(whole, name).value
            return float(low / total if total > 0 else low)
    return -1.0


def in_words(history: History, stake: Stake) -> Message | None:
    if (money := stake.money).value > 0:
        return Phrase.MONEY(value=history.money(money.value), low=money.low, high=money.high)
    for code, known in ((Phrase.HOURS, stake.hours), (Phrase.FAILURES, stake.failures)):
        if known.value > 0:
            return code(**vars(known))
    return None


def _whole_fleet(history: History) -> Stake:
    rows = history.remember(failures_of, WHOLE_VEHICLE)
    yearly = max(history.remember(LastYear.of).count(rows["opened_at"]), 1)
    return of_failures(history, Estimate(yearly, yearly, yearly), rows)
