"""A typed odometer reading, held against its neighbours by date."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import sqlalchemy as sa

from fleet_reliability.records.fleet import odometers, settings
from fleet_reliability.records.jobs.card_search import HAS_LIVE_CARD
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY

_NEIGHBOURS = 12
_SLOPE_DAYS = 30


class Reading(NamedTuple):
    day: int  # since 1970
    odometer: float

    @property
    def read_on(self) -> date:
        return encoding.moment_of(self.day * DAY).date()


@dataclass(frozen=True)
class Neighbours:
    """A vehicle's readings around one day, nearest first, from the meter that it had then."""

    day: int
    unit: str
    earlier: list[Reading]  # that day's among them
    later: list[Reading]

    def clash(self, odometer: float, *, earlier_only: bool = False) -> Reading | None:
        """The reading that makes this one implausible, if there is one."""
        typed = Reading(self.day, odometer)
        for side in (self.earlier, [] if earlier_only else self.later):
            if side and self._disagree(typed, side[0]):
                # The neighbour may be the slip: then the one beyond it sides with the new reading.
                outvoted = (
                    len(side) > 1
                    and self._disagree(side[0], side[1])
                    and not self._disagree(typed, side[1])
                )
                if not outvoted:
                    return side[0]
        return None

    def _disagree(self, one: Reading, other: Reading) -> bool:
        first, second = sorted((one, other))
        step, days = second.odometer - first.odometer, second.day - first.day
        # Also as if the usual use were unknown, which forgives less: the meter is there to look at.
        uses = np.array([self._daily_use(), np.nan])
        return bool(odometers.implausible(step, days, uses, odometers.limits([self.unit])).any())

    def _daily_use(self) -> float:
        known = sorted(self.earlier + self.later)
        slopes = [
            (second.odometer - first.odometer) / (second.day - first.day)
            for first in known
            for second in known
            if second.day - first.day >= _SLOPE_DAYS and second.odometer >= first.odometer
        ]
        return float(np.median(slopes)) if slopes else np.nan


def neighbours(
    db: Database, vehicle_id: int, day: date, *, without_order: int | None = None
) -> Neighbours:
    """The readings around a day, from cards, readings and the first odometer; none doubtful."""
    vehicle_id, today = int(vehicle_id), encoding.seconds_of(day) // DAY
    orders, readings, vehicles = schema.work_orders.c, schema.readings.c, schema.vehicles
    on_cards = sa.select(orders.opened_at, orders.odometer).where(
        orders.vehicle_id == vehicle_id,
        orders.id != (without_order or 0),
        orders.odometer.is_not(None),
        ~orders.odometer_doubtful,
        orders.status != "cancelled",
        HAS_LIVE_CARD,
    )
    read = sa.select(readings.read_on, readings.odometer).where(readings.vehicle_id == vehicle_id)
    with db.read() as connection:
        vehicle = connection.execute(vehicles.select().where(vehicles.c.id == vehicle_id)).one()
        found = [(vehicle.observed_from, vehicle.observed_from_odometer)]
        for query, time in ((on_cards, orders.opened_at), (read, readings.read_on)):
            for side in (
                query.where(time < (today + 1) * DAY).order_by(time.desc()),
                query.where(time >= (today + 1) * DAY).order_by(time),
            ):
                found += [(row[0], row[1]) for row in connection.execute(side.limit(_NEIGHBOURS))]
        changed = read.add_columns(readings.old_odometer).where(readings.old_odometer.is_not(None))
        changes = connection.execute(changed.order_by(readings.read_on, readings.id)).all()
        unit = vehicle.unit or settings.fleet_unit(db)
    points = {Reading(time // DAY, value) for time, value in found if None not in (time, value)}
    for time, new, old in changes:
        points = _on_one_meter(points, time // DAY, new, old, after=time // DAY <= today)
    ordered = sorted(points)
    earlier = [each for each in reversed(ordered) if each.day <= today]
    return Neighbours(today, unit, earlier, [each for each in ordered if each.day > today])


def _on_one_meter(
    points: set[Reading], day: int, new: float, old: float, *, after: bool
) -> set[Reading]:
    """The readings on one side of a meter change. That day's go to the meter they are nearer."""

    def on_new(point: Reading) -> bool:
        nearer = abs(point.odometer - new) <= abs(point.odometer - old)
        return point.day > day or (point.day == day and nearer)

    return {each for each in points if on_new(each) == after} | {
        Reading(day, new if after else old)
    }
