"""Four figures, each against the period before."""

from datetime import timedelta

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES

_YEAR_DAYS = 365
_KNOWN = {"cost_rate": "cost_known", "downtime_hours": "downtime_known"}
MOSTLY_KNOWN = 0.9


def figures(history: History, system: str) -> tuple[pd.DataFrame, str]:
    """The figures, and what their `change` compares. Without a start date, it is the last year."""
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
    unit = wording.unit_word(history.unit)
    per = {"km": "km", "mi": "mile", "h": "engine hour", "days": "vehicle-day"}[history.unit]
    titles = {
        "mtbf": (
            f"{'Distance' if history.unit in ('km', 'mi') else 'Time'} between failures",
            unit,
        ),
        "cost_rate": (f"Cost per {per}", history.settings.currency),
        "downtime_hours": ("Downtime", "h"),
        "open_orders": ("Open orders", ""),
    }
    table = pd.DataFrame(
        {"figure": name, "title": title, "value": whole[name], "unit": its_unit}
        | {"known": whole.get(_KNOWN.get(name, ""), np.nan)}
        | {
            "recent": recent[name],
            "previous": before[name],
            "change": _change(name, recent, before),
        }
        for name, (title, its_unit) in titles.items()
    )
    compared = (
        f"against the {days:,} days before" if since else "last 12 months against the 12 before"
    )
    return table, compared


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
    if not before[name] > 0 or name == "open_orders" or thin:
        return np.nan
    # Otherwise a change in what gets written down would pass for a change in the fleet.
    if name in _KNOWN and min(recent[_KNOWN[name]], before[_KNOWN[name]]) < MOSTLY_KNOWN:
        return np.nan
    ratio = recent[name] / before[name]
    if name == "downtime_hours":  # or a growing fleet would look like a slowing workshop
        ratio *= before["vehicle_days"] / recent["vehicle_days"]
    return ratio - 1
