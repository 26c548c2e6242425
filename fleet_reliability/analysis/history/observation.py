"""When each vehicle was watched, and how much it ran meanwhile."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.in_service import SILENT_DAYS
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.timeline import INSTANT, Timeline
from fleet_reliability.records.fleet import odometers
from fleet_reliability.records.storage.encoding import DAY


def ends(timeline: Timeline, period_end: float) -> tuple[np.ndarray, np.ndarray]:
    """When each vehicle's observation ends, and whether it is to be called silent."""
    last, retired, left, chance = (
        timeline.vehicles[name].to_numpy() for name in ("last_record", "retired", "left", "chance")
    )
    quiet_for = (timeline.snapshot.settings.silent_after_days or SILENT_DAYS) * DAY
    silent = (chance < 0.5) & (period_end - INSTANT - last > quiet_for)
    return np.fmin(np.fmin(left, retired) + INSTANT, period_end), silent


def cut(timeline: Timeline, selection: Selection) -> np.ndarray:
    """When each vehicle reached the chosen distance or age. One that cannot tell is left out."""
    vehicles, ends = timeline.vehicles, np.full(len(timeline.vehicles), np.inf)
    if selection.up_to_months:
        ends = vehicles["in_service"].to_numpy() + selection.up_to_months * 365.25 / 12 * DAY
    if selection.up_to_distance:
        unit = timeline.snapshot.unit
        factors = {each: odometers.conversion(unit, each) for each in vehicles["unit"].unique()}
        limit = selection.up_to_distance * vehicles["unit"].map(factors).to_numpy(float)
        ends = np.minimum(ends, timeline.running.when(limit))
    return np.where(np.isnan(ends), -np.inf, np.floor(ends) + INSTANT)


def stays(
    timeline: Timeline, chosen: np.ndarray, since: float, end: np.ndarray, gaps: np.ndarray
) -> pd.DataFrame:
    """The chosen placements, cut to the period, to observation and at the edges of the gaps.

    A stay holds the times `start` <= time < `end`.
    """
    placed = timeline.placements[chosen]
    vehicle = placed["vehicle"].to_numpy()
    start = np.maximum(
        np.maximum(placed["since"].to_numpy(), since),
        timeline.vehicles["start"].to_numpy()[vehicle],
    )
    until = np.minimum(placed["until"].to_numpy(), end[vehicle])
    opens, closes = np.r_[-np.inf, gaps, np.inf].reshape(-1, 2).T
    row, piece = arrays.ranges(
        np.searchsorted(closes, start, "right"), np.searchsorted(opens, until)
    )
    found = pd.DataFrame(
        {
            "vehicle": vehicle[row],
            "environment": placed["environment"].to_numpy()[row],
            "start": np.maximum(start[row], opens[piece]),
            "end": np.minimum(until[row], closes[piece]),
            "recorded_since": opens[piece],
        }
    )
    return found[found["start"] < found["end"]].reset_index(drop=True)


def on_axis(
    timeline: Timeline, windows: pd.DataFrame, axis: Axis, factor: np.ndarray
) -> pd.DataFrame:
    """Windows with their `entry` and `exit` positions."""
    vehicle, start, end = (windows[name].to_numpy() for name in ("vehicle", "start", "end"))
    if axis == "days":
        entry, exit_ = (timeline.up_days(vehicle, np.floor(time)) for time in (start, end))
        return windows.assign(entry=entry, exit=exit_)
    clock = timeline.running
    start = np.maximum(start, clock.first[vehicle])
    end = np.minimum(end, clock.last[vehicle] + INSTANT)
    entry = clock.at(vehicle, start, before=True) * factor[vehicle]
    at_end = clock.at(vehicle, np.floor(end))
    exit_ = np.where(end % 1 > 0, at_end, clock.at(vehicle, end, before=True)) * factor[vehicle]
    found = windows.assign(start=start, end=end, entry=entry, exit=exit_)
    return found[(start < end) & ~np.isnan(entry)].reset_index(drop=True)


def containing(windows: pd.DataFrame, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
    """The row of the window that holds each moment, or -1."""
    if windows.empty:
        return np.full(len(vehicle), -1)
    owner, start, end = (windows[name].to_numpy() for name in ("vehicle", "start", "end"))
    keys = arrays.key(vehicle, time)
    if (keys[1:] >= keys[:-1]).all():
        return _rows_between(np.searchsorted(keys, arrays.key(*_edges(windows))), len(keys))
    row = np.searchsorted(arrays.key(owner, start), keys, "right") - 1
    return np.where((row >= 0) & (owner[row] == vehicle) & (time < end[row]), row, -1)


def of_visits(timeline: Timeline, windows: pd.DataFrame) -> np.ndarray:
    """As `containing` for every visit, by looking up the few windows among the many visits."""
    return _rows_between(timeline.first_visits(*_edges(windows)), len(timeline.visits))


def _edges(windows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The vehicle and time of each start, and then of its end."""
    times = windows[["start", "end"]].to_numpy(float).ravel()
    return np.repeat(windows["vehicle"].to_numpy(int), 2), times


def _rows_between(places: np.ndarray, size: int) -> np.ndarray:
    """The window of each of so many moments in order, from the places of the edges among them."""
    rows = np.full(len(places) + 1, -1)
    rows[1::2] = np.arange(len(places) // 2)
    return np.repeat(rows, np.diff(places, prepend=0, append=size))


def joined(windows: pd.DataFrame) -> pd.DataFrame:
    """Windows that touch made one, in the environment where it ends."""
    vehicle, start, end = (windows[name].to_numpy() for name in ("vehicle", "start", "end"))
    first = start != arrays.previous(end, vehicle)
    whole = windows[np.roll(first, -1)].reset_index(drop=True)
    return whole.assign(start=start[first], entry=windows["entry"].to_numpy()[first])
