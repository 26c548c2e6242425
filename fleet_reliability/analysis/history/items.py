"""The cards that end and begin the lives of an item: the vehicle, a system or a part.

No filter changes them, so those of the vehicle and the systems are kept with the timeline.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.parts import Parts
from fleet_reliability.records.fields import CORRECTIVE, OVERHAUL

_NOTHING = np.array([], dtype=int)


@dataclass(frozen=True, eq=False)
class LifeCards:
    """Rows of the timeline's cards."""

    failing: np.ndarray
    renewing: np.ndarray
    part: int | None  # the item's own, or the one that nearly all its failures name
    events: np.ndarray  # as `Items.events` gives them


class Items:
    """An item is the codes of a system and a part. None for both is the whole vehicle."""

    def __init__(self, cards: pd.DataFrame, parts: Parts) -> None:
        self._parts = parts
        self._visit, self._system, self._part, self._kind, self._renewed = (
            cards[name].to_numpy() for name in ("visit", "system", "part", "kind", "renewed")
        )
        self._kept: dict[int | None, LifeCards] = {}

    def failing(self, system: int | None, part: int | None) -> np.ndarray:
        if system is None:
            return np.flatnonzero(self._kind == CORRECTIVE)
        own = self._by_system.get(system, _NOTHING)
        own = own[self._kind[own] == CORRECTIVE]
        return own if part is None else own[self._part[own] == part]

    def life_cards(self, system: int | None, part: int | None) -> LifeCards:
        if part is not None:
            return self._life_cards(system, part)
        if system not in self._kept:
            self._kept[system] = self._life_cards(system, None)
        return self._kept[system]

    def events(self, failing: np.ndarray, renewing: np.ndarray) -> np.ndarray:
        """Each visit with such a card once, in order: twice its number, plus one if it failed."""
        events = np.r_[2 * self._visit[renewing], 2 * self._visit[failing] + 1]
        events.sort(kind="stable")
        return np.asarray(events[arrays.ends(events >> 1)])

    @cached_property
    def system_failures(self) -> np.ndarray:
        """The first corrective card that each system has in a visit."""
        rows = np.flatnonzero((self._kind == CORRECTIVE) & (self._system >= 0))
        # Cards come in order of visit, which leaves a merging sort little to do.
        pairs = self._visit[rows] * (int(self._system.max(initial=0)) + 1) + self._system[rows]
        order, first = np.argsort(pairs, kind="stable"), np.ones(len(rows), dtype=bool)
        first[order[~arrays.starts(pairs[order])]] = False
        return rows[first]

    def _life_cards(self, system: int | None, part: int | None) -> LifeCards:
        failing, renewing = self.failing(system, part), self._renewing(system, part)
        if system is not None and part is None:
            part = self._parts.main_part(failing)
        if part is not None:
            planned = self._parts.planned_rows
            renewing = np.union1d(renewing, planned[self._part[planned] == part])
        return LifeCards(failing, renewing, part, self.events(failing, renewing))

    def _renewing(self, system: int | None, part: int | None) -> np.ndarray:
        general = self._by_system.get(-1, _NOTHING)
        general = general[self._part[general] < 0]
        if system is None:
            return np.asarray(general[self._kind[general] != CORRECTIVE])
        own = self._by_system.get(system, _NOTHING)
        renews = (self._kind[own] == OVERHAUL) | self._renewed[own]
        if part is not None:
            renews &= (self._part[own] == part) | (self._part[own] < 0)
        return np.asarray(np.r_[own[renews], general[self._kind[general] == OVERHAUL]])

    @cached_property
    def _by_system(self) -> dict[int, np.ndarray]:
        """By system code, the rows of the cards that end or start a life."""
        rows = np.flatnonzero((self._kind == CORRECTIVE) | (self._kind == OVERHAUL) | self._renewed)
        code = self._system[rows] + 1
        return dict(enumerate(arrays.grouped(rows, code, int(code.max(initial=0)) + 1), -1))
