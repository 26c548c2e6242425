"""All of a fleet's records as plain arrays, for analyses that a table of names would slow down.

These are not filtered: `History.stay_of_visit` says which visits are selected. A vehicle, visit or
order is its row here, a name is its place in the history's list or -1, and a time is in seconds.
"""

import inspect
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.cache import Uncounted
from fleet_reliability.analysis.history.parts import Parts
from fleet_reliability.analysis.history.statuses import Statuses
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.records.storage.encoding import DAY


class _Columns:
    """The declared columns of a table, read-only."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self._size = len(rows)
        for name in inspect.get_annotations(type(self)):
            setattr(self, name, rows[name].to_numpy())

    def __len__(self) -> int:
        return self._size


class Vehicles(_Columns):
    start: np.ndarray  # of observation
    in_service: np.ndarray
    retired: np.ndarray


class Orders(_Columns):
    id: np.ndarray
    vehicle: np.ndarray
    visit: np.ndarray
    workshop: np.ndarray
    service_plan_id: np.ndarray
    opened: np.ndarray
    closed: np.ndarray
    opened_date_only: np.ndarray
    closed_date_only: np.ndarray
    is_open: np.ndarray
    stated_hours: np.ndarray  # downtime that the order gives as a number
    down_to: np.ndarray  # when its downtime ends; NaN if that is unknown


class Visits(_Columns):
    vehicle: np.ndarray
    workshop: np.ndarray
    opened: np.ndarray
    date_only: np.ndarray
    is_open: np.ndarray
    failure: np.ndarray
    unplanned: np.ndarray
    distance: np.ndarray  # lifetime, in the vehicle's own unit
    interpolated: np.ndarray
    downtime_hours: np.ndarray
    labour_hours: np.ndarray
    cost: np.ndarray


class Cards(_Columns):
    id: np.ndarray
    order: np.ndarray
    visit: np.ndarray
    system: np.ndarray
    part: np.ndarray
    mechanic: np.ndarray
    kind: np.ndarray
    cause: np.ndarray
    repeat_verdict: np.ndarray
    renewed: np.ndarray
    road_call: np.ndarray
    quantity: np.ndarray
    labour_hours: np.ndarray
    labour_cost: np.ndarray
    parts_cost: np.ndarray
    cost: np.ndarray


class Odometers(_Columns):
    """Every odometer value, from orders and readings alike."""

    vehicle: np.ndarray
    time: np.ndarray
    odometer: np.ndarray  # as the meter showed it
    lifetime: np.ndarray  # across meter changes
    old_odometer: np.ndarray  # on a meter change
    outlier: np.ndarray  # set aside
    bridged: np.ndarray  # a lasting step, taken as an unrecorded meter change
    order_id: np.ndarray
    reading_id: np.ndarray


class Coded(Uncounted):
    """The timeline's tables as read-only arrays, with rows in order of vehicle and time."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.vehicles, self.orders = Vehicles(timeline.vehicles), Orders(timeline.orders)
        self.visits, self.cards = Visits(timeline.visits), Cards(timeline.cards)
        self.odometers = Odometers(timeline.points)
        self.distance = timeline.distance  # lifetime, in each vehicle's own unit
        self.running = timeline.running  # the same, carried on beyond the odometer values

    @property
    def downtime_shares(self) -> np.ndarray:
        """Each card's share of its visit's downtime: by labour if all cards have it, else equal."""
        return self._timeline.downtime_shares

    @property
    def visit_days(self) -> np.ndarray:
        """Each visit's days of up-time since observation began."""
        return self._timeline.visit_days

    @property
    def system_failures(self) -> np.ndarray:
        """The row of the first corrective card that each system has in a visit."""
        return self._timeline.items.system_failures

    @property
    def statuses(self) -> Statuses:
        return self._timeline.statuses

    @property
    def parts(self) -> Parts:
        return self._timeline.parts

    @property
    def part_list(self) -> pd.DataFrame:
        """The catalogue, with a row for each code in `cards.part`."""
        return self._timeline.snapshot.lists["parts"]

    @property
    def opens_observation(self) -> np.ndarray:
        """For each visit: is it its vehicle's first record, with no time on the road before it?"""
        return self._timeline.opens_observation("days")

    def consumption(self, name: str) -> np.ndarray:
        """The `fuel` or `oil` that goes with each of `odometers`; NaN if it has none."""
        readings = self._timeline.snapshot.readings
        rows = arrays.rows_of(readings["id"].to_numpy(), np.maximum(self.odometers.reading_id, 0))
        return np.append(readings[name].to_numpy(float), np.nan)[rows]

    def up_days(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """Days of up-time since observation began."""
        return self._timeline.up_days(vehicle, time)

    def days_in_gaps(self, time: np.ndarray) -> np.ndarray:
        """A clock that runs only while the fleet keeps no records."""
        recording = self._timeline.recording
        if len(recording.gaps) == 1:  # the one after the end
            return np.zeros(len(time))
        return np.asarray(
            (np.minimum(time, recording.end) - recording.begin) / DAY - recording.days(time)
        )

    def names(self, kind: str, codes: Any) -> pd.Categorical:
        """The codes of vehicles, systems, workshops, mechanics, causes or verdicts as names."""
        return self._timeline.naming.of(kind, codes)
