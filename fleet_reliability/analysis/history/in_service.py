"""From when and until when each vehicle was in service, where no date says so."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.recording import Recording
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.stats.presence import Presence, Records, presence

SILENT_DAYS = 365  # before a vehicle that has probably gone is called silent
_GRACE_DAYS = 90  # a shorter silence is never taken for an absence
_BELIEVABLE = 0.9


@dataclass(frozen=True, eq=False)
class Sightings:
    """Each day on which a vehicle left a record, in order of vehicle and time."""

    vehicle: np.ndarray
    time: np.ndarray
    opens_with_reading: np.ndarray  # by vehicle: its first reading is the true start


def estimate(
    vehicles: pd.DataFrame, seen: Sightings, recording: Recording, silent_after: int | None
) -> dict[str, Any]:
    """By vehicle: `start`, when it `left` (NaN if it has not), and its `chance` of being there.

    `if_gone` is the likeliest time of its leaving.
    `doubt` is the relative error that the stays after the last records share.
    """
    fleet = _Fleet(vehicles, seen, recording, silent_after)
    stated, first = vehicles["stated_start"].to_numpy(), vehicles["first_record"].to_numpy()
    start = np.where(np.isnan(stated), first, stated)
    if np.isnan(recording.begin):
        return {
            "start": start,
            "left": start * np.nan,
            "if_gone": np.nan,
            "chance": 1.0,
            "doubt": 0.0,
        }
    earliest = np.fmax(vehicles["in_service"].to_numpy(), recording.begin)
    unknown = np.isnan(stated) & ~seen.opens_with_reading
    before = fleet.before(np.where(unknown, np.fmin(earliest, first), start), ~unknown)
    reached = np.where(
        before.stay < fleet.days(first) - fleet.days(earliest),
        np.floor(recording.moments(fleet.days(first) - before.stay)),
        np.fmin(earliest, first),
    )
    # Only a list of vehicles can hold those that never came in.
    if (unknown & (np.isnan(first) | vehicles["in_service"].notna())).any():
        start = np.where(unknown & (earliest <= recording.end), reached, start)
        return {"start": start} | fleet.after(start)
    found = fleet.after(start)
    founders = unknown & (reached <= recording.begin)
    if fleet.is_believable(start, found["left"], founders):
        start = np.where(founders, reached, start)
    return {"start": start} | found


class _Fleet:
    def __init__(
        self, vehicles: pd.DataFrame, seen: Sightings, recording: Recording, fixed: int | None
    ) -> None:
        self.vehicles, self.recording, self.days = vehicles, recording, recording.days
        self._fixed, self._first = fixed, recording.days(vehicles["first_record"].to_numpy())
        waits = np.diff(recording.days(seen.time))
        own = (np.diff(seen.vehicle) == 0) & (waits > 0)
        self._unit, self._waits = seen.vehicle[1:][own], waits[own]

    def before(self, earliest: np.ndarray, sure: np.ndarray) -> Presence:
        silence = np.maximum(np.nan_to_num(self._first - self.days(earliest)), 0)
        return presence(Records(self._unit, self._waits, silence, sure | (silence < _GRACE_DAYS)))

    def after(self, start: np.ndarray) -> dict[str, Any]:
        last = np.fmax(self.vehicles["last_record"].to_numpy(), start)
        retired = self.vehicles["retired"].to_numpy()
        silence = self.days(np.fmin(retired, self.recording.end)) - self.days(last)
        silence = np.maximum(np.nan_to_num(silence), 0)
        if self._fixed:
            gone = np.isnan(retired) & (silence > self._fixed)
            return {
                "left": np.where(gone, last, np.nan),
                "if_gone": last,
                "chance": 1.0 - gone,
                "doubt": 0.0,
            }
        lead = self._first - self.days(start)
        led = np.flatnonzero(lead > 0)
        unit, waits = np.r_[self._unit, led], np.r_[self._waits, lead[led]]
        sure = ~np.isnan(retired) | (silence < _GRACE_DAYS)
        found = presence(Records(unit, waits, silence, sure))
        left, if_gone = (
            np.fmax(np.floor(self.recording.moments(self.days(last) + days)), last)
            for days in (found.stay, found.if_gone)
        )
        left = np.where(found.stay < silence, left, np.nan)
        return {
            "left": left,
            "if_gone": if_gone,
            "chance": found.chance,
            "doubt": found.doubt() * ~sure,
        }

    def is_believable(self, start: np.ndarray, left: np.ndarray, founders: np.ndarray) -> bool:
        """Is the wait for these vehicles' first records about as long as for any other?

        If it is shorter, those that would have made it so never came in, and are unknown.
        """
        ends = np.fmin(np.fmin(left, self.vehicles["retired"].to_numpy()), self.recording.end)
        watched = np.nansum(self.days(ends) - self.days(start))
        usual = watched / max(len(self._waits), 1)
        return bool(self._first[founders].sum() >= _BELIEVABLE * usual * founders.sum())


def sightings(size: int, vehicle: np.ndarray, day: np.ndarray, readings: pd.DataFrame) -> Sightings:
    """From the days on which each vehicle came in, and the readings."""
    if readings.empty:
        return Sightings(vehicle, day * DAY, np.zeros(size, dtype=bool))
    whose, when = readings["vehicle"].to_numpy(), arrays.day_of(readings["time"].to_numpy())
    read = arrays.reduce_at(np.fmin, size, whose, when)
    # Once any order comes before its vehicle's readings, others could have too.
    earlier = (day < read[vehicle]).any()
    vehicle, day = arrays.distinct_days(np.r_[vehicle, whose], np.r_[day, when])
    return Sightings(vehicle, day * DAY, ~np.isnan(read) & ~earlier)
