"""Four figures, each against the period before."""

from datetime import timedelta

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.overview.messages import Phrase
from fleet_reliability.analysis.overview.results import Headline
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.text import formats

_YEAR_DAYS = 365
_KNOWN = {"cost_rate": "cost_known", "downtime_hours": "downtime_known"}
MOSTLY_KNOWN = 0.9


def figures(history: History, system: str) -> tuple[pd.DataFrame, int | None]:
    """The figures, and the days that `change` compares. Without a start date, it is a year."""
    last_day, since = history.end.date(), history.selection.since
    if history.selection.as_of:
        last_day = history.selection.as_of
    days = (last_day - since).days + 1 if since else _YEAR_DAYS
    begins = since or last_day - timedelta(days - 1)
    whole = _measure(history, system)
    recent = whole if since else _measure(history.select(since=begins), system)
    before = _measure(
        history.select(since=begins - timedelta(days), as_of=begins - timedelta(1)), system
    )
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
    table = pd.DataFrame(
        {"figure": name, "title": str(title), "value": whole[name], "unit": its_unit}
        | {"known": whole.get(_KNOWN.get(name, ""), np.nan)}
        | {
            "recent": recent[name],
            "previous": before[name],
            "change": _change(name, recent, before),
        }
        for name, (title, its_unit) in titles.items()
    )
    return table, days if since else None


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
    ratio = recent[name] / before[name]
    if name == Headline.DOWNTIME:  # or a growing fleet would look like a slowing workshop
        ratio *= before["vehicle_days"] / recent["vehicle_days"]
    return ratio - 1
