"""The failure history as analyses see it: named, dated tables for one selection."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any, TypeVar
from weakref import ref

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import caveats
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.analysis.history.window import Window
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.encoding import DAY, to_moments

_Answer = TypeVar("_Answer")
_ANSWERS_KEPT = 16


class History:
    """Tables are shared between users: never change one in place.

    Names are categoricals. `vehicle.cat.codes` is the row in `vehicles`. Positions, lengths and
    exposure are in `unit`. Rows are sorted by vehicle and then by time.
    """

    def __init__(self, timeline: Timeline, selection: Selection) -> None:
        self.timeline, self.selection = timeline, selection
        self.db, self.settings = timeline.db, timeline.snapshot.settings
        self._window = window = Window(timeline, selection)
        self.axis: Axis = window.axis
        self.distance_unit = window.distance_unit
        self.unit = "days" if self.axis == "days" else self.distance_unit
        self.environments = window.environments
        self.systems = timeline.names("systems")
        self._naming = timeline.naming
        self._answers: dict[tuple[Hashable, ...], Any] = {}
        self._derived: list[ref[History]] = []

    @property
    def is_empty(self) -> bool:
        return bool(self._window.stays.empty)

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
    def scope(self) -> str:
        """The filters in words, for the top of a chart or a report."""
        window = self._window
        period = "No records" if self.is_empty else f"{self.start:%Y-%m-%d} to {self.as_of}"
        synthetic = "Synthetic data" if self.settings.synthetic else None
        return " · ".join(filter(None, [synthetic, period, window.environment, window.model]))

    @cached_property
    def notes(self) -> list[str]:
        return caveats.notes(self._window)

    def select(self, **changes: Any) -> "History":
        """The same records with some filters changed. The axis stays unless it is one of them."""
        other = History(self.timeline, replace(self.selection, **{"axis": self.axis, **changes}))
        self._derived.append(ref(other))
        return other

    def known_on(self, day: date) -> "History":
        """The history from the records up to that day alone, for a fair backtest."""
        timeline = Timeline(self.db, self.timeline.snapshot, encoding.seconds_of(day) + DAY)
        timeline.set_aside = 0
        return History(timeline, replace(self.selection, as_of=day, axis=self.axis))

    def remember(
        self, analysis: Callable[..., _Answer], *arguments: Hashable, **options: Hashable
    ) -> _Answer:
        """`analysis(self, ...)`, worked out once for these records and filters."""
        key = (analysis, arguments, tuple(sorted(options.items())))
        answer = self._answers.get(key)
        if answer is None:
            with self.timeline.turn:
                answer = self._answers.get(key)
                if answer is None:
                    answer = self._answers[key] = analysis(self, *arguments, **options)
        self._answers[key] = self._answers.pop(key, answer)
        for old in list(self._answers)[:-_ANSWERS_KEPT]:
            self._answers.pop(old, None)
        return answer

    def forget(self, but: Callable[..., Any] | None = None) -> None:
        """Drop what can be worked out again, but for the answers of one analysis."""
        derived, self._derived = self._derived, []
        for other in filter(None, (each() for each in derived)):
            other.forget()
        self._answers = {key: each for key, each in self._answers.copy().items() if key[0] is but}
        for table in ("visits", "cards", "downtime"):
            vars(self).pop(table, None)

    def find_system(self, name: str | None) -> str:
        """The stored spelling; the whole vehicle for None."""
        return names.find(name or WHOLE_VEHICLE, [WHOLE_VEHICLE, *self.systems], "system")

    def parts(self, system: str) -> list[str]:
        parts = self.timeline.snapshot.lists["parts"]
        own = self.timeline.codes("systems", parts["system_id"]) == self._item(system, None)[0]
        return sorted(parts["name"][own])

    @cached_property
    def vehicles(self) -> pd.DataFrame:
        """All vehicles, `selected` or not. `environment` and `position` are those at the end."""
        window, stored = self._window, self.timeline.vehicles
        placed = self.timeline.placements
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
            return self.timeline.up_days(vehicle, time)
        reading = self.timeline.distance.at(vehicle, time, before=True)
        return np.asarray(reading * self._window.factor[vehicle])

    @cached_property
    def visits(self) -> pd.DataFrame:
        """Visits opened in the selection, indexed by visit number."""
        rows = np.flatnonzero(self._window.stay >= 0)
        stored = self.timeline.visits
        plain = ("date_only", "is_open", "interpolated", "failure", "unplanned", "cards")
        sums = ("downtime_hours", "labour_hours", "cost")
        return pd.DataFrame(
            self._at_visits(rows)
            | {"closed_at": to_moments(stored["closed"].to_numpy()[rows])}
            | {name: stored[name].to_numpy()[rows] for name in (*plain, *sums)},
            index=pd.Index(rows, name="visit"),
            copy=False,
        )

    @cached_property
    def cards(self) -> pd.DataFrame:
        """The cards of those visits. `downtime_hours` is the card's share of its visit's."""
        rows, stored = self._window.cards, self.timeline.cards
        column = {name: stored[name].to_numpy() for name in stored}
        visit = column["visit"][rows]
        plain = ("id", "renewed", "quantity", "labour_hours", "labour_cost", "parts_cost", "cost")
        downtime = self.timeline.visits["downtime_hours"].to_numpy()[visit]
        return pd.DataFrame(
            {
                "visit": visit,
                "order_id": self.timeline.orders["id"].to_numpy()[column["order"][rows]],
            }
            | self._at_visits(visit)
            | {
                name: self._naming.of(name, column[name][rows])
                for name in ("system", "part", "mechanic", "kind", "cause", "repeat_verdict")
            }
            | {name: column[name][rows] for name in plain}
            | {"downtime_hours": downtime * self.timeline.downtime_shares[rows]},
            copy=False,
        )

    @property
    def stay_of_visit(self) -> np.ndarray:
        """For every visit of the timeline: its row in `stays`, or -1 if it is not selected."""
        return self._window.stay

    def card_columns(self, *wanted: str) -> pd.DataFrame:
        """Plain columns of `cards`, without the cost of building all of it."""
        rows, stored = self._window.cards, self.timeline.cards
        return pd.DataFrame({name: stored[name].to_numpy()[rows] for name in wanted}, copy=False)

    @cached_property
    def downtime(self) -> pd.DataFrame:
        """Time off the road, in pieces that do not overlap, cut to the selected stays."""
        pieces = self._window.downtime()
        visit = pieces["visit"]
        return pd.DataFrame(
            {"visit": visit, "order_id": pieces["order_id"]}
            | self._naming.whose(self._window.vehicle[visit], pieces["environment"])
            | {"workshop": self._naming.of("workshop", pieces["workshop"])}
            | {name: to_moments(pieces[name]) for name in ("start", "end")}
            | {"hours": (pieces["end"] - pieces["start"]) / 3600}
            | {"unplanned": self.timeline.visits["unplanned"].to_numpy()[visit]},
            copy=False,
        )

    @cached_property
    def open_orders(self) -> pd.DataFrame:
        """Work orders that were open at the end, whenever they began."""
        orders = self.timeline.orders.iloc[self._window.open_orders()]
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
        cards, rows = self.timeline.cards, found.pop("card_row")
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
        parts = self.timeline.snapshot.lists["parts"]
        named = parts["name"] == names.find(part, self.parts(system), "part")
        return code, int(
            np.argmax(named & (self.timeline.codes("systems", parts["system_id"]) == code))
        )

    def _at_visits(self, visit: np.ndarray) -> dict[str, Any]:
        window = self._window
        environment = window.stays["environment"].to_numpy()[window.stay[visit]]
        return self._naming.whose(window.vehicle[visit], environment) | {
            "workshop": self._naming.of(
                "workshop", self.timeline.visits["workshop"].to_numpy()[visit]
            ),
            "opened_at": to_moments(window.opened[visit]),
            "position": window.position[visit],
            "counted": window.counted[visit],
        }
