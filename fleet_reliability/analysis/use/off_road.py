"""Availability by month, and how many vehicles are off the road at once."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages, monthly
from fleet_reliability.analysis.history import History
from fleet_reliability.records.storage.encoding import seconds_of, to_seconds

COVERED = 0.95
ALL = "Whole fleet"


def by_month(history: History) -> pd.DataFrame:
    edges = monthly.months(history)
    observed, down = (
        np.diff(_hours_until(rows, to_seconds(edges))) for rows in (history.stays, history.downtime)
    )
    table = pd.DataFrame({"month": edges[:-1], "vehicle_hours": observed, "downtime_hours": down})
    table = table[observed > 1].reset_index(drop=True)
    return table.assign(real_availability=1 - table["downtime_hours"] / table["vehicle_hours"])


def spare_vehicles(history: History) -> pd.DataFrame:
    """For the fleet, then each environment: the number that covers nearly all of the last year."""
    end = history.end
    start = max(history.start, end - pd.DateOffset(years=1))
    length = np.ptp(history.recorded_days([start, end])) * 86_400
    pieces, vehicles = history.downtime, history.vehicles
    pieces, vehicles = pieces[pieces["end"] > start], vehicles[vehicles["active"]]
    places = vehicles["environment"].value_counts().loc[lambda count: count > 0]
    where = ages.codes(pieces["environment"])
    groups = [(ALL, len(vehicles), pieces)] + [
        (name, count, pieces[where == history.environments.index(str(name))])
        for name, count in (places.items() if len(places) > 1 else ())
    ]
    rows = []
    for name, count, theirs in groups:
        began = np.maximum(to_seconds(theirs["start"]), seconds_of(start))
        times = np.r_[began, to_seconds(theirs["end"])]
        order = np.argsort(times, kind="stable")
        at_once = np.cumsum(np.repeat([1, -1], len(began))[order])[:-1]
        share = np.bincount(np.maximum(at_once, 0), np.diff(times[order]), 1) / max(length, 1)
        more_than = np.cumsum(share[::-1])[::-1] - share
        needed = int(np.argmax(more_than <= 1 - COVERED + 1e-9))
        most = int(np.flatnonzero(share).max(initial=0))
        rows.append((name, count, share @ np.arange(len(share)), needed, most))
    return pd.DataFrame(
        rows, columns=["environment", "vehicles", "mean_off_road", "spares", "most_off_road"]
    )


def _hours_until(rows: pd.DataFrame, edges: np.ndarray) -> np.ndarray:
    """The hours from `start` to `end` that lie before each edge, summed over the rows."""
    total = np.zeros(len(edges))
    for sign, name in ((1, "start"), (-1, "end")):
        times = np.sort(to_seconds(rows[name])) - edges[0]
        before = np.searchsorted(times, edges - edges[0])
        total += sign * (before * (edges - edges[0]) - np.r_[0, np.cumsum(times)][before])
    return total / 3600
