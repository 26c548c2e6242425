"""Distance before a vehicle's first odometer value and after its last, at its own pace."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.records.storage.encoding import DAY

_RECENT = 365 * DAY
_SHORTEST, _ENOUGH = 14 * DAY, 60 * DAY  # between two values: for a hint of the pace, and for all
_FAR_AHEAD = 20 * _RECENT
_BLANKS_BY_CHANCE, _FEWEST_BLANK = 0.01, 0.2


def carried_on(
    measured: arrays.Clock, vehicles: pd.DataFrame, orders: pd.DataFrame, readings: pd.DataFrame
) -> arrays.Clock:
    """The clock from each vehicle's start and onwards, as far as anything tells its pace.

    An odometer written on a card is there because the vehicle failed. Stopping at it would leave
    out the running that went well, and the vehicles that never came in.
    """
    rows, first, last = np.arange(len(vehicles)), measured.first, measured.last
    start, unread = vehicles["start"].to_numpy(), np.isnan(first)
    lowest, highest = measured.at(rows, first, before=True), measured.at(rows, last)
    early, late, typical = _paces(measured, vehicles)
    metered = ~unread | (unread.any() and _may_have_a_meter(vehicles, orders))
    # Where all that come in are read as well, one without a reading has not run.
    was_read = np.isin(rows, readings["vehicle"])
    if was_read.any() and was_read[orders["vehicle"]].all():
        metered &= was_read
    begins, ends = _bounded_by_readings(measured, orders, readings)

    by_age = typical * (start - vehicles["in_service"].to_numpy())
    at_start = np.maximum(lowest - early * (first - start), 0)
    peers = _of_peers(vehicles, at_start, np.ones(len(rows)))
    at_start = np.where(unread, np.where(by_age >= 0, by_age, np.nan_to_num(peers)), at_start)
    back = metered & ~begins & ~(first <= start) & ~np.isnan(start + early)
    on = metered & ~ends & ~np.isnan(late) & (back | ~unread)
    since, reached = np.where(unread, start, last), np.where(unread, at_start, highest)
    return measured.with_points(
        np.r_[rows[back], rows[on]],
        np.r_[start[back], since[on] + _FAR_AHEAD],
        np.r_[at_start[back], (reached + late * _FAR_AHEAD)[on]],
    )


def _paces(
    clock: arrays.Clock, vehicles: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Use a second in each vehicle's first year of values and in its last, and that of its like."""
    rows, span = np.arange(len(vehicles)), np.nan_to_num(clock.last - clock.first)
    reach = np.where(span >= _SHORTEST, np.minimum(span, _RECENT), np.nan)
    early = (clock.at(rows, clock.first + reach) - clock.at(rows, clock.first, before=True)) / reach
    late = (clock.at(rows, clock.last) - clock.at(rows, clock.last - reach)) / reach
    # A vehicle with few values is most like others with few: they all run less.
    typical = _of_peers(vehicles, (early + late) / 2, 1 / np.maximum(clock.points, 1) ** 2)
    trust = np.nan_to_num(np.minimum(reach / _ENOUGH, 1))
    early, late = (trust * np.nan_to_num(own) + (1 - trust) * typical for own in (early, late))
    return early, late, typical


def _of_peers(vehicles: pd.DataFrame, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The weighted mean over each vehicle's model, or else over all with its unit."""
    known = ~np.isnan(values)
    unit, model = (pd.factorize(vehicles[name])[0] for name in ("unit", "model"))

    def mean(group: np.ndarray) -> np.ndarray:
        sums = [np.bincount(group, np.where(known, weights * each, 0)) for each in (values, 1)]
        return np.asarray((sums[0] / np.where(sums[1] > 0, sums[1], np.nan))[group])

    by_model = mean(unit * len(model) + model)
    return np.where(np.isnan(by_model), mean(unit), by_model)


def _may_have_a_meter(vehicles: pd.DataFrame, orders: pd.DataFrame) -> np.ndarray:
    """False for a vehicle, or a whole model, with more blank odometers than chance explains."""
    vehicle, read = orders["vehicle"].to_numpy(), orders["odometer"].notna().to_numpy()
    every, given = (np.bincount(vehicle, each, len(vehicles)) for each in (None, read))
    blank = max(1 - given.sum() / max(every[given > 0].sum(), 1), _FEWEST_BLANK)
    of_model = pd.DataFrame({"every": every, "given": given}).groupby(vehicles["model"])
    totals = of_model.transform("sum")
    blanks = np.where(totals["given"] > 0, every, totals["every"])
    return np.asarray(blank**blanks > _BLANKS_BY_CHANCE)


def _bounded_by_readings(
    clock: arrays.Clock, orders: pd.DataFrame, readings: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray]:
    """By vehicle: does a reading truly begin its distance, and does one truly end it?

    Readings are taken whatever fails. But once any order lies beyond its vehicle's readings,
    stopping at them would keep the vehicles that failed there and drop those that did not.
    """
    size, whose, when = len(clock.first), readings["vehicle"].to_numpy(), readings["time"]
    if readings.empty:
        return np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
    first, last = (
        arrays.day_of(arrays.reduce_at(how, size, whose, when.to_numpy()))
        for how in (np.fmin, np.fmax)
    )
    vehicle, day = orders["vehicle"].to_numpy(), arrays.day_of(orders["opened"].to_numpy())
    begins = ~np.isnan(first) & ~(day < first[vehicle]).any()
    return begins, ~np.isnan(last) & ~(day > last[vehicle]).any()
