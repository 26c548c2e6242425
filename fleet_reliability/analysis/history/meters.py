"""From what the meters showed to lifetime distance: meter changes, outliers and gaps."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.records.fleet import odometers
from fleet_reliability.records.storage.encoding import DAY

_WITNESSES = 3  # neighbours on each side that a disputed reading is held against
_ROUNDS = 6
_SLOPE_DAYS = 30


def clean(
    points: pd.DataFrame, units: pd.Series, others_use: np.ndarray
) -> tuple[pd.DataFrame, np.ndarray]:
    """Add `lifetime`, `outlier` and `bridged` to the points; also give each vehicle's own use.

    `others_use` has that of the vehicles whose points are not here, and else NaN.

    Points have `vehicle`, `time`, `odometer`, `old_odometer` (on a meter change) and `anchor` (a
    stated start, which is never doubted). A lasting step that no meter change explains is
    bridged at the vehicle's usual use, since dropping all that follows would lose far more.
    """
    points = points.assign(lifetime=points["odometer"] + _meter_offsets(points))
    keys = arrays.key(points["vehicle"].to_numpy(), points["time"].to_numpy())
    order = arrays.sort_order(keys, np.where(points["anchor"], -np.inf, points["lifetime"]))
    points = points.iloc[order].reset_index(drop=True)
    vehicle, time, value = (points[name].to_numpy() for name in ("vehicle", "time", "lifetime"))
    own = np.fmax(_own_use(vehicle, time, value, units), others_use)
    series = _Series.of(points, units, own)
    outlier, bridged, shift = _find_faults(series, points["anchor"].to_numpy())
    lifetime = value + (arrays.running_sum(shift, vehicle) if bridged.any() else 0)
    return points.assign(lifetime=lifetime, outlier=outlier, bridged=bridged), own


def daily_use(own: np.ndarray, units: pd.Series) -> np.ndarray:
    """A vehicle with no use of its own has the median of those in its unit."""
    return np.where(np.isnan(own), _fleet_use(own, units), own)


def to_judge_again(
    cleaned: pd.DataFrame, units: pd.Series, before: np.ndarray, now: np.ndarray
) -> np.ndarray:
    """By vehicle: may its points be judged otherwise, now that the fleet's usual use has moved?"""
    was, has_become = (np.fmax(own, _fleet_use(own, units)) for own in (before, now))
    moved = ~((was == has_become) | (np.isnan(was) & np.isnan(has_become)))
    if not (moved & ((before == now) | (np.isnan(before) & np.isnan(now)))).any():
        return np.zeros(len(units), dtype=bool)
    series, rows = _Series.of(cleaned, units, now), np.arange(len(cleaned))
    faulty = (cleaned["outlier"] | cleaned["bridged"]).to_numpy(copy=True)
    faulty[1:] |= series.clash(rows[:-1], rows[1:])
    return np.asarray(moved & (np.bincount(series.vehicle[faulty], minlength=len(units)) > 0))


def _meter_offsets(points: pd.DataFrame) -> np.ndarray:
    changes = points[points["old_odometer"].notna()].sort_values(["vehicle", "time"])
    if changes.empty:
        return np.zeros(len(points))
    owner, old, new = (changes[name].to_numpy() for name in ("vehicle", "old_odometer", "odometer"))
    offsets = arrays.running_sum(old - new, owner)
    vehicle, shown = points["vehicle"].to_numpy(), points["odometer"].to_numpy()
    days, change_days = (arrays.day_of(each["time"].to_numpy()) for each in (points, changes))
    latest = np.searchsorted(arrays.key(owner, change_days), arrays.key(vehicle, days), "right") - 1
    applies = (latest >= 0) & (owner[latest] == vehicle)
    # On the day of a change, a reading came from whichever meter it is nearer to.
    on_old = (change_days[latest] == days) & (abs(shown - old[latest]) < abs(shown - new[latest]))
    return np.where(applies, offsets[latest] - on_old * (old - new)[latest], 0.0)


def _own_use(
    vehicle: np.ndarray, time: np.ndarray, value: np.ndarray, units: pd.Series
) -> np.ndarray:
    """Each vehicle's median slope over a month or more."""
    keys = arrays.key(vehicle, time)
    later = np.minimum(np.searchsorted(keys, keys + _SLOPE_DAYS * DAY), max(len(keys) - 1, 0))
    days = (time[later] - time) / DAY
    step, most_a_day = value[later] - value, odometers.limits(units)[vehicle, 0]
    possible = (step >= 0) & (step <= most_a_day * days)
    usable = (vehicle[later] == vehicle) & (days >= _SLOPE_DAYS) & possible
    slopes = pd.Series(step[usable] / days[usable])
    own = slopes.groupby(vehicle[usable]).quantile(0.5, "lower").reindex(units.index)
    return own.to_numpy(float)


def _fleet_use(own: np.ndarray, units: pd.Series) -> np.ndarray:
    return pd.Series(own, units.index).groupby(units).transform("median").to_numpy(float)


@dataclass(frozen=True)
class _Series:
    vehicle: np.ndarray
    day: np.ndarray
    value: np.ndarray
    daily_use: np.ndarray  # by vehicle, as are the next two
    believable_use: np.ndarray
    limits: np.ndarray

    @classmethod
    def of(cls, points: pd.DataFrame, units: pd.Series, own: np.ndarray) -> "_Series":
        vehicle, time, value = (points[name].to_numpy() for name in ("vehicle", "time", "lifetime"))
        # A vehicle that idled for years may still run like the rest of the fleet.
        believable = np.fmax(own, _fleet_use(own, units))
        limits = odometers.limits(units)
        return cls(vehicle, time / DAY, value, daily_use(own, units), believable, limits)

    def clash(self, earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
        owner = self.vehicle[earlier]
        step, days = self.value[later] - self.value[earlier], self.day[later] - self.day[earlier]
        tolerance = odometers.tolerance(self.believable_use, self.limits)
        gross = (abs(step) > tolerance[owner]) & (owner == self.vehicle[later])
        use, limits = self.believable_use[owner[gross]], self.limits[owner[gross]]
        gross[gross] = odometers.implausible(step[gross], days[gross], use, limits)
        return np.asarray(gross)

    def surprise(self, earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
        """How far a step is from the usual use; NaN across vehicles."""
        owner = self.vehicle[earlier]
        expected = np.nan_to_num(self.daily_use[owner]) * (self.day[later] - self.day[earlier])
        miss = self.value[later] - self.value[earlier] - expected
        return np.where(owner == self.vehicle[later], miss, np.nan)


def _find_faults(series: _Series, anchor: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    outlier, bridged = np.zeros((2, len(anchor)), dtype=bool)
    shift = np.zeros(len(anchor))
    rows = np.arange(len(anchor))
    for remaining in range(_ROUNDS, -1, -1):
        disputes = np.flatnonzero(series.clash(rows[:-1], rows[1:]))
        culprits = rows[_culprits(series, anchor, rows, disputes)]
        if not len(culprits) or not remaining:
            bridged[rows[disputes + 1]] = True
            shift[rows[disputes + 1]] = -series.surprise(rows[disputes], rows[disputes + 1])
            break
        outlier[culprits] = True
        troubled = np.isin(series.vehicle[rows], series.vehicle[rows[disputes]])
        rows = rows[troubled & ~outlier[rows]]
    return outlier, bridged, shift


def _culprits(
    series: _Series, anchor: np.ndarray, rows: np.ndarray, disputes: np.ndarray
) -> np.ndarray:
    """Of each two neighbouring readings that clash, the one that more others contradict."""
    left, right = disputes, disputes + 1
    against = [np.zeros(len(disputes)), np.zeros(len(disputes))]
    for votes, place in zip(against, (left, right), strict=True):
        for offset in range(1, _WITNESSES + 1):
            before, after = place - offset, place + offset
            votes += (before >= 0) & series.clash(rows[np.maximum(before, 0)], rows[place])
            votes += (after < len(rows)) & series.clash(rows[place], rows[after % len(rows)])
    # Level votes: keep the one that fits its far neighbour's usual use.
    outer_left, outer_right = rows[np.maximum(left - 1, 0)], rows[(right + 1) % len(rows)]
    miss = [
        np.nan_to_num(np.where(left > 0, abs(series.surprise(outer_left, rows[place])), 0))
        + np.nan_to_num(
            np.where(right + 1 < len(rows), abs(series.surprise(rows[place], outer_right)), 0)
        )
        for place in (left, right)
    ]
    level = against[0] == against[1]
    blame_left = np.where(level, miss[0] > miss[1], against[0] > against[1])
    lasting = level & (against[0] >= _WITNESSES)
    stands_by_anchor = anchor[rows[left]] & blame_left
    blame_left |= anchor[rows[right]]
    return np.asarray(np.where(blame_left, left, right)[~lasting & ~stands_by_anchor])
