"""The visits of a selection, as far as they concern one system or the whole vehicle."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import (
    CORRECTIVE,
    MODIFICATION,
    OVERHAUL,
    PREVENTIVE,
    WHOLE_VEHICLE,
)

NO_WORKSHOP = "No workshop"
_PLANNED = [PREVENTIVE, OVERHAUL, MODIFICATION]
COSTS = ("labour_cost", "parts_cost", "cost")


@dataclass(frozen=True)
class Work:
    """The selection's visits and cards. Only closed visits have `downtime_hours`.

    Hours of zero count as unknown: no repair takes none, and exports write 0 for "not given".
    """

    visits: pd.DataFrame
    cards: pd.DataFrame  # `row` in `visits`, `system` code, `planned`, labour and downtime
    share: np.ndarray  # of each of the fleet's visits, the part that concerns the system
    labour: np.ndarray  # of each of the fleet's visits


def select(history: History, system: str) -> Work:
    stored, size = history.coded.cards, len(history.coded.visits)
    column = {
        name: getattr(stored, name) for name in ("visit", "system", "kind", "labour_hours", *COSTS)
    }
    column["share"] = history.coded.downtime_shares
    visits = history.visits
    share: np.ndarray = np.ones(size)
    if system != WHOLE_VEHICLE:
        own = np.flatnonzero(column["system"] == history.systems.index(system))
        column = {name: values[own] for name, values in column.items()}
        share = np.bincount(column["visit"], column["share"], size)
        visits = visits[np.bincount(column["visit"], minlength=size)[visits.index] > 0]
    visit, number = column["visit"], visits.index.to_numpy()
    labour = arrays.known_sum(size, visit, column["labour_hours"])
    corrective = column["kind"] == CORRECTIVE
    repair = np.bincount(visit[corrective], minlength=size) > 0
    # A service done during a repair is no part of what the repair cost.
    priced = corrective | ~repair[visit]
    downtime = visits["downtime_hours"].to_numpy() * share[number]
    closed = ~visits["is_open"].to_numpy()
    visits = visits[["model", "workshop", "opened_at", "is_open", "unplanned"]].assign(
        repair=repair[number],
        zero_labour=labour[number] == 0,
        labour_hours=np.where(labour[number] > 0, labour[number], np.nan),
        downtime_hours=np.where(closed & (downtime > 0), downtime, np.nan),
        **{
            name: arrays.known_sum(size, visit[priced], column[name][priced])[number]
            for name in COSTS
        },
    )
    row = arrays.rows_of(number, visit)
    kept = np.flatnonzero(row >= 0)
    whole = history.coded.visits.downtime_hours
    cards = pd.DataFrame(
        {
            "row": row[kept],
            "system": column["system"][kept],
            "planned": np.isin(column["kind"][kept], _PLANNED),
            "labour_hours": column["labour_hours"][kept],
            "downtime_hours": whole[visit[kept]] * column["share"][kept],
        },
        copy=False,
    )
    return Work(visits, cards, share, labour)
