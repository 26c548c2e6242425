"""Operational and real availability, of the vehicle and of each system."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays, wording
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE

NO_SYSTEM = "No system"
_MANY_UNKNOWN = 10


def by_system(history: History) -> pd.DataFrame:
    """A row for the whole vehicle, for each system and for cards without one, by name.

    A system's downtime is its cards' share of each visit. Its up-time is the vehicle's, as it
    rests whenever the vehicle does. `visits` opened in the selection, and `unknown_visits` of
    them have no known length. Hours that most of many visits leave unknown are NaN.
    """
    stays, pieces, timeline = history.stays, history.downtime, history.timeline
    observed = (stays["end"] - stays["start"]).dt.total_seconds().sum() / 3600
    visits = timeline.visits
    hours = np.bincount(pieces["visit"], pieces["hours"], len(visits))
    selected = history.stay_of_visit >= 0
    unknown = selected & ~(visits["downtime_hours"].to_numpy() > 0)
    unplanned = visits["unplanned"].to_numpy()

    size = len(history.systems) + 1
    of_card = timeline.cards["visit"].to_numpy()
    card_system = timeline.cards["system"].to_numpy(np.int64) % size
    visit, system = touched(of_card, card_system, size)

    def shared_out(by_visit: np.ndarray) -> np.ndarray:
        by_card = by_visit[of_card] * history.timeline.downtime_shares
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
    return history.remember(by_system).loc[history.find_system(system)]


def notes(history: History, system: str = WHOLE_VEHICLE) -> list[str]:
    """What the availability of that row leaves out."""
    row = of(history, system)
    if not row["unknown_visits"]:
        unseen = np.isnan(row["up_hours"]) and not history.is_empty
        return ["Availability is not given, as no time in service is on record yet."] * bool(unseen)
    unknown = f"{int(row['unknown_visits']):,} of {wording.count(int(row['visits']), 'visit')}"
    if np.isnan(row["operational_availability"]):
        return [f"Availability is not given, as the downtime of {unknown} is unknown."]
    if np.isnan(row["real_availability"]):
        return [
            f"The downtime of {unknown} is unknown. Operational availability leaves them out, and "
            "real availability is not given, as too few planned visits are timed."
        ]
    return [f"Availability is an upper limit: it leaves out {unknown}, of unknown downtime."]


def touched(visit: np.ndarray, system: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """From cards, each pair of a visit and one of `size` systems, once."""
    # Cards come in order of visit, which leaves a merging sort little to do.
    pairs = np.sort(visit * size + system, kind="stable")
    pairs = pairs[arrays.starts(pairs)]
    visit = pairs // size
    return visit, pairs - visit * size
