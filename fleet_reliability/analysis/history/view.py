"""The failure history as analyses see it: named, dated tables for one selection."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from functools import cached_property, partial
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

import numpy as np
import pandas as pd

from fleet_reliability import _memory
from fleet_reliability.analysis.history import caveats, set_aside, tables
from fleet_reliability.analysis.history.cache import Cache
from fleet_reliability.analysis.history.coded import Coded
from fleet_reliability.analysis.history.messages import Scope
from fleet_reliability.analysis.history.precision import MONTH_DAYS
from fleet_reliability.analysis.history.recording import Gap
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.analysis.history.window import Window
from fleet_reliability.records.fields import CORRECTIVE, WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY, to_moments
from fleet_reliability.stats import rates
from fleet_reliability.stats.change import Tally
from fleet_reliability.stats.estimate import CONFIDENCE, Estimate
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message
from fleet_reliability.text.spelling import in_order
from fleet_reliability.text.tables import Context

_Answer = TypeVar("_Answer")
_Item = TypeVar("_Item")
_Arguments = ParamSpec("_Arguments")
_Key = TypeVar("_Key", bound=Hashable)


class History:
    """The failure history of one selection. Its tables are shared: never change one in place.

    Names are categoricals. `vehicle.cat.codes` is the row in `vehicles`. Positions, lengths and
    exposure are in `unit`. Rows are sorted by vehicle and then by time.
    """

    def __init__(self, timeline: Timeline, selection: Selection, cache: Cache) -> None:
        self._timeline, self._cache, self.selection = timeline, cache, selection
        self.db, self.settings = timeline.db, timeline.snapshot.settings
        self.revision = timeline.snapshot.revision
        self.only_vehicle = timeline.snapshot.only_vehicle
        self._window = window = Window(timeline, selection)
        self.axis: Axis = window.axis
        self.distance_unit = window.distance_unit
        self.unit = "days" if self.axis == "days" else self.distance_unit
        self.environments = window.environments
        self.systems = timeline.names("systems")
        self.workshops = timeline.snapshot.lists["workshops"]
        self._naming = timeline.naming
        self._key = replace(selection, axis=self.axis)
        self._scope = self._key, timeline.part_as_system

    @cached_property
    def coded(self) -> Coded:
        return Coded(self._timeline)

    @cached_property
    def context(self) -> Context:
        """For the results. Its scope is the filters in words, to head a chart or a report."""
        window, currency = self._window, self.settings.currency
        period = Scope.EMPTY() if self.is_empty else Scope.PERIOD(first=self.start, last=self.as_of)
        gaps = len(self.gaps) and Scope.GAPS(count=len(self.gaps))
        return Context(
            "", self.unit, currency, self.distance_unit, self.systems, self.environments
        ).narrowed(
            self.settings.synthetic and Scope.SYNTHETIC(),
            period,
            gaps or None,
            *window.filters,
        )

    @property
    def is_empty(self) -> bool:
        return bool(self._window.stays.empty)

    @property
    def is_large(self) -> bool:
        """Large enough that memory and seconds need care."""
        return self._timeline.is_large

    @cached_property
    def start(self) -> pd.Timestamp:
        """When the selected observation begins; NaT if there is none."""
        return pd.Timestamp(to_moments([self._window.stays["start"].min()])[0])

    @cached_property
    def end(self) -> pd.Timestamp:
        """The midnight that ends the as-of date, or else the moment when the records end."""
        return pd.Timestamp(to_moments([self._window.end])[0])

    @property
    def as_of(self) -> date | None:
        return self.selection.as_of or (None if pd.isna(self.end) else self.end.date())

    @cached_property
    def notes(self) -> list[Message]:
        return caveats.notes(self._window)

    @property
    def notes_on_scope(self) -> list[Message]:
        return caveats.on_scope(self._window)

    @cached_property
    def gaps(self) -> list[Gap]:
        """The stretches inside the selected period that are left out."""
        first, end = self._window.stays["start"].min(), self._window.end
        return [gap for gap in self._window.gaps if first < gap.start and gap.end < end]

    def unrecorded(self) -> pd.DataFrame:
        """All the stretches that are left out, whatever the filters."""
        return set_aside.gaps(self._timeline)

    def recorded_days(self, moments: Any) -> np.ndarray:
        """The days of records up to each moment: calendar days, less the gaps."""
        return self._timeline.recording.days(encoding.to_seconds(moments))

    @cached_property
    def named_share(self) -> float:
        """Of the corrective cards, those that name a system."""
        cards = self.coded.cards
        repairs = self._window.has_card & (cards.kind == CORRECTIVE)
        count = np.count_nonzero(repairs)
        return float(np.count_nonzero(repairs & (cards.system >= 0)) / count) if count else 1.0

    @cached_property
    def date_step(self) -> float:
        """The days to which most failures' dates are rounded: a month, one, or none."""
        visits = self._timeline.visits
        own = (self._window.stay >= 0) & visits["failure"].to_numpy()
        for rounded, days in (("month_only", MONTH_DAYS), ("date_only", 1.0)):
            if 4 * np.count_nonzero(visits[rounded].to_numpy() & own) > np.count_nonzero(own):
                return days
        return 0.0

    @property
    def month_only(self) -> bool:
        return self.date_step == MONTH_DAYS

    def fitted(self, system: str) -> np.ndarray:
        """By vehicle: does it have this system?"""
        return self._timeline.fitment.has(self._item(system, None)[0])

    @property
    def models(self) -> list[str]:
        return in_order(self._naming.models.categories)

    def models_without(self, system: str) -> list[str]:
        fitment = self._timeline.fitment
        return in_order(fitment.models[fitment.lacks[self.systems.index(system)]])

    @property
    def every_record(self) -> "History":
        """The same with the records in the gaps and after the end: for lists, never for rates."""
        if self._window.gaps[:1] and self._window.gaps[0].start > self._timeline.latest:
            return self
        return self.remember(History.select, every_record=True)

    def having(self, system: str) -> "History":
        """The history of the vehicles that have this system."""
        if self.fitted(system).all():
            return self
        return self.remember(History.select, fitted_with=self._item(system, None)[0])

    def exposure_of(self, system: str) -> float:
        """The exposure of the vehicles that have this system."""
        theirs = self.fitted(system)[self._window.spans["vehicle"].to_numpy()]
        return float(self.spans["exposure"].to_numpy()[theirs].sum())

    def mtbf(
        self, failures: int, system: str = WHOLE_VEHICLE, confidence: float = CONFIDENCE
    ) -> Estimate:
        """The system's exposure over so many failures, with the doubt about both."""
        return rates.mtbf(self.exposure_of(system), failures, confidence, doubt=self._window.doubt)

    def amount(self, run: float) -> Amount:
        return Amount(run, self.unit)

    def money(self, amount: float) -> Amount:
        return Amount(amount, self.settings.currency)

    def select(self, **changes: Any) -> "History":
        """The same records with some filters changed. The axis stays unless it is one of them."""
        return History(self._timeline, replace(self._key, **changes), self._cache)

    @contextmanager
    def known_on(self, day: date) -> Iterator["History"]:
        """The history from the records up to that day alone, for a fair backtest."""
        if self.is_large:  # a second timeline needs the room
            self._cache.clear(large_only=True)
            _memory.release()
        stored, horizon, cache = self._timeline, encoding.seconds_of(day) + DAY, Cache()
        timeline = Timeline(self.db, stored.snapshot, horizon, stored.status_log)
        timeline.set_aside = 0
        try:
            yield History(timeline, replace(self._key, as_of=day), cache)
        finally:
            cache.clear()  # its answers refer back to it, which would keep the timeline alive

    def remember(
        self,
        compute: Callable[Concatenate["History", _Arguments], _Answer],
        *arguments: _Arguments.args,
        **options: _Arguments.kwargs,
    ) -> _Answer:
        """`compute(self, ...)`, worked out once for these records and filters."""
        key = (self._scope, compute, arguments, *sorted(options.items()))
        return self._cache.get(
            key, lambda: compute(self, *arguments, **options), filters=self.selection.filters
        )

    def each(self, work: Callable[[_Item], _Answer], items: Iterable[_Item]) -> list[_Answer]:
        """`work` for each item, side by side if the fleet is large. None may change another's."""
        return self._cache.each(work, items)

    def both(
        self, first: Callable[[], _Answer], second: Callable[[], _Item]
    ) -> tuple[_Answer, _Item]:
        """The same for two unlike pieces of work."""
        tasks: list[Callable[[], Any]] = [first, second]
        return cast(tuple[_Answer, _Item], tuple(self.each(lambda task: task(), tasks)))

    def remembers(self, compute: Callable[..., Any], *arguments: Hashable) -> bool:
        return (self._scope, compute, arguments) in self._cache

    def remember_across_writes(
        self, compute: Callable[[Database, _Key], _Answer], key: _Key
    ) -> _Answer:
        """`compute(db, key)`, for what depends only on records that never change."""
        return self._cache.get((compute, key), lambda: compute(self.db, key), lasting=True)

    def forget(self) -> None:
        """Drop all that was worked out from these records."""
        self._cache.clear()

    def find_system(self, name: str | None) -> str:
        """The stored spelling; the whole vehicle for None."""
        if name and name in self._system_codes and names.name_key(name) != WHOLE_VEHICLE.lower():
            return name
        return names.find(name or WHOLE_VEHICLE, [WHOLE_VEHICLE, *self.systems], "system")

    @cached_property
    def _system_codes(self) -> dict[str, int]:
        return {name: code for code, name in enumerate(self.systems)}

    def parts(self, system: str) -> list[str]:
        parts = self._timeline.snapshot.lists["parts"]
        own = self._timeline.codes("systems", parts["system_id"]) == self._item(system, None)[0]
        return in_order(parts["name"][own])

    @cached_property
    def vehicles(self) -> pd.DataFrame:
        """All vehicles, `selected` or not. `environment` and `position` are those at the end.

        `chance` is that of being in service then, which for a quiet vehicle is less than 1.
        """
        return tables.vehicles(self._window)

    @cached_property
    def stays(self) -> pd.DataFrame:
        """Calendar time under observation: a row for each vehicle and environment it stayed in."""
        return tables.stays(self._window)

    @cached_property
    def spans(self) -> pd.DataFrame:
        """The stays as far as the axis knows them, from position `entry` to `exit`."""
        return tables.spans(self._window)

    @property
    def exposure(self) -> float:
        return float(self.spans["exposure"].sum())

    def position_at(self, vehicle: Any, moments: Any) -> np.ndarray:
        """Where vehicles (by code) stood on the axis; level before and after their readings."""
        vehicle, time = np.asarray(vehicle, dtype=np.int64), encoding.to_seconds(moments)
        if self.axis == "days":
            return self._timeline.up_days(vehicle, time)
        reading = self._timeline.running.at(vehicle, time, before=True)
        return np.asarray(reading * self._window.factor[vehicle])

    def environment_at(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """The environment's code for each record inside the filters, observed or not, or -1."""
        window = self._window
        inside = (time >= window.since) & (time < window.until)
        return np.where(inside, window.environment_at(vehicle, time), -1)

    @property
    def counted_visits(self) -> np.ndarray:
        """For every visit of the timeline: is it selected, and does it count in rates?"""
        return self._window.counted

    @property
    def visits(self) -> pd.DataFrame:
        """Visits opened in the selection, indexed by visit number."""
        return self.remember(History._visits)

    def _visits(self) -> pd.DataFrame:
        return tables.visits(self._window)

    @property
    def cards(self) -> pd.DataFrame:
        """The cards of those visits. `downtime_hours` is the card's share of its visit's."""
        return self.remember(History._cards)

    def _cards(self) -> pd.DataFrame:
        return tables.cards(self._window)

    @property
    def stay_of_visit(self) -> np.ndarray:
        """For every visit of the timeline: its row in `stays`, or -1 if it is not selected."""
        return self._window.stay

    @property
    def visit_positions(self) -> np.ndarray:
        """For every visit of the timeline: its place on the axis, or NaN."""
        return self._window.position

    def in_spans(self, visit: np.ndarray) -> pd.DataFrame:
        """The row in `spans` and the `position` of some counted visits."""
        span, position = self._window.span[visit].astype(np.intp), self._window.position[visit]
        return pd.DataFrame({"span": span, "position": position}, copy=False)

    def future_records(self) -> pd.DataFrame:
        """Cards and readings that are left out as dated in the future, whatever the filters."""
        return set_aside.future_dates(self._timeline)

    def first_cards(self, order_ids: pd.Series) -> pd.api.extensions.ExtensionArray:
        """The id of each order's first card that is not void."""
        return set_aside.first_cards(self._timeline, order_ids)

    def card_rows(self, wanted: np.ndarray) -> np.ndarray:
        """The rows of `coded.cards` that the mask wants and the selection has."""
        return np.flatnonzero(wanted & self._window.has_card)

    def at_visits(self, visit: np.ndarray) -> pd.DataFrame:
        """`vehicle`, `opened_at`, `position` and `counted` of some selected visits."""
        return tables.some_visits(self._window, visit)

    def card_columns(self, *wanted: str) -> pd.DataFrame:
        """Plain columns of `cards`, without the cost of building all of it."""
        chosen, stored = self._window.has_card, self._timeline.cards
        return pd.DataFrame({name: stored[name].to_numpy()[chosen] for name in wanted}, copy=False)

    @property
    def downtime(self) -> pd.DataFrame:
        """Time off the road, in pieces that do not overlap, cut to the selected stays."""
        return self.remember(History._downtime)

    def _downtime(self) -> pd.DataFrame:
        return tables.downtime(self._window)

    def downtime_since(self, time: float) -> dict[str, np.ndarray]:
        """The same from a stored time on: `visit`, the `order`'s row, `start` and `end`."""
        return self._window.downtime(time)

    @cached_property
    def open_orders(self) -> pd.DataFrame:
        """Work orders that were open at the end, whenever they began."""
        return tables.open_orders(self._window)

    def totals(self, system: str = WHOLE_VEHICLE) -> dict[str, float]:
        """`failures` and `cost` that count in rates, `downtime_hours` and `vehicle_days`.

        `cost_known` and `downtime_known` are the shares of cards and visits that have one.
        """
        return self._window.totals(self._item(system, None)[0])

    def tally(self, name: str, system: str = WHOLE_VEHICLE) -> Tally:
        """One of the first three `totals` by vehicle. Downtime's exposure is calendar time."""
        return self._window.tally(name, self._item(system, None)[0])

    @property
    def dates_closings(self) -> bool:
        """Whether most finished orders say when they were closed."""
        orders = self._timeline.orders
        return not orders["closed"][~orders["is_open"]].isna().mean() > 0.5

    def failures(self, system: str = WHOLE_VEHICLE, part: str | None = None) -> pd.DataFrame:
        """One row a failure. Rates count those that are `counted`; totals count all."""
        found = self._window.failures(*self._item(system, part))
        cards, rows = self._timeline.cards, found.pop("card_row")
        return pd.DataFrame(
            found
            | tables.at_visits(self._window, found["visit"])
            | {"card_id": cards["id"].to_numpy()[rows]}
            | {"mechanic": self._naming.of("mechanic", cards["mechanic"].to_numpy()[rows])},
            copy=False,
        )

    def lives(
        self,
        system: str = WHOLE_VEHICLE,
        part: str | None = None,
        *,
        split: bool = False,
        by_position: bool = False,
        vehicles: np.ndarray | None = None,
    ) -> pd.DataFrame:
        """One row a life, seen from age `entry` to age `length`; with `split`, one an environment.

        `attrs["zero_lives"]` counts the failures that came with no running since the last.
        With `by_position`, like parts have their own lives if the cards tell them apart, and
        `attrs["positions"]` then says how many there are. `vehicles` is a mask of those wanted.
        """
        item = self._item(system, part)
        found, positions = self._window.lives(*item, vehicles, split=split, by_position=by_position)
        zero = len(found.pop("zero"))
        named = self._naming.whose(found["vehicle"], found["environment"])
        lives = pd.DataFrame(found | named | {"began": to_moments(found["began"])}, copy=False)
        lives.attrs = {"zero_lives": zero, "positions": positions}
        return lives

    def life_cards(
        self, system: str, part: str | None
    ) -> tuple[np.ndarray, np.ndarray, int | None]:
        """The rows in `coded.cards` that fail the item and that renew it, and its part's code."""
        found = self._timeline.items.life_cards(*self._item(system, part))
        return found.failing, found.renewing, found.part

    def with_part_as_system(self, system: str, part: str) -> "History":
        """The same records with the part as the last of the systems."""
        codes = cast(tuple[int, int], self._item(system, part))
        make = partial(self._timeline.with_part_as_system, *codes, f"{system}: {part}")
        timeline = self._cache.get((Timeline, self._timeline.part_as_system, codes), make)
        return History(timeline, self._key, self._cache)

    def _item(self, system: str, part: str | None) -> tuple[int | None, int | None]:
        system = self.find_system(system)
        if system == WHOLE_VEHICLE:
            return None, None
        code = self._system_codes[system]
        if part is None:
            return code, None
        parts = self._timeline.snapshot.lists["parts"]
        named = parts["name"] == names.find(part, self.parts(system), "part")
        return code, int(
            np.argmax(named & (self._timeline.codes("systems", parts["system_id"]) == code))
        )
