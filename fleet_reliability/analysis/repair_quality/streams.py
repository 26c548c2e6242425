"""Each system's failures on each vehicle, with the up-time that followed each repair."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import (
    CORRECTIVE,
    WHOLE_VEHICLE,
)
from fleet_reliability.records.storage.encoding import to_moments, to_seconds
from fleet_reliability.stats.repairs.up_times import Outcomes, UpTimes, outcomes

SUMS = ("downtime_hours", "labour_hours", "cost")
_FROM_ANY_CARD = ("mechanic", "cause", "repeat_verdict")
# With fewer of the corrective cards naming a system, repeats are sought between whole visits.
_FEWEST_WITH_A_SYSTEM = 0.2


@dataclass(frozen=True, eq=False)
class Streams:
    """All failures with their up-times. Those outside the filters are not `selected`.

    Without them a repeat just inside the selection would pass for a primary failure.
    """

    # In order of system, vehicle and time.
    failures: pd.DataFrame
    # Those that are `selected`: one copy serves every window and system that is tried.
    selected: pd.DataFrame
    whole: History  # without the filters on period and environment, which change no up-time
    by_system: bool

    def outcomes(self, window: float) -> Outcomes:
        """What became of each failure's repair."""
        return self.whole.remember(_outcomes, self.by_system, window)


def names_systems(history: History) -> bool:
    cards = history.coded.cards
    named = (cards.system >= 0)[
        (history.stay_of_visit[cards.visit] >= 0) & (cards.kind == CORRECTIVE)
    ]
    return bool(named.size == 0 or named.mean() >= _FEWEST_WITH_A_SYSTEM)


def in_days(history: History) -> History:
    return history if history.axis == "days" else history.remember(_by_days)


def _by_days(history: History) -> History:
    return history.select(axis="days")


def streams(history: History, by_system: bool) -> Streams:
    whole = history.select(since=None, environment=None, axis="days")
    failures, visit, _ = whole.remember(_unfiltered, by_system)
    chosen = history.stay_of_visit[visit] >= 0
    failures = failures.assign(selected=chosen)
    return Streams(failures, failures if chosen.all() else failures[chosen], whole, by_system)


def _unfiltered(whole: History, by_system: bool) -> tuple[pd.DataFrame, np.ndarray, UpTimes]:
    """The failures and their visits; a stretch after each, and one before a stream's first."""
    failures, visit = _failures(whole, by_system)
    up_times = _up_times(whole, failures, visit)
    failures["up_time"] = up_times.days[up_times.after_repair]
    failures["failed_again"] = up_times.failed[up_times.after_repair]
    failures["next_verdict"] = failures["repeat_verdict"].shift(-1)
    return failures, visit, up_times


def _outcomes(whole: History, by_system: bool, window: float) -> Outcomes:
    up_times = whole.remember(_unfiltered, by_system)[2]
    return outcomes(up_times, window).take(up_times.after_repair)


def _failures(whole: History, by_system: bool) -> tuple[pd.DataFrame, np.ndarray]:
    """The failures, and the visit of each."""
    coded, cards, visits = whole.coded, whole.coded.cards, whole.coded.visits
    system = coded.names("system", cards.system).codes * by_system
    rows = np.flatnonzero(
        (cards.kind == CORRECTIVE) & (system >= 0) & (whole.stay_of_visit >= 0)[cards.visit]
    )
    rows = rows[np.argsort(system[rows], kind="stable")]
    first = arrays.starts(system[rows]) | arrays.starts(cards.visit[rows])
    failure, heads = np.cumsum(first) - 1, rows[first]
    visit = cards.visit[heads]

    columns = {
        "vehicle": coded.names("vehicle", visits.vehicle[visit]),
        "workshop": coded.names("workshop", visits.workshop[visit]),
        "opened_at": to_moments(visits.opened[visit]),
        "system": coded.names("system", cards.system[heads])
        if by_system
        else pd.Categorical.from_codes(system[heads], pd.Index([WHOLE_VEHICLE])),
        "card_id": cards.id[heads],
        "counted": ~coded.opens_observation[visit],
    }
    for name in _FROM_ANY_CARD:
        codes = getattr(cards, name)[rows]
        known, first_known = np.flatnonzero(codes >= 0), np.full(len(heads), -1, codes.dtype)
        known = known[arrays.starts(failure[known])]
        first_known[failure[known]] = codes[known]
        columns[name] = coded.names(name, first_known)
    downtime = visits.downtime_hours[cards.visit] * coded.downtime_shares
    for name, values in zip(SUMS, (downtime, cards.labour_hours, cards.cost), strict=True):
        columns[name] = arrays.known_sum(len(heads), failure, values[rows])
    return pd.DataFrame(columns, copy=False), visit


def _up_times(whole: History, failures: pd.DataFrame, visit: np.ndarray) -> UpTimes:
    vehicle = failures["vehicle"].cat.codes.to_numpy()
    first = arrays.starts(vehicle) | arrays.starts(failures["system"].cat.codes.to_numpy())
    stream, last = np.cumsum(first, dtype=np.int32), np.roll(first, -1)
    visits = whole.coded.visits
    position = whole.coded.visit_days[visit] - _unrecorded(whole, vehicle, visits.opened[visit])
    ends = whole.stays.groupby("vehicle", observed=False)["end"].max()
    reached = whole.vehicles["position"].to_numpy()
    reached = reached - _unrecorded(whole, np.arange(len(ends)), to_seconds(ends))
    until = np.where(last, reached[vehicle], np.roll(position, -1))
    days = np.fmax(until - position, 0)

    dated = visits.date_only[visit]
    whole_days = dated & (last | np.roll(dated, -1))
    # Two orders of one day are one visit, unless their odometers tell them apart.
    metered = (~np.isnan(visits.distance) & ~visits.interpolated)[visit]
    # Many records never hold two visits in a day, though their odometers could show it.
    metered = metered & (whole_days & ~last & (days == 0)).any()

    heads = np.flatnonzero(first)
    return UpTimes(
        stream=np.insert(stream, heads, stream[heads]),
        days=np.insert(days, heads, np.fmax(position[heads], 0)),
        failed=np.insert(~last, heads, failures["counted"].to_numpy()[heads]),
        after_repair=np.insert(np.ones(len(days), dtype=bool), heads, False),
        whole_days=np.insert(whole_days, heads, dated[heads]),
        same_day_seen=np.insert(metered, heads, False),
    )


def _unrecorded(whole: History, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
    """The days of gaps since each vehicle's start. They would pass for days without a failure."""
    coded = whole.coded
    return np.asarray(coded.days_in_gaps(time) - coded.days_in_gaps(coded.vehicles.start)[vehicle])
