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
    stays, pieces = history.stays, history.downtime_since(-np.inf)
    observed = (stays["end"] - stays["start"]).dt.total_seconds().sum() / 3600
    visits, cards = history.coded.visits, history.coded.cards
    hours = np.bincount(pieces["visit"], pieces["end"] - pieces["start"], len(visits)) / 3600
    size = len(history.systems) + 1
    card_system = np.where(cards.system < 0, size - 1, cards.system).astype(np.int64)
    visit, system = arrays.distinct_pairs(cards.visit, card_system, size)

    # A visit's sort: planned or not, within left out, of known length or of unknown length.
    state = (history.stay_of_visit >= 0) * (2 - (visits.downtime_hours > 0).astype(np.int8))
    sort = (2 * state + visits.unplanned).astype(np.int64)
    counts = np.r_[
        np.bincount(sort, minlength=6), np.bincount(6 * system + sort[visit], minlength=6 * size)
    ].reshape(-1, 3, 2)
    seen, unknown = counts[:, 1:].sum(axis=1), counts[:, 2]
    by_card = hours[cards.visit] * history.coded.downtime_shares
    down = np.r_[
        np.bincount(visits.unplanned, hours, 2),
        np.bincount(2 * card_system + visits.unplanned[cards.visit], by_card, 2 * size),
    ].reshape(-1, 2)

    table = pd.DataFrame(
        index=pd.Index([WHOLE_VEHICLE, *history.systems, NO_SYSTEM], name="system")
    )
    table["up_hours"] = np.nan if history.is_empty else observed - hours.sum()
    hidden = ((down == 0) & (unknown > 0)) | ((unknown >= _MANY_UNKNOWN) & (2 * unknown > seen))
    planned, unplanned = np.where(hidden | history.is_empty, np.nan, down).T
    table["unplanned_hours"], table["planned_hours"] = unplanned, planned
    table["downtime_hours"] = down.sum(axis=1)
    table["visits"], table["unknown_visits"] = seen.sum(axis=1), unknown.sum(axis=1)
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
