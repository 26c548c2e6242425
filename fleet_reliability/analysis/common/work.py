"""The visits of a selection, as far as they concern one system or the whole vehicle."""

from functools import cached_property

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


class Work:
    """The selection's visits and cards. Only closed visits have `downtime_hours`.

    Hours of zero count as unknown: no repair takes none, and exports write 0 for "not given".
    """

    def __init__(self, history: History, system: str) -> None:
        self._history, self._size = history, len(history.coded.visits)
        stored, chosen = history.coded.cards, history.stay_of_visit >= 0
        self._own: np.ndarray | slice = slice(None)
        # Of each of the fleet's visits, the part that concerns the system.
        self.share: np.ndarray = np.ones(self._size)
        if system != WHOLE_VEHICLE:
            self._own = own = np.flatnonzero(stored.system == history.systems.index(system))
            visit = stored.visit[own]
            self.share = np.bincount(visit, history.coded.downtime_shares[own], self._size)
            chosen &= np.bincount(visit, minlength=self._size) > 0
        self._visit, self.number = stored.visit[self._own], np.flatnonzero(chosen)
        self._corrective = stored.kind[self._own] == CORRECTIVE
        self._repair = np.zeros(self._size, dtype=bool)
        self._repair[self._visit[self._corrective]] = True

    @cached_property
    def labour(self) -> np.ndarray:
        """Of each of the fleet's visits."""
        hours = self._history.coded.cards.labour_hours[self._own]
        return arrays.known_sum(self._size, self._visit, hours)

    @cached_property
    def lengths(self) -> pd.DataFrame:
        """By visit number: `is_open`, `unplanned`, `repair` and `downtime_hours`."""
        stored, number = self._history.coded.visits, self.number
        downtime, is_open = (stored.downtime_hours * self.share)[number], stored.is_open[number]
        columns = {
            "is_open": is_open,
            "unplanned": stored.unplanned[number],
            "repair": self._repair[number],
            "downtime_hours": np.where(~is_open & (downtime > 0), downtime, np.nan),
        }
        return pd.DataFrame(columns, pd.Index(number, name="visit"), copy=False)

    @cached_property
    def amounts(self) -> pd.DataFrame:
        """The same with labour and costs."""
        stored, labour = self._history.coded.cards, self.labour[self.number]
        # A service done during a repair is no part of what the repair cost.
        priced = np.flatnonzero(self._corrective | ~self._repair[self._visit])
        visit = self._visit[priced]
        columns = {"zero_labour": labour == 0, "labour_hours": np.where(labour > 0, labour, np.nan)}
        for name in COSTS:
            paid = getattr(stored, name)[self._own][priced]
            columns[name] = arrays.known_sum(self._size, visit, paid)[self.number]
        added = pd.DataFrame(columns, self.lengths.index, copy=False)
        return pd.concat([self.lengths, added], axis=1)

    @cached_property
    def visits(self) -> pd.DataFrame:
        """The same with `model`, `workshop` and `opened_at`."""
        named = self._history.visits[["model", "workshop", "opened_at"]]
        if len(named) > len(self.number):
            named = named.loc[self.number]
        return pd.concat([self.amounts, named.set_axis(self.amounts.index)], axis=1)

    @cached_property
    def cards(self) -> pd.DataFrame:
        """`row` in `visits`, `system` code, `planned`, labour and downtime."""
        coded, row = self._history.coded, arrays.rows_of(self.number, self._visit)
        kept = np.flatnonzero(row >= 0)
        rows = np.arange(len(coded.cards))[self._own][kept]
        whole = coded.visits.downtime_hours[self._visit[kept]]
        columns = {
            "row": row[kept],
            "system": coded.cards.system[rows],
            "planned": np.isin(coded.cards.kind[rows], _PLANNED),
            "labour_hours": coded.cards.labour_hours[rows],
            "downtime_hours": whole * coded.downtime_shares[rows],
        }
        return pd.DataFrame(columns, copy=False)
