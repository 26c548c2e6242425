"""The failure history as analyses see it: named, dated tables for one selection."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from fleet_reliability import _memory
from fleet_reliability.analysis.history import caveats, set_aside
from fleet_reliability.analysis.history.cache import Cache
from fleet_reliability.analysis.history.coded import Coded
from fleet_reliability.analysis.history.messages import Scope
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.analysis.history.window import Window
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY, to_moments
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message
from fleet_reliability.text.spelling import in_order
from fleet_reliability.text.tables import Context

_Answer = TypeVar("_Answer")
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
        self._window = window = Window(timeline, selection)
        self.axis: Axis = window.axis
        self.distance_unit = window.distance_unit
        self.unit = "days" if self.axis == "days" else self.distance_unit
        self.environments = window.environments
        self.systems = timeline.names("systems")
        self.workshops = timeline.snapshot.lists["workshops"]
        self._naming = timeline.naming
        self._key = replace(selection, axis=self.axis)

    @cached_property
    def coded(self) -> Coded:
        return Coded(self._timeline)

    @cached_property
    def context(self) -> Context:
        """For the results. Its scope is the filters in words, to head a chart or a report."""
        window, currency = self._window, self.settings.currency
        period = Scope.EMPTY() if self.is_empty else Scope.PERIOD(first=self.start, last=self.as_of)
        return Context(
            "", self.unit, currency, self.distance_unit, self.systems, self.environments
        ).narrowed(
            self.settings.synthetic and Scope.SYNTHETIC(), period, window.environment, window.model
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
        """The midnight that ends the as-of date, or else the latest moment in the records."""
        return pd.Timestamp(to_moments([self._window.end])[0])

    @property
    def as_of(self) -> date | None:
        return self.selection.as_of or (None if pd.isna(self.end) else self.end.date())

    @cached_property
    def notes(self) -> list[Message]:
        return caveats.notes(self._window)

    def amount(self, run: float) -> Amount:
        return Amount(run, self.unit)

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
        key = (self._key, compute, arguments, *sorted(options.items()))
        return self._cache.get(key, lambda: compute(self, *arguments, **options))

    def remembers(self, compute: Callable[..., Any], *arguments: Hashable) -> bool:
        return (self._key, compute, arguments) in self._cache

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
        return names.find(name or WHOLE_VEHICLE, [WHOLE_VEHICLE, *self.systems], "system")

    def parts(self, system: str) -> list[str]:
        parts = self._timeline.snapshot.lists["parts"]
        own = self._timeline.codes("systems", parts["system_id"]) == self._item(system, None)[0]
        return in_order(parts["name"][own])

    @cached_property
    def vehicles(self) -> pd.DataFrame:
        """All vehicles, `selected` or not. `environment` and `position` are those at the end."""
        window, stored = self._window, self._timeline.vehicles
        placed = self._timeline.placements
        last = placed[~(placed["since"] >= window.end)].groupby("vehicle").tail(1)
        spans = window.spans.assign(exposure=window.spans["exit"] - window.spans["entry"])
        by_vehicle = spans.groupby("vehicle")
        watched_to_end = window.stays["vehicle"][window.stays["end"] >= window.end]
        return pd.DataFrame(
            {
                "id": stored["id"],
                "vehicle": self._naming.of("vehicle", stored.index),
                "model": self._naming.models,
                "environment": self._naming.of("environment", last["environment"]),
                "unit": stored["unit"],
                "in_service_on": to_moments(stored["in_service"]),
                "observed_from": to_moments(stored["start"]),
                "observed_to": to_moments(window.vehicle_end),
                "last_record": to_moments(stored["last_record"]),
                "from_new": stored["from_new"],
                "retired": stored["retired"] < window.end,
                "silent": window.silent,
                "selected": stored.index.isin(window.stays["vehicle"]),
                "active": stored.index.isin(watched_to_end) & ~(stored["retired"] < window.end),
                "exposure": by_vehicle["exposure"].sum().reindex(stored.index, fill_value=0.0),
                "position": by_vehicle["exit"].last().reindex(stored.index),
            }
        )

    @cached_property
    def stays(self) -> pd.DataFrame:
        """Calendar time under observation: a row for each vehicle and environment it stayed in."""
        stays = self._window.stays
        times = {name: to_moments(stays[name]) for name in ("start", "end")}
        return pd.DataFrame(self._naming.whose(stays["vehicle"], stays["environment"]) | times)

    @cached_property
    def spans(self) -> pd.DataFrame:
        """The stays as far as the axis knows them, from position `entry` to `exit`."""
        spans = self._window.spans
        return pd.DataFrame(
            self._naming.whose(spans["vehicle"], spans["environment"])
            | {name: to_moments(spans[name]) for name in ("start", "end")}
            | {
                "entry": spans["entry"],
                "exit": spans["exit"],
                "exposure": spans["exit"] - spans["entry"],
            }
        )

    @property
    def exposure(self) -> float:
        return float(self.spans["exposure"].sum())

    def position_at(self, vehicle: Any, moments: Any) -> np.ndarray:
        """Where vehicles (by code) stood on the axis; level before and after their readings."""
        vehicle, time = np.asarray(vehicle, dtype=np.int64), encoding.to_seconds(moments)
        if self.axis == "days":
            return self._timeline.up_days(vehicle, time)
        reading = self._timeline.distance.at(vehicle, time, before=True)
        return np.asarray(reading * self._window.factor[vehicle])

    @property
    def visits(self) -> pd.DataFrame:
        """Visits opened in the selection, indexed by visit number."""
        return self.remember(History._visits)

    def _visits(self) -> pd.DataFrame:
        rows = np.flatnonzero(self._window.stay >= 0)
        stored = self._timeline.visits
        plain = ("date_only", "is_open", "interpolated", "failure", "unplanned", "cards")
        sums = ("downtime_hours", "labour_hours", "cost")
        return pd.DataFrame(
            self._at_visits(rows)
            | {"closed_at": to_moments(stored["closed"].to_numpy()[rows])}
            | {name: stored[name].to_numpy()[rows] for name in (*plain, *sums)},
            index=pd.Index(rows, name="visit"),
            copy=False,
        )

    @property
    def cards(self) -> pd.DataFrame:
        """The cards of those visits. `downtime_hours` is the card's share of its visit's."""
        return self.remember(History._cards)

    def _cards(self) -> pd.DataFrame:
        rows, stored = self._window.cards, self._timeline.cards
        column = {name: stored[name].to_numpy() for name in stored}
        visit = column["visit"][rows]
        plain = ("id", "renewed", "quantity", "labour_hours", "labour_cost", "parts_cost", "cost")
        downtime = self._timeline.visits["downtime_hours"].to_numpy()[visit]
        return pd.DataFrame(
            {
                "visit": visit,
                "order_id": self._timeline.orders["id"].to_numpy()[column["order"][rows]],
            }
            | self._at_visits(visit)
            | {
                name: self._naming.of(name, column[name][rows])
                for name in ("system", "part", "mechanic", "kind", "cause", "repeat_verdict")
            }
            | {name: column[name][rows] for name in plain}
            | {"downtime_hours": downtime * self._timeline.downtime_shares[rows]},
            copy=False,
        )

    @property
    def stay_of_visit(self) -> np.ndarray:
        """For every visit of the timeline: its row in `stays`, or -1 if it is not selected."""
        return self._window.stay

    def future_records(self) -> pd.DataFrame:
        """Cards and readings that are left out as dated in the future, whatever the filters."""
        return set_aside.future_dates(self._timeline)

    def first_cards(self, order_ids: pd.Series) -> pd.api.extensions.ExtensionArray:
        """The id of each order's first card that is not void."""
        return set_aside.first_cards(self._timeline, order_ids)

    def card_columns(self, *wanted: str) -> pd.DataFrame:
        """Plain columns of `cards`, without the cost of building all of it."""
        rows, stored = self._window.cards, self._timeline.cards
        return pd.DataFrame({name: stored[name].to_numpy()[rows] for name in wanted}, copy=False)

    @property
    def downtime(self) -> pd.DataFrame:
        """Time off the road, in pieces that do not overlap, cut to the selected stays."""
        return self.remember(History._downtime)

    def _downtime(self) -> pd.DataFrame:
        pieces = self._window.downtime()
        visit = pieces["visit"]
        return pd.DataFrame(
            {"visit": visit, "order_id": pieces["order_id"]}
            | self._naming.whose(self._window.vehicle[visit], pieces["environment"])
            | {"workshop": self._naming.of("workshop", pieces["workshop"])}
            | {name: to_moments(pieces[name]) for name in ("start", "end")}
            | {"hours": (pieces["end"] - pieces["start"]) / 3600}
            | {"unplanned": self._timeline.visits["unplanned"].to_numpy()[visit]},
            copy=False,
        )

    @cached_property
    def open_orders(self) -> pd.DataFrame:
        """Work orders that were open at the end, whenever they began."""
        orders = self._timeline.orders.iloc[self._window.open_orders()]
        return pd.DataFrame(
            {
                "order_id": orders["id"].to_numpy(),
                "vehicle": self._naming.of("vehicle", orders["vehicle"]),
                "workshop": self._naming.of("workshop", orders["workshop"].to_numpy()),
                "opened_at": to_moments(orders["opened"]),
                "left_open": orders["left_open"].to_numpy(),
            }
        )

    def totals(self, system: str = WHOLE_VEHICLE) -> dict[str, float]:
        """`failures` and `cost` that count in rates, `downtime_hours` and `vehicle_days`.

        `cost_known` and `downtime_known` are the shares of cards and visits that have one.
        """
        return self._window.totals(self._item(system, None)[0])

    def failures(self, system: str = WHOLE_VEHICLE, part: str | None = None) -> pd.DataFrame:
        """One row a failure. Rates count those that are `counted`; totals count all."""
        found = self._window.failures(*self._item(system, part))
        cards, rows = self._timeline.cards, found.pop("card_row")
        return pd.DataFrame(
            found
            | self._at_visits(found["visit"])
            | {"card_id": cards["id"].to_numpy()[rows]}
            | {"mechanic": self._naming.of("mechanic", cards["mechanic"].to_numpy()[rows])},
            copy=False,
        )

    def lives(
        self, system: str = WHOLE_VEHICLE, part: str | None = None, *, split: bool = False
    ) -> pd.DataFrame:
        """One row a life, seen from age `entry` to age `length`; with `split`, one an environment.

        `attrs["zero_lives"]` counts the failures that came with no running since the last.
        """
        found = self._window.lives(*self._item(system, part), split=split)
        zero = len(found.pop("zero"))
        named = self._naming.whose(found["vehicle"], found["environment"])
        lives = pd.DataFrame(found | named | {"began": to_moments(found["began"])}, copy=False)
        lives.attrs["zero_lives"] = zero
        return lives

    def _item(self, system: str, part: str | None) -> tuple[int | None, int | None]:
        system = self.find_system(system)
        if system == WHOLE_VEHICLE:
            return None, None
        code = self.systems.index(system)
        if part is None:
            return code, None
        parts = self._timeline.snapshot.lists["parts"]
        named = parts["name"] == names.find(part, self.parts(system), "part")
        return code, int(
            np.argmax(named & (self._timeline.codes("systems", parts["system_id"]) == code))
        )

    def _at_visits(self, visit: np.ndarray) -> dict[str, Any]:
        window = self._window
        environment = window.stays["environment"].to_numpy()[window.stay[visit]]
        return self._naming.whose(window.vehicle[visit], environment) | {
            "workshop": self._naming.of(
                "workshop", self._timeline.visits["workshop"].to_numpy()[visit]
            ),
            "opened_at": to_moments(window.opened[visit]),
            "position": window.position[visit],
            "counted": window.counted[visit],
        }
