"""What a selection picks out of the timeline, as codes and seconds."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import lives, observation, positions
from fleet_reliability.analysis.history.messages import Scope
from fleet_reliability.analysis.history.recording import united
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.timeline import INSTANT, Timeline
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.fleet import names, odometers
from fleet_reliability.records.storage import encoding
from fleet_reliability.stats.change import Tally
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.spelling import in_order


def _known_share(values: np.ndarray) -> float:
    return float(np.mean(~np.isnan(values))) if len(values) else np.nan


class Window:
    def __init__(self, timeline: Timeline, selection: Selection) -> None:
        self.timeline = timeline
        self.environments = timeline.environments
        self.since = encoding.seconds_of(selection.since) if selection.since else -np.inf
        self.gaps = [] if selection.every_record else timeline.recording.gaps
        last = timeline.latest if selection.every_record else timeline.recording.end
        self.end = last + INSTANT
        self.until = np.inf  # the end that was asked for
        if selection.as_of:
            self.until = self.end = encoding.seconds_of(selection.as_of) + encoding.DAY
        self.vehicle_end, self.silent = observation.ends(timeline, self.end)
        self.placed = self._chosen_placements(selection)
        edges = united([*((gap.start, gap.end) for gap in self.gaps), *selection.also_without])
        ends = np.minimum(self.vehicle_end, observation.cut(timeline, selection))
        self.stays = observation.stays(timeline, self.placed, self.since, ends, edges)
        self.vehicle = timeline.visits["vehicle"].to_numpy()
        self.opened = timeline.visits["opened"].to_numpy()
        self.stay = observation.of_visits(timeline, self.stays)
        self.distance_unit = self._distance_unit()
        self.factor = odometers.conversions(timeline.vehicles["unit"], self.distance_unit)
        self.axis: Axis = selection.axis or timeline.natural_axis
        self.spans = observation.on_axis(timeline, self.stays, self.axis, self.factor)

    def _chosen_placements(self, selection: Selection) -> np.ndarray:
        placements, vehicles = self.timeline.placements, self.timeline.vehicles
        chosen = np.ones(len(placements), dtype=bool)
        self.filters: list[object] = []  # in their stored spelling

        def spelt(wanted: Sequence[str], known: list[str], what: str) -> list[str]:
            found = in_order({names.find(each, known, what) for each in wanted})
            self.filters.append(", ".join(found))
            return found

        if selection.environment:
            places = spelt(selection.environment, self.environments, "environment")
            codes = [self.environments.index(each) for each in places]
            chosen &= placements["environment"].isin(codes).to_numpy()
        for column, wanted in (("model", selection.model), ("class", selection.vehicle_class)):
            if wanted:
                found = spelt(wanted, in_order(vehicles[column].unique()), column)
                chosen &= vehicles[column].isin(found).to_numpy()[placements["vehicle"]]
        if selection.up_to_distance:
            self.filters.append(
                Scope.UP_TO(limit=Amount(selection.up_to_distance, self.timeline.snapshot.unit))
            )
        if selection.up_to_months:
            self.filters.append(Scope.UP_TO_MONTHS(limit=selection.up_to_months))
        if selection.fitted_with is not None:
            chosen &= self.timeline.fitment.has(selection.fitted_with)[placements["vehicle"]]
        return chosen

    def _distance_unit(self) -> str:
        """The fleet's unit, unless no selected vehicle can be measured in it."""
        unit = self.timeline.snapshot.unit
        theirs = self.timeline.vehicles["unit"].iloc[self.stays["vehicle"]]
        comparable = not np.isnan(odometers.conversions(theirs, unit)).all()
        return unit if comparable or theirs.empty else str(theirs.value_counts().index[0])

    @cached_property
    def position(self) -> np.ndarray:
        """The place on the axis of every visit in the timeline; NaN where it is unknown."""
        if self.axis == "days":
            return self.timeline.visit_days
        distance = self.timeline.visits["distance"].to_numpy()
        return distance if (self.factor == 1).all() else distance * self.factor[self.vehicle]

    @cached_property
    def span(self) -> np.ndarray:
        """For every visit: its row in `spans`, or -1."""
        return observation.of_visits(self.timeline, self.spans).astype(np.int32)

    @cached_property
    def counted(self) -> np.ndarray:
        """For every visit: would a failure there count in rates?"""
        inside = self.span >= 0
        return np.asarray(inside & ~self.timeline.opens_observation(self.axis))

    @cached_property
    def doubt(self) -> float:
        """The relative standard error of the exposure, from not knowing who is still in service."""
        vehicles, stays = self.timeline.vehicles.iloc[self.stays["vehicle"]], self.stays
        start, end = stays["start"].to_numpy(), stays["end"].to_numpy()
        unsure = np.maximum(end - np.fmax(start, vehicles["last_record"].to_numpy()), 0)
        return float(unsure @ vehicles["doubt"].to_numpy() / max((end - start).sum(), 1))

    @cached_property
    def has_card(self) -> np.ndarray:
        """For every card of the timeline: is it selected?"""
        return np.asarray((self.stay >= 0)[self.timeline.cards["visit"].to_numpy()])

    @cached_property
    def cards(self) -> np.ndarray:
        return np.flatnonzero(self.has_card)

    @cached_property
    def _unbroken(self) -> pd.DataFrame:
        return observation.joined(self.spans)

    @cached_property
    def _observed(self) -> np.ndarray:
        """For every visit: can it begin or end a life?"""
        start = np.repeat(self.timeline.vehicles["start"].to_numpy(), np.diff(self._first_visits))
        return np.asarray((self.opened >= start) & ~np.isnan(self.position))

    @cached_property
    def _first_visits(self) -> np.ndarray:
        """Where each vehicle's visits begin, and where the last one's end."""
        return np.searchsorted(self.vehicle, np.arange(len(self.factor) + 1))

    @cached_property
    def _births(self) -> dict[str, np.ndarray]:
        """The start of the first life of each vehicle seen from new, before anything else on it."""
        vehicles = self.timeline.vehicles
        rows = np.flatnonzero(vehicles["from_new"])
        if self.axis == "days":
            position = np.where(vehicles["stated_start"].notna(), 0.0, np.nan)
        else:
            position = vehicles["start_odometer"].to_numpy() * self.factor
        rows = rows[~np.isnan(position[rows] + vehicles["start"].to_numpy()[rows])]
        time = vehicles["start"].to_numpy()[rows] - INSTANT
        visit = self._first_visits[rows]  # the first that follows
        return {"vehicle": rows, "time": time, "position": position[rows], "visit": visit}

    def lives(
        self,
        system: int | None,
        part: int | None,
        only: np.ndarray | None,
        *,
        split: bool,
        by_position: bool,
    ) -> tuple[dict[str, np.ndarray], int]:
        """The lives, and how many positions had their own: 0 if none did."""
        items, parts = self.timeline.items, self.timeline.parts
        cards, windows = items.life_cards(system, part), self.spans if split else self._unbroken
        has = self.timeline.fitment.has(system) & (True if only is None else only)
        if not has.all():
            windows = windows.take(np.flatnonzero(has[windows["vehicle"].to_numpy()]))
        apart = by_position and system is not None
        known = parts.positions(cards.failing, cards.renewing) if apart else None
        if known is None:
            return self._lives(cards.events, windows), 0
        found = [
            self._lives(items.events(fails, renews), windows[has[windows["vehicle"]]])
            for fails, renews, has in positions.each_position(
                self.timeline, known, cards.failing, cards.renewing, parts.number_fitted(cards.part)
            )
        ]
        return lives.together(found), len(found)

    def _lives(self, events: np.ndarray, windows: pd.DataFrame) -> dict[str, np.ndarray]:
        watched = windows["vehicle"].to_numpy()
        watched = watched[arrays.starts(watched)]
        if 2 * len(watched) < len(self.factor):
            edges = (2 * self._first_visits[watched + after] for after in (0, 1))
            events = events[arrays.ranges(*(np.searchsorted(events, each) for each in edges))[1]]
        events = events[self._observed[events >> 1]]
        births = self._births
        born = np.searchsorted(events, 2 * births["visit"])
        # A birth holds the place of a failure at no visit, until its own values are put in.
        events, born = np.insert(events, born, -1), born + np.arange(len(born))
        visit = events >> 1
        marks = {"visit": visit, "failed": (events & 1).astype(bool), "new": visit < 0}
        marks["failed"][born] = False
        of_visits = {"vehicle": self.vehicle, "time": self.opened, "position": self.position}
        for name, values in of_visits.items():
            marks[name] = values[visit] if len(values) else np.zeros(len(visit), values.dtype)
            marks[name][born] = births[name]
        return lives.between(marks, windows)

    def failures(self, system: int | None, part: int | None) -> dict[str, np.ndarray]:
        """The selected visits at which the item failed, with what its cards there add up to."""
        cards = self.timeline.cards
        rows = self.timeline.items.failing(system, part)
        rows = rows[self.stay[cards["visit"].to_numpy()[rows]] >= 0]
        visit = cards["visit"].to_numpy()[rows]
        first = arrays.starts(visit)
        group, size = np.cumsum(first) - 1, int(first.sum())
        sums = {
            name: arrays.known_sum(size, group, cards[name].to_numpy()[rows])
            for name in ("labour_hours", "cost")
        }
        share = np.bincount(group, self.timeline.downtime_shares[rows], size)
        downtime = self.timeline.visits["downtime_hours"].to_numpy()[visit[first]] * share
        return {"visit": visit[first], "card_row": rows[first], "downtime_hours": downtime, **sums}

    def downtime(self, earliest: float = -np.inf) -> dict[str, np.ndarray]:
        """The timeline's known downtime, cut at the edges of the stays. `order` is a row."""
        orders, known = self.timeline.orders, self.timeline.orders_with_downtime
        owner, since, until = (self.stays[name].to_numpy() for name in ("vehicle", "start", "end"))
        since = np.maximum(since, earliest)
        until, keys = np.floor(until), self.timeline.downtime.keys  # each start, then its end
        first = np.searchsorted(keys, arrays.key(owner, since), "right") // 2
        stop = (np.searchsorted(keys, arrays.key(owner, until)) + 1) // 2
        stay, piece = arrays.ranges(first, np.where(until < earliest, first, stop))
        order = known[piece]
        return {
            "order": order,
            "stay": stay,
            "visit": orders["visit"].to_numpy()[order],
            "start": np.maximum(orders["down_from"].to_numpy()[order], since[stay]),
            "end": np.minimum(orders["down_to"].to_numpy()[order], until[stay]),
        }

    def open_orders(self) -> np.ndarray:
        """The rows of the selected vehicles' orders that were open at the end, however old."""
        orders = self.timeline.orders
        opened, closed = orders["opened"].to_numpy(), orders["closed"].to_numpy()
        unclosed = orders["is_open"].to_numpy() | (closed >= self.end)
        rows = np.flatnonzero(unclosed & (opened < self.end))
        return rows[self.environment_at(orders["vehicle"].to_numpy()[rows], opened[rows]) >= 0]

    def environment_at(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """Its code, or -1 where the filters on vehicles and environments leave the vehicle out."""
        placed = self.timeline.placements[self.placed].rename(
            columns={"since": "start", "until": "end"}
        )
        return np.append(placed["environment"], -1)[observation.containing(placed, vehicle, time)]

    def events(self, name: str, system: int | None) -> tuple[np.ndarray, np.ndarray]:
        """The visit and the amount of each of the `failures`, `cost` or `downtime_hours`."""
        cards = self.timeline.cards
        if name == "downtime_hours":
            pieces = self.downtime()
            visit, hours = pieces["visit"], (pieces["end"] - pieces["start"]) / 3600
            return visit, hours if system is None else hours * self._shares(system)[visit]
        if name == "failures" and system is None:
            failing = np.flatnonzero(self.counted & self.timeline.visits["failure"].to_numpy())
            return failing, np.ones(len(failing))
        visit = cards["visit"].to_numpy()
        own = self.counted[visit]
        if system is not None:
            own &= cards["system"].to_numpy() == system
        if name == "cost":
            return visit[own], cards["cost"].to_numpy()[own]
        failing = visit[own & (cards["kind"].to_numpy() == CORRECTIVE)]
        failing = failing[arrays.starts(failing)]
        return failing, np.ones(len(failing))

    def _shares(self, system: int) -> np.ndarray:
        """Of each visit's downtime, the system's part."""
        cards, size = self.timeline.cards, len(self.vehicle)
        own = cards["system"].to_numpy() == system
        return np.bincount(cards["visit"].to_numpy()[own], self.timeline.downtime_shares[own], size)

    def totals(self, system: int | None) -> dict[str, float]:
        failures, cost = (self.events(name, system)[1] for name in ("failures", "cost"))
        hours = (
            self._stays_downtime() if system is None else self.events("downtime_hours", system)[1]
        )
        lengths, theirs = self.timeline.visits["downtime_hours"].to_numpy(), self.stay >= 0
        if system is not None:
            theirs &= self._shares(system) > 0
        return {
            "failures": len(failures),
            "cost": np.nan if np.isnan(cost).all() else np.nansum(cost),
            "downtime_hours": hours.sum() if len(hours) else np.nan,
            "cost_known": _known_share(cost),
            "cost_zero": float(np.mean(cost == 0)) if len(cost) else np.nan,
            "downtime_known": _known_share(lengths[theirs]),
            "vehicle_days": (self.stays["end"] - self.stays["start"]).sum() / encoding.DAY,
        }

    def _stays_downtime(self) -> np.ndarray:
        """The hours off the road in each stay that has any."""
        vehicle, start, end = (self.stays[name].to_numpy() for name in ("vehicle", "start", "end"))
        before, after = (
            self.timeline.downtime.at(vehicle, each) for each in (start, np.floor(end))
        )
        return np.asarray((after - before)[after > before] / 3600)

    def tally(self, name: str, system: int | None) -> Tally:
        visit, amounts = self.events(name, system)
        first = arrays.starts(visit)  # the cards of one visit are one event
        amounts = np.bincount(np.cumsum(first) - 1, np.nan_to_num(amounts)).astype(float)
        rows, since, until = self.spans, "entry", "exit"
        if name == "downtime_hours":
            rows, since, until = self.stays, "start", "end"
        exposure = np.bincount(rows["vehicle"], rows[until] - rows[since], len(self.factor))
        return Tally.of(self.vehicle[visit[first]], exposure.astype(float), amounts)
