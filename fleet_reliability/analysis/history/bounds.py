"""From the dates on record to the bounds of observation: the fleet's, then each vehicle's."""

from functools import partial

import numpy as np
import pandas as pd

from fleet_reliability import _threads
from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import in_service, precision, recording, sources, visits
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.records.storage.snapshot import Snapshot

_BOOKED_AHEAD = 30 * DAY


def of(
    snapshot: Snapshot,
    vehicles: pd.DataFrame,
    orders: pd.DataFrame,
    readings: pd.DataFrame,
    horizon: float,
) -> tuple[pd.DataFrame, recording.Recording, float]:
    """The vehicles with their bounds, the recording, and the latest moment on any record."""
    orders = _without_booked(snapshot, orders, readings)
    whose, opened = orders["vehicle"].to_numpy(), orders["opened"].to_numpy()
    with _threads.meanwhile(
        partial(_with_dates, vehicles, orders, readings, horizon), worth_it=snapshot.is_large
    ) as dated:
        vehicle, day = arrays.distinct_days(whose, arrays.day_of(opened))
        seen = in_service.sightings(len(vehicles), vehicle, day, readings)
        vehicles = dated()
    stated = vehicles["stated_start"].where(vehicles["stated_start"] < horizon)
    last = vehicles["last_record"].where(vehicles["last_record"] < horizon)
    latest = float(np.fmax(last.max(), vehicles["retired"].max()))
    if (rounded := orders["month_only"].to_numpy()).any():
        latest = max(
            latest, min(precision.month_start(opened[rounded].max(), 1) - DAY, horizon - 2 * DAY)
        )
        vehicle, day = whose, arrays.day_of(precision.spread(orders, latest + DAY))
    dates = recording.Dates(
        vehicle=vehicle,
        visits=day * DAY,
        readings=readings["time"].to_numpy(),
        joined=stated.fillna(vehicles["in_service"]).to_numpy(),
        retired=vehicles["retired"].to_numpy(),
        stated_start=stated.min(),
        earliest=np.fmin(vehicles["first_record"].min(), stated.min()),
        latest=latest,
        month_only=bool(2 * rounded.sum() > len(rounded)),
    )
    recorded = recording.of(dates, snapshot.settings)
    found = in_service.estimate(vehicles, seen, recorded, snapshot.settings.silent_after_days)
    return vehicles.assign(**found), recorded, latest


def _without_booked(
    snapshot: Snapshot, orders: pd.DataFrame, readings: pd.DataFrame
) -> pd.DataFrame:
    """Work that is only planned is no record, unless a real one came shortly before it."""
    booked = sources.booked(snapshot, orders)
    if not booked.any() or booked.all():
        return orders
    opened = orders["opened"].to_numpy()
    real = arrays.days_among(np.r_[opened[~booked], readings["time"]]) * DAY
    before = real[np.maximum(np.searchsorted(real, opened[booked], "right") - 1, 0)]
    booked[booked] = opened[booked] > before + _BOOKED_AHEAD
    return orders[~booked] if booked.any() else orders


def _with_dates(
    vehicles: pd.DataFrame, orders: pd.DataFrame, readings: pd.DataFrame, horizon: float
) -> pd.DataFrame:
    """With `first_record` and `last_record`, and `retired` after that day's last visit."""
    size, vehicle = len(vehicles), np.r_[orders["vehicle"], readings["vehicle"]]
    opened, closed = orders["opened"].to_numpy(), orders["closed"].to_numpy()
    time, hours = np.r_[opened, readings["time"]], visits.stated_hours(orders)
    finish, stated = time.copy(), np.flatnonzero(~np.isnan(hours))
    np.fmax(opened, closed, out=finish[: len(orders)])
    back = np.minimum(np.round(opened[stated] + hours[stated] * 3600), horizon - 1)
    finish[stated] = np.fmax(finish[stated], back)
    retired = vehicles["retired"].where(vehicles["retired"] < horizon).to_numpy()
    rows = np.flatnonzero(~np.isnan(retired)[vehicle])
    rows = rows[arrays.day_of(finish[rows]) == arrays.day_of(retired)[vehicle[rows]]]
    last_call = arrays.reduce_at(np.fmax, size, vehicle[rows], finish[rows])
    return vehicles.assign(
        first_record=arrays.reduce_at(np.fmin, size, vehicle, time),
        last_record=np.fmax(
            arrays.reduce_at(np.fmax, size, vehicle, finish), vehicles["stated_start"]
        ),
        retired=np.fmax(retired, last_call),
    )
