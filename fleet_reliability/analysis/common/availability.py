"""Operational and real availability, of the vehicle and of each system."""

import numpy as np
import pandas as pd

from fleet_reliability._frames import row_at
from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.messages import Message

NO_SYSTEM = "No system"
_MANY_UNKNOWN = 10


def by_system(history: History) -> pd.DataFrame:
    """A row for the whole vehicle, for each system and for cards without one, by name.

    A system's downtime is its cards' share of each visit. Its up-time is the vehicle's, as it
    rests whenever the vehicle does. `visits` opened in the selection, and `unknown_visits` of
    them have no known length. Hours that most of many visits leave unknown are NaN.
    """
    stays, pieces = history.stays, history.downtime
    observed = (stays["end"] - stays["start"]).dt.total_seconds().sum() / 3600
    visits, cards = history.coded.visits, history.coded.cards
    hours = np.bincount(pieces["visit"], pieces["hours"], len(visits))
    selected = history.stay_of_visit >= 0
    unknown = selected & ~(visits.downtime_hours > 0)
    unplanned = visits.unplanned

    size = len(history.systems) + 1
    of_card = cards.visit
    card_system = cards.system.astype(np.int64) % size
    visit, system = arrays.distinct_pairs(of_card, card_system, size)

    def shared_out(by_visit: np.ndarray) -> np.ndarray:
        by_card = by_visit[of_card] * history.coded.downtime_shares
        return np.r_[by_visit.sum(), np.bincount(card_system, by_card, size)]

    def count(chosen: np.ndarray) -> np.ndarray:
        return np.r_[np.count_nonzero(chosen), np.bincount(system[chosen[visit]], minlength=size)]

    table = pd.DataFrame(
        index=pd.Index([WHOLE_VEHICLE, *history.systems, NO_SYSTEM], name="system")
    )
    table["up_hours"] = np.nan if history.is_empty else observed - hours.sum()
    for name, kind in (("unplanned_hours", unplanned), ("planned_hours", ~unplanned)):
        down, seen, missing = (
            shared_out(hours * kind),
            count(selected & kind),
            count(unknown & kind),
        )
        hidden = ((down == 0) & (missing > 0)) | ((missing >= _MANY_UNKNOWN) & (2 * missing > seen))
        table[name] = np.where(hidden | history.is_empty, np.nan, down)
    table["downtime_hours"] = shared_out(hours)
    table["visits"], table["unknown_visits"] = count(selected), count(unknown)
    untimed = (table["downtime_hours"] == 0) & (table["unknown_visits"] > 0)
    table["downtime_hours"] = table["downtime_hours"].mask(untimed | history.is_empty)
    # No up-time at all means that observation has not yet gone beyond a first visit.
    unseen = untimed | table["unplanned_hours"].isna() | ~(table["up_hours"] > 1e-3)
    up = table["up_hours"] = table["up_hours"].mask(unseen)
    table["operational_availability"] = up / (up + table["unplanned_hours"])
    table["real_availability"] = up / (up + table["unplanned_hours"] + table["planned_hours"])
    return table[~table.index.duplicated()]


def of(history: History, system: str = WHOLE_VEHICLE) -> pd.Series:
    """One row of `by_system`."""
    return row_at(history.remember(by_system), history.find_system(system))


def notes(history: History, system: str = WHOLE_VEHICLE) -> list[Message]:
    """What the availability of that row leaves out."""
    row = of(history, system)
    unknown, visits = int(row["unknown_visits"]), int(row["visits"])
    if not unknown:
        unseen = np.isnan(row["up_hours"]) and not history.is_empty
        return [Shared.NO_TIME_IN_SERVICE()] if unseen else []
    if np.isnan(row["operational_availability"]):
        return [Shared.NO_AVAILABILITY(unknown=unknown, visits=visits)]
    if np.isnan(row["real_availability"]):
        return [Shared.NO_REAL_AVAILABILITY(unknown=unknown, visits=visits)]
    return [Shared.AVAILABILITY_AT_MOST(unknown=unknown, visits=visits)]
