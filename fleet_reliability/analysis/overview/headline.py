"""Four figures, each against a like period before."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.overview.messages import Note, Phrase
from fleet_reliability.analysis.overview.results import Headline
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.change import rate_ratio
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message

_DAY, _LEAP_YEAR, _YEAR = pd.Timedelta(days=1), pd.Timedelta(days=366), pd.DateOffset(years=1)
_DATES = ("recent_from", "recent_to", "previous_from", "previous_to")
_KNOWN = {"cost_rate": "cost_known", "downtime_hours": "downtime_known"}
_EVENTS = {"mtbf": "failures", "cost_rate": "cost", "downtime_hours": "downtime_hours"}
MOSTLY_KNOWN = 0.9
_CONFIDENCE = 0.995  # three figures are looked at, and again on every visit to the page
_WORTH_SAYING = 0.05
_MOST_DRIFT = 0.03  # in the share of cards that cost nothing


@dataclass(frozen=True)
class _Periods:
    recent: History
    before: History
    dates: tuple[pd.Timestamp, ...]
    same_season: bool


def figures(history: History, system: str) -> tuple[pd.DataFrame, list[Message]]:
    """The figures, and notes on them.

    `value` is of the whole selection. Without a start date, `recent` is its last year, unless
    that has too few failures to stand for the fleet.
    """
    history = history.having(system)
    periods = _periods(history)
    whole = _measure(history, system)
    recent = whole if periods.recent is history else _measure(periods.recent, system)
    before = _measure(periods.before, system)
    dates = dict(zip(_DATES, periods.dates, strict=True))
    thin = recent["failures"] < min(FEWEST_FAILURES, whole["failures"])
    if thin and not history.selection.since:
        recent, dates["recent_from"] = whole, history.start.floor("D")
    if not history.dates_closings:
        before["open_orders"] = np.nan  # it would count only those that are open still
    unit, one = formats.unit_word(history.unit), formats.unit_word(history.unit, singular=True)
    titles = {
        Headline.MTBF: (Phrase.MTBF_TITLE(by_distance=history.unit in ("km", "mi")), unit),
        Headline.COST_RATE: (
            Phrase.COST_TITLE(by_days=history.axis == "days", unit=one),
            history.settings.currency,
        ),
        Headline.DOWNTIME: (Phrase.DOWNTIME_TITLE(), "h"),
        Headline.OPEN_ORDERS: (Phrase.OPEN_ORDERS_TITLE(), ""),
    }
    rows = []
    for name, (title, its_unit) in titles.items():
        change = np.nan if thin else _change(name, recent, before)
        rows.append(
            {"figure": name, "title": str(title), "value": whole[name], "unit": its_unit}
            | {"known": whole.get(_KNOWN.get(name, ""), np.nan)}
            | {"recent": recent[name], "previous": before[name], "change": change}
            | {"beyond_chance": _is_clear(name, change, periods, system)}
            | {"recent_known": recent.get(_KNOWN.get(name, ""), np.nan)}
            | dates
        )
    zeros = Note.ZERO_COSTS(recent=recent["cost_zero"], before=before["cost_zero"])
    return pd.DataFrame(rows), [zeros] * _zeros_moved(recent, before)


def _periods(history: History) -> _Periods:
    """The recent period, and the same days of an earlier year if the records reach there."""
    last, since = pd.Timestamp(history.as_of or date.today()), history.selection.since
    first = pd.Timestamp(since) if since else last + _DAY - _YEAR
    whole, length = history.select(since=None) if since else history, last + _DAY - first
    same_season = length <= _LEAP_YEAR and (not since or whole.start <= first - _YEAR)
    before = (
        (first - _YEAR, last + _DAY - _YEAR - _DAY)
        if same_season
        else (first - length, first - _DAY)
    )
    # What is missing from either period is taken out of both, or the seasons would differ.
    shift = (first - before[0]).total_seconds()
    later, earlier = (
        tuple((gap.start + step, gap.end + step) for gap in whole.gaps) for step in (shift, -shift)
    )
    recent = history.select(since=first.date(), also_without=later)
    previous = history.select(since=before[0].date(), as_of=before[1].date(), also_without=earlier)
    like = (same_season or length >= _LEAP_YEAR - _DAY) and previous.start <= before[0] + length / 4
    dates = (max(first, history.start.floor("D")), last, *before)
    return _Periods(history if since and not later else recent, previous, dates, like)


def _measure(history: History, system: str) -> dict[str, float]:
    totals = history.totals(system)
    exposure, failures = history.exposure, totals["failures"]
    return totals | {
        "mtbf": exposure / failures if failures and exposure else np.nan,
        "cost_rate": totals["cost"] / exposure if exposure else np.nan,
        "open_orders": np.nan if history.is_empty else len(history.open_orders),
    }


def _change(name: str, recent: dict[str, float], before: dict[str, float]) -> float:
    thin = min(recent["failures"], before["failures"]) < FEWEST_FAILURES
    if not before[name] > 0 or name == Headline.OPEN_ORDERS or thin:
        return np.nan
    # Otherwise a change in what gets written down would pass for a change in the fleet.
    if name in _KNOWN and min(recent[_KNOWN[name]], before[_KNOWN[name]]) < MOSTLY_KNOWN:
        return np.nan
    if name == Headline.COST_RATE and _zeros_moved(recent, before):
        return np.nan
    ratio = recent[name] / before[name]
    if name == Headline.DOWNTIME:  # or a growing fleet would look like a slowing workshop
        ratio *= before["vehicle_days"] / recent["vehicle_days"]
    return ratio - 1


def _zeros_moved(recent: dict[str, float], before: dict[str, float]) -> bool:
    """Exports write 0 for a cost that is not yet known, so more zeros are no saving."""
    shares = np.array([each["cost_zero"] for each in (recent, before)])
    error = np.sqrt(shares.mean() * sum(1 / max(each["failures"], 1) for each in (recent, before)))
    return bool(np.ptp(shares) > max(_MOST_DRIFT, 2 * error))


def _is_clear(name: str, change: float, periods: _Periods, system: str) -> bool:
    """Does the change hold beyond chance on the same vehicles in the same season?"""
    if not (abs(change) >= _WORTH_SAYING and periods.same_season):
        return False
    tallies = [each.tally(_EVENTS[name], system) for each in (periods.recent, periods.before)]
    named = [1.0, 1.0]
    if system != WHOLE_VEHICLE:
        named = [periods.recent.named_share, periods.before.named_share]
    later, earlier = (
        replace(each, exposure=each.exposure * share)
        for each, share in zip(tallies, named, strict=True)
    )
    ratio = rate_ratio(later, earlier, _CONFIDENCE)
    rose = change < 0 if name == Headline.MTBF else change > 0
    return ratio.low > 1 if rose else ratio.high < 1
