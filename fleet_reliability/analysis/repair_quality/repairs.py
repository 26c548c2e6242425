"""Every repair judged for one window: did it hold, and how likely was that anyway?"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality.options import USUAL_WINDOW, Window
from fleet_reliability.analysis.repair_quality.streams import names_systems, streams
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.repairs import effectiveness
from fleet_reliability.stats.repairs.job_mix import expected_repeats
from fleet_reliability.stats.repairs.tail import WindowSearch, search_window
from fleet_reliability.stats.repairs.up_times import Outcomes, check_window

FEWEST_REPAIRS = 5
_SYSTEMS_SEARCHED = 3


@dataclass(frozen=True, eq=False)
class Repairs:
    """A row is a failure together with its repair, in order of system, vehicle and time.

    Beside the failure's own columns, `rows` has `secondary` (it repeats the repair before it),
    `up_time` and `failed_again` (what followed its own repair) and `next_verdict`.
    """

    rows: pd.DataFrame
    outcomes: Outcomes
    system: str | None = None  # where they are one of `of_systems`

    def take(self, positions: np.ndarray | slice) -> "Repairs":
        return Repairs(self.rows.iloc[positions], self.outcomes.take(positions))

    @property
    def of_systems(self) -> dict[str, "Repairs"]:
        return {self.system: self} if self.system else self._split

    @cached_property
    def _split(self) -> dict[str, "Repairs"]:
        system = self.rows["system"].cat
        edges = np.searchsorted(system.codes, np.arange(len(system.categories) + 1))
        return {
            name: replace(self.take(slice(start, stop)), system=name)
            for name, start, stop in zip(system.categories, edges, edges[1:], strict=False)
            if stop > start
        }

    @cached_property
    def vehicle(self) -> np.ndarray:
        return np.asarray(self.rows["vehicle"].cat.codes)

    @cached_property
    def counts(self) -> tuple[int, int]:
        """The primary and secondary failures that count in rates."""
        counted, secondary = (self.rows[name].to_numpy() for name in ("counted", "secondary"))
        secondaries = int(np.count_nonzero(counted & secondary))
        return int(np.count_nonzero(counted)) - secondaries, secondaries

    @cached_property
    def charged(self) -> np.ndarray:
        """For each repair: whether a repeat followed that no manager has dismissed."""
        return np.asarray(self.outcomes.repeated & (self.rows["next_verdict"] != "dismissed"))

    @cached_property
    def expected(self) -> np.ndarray:
        """For each judged repair: its chance of a repeat, whoever did it."""
        judged = self.outcomes.judged
        system = self.rows["system"].cat.codes.to_numpy()[judged].astype(np.intp)
        return expected_repeats(system, self.outcomes.chance[judged], self.charged[judged])

    @cached_property
    def confirmed(self) -> np.ndarray:
        return np.asarray(self.outcomes.repeated & (self.rows["next_verdict"] == "confirmed"))

    @cached_property
    def _against_chance(self) -> Estimate:
        if self.outcomes.judged.sum() < FEWEST_REPAIRS:
            return UNKNOWN
        return effectiveness.adjusted_effectiveness(self.outcomes, self.vehicle)

    @property
    def fewer_than_chance(self) -> bool:
        """Whether repeats are clearly rarer than chance, as with a system that wears out."""
        return self._against_chance.low > 1

    @cached_property
    def adjusted(self) -> Estimate:
        """Effectiveness without chance repeats.

        At most 1, and within what managers' verdicts allow.

        Dismissed repeats are the very ones that chance stands for, so they are not taken off twice.
        """
        found, judged = self._against_chance, self.outcomes.judged
        if np.isnan(found.value):
            return found
        least, most = 1 - self.charged[judged].mean(), 1 - self.confirmed[judged].mean()
        value, high = np.clip([found.value, found.high], least, most)
        low = found.low
        if self.fewer_than_chance:
            # A constant rate is then no yardstick, and any of the repeats may be a bad repair.
            charged = np.bincount(self.vehicle[judged], self.charged[judged])
            held = np.bincount(self.vehicle[judged]) - charged
            low = effectiveness.published_effectiveness(held, charged).low
        return Estimate(float(value), float(min(low, value)), float(high))

    @cached_property
    def beyond_chance(self) -> tuple[float, float]:
        """The failures that perfect repairs would have spared, and their standard error."""
        days = self.rows["up_time"].to_numpy()
        count, error = effectiveness.repeats_beyond_chance(self.outcomes, self.vehicle, days)
        return float(np.clip(count, self.confirmed.sum(), self.charged.sum())), error

    def pooled(self) -> "Repairs":
        """All systems as one, without letting those that wear out offset the others' repeats."""
        if len(self.of_systems) < 2:
            return self
        wearing = [name for name, each in self.of_systems.items() if each.fewer_than_chance]
        if not wearing:
            return self
        wears, found = self.rows["system"].isin(wearing).to_numpy(), self.outcomes
        return Repairs(
            self.rows,
            replace(
                found,
                chance=np.where(wears, found.repeated, found.chance),
                chance_failures=np.where(wears, found.repeated, found.chance_failures),
                chance_variance=found.chance_variance * ~wears,
            ),
        )


@dataclass(frozen=True, eq=False)
class Judgement:
    """A system's repairs, judged: `every` one in the records, and the `selected` ones."""

    system: str
    by_system: bool
    window: float
    search: WindowSearch
    searched_system: str
    every: Repairs
    selected: Repairs

    @cached_property
    def overall(self) -> Repairs:
        return self.selected.pooled()

    @property
    def scopes(self) -> dict[str, Repairs]:
        """The whole vehicle first, if it was asked for, then each system that failed."""
        if self.selected.rows.empty:
            return {}
        return {self.system: self.overall} | self.selected.of_systems


def judge(history: History, system: str, window: Window) -> Judgement:
    by_system = system != WHOLE_VEHICLE or history.remember(names_systems)
    found = history.remember(streams, by_system)
    rows, chosen = found.failures, found.selected
    own, own_chosen = (_rows_of(each, system) for each in (rows, chosen))
    search, searched = _search(chosen.iloc[own_chosen])
    days = (search.window or USUAL_WINDOW) if window == "auto" else window
    check_window(days)

    after = found.outcomes(days)
    if history.month_only:
        after = replace(after, judged=np.zeros_like(after.judged))
    secondary = np.roll(after.repeated, 1) & (rows["repeat_verdict"] != "dismissed").to_numpy()

    def repairs(shared: pd.DataFrame, positions: np.ndarray | slice) -> Repairs:
        return Repairs(shared.assign(secondary=secondary[positions]), after.take(positions))

    every = selected = repairs(rows.iloc[own], own)
    if not (inside := rows["selected"].to_numpy()[own]).all():
        selected = repairs(chosen.iloc[own_chosen], own.start + np.flatnonzero(inside))
    return Judgement(system, by_system, days, search, searched or system, every, selected)


def _rows_of(failures: pd.DataFrame, system: str) -> slice:
    """A system's rows as a slice, which needs no copy."""
    if system == WHOLE_VEHICLE:
        return slice(0, len(failures))
    own = np.flatnonzero(failures["system"] == system)
    return slice(own[0], own[-1] + 1) if len(own) else slice(0, 0)


def _search(rows: pd.DataFrame) -> tuple[WindowSearch, str | None]:
    """Find the repeat window. If pooling unequal systems hides it, use one with many repeats."""
    days, failed = rows["up_time"].to_numpy(), rows["failed_again"].to_numpy()
    together = search_window(days, failed)
    if together.window is None:
        early = rows["system"][failed & (days <= USUAL_WINDOW)].value_counts()
        for name in early.index[:_SYSTEMS_SEARCHED]:
            own = (rows["system"] == name).to_numpy()
            if (alone := search_window(days[own], failed[own])).window:
                return alone, name
    return together, None
