"""Each system's failures on each vehicle, with the up-time that followed each repair."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History, arrays, observation
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.repairs.up_times import UpTimes

SUMS = ("downtime_hours", "labour_hours", "cost")
_FROM_FIRST_CARD = ("visit", "vehicle", "workshop", "opened_at")
_FROM_ANY_CARD = ("mechanic", "cause", "repeat_verdict")
# With fewer of the corrective cards naming a system, repeats are sought between whole visits.
_FEWEST_WITH_A_SYSTEM = 0.2


@dataclass(frozen=True, eq=False)
class Streams:
    """Failures before the period and in other environments are here too, but not `selected`.

    Without them a repeat just inside the selection would pass for a primary failure.
    """

    # In order of system, vehicle and time.
    failures: pd.DataFrame
    # One stretch after each failure, and one before the first of each stream.
    up_times: UpTimes


def names_systems(history: History) -> bool:
    cards = history.cards
    named = cards["system"].notna()[cards["kind"] == "corrective"]
    return bool(named.empty or named.mean() >= _FEWEST_WITH_A_SYSTEM)


def in_days(history: History) -> History:
    return history if history.axis == "days" else history.remember(History.select, axis="days")


def streams(history: History, by_system: bool) -> Streams:
    narrowed = bool(history.selection.since or history.selection.environment)
    whole = history.select(since=None, environment=None, axis="days") if narrowed else history
    failures = _failures(whole, by_system)
    failures["selected"] = failures["visit"].isin(history.visits.index) if narrowed else True
    up_times = _up_times(in_days(whole), failures)
    failures["up_time"] = up_times.days[up_times.after_repair]
    failures["failed_again"] = up_times.failed[up_times.after_repair]
    failures["next_verdict"] = failures["repeat_verdict"].shift(-1)
    return Streams(failures, up_times)


def _failures(whole: History, by_system: bool) -> pd.DataFrame:
    cards = whole.cards
    system = cards["system"].cat.codes.to_numpy() * by_system
    rows = np.flatnonzero((cards["kind"] == "corrective").to_numpy() & (system >= 0))
    rows = rows[np.argsort(system[rows], kind="stable")]
    first = arrays.starts(system[rows]) | arrays.starts(cards["visit"].to_numpy()[rows])
    failure, size = np.cumsum(first) - 1, int(first.sum())

    failures = cards[list(_FROM_FIRST_CARD)].iloc[rows[first]].reset_index(drop=True)
    names = cards["system"].cat.categories if by_system else [WHOLE_VEHICLE]
    failures["system"] = pd.Categorical.from_codes(system[rows[first]], names)
    failures["card_id"] = cards["id"].to_numpy()[rows[first]]
    opening = observation.opens_observation(whole.timeline, "days")
    failures["counted"] = ~opening[failures["visit"].to_numpy()]
    for name in _FROM_ANY_CARD:
        codes, first_known = cards[name].cat.codes.to_numpy()[rows], np.full(size, -1)
        known = np.flatnonzero(codes >= 0)
        known = known[arrays.starts(failure[known])]
        first_known[failure[known]] = codes[known]
        failures[name] = pd.Categorical.from_codes(first_known, dtype=cards[name].dtype)
    for name in SUMS:
        failures[name] = arrays.known_sum(size, failure, cards[name].to_numpy()[rows])
    return failures


def _up_times(whole: History, failures: pd.DataFrame) -> UpTimes:
    vehicle = failures["vehicle"].cat.codes.to_numpy()
    first = arrays.starts(vehicle) | arrays.starts(failures["system"].cat.codes.to_numpy())
    stream, last = np.cumsum(first), np.roll(first, -1)
    visits, visit = whole.timeline.visits, failures["visit"].to_numpy()
    position = visits["days"].to_numpy()[visit]
    until = np.where(last, whole.vehicles["position"].to_numpy()[vehicle], np.roll(position, -1))
    days = np.fmax(until - position, 0)

    dated = visits["date_only"].to_numpy()[visit]
    whole_days = dated & (last | np.roll(dated, -1))
    # Two orders of one day are one visit, unless their odometers tell them apart.
    metered = (visits["distance"].notna() & ~visits["interpolated"]).to_numpy()[visit]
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
