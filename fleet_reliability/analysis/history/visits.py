"""From work orders to visits, and the time they kept each vehicle off the road."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.records.fields import ACCIDENT, CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY

_UNPLANNED = [CORRECTIVE, ACCIDENT]
STALE_DAYS = 30  # an order open for longer is taken as forgotten
_OPEN_REACH_DAYS = 7  # how long an unclosed order can be the same visit as a later one
_TEST_DRIVE = 100.0  # in the vehicle's unit: more than this, and it was back in use
_FEWEST_UNTIMED, _MOSTLY = 20, 0.9


def unite(
    orders: pd.DataFrame, distance: arrays.Clock, latest: float, others: Sequence[int] = (0, 0)
) -> pd.DataFrame:
    """Add `visit`, `left_open`, `down_from` and `down_to` to orders sorted by vehicle and time.

    The downtime of overlapping orders is counted once; it is NaN where it is unknown. `others`
    counts the orders of the fleet that are not here: those `finished`, and those also `untimed`.
    """
    vehicle, opened, closed = (orders[name].to_numpy() for name in ("vehicle", "opened", "closed"))
    is_open = orders["is_open"].to_numpy() & np.isnan(closed)
    odometer = orders["lifetime"].to_numpy()
    left_open = _left_open(vehicle, opened, closed, is_open, odometer, distance, latest)
    stated = np.round(opened + stated_hours(orders) * 3600)
    closed = np.where(left_open, np.nan, closed)

    reach = np.where(np.isnan(closed), stated, closed)
    overlaps = opened < arrays.previous(arrays.running_max(reach, vehicle), vehicle)
    waiting = np.where(is_open, opened + _OPEN_REACH_DAYS * DAY, np.nan)
    unmoved = ~(odometer - _last_known(odometer, vehicle) > _TEST_DRIVE)
    overlaps |= unmoved & (opened < arrays.previous(arrays.running_max(waiting, vehicle), vehicle))
    # Orders that share a month are different visits, unless they share the odometer too.
    apart = orders["month_only"].to_numpy() & (odometer != arrays.previous(odometer, vehicle))
    joins = (overlaps | _same_day(orders, closed)) & ~apart
    visit = np.cumsum(~joins) - 1

    whole_days = orders["opened_date_only"].to_numpy() | orders["closed_date_only"].to_numpy()
    unknown = whole_days & (arrays.day_of(closed) == arrays.day_of(opened))
    until = np.where(unknown, np.nan, closed)
    # Where finished work is not timed, the age of what is unfinished would be all the downtime.
    untimed = np.isnan(np.fmax(until, stated)) & ~is_open
    if untimed.sum() + others[1] < max(_FEWEST_UNTIMED, _MOSTLY * ((~is_open).sum() + others[0])):
        until = np.where(is_open & ~left_open, latest, until)
    # An order that is still open is not what kept the vehicle in during a later visit.
    next_visit = np.minimum(np.searchsorted(visit, visit, "right"), max(len(visit) - 1, 0))
    overtaken = is_open & (visit[next_visit] > visit) & (vehicle[next_visit] == vehicle)
    until = np.where(np.isnan(stated), np.where(overtaken, np.nan, until), stated)
    covered = arrays.previous(arrays.running_max(until, vehicle), vehicle)
    down_from = np.where(np.isnan(until), np.nan, np.fmax(opened, covered))
    return orders.assign(
        visit=visit,
        finished=~is_open,
        untimed=untimed,
        left_open=left_open | overtaken,
        down_from=down_from,
        down_to=np.maximum(until, down_from),
    )


def stated_hours(orders: pd.DataFrame) -> np.ndarray:
    """Hours from each order's opening to the end of its stated downtime.

    Short stops that share a date without a time came one after another, as far as a day holds them.
    """
    hours = orders["stated_hours"].to_numpy().copy()
    most = np.where(orders["month_only"], np.inf, 24)
    rows = np.flatnonzero(orders["opened_date_only"].to_numpy() & (hours < most))
    day = arrays.key(orders["vehicle"].to_numpy()[rows], orders["opened"].to_numpy()[rows])
    hours[rows] = np.minimum(arrays.running_sum(hours[rows], day), most[rows])
    return hours


def _last_known(odometer: np.ndarray, group: np.ndarray) -> np.ndarray:
    """The latest known value before each row, within its group."""
    source = np.maximum.accumulate(np.where(np.isnan(odometer), 0, np.arange(len(odometer))))
    return arrays.previous(np.where(group[source] == group, odometer[source], np.nan), group)


def _same_day(orders: pd.DataFrame, closed: np.ndarray) -> np.ndarray:
    """Opened on the day of the order before, at the same or an unknown odometer."""
    vehicle, odometer = orders["vehicle"].to_numpy(), orders["lifetime"].to_numpy()
    day = arrays.day_of(orders["opened"].to_numpy())
    # Without clock times, an order from the day another closed may well have come first.
    vague = orders["closed_date_only"].to_numpy() | orders["opened_date_only"].to_numpy()
    last_day = np.fmax(day, np.where(vague, arrays.day_of(closed), np.nan))
    same_day = day <= arrays.previous(arrays.running_max(last_day, vehicle), vehicle)
    moved = abs(odometer - _last_known(odometer, np.cumsum(~same_day))) > 0
    return np.asarray(same_day & ~moved)


def _left_open(
    vehicle: np.ndarray,
    opened: np.ndarray,
    closed: np.ndarray,
    is_open: np.ndarray,
    odometer: np.ndarray,
    distance: arrays.Clock,
    latest: float,
) -> np.ndarray:
    """Orders that stayed open while the records show the vehicle back in use."""
    left_open = is_open & (latest - opened > STALE_DAYS * DAY)
    until = np.where(is_open, latest, closed)
    long = np.flatnonzero(until - opened > _OPEN_REACH_DAYS * DAY)
    owner, since, end = vehicle[long], opened[long], arrays.key(vehicle[long], until[long])
    inside = np.searchsorted(arrays.key(vehicle, opened), end) - 1
    left_open[long] |= opened[inside] - since > STALE_DAYS * DAY
    if len(distance.keys):
        read = np.maximum(np.searchsorted(distance.keys, end - DAY) - 1, 0)
        late = distance.keys[read] > arrays.key(owner, since + _OPEN_REACH_DAYS * DAY)
        driven = distance.values[read] - odometer[long] > _TEST_DRIVE
        left_open[long] |= late & (distance.keys[read] < end) & driven
    return np.asarray(left_open)


def summed(orders: pd.DataFrame, cards: pd.DataFrame) -> pd.DataFrame:
    """One row a visit, from orders that `unite` has numbered."""
    of_order, of_card = orders["visit"].to_numpy(), cards["visit"].to_numpy()
    first = np.flatnonzero(arrays.starts(of_order))
    size = len(first)

    def count(visit: np.ndarray, where: np.ndarray) -> np.ndarray:
        return np.bincount(visit[where], minlength=size)

    vehicle, opened = orders["vehicle"].to_numpy()[first], orders["opened"].to_numpy()[first]
    is_open = count(of_order, orders["is_open"].to_numpy()) > 0
    closed = orders["closed"].mask(orders["left_open"]).to_numpy()
    kind = cards["kind"].to_numpy()
    down = (orders["down_to"] - orders["down_from"]).to_numpy() / 3600
    return pd.DataFrame(
        {
            "vehicle": vehicle,
            "opened": opened,
            "closed": np.where(is_open, np.nan, arrays.reduce_at(np.fmax, size, of_order, closed)),
            "date_only": orders["opened_date_only"].to_numpy()[first],
            "month_only": orders["month_only"].to_numpy()[first],
            "is_open": is_open,
            "workshop": orders["workshop"].to_numpy()[first],
            "read": arrays.reduce_at(np.fmin, size, of_order, orders["lifetime"].to_numpy()),
            "failure": count(of_card, kind == CORRECTIVE) > 0,
            "unplanned": count(of_card, np.isin(kind, _UNPLANNED)) > 0,
            "cards": np.bincount(of_card, minlength=size),
            "downtime_hours": arrays.known_sum(size, of_order, down),
            "labour_hours": arrays.known_sum(size, of_card, cards["labour_hours"].to_numpy()),
            "cost": arrays.known_sum(size, of_card, cards["cost"].to_numpy()),
        },
        copy=False,
    )


def downtime_shares(cards: pd.DataFrame) -> np.ndarray:
    """Each card's share of its visit's downtime: by labour if all cards have it, else equal."""
    visit, hours = cards["visit"].to_numpy(), cards["labour_hours"].to_numpy()
    total, equal = np.bincount(visit, hours)[visit], 1 / np.bincount(visit)[visit]
    return np.asarray(np.divide(hours, total, out=equal, where=total > 0))


def placed(visits: pd.DataFrame, distance: arrays.Clock) -> pd.DataFrame:
    """With each visit's `distance`: as `read`, or else `interpolated`."""
    vehicle, opened = visits["vehicle"].to_numpy(), visits["opened"].to_numpy()
    read = visits["read"].to_numpy(copy=True)
    estimated = np.isnan(read)
    whose, when = vehicle[estimated], opened[estimated]
    estimated[estimated] = (when >= distance.first[whose]) & (when <= distance.last[whose])
    read[estimated] = distance.at(vehicle[estimated], opened[estimated])
    # Most vehicles' distances only rise, and need no running maximum.
    unsettled = np.zeros(len(distance.first), dtype=bool)
    may_fall = ~(read[1:] >= read[:-1]) & (vehicle[1:] == vehicle[:-1])
    unsettled[vehicle[1:][may_fall]] = True
    rows = np.flatnonzero(unsettled[vehicle] & ~np.isnan(read))
    read[rows] = arrays.running_max(read[rows], vehicle[rows])
    return visits.assign(distance=pd.Series(read, visits.index, copy=False), interpolated=estimated)


def downtime_clock(orders: pd.DataFrame, vehicles: int) -> arrays.Clock:
    """Seconds off the road so far."""
    known = orders["down_to"].to_numpy() > orders["down_from"].to_numpy()
    vehicle, start, end = (
        orders[name].to_numpy()[known] for name in ("vehicle", "down_from", "down_to")
    )
    total = arrays.running_sum(end - start, vehicle)
    times, values = np.c_[start, end].ravel(), np.c_[total - (end - start), total].ravel()
    return arrays.Clock.through(vehicles, np.repeat(vehicle, 2), times, values)
