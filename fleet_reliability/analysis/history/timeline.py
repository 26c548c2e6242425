"""The rules of the failure history, applied once to all of a fleet's records."""

import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability import _threads
from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import (
    bounds,
    meters,
    pace,
    precision,
    sources,
    visits,
)
from fleet_reliability.analysis.history.cache import Uncounted
from fleet_reliability.analysis.history.fitment import Fitment
from fleet_reliability.analysis.history.items import Items
from fleet_reliability.analysis.history.naming import Naming
from fleet_reliability.analysis.history.parts import Parts
from fleet_reliability.analysis.history.patch import Earlier, Patch
from fleet_reliability.analysis.history.selection import Axis
from fleet_reliability.analysis.history.statuses import Statuses, arranged
from fleet_reliability.records.fields import CORRECTIVE, OVERHAUL
from fleet_reliability.records.storage import status_log
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.records.storage.snapshot import Snapshot
from fleet_reliability.records.storage.status_log import StatusLog

NO_ENVIRONMENT = "No environment"
# Records are timed to the second, so this puts one at the very end inside a half-open window.
INSTANT = 0.25


class Timeline(Uncounted):
    """Vehicles, orders, visits and cards in time order, with both axes worked out.

    Records from `horizon` on are set aside: by default those dated in the future, where one
    slip of the year would make every other vehicle look silent.
    """

    def __init__(
        self,
        db: Database,
        snapshot: Snapshot,
        horizon: float,
        earlier_log: StatusLog | None = None,
        earlier: Earlier | None = None,
    ) -> None:
        """Given what is left of an `earlier` one, it remakes only the vehicles that it must."""
        self.db, self.snapshot, self.horizon = db, snapshot, horizon
        self.is_large = snapshot.is_large
        self.status_log = earlier_log
        self.part_as_system: tuple[int, ...] = ()  # the codes of both, in a copy that has one
        self.card_texts = dict(earlier.card_texts) if earlier else {}  # `parts` reads them late
        orders, later_orders = sources.orders(snapshot, horizon)
        readings, later_readings = sources.readings(snapshot, horizon)
        self.set_aside = later_orders + later_readings
        orders["month_only"] = precision.month_only(orders)
        self.vehicles, self.recording, self.latest = bounds.of(
            snapshot, sources.vehicles(snapshot), orders, readings, horizon
        )
        patch, points = self._cleaned_points(orders, readings, earlier)
        self.remade, size = patch.remade, len(self.vehicles)
        good = points[~points["outlier"]]
        vehicle, time, lifetime = (
            good[name].to_numpy() for name in ("vehicle", "time", "lifetime")
        )
        measured = arrays.Clock.through(size, vehicle, time, arrays.running_max(lifetime, vehicle))
        self.distance = patch.clock("distance", measured)
        carried_on = partial(pace.carried_on, self.distance, self.vehicles, orders, readings)
        with _threads.meanwhile(carried_on, worth_it=self.is_large) as running:
            self.points = patch.table("points", points.drop(columns=["order", "anchor"]))
            orders = _in_time_order(patch.own(orders), good)
            self.running = running()
        del readings, points, good, carried_on, running
        others = patch.others("orders", "finished", "untimed")
        orders = visits.unite(orders, measured, self.latest, others).drop(columns="odometer")
        self.downtime = patch.clock("downtime", visits.downtime_clock(orders, size))
        cards = sources.cards(snapshot, orders)
        cards["downtime_share"] = visits.downtime_shares(cards)
        summed = patch.table("visits", visits.summed(orders, cards))
        self.orders = patch.table("orders", orders, visit="visits")
        self.cards = patch.table("cards", cards, order="orders", visit="visits")
        self.visits = visits.placed(summed, self.running)
        whose, opened = (self.visits[name].to_numpy() for name in ("vehicle", "opened"))
        self._visit_keys = arrays.key(whose, opened)
        self._opens: dict[Axis, np.ndarray] = {}
        self.environments = list(dict.fromkeys([*self.names("environments"), NO_ENVIRONMENT]))
        self.placements = self._placements()

    def _cleaned_points(
        self, orders: pd.DataFrame, readings: pd.DataFrame, earlier: Earlier | None
    ) -> tuple[Patch, pd.DataFrame]:
        """The vehicles to remake, and their odometer values. It also sets `daily_use`."""
        vehicles, units = self.vehicles, self.vehicles["unit"]
        remade, before = np.ones(len(vehicles), dtype=bool), np.full(len(vehicles), np.nan)
        if earlier and earlier.fits(self.snapshot):
            remade = earlier.outdated(self.snapshot, vehicles, orders)
            before = earlier.vehicles["own_use"].reindex(vehicles.index).to_numpy()

        def cleaned(patch: Patch) -> tuple[Patch, pd.DataFrame]:
            found = sources.points(vehicles[patch.remade], patch.own(orders), patch.own(readings))
            others_use = np.where(patch.remade, np.nan, before)
            found, vehicles["own_use"] = meters.clean(found, units, others_use)
            return patch, found

        patch, points = cleaned(Patch(earlier, remade))
        own = vehicles["own_use"].to_numpy()
        vehicles["daily_use"] = meters.daily_use(own, units)
        if patch.earlier:
            more = meters.to_judge_again(patch.earlier.tables["points"], units, before, own)
            if (more & ~remade).any():
                return cleaned(Patch(earlier, remade | more))
        return patch, points

    def for_patching(self) -> Earlier:
        ids = {name: rows.index.to_numpy() for name, rows in self.snapshot.lists.items()}
        return Earlier(
            self.snapshot.revision,
            ids | {"vehicles": self.vehicles["id"].to_numpy()},
            self.vehicles,
            {name: getattr(self, name) for name in ("points", "orders", "cards", "visits")},
            {"distance": self.distance, "downtime": self.downtime},
            self.card_texts,
        )

    @cached_property
    def naming(self) -> Naming:
        lists: dict[str, Any] = {
            kind: self.names(f"{kind}s") for kind in ("system", "part", "mechanic", "workshop")
        }
        lists |= {"vehicle": self.vehicles["name"], "environment": self.environments}
        return Naming(lists, self.vehicles["model"])

    @cached_property
    def statuses(self) -> Statuses:
        """The orders' statuses.

        Read when first needed, and only the changes since the last read.
        """
        self.status_log = status_log.load(self.db, self.status_log)
        return arranged(self.status_log, self.orders)

    @cached_property
    def visit_days(self) -> np.ndarray:
        """`up_days` at each visit."""
        days = self.up_days(self.visits["vehicle"].to_numpy(), self.visits["opened"].to_numpy())
        days.flags.writeable = False
        return days

    @cached_property
    def items(self) -> Items:
        return Items(self.cards, self.parts)

    @cached_property
    def orders_with_downtime(self) -> np.ndarray:
        """Their rows. Each has two points on the clock of `downtime`."""
        return np.flatnonzero((self.orders["down_to"] > self.orders["down_from"]).to_numpy())

    @property
    def downtime_shares(self) -> np.ndarray:
        return self.cards["downtime_share"].to_numpy()

    @cached_property
    def natural_axis(self) -> Axis:
        """Distance, if most failures have one."""
        failure, clock = self.visits["failure"].to_numpy(), self.distance
        vehicle, time = (self.visits[name].to_numpy() for name in ("vehicle", "opened"))
        measured = (
            failure & (clock.first.take(vehicle) <= time) & (time <= clock.last.take(vehicle))
        )
        most = 2 * np.count_nonzero(measured) >= np.count_nonzero(failure)
        return "distance" if most and (clock.last > clock.first).any() else "days"

    @cached_property
    def fitment(self) -> Fitment:
        return Fitment(self)

    @cached_property
    def parts(self) -> Parts:
        return Parts(self)

    def with_part_as_system(self, system: int, part: int, name: str) -> "Timeline":
        """A copy with one more system, which has the part's cards and the renewals of its own."""
        other, lists, cards = copy.copy(self), self.snapshot.lists, self.cards
        for cached in ("naming", "items", "fitment"):
            vars(other).pop(cached, None)
        other.part_as_system = (*self.part_as_system, system, part)
        added = pd.DataFrame({"name": [name]}, [lists["systems"].index.max() + 1])
        systems, stated = pd.concat([lists["systems"], added]), self.snapshot.settings
        lacking = {name: list(self.fitment.models[self.fitment.lacks[system]])}
        other.snapshot = replace(
            self.snapshot,
            lists=lists | {"systems": systems},
            settings=replace(stated, not_fitted={**stated.not_fitted, **lacking}),
        )
        renews = cards["renewed"] | (cards["kind"] == OVERHAUL)
        whole = (cards["part"] < 0) & renews & (cards["kind"] != CORRECTIVE)
        own = (cards["system"] == system) & ((cards["part"] == part) | whole)
        other.cards = cards.assign(system=cards["system"].mask(own, len(systems) - 1))
        return other

    def first_visits(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """The number of each vehicle's first visit from that time on, or of whatever follows."""
        return np.searchsorted(self._visit_keys, arrays.key(vehicle, np.ceil(time)))

    def opens_observation(self, axis: Axis) -> np.ndarray:
        """For each visit: is it the reason its vehicle's observation begins where it does?

        Such a failure had no exposure before it, so a rate that counted it would be too high.
        """
        if axis not in self._opens:
            self._opens[axis] = self._opens_observation(axis)
            self._opens[axis].flags.writeable = False
        return self._opens[axis]

    def _opens_observation(self, axis: Axis) -> np.ndarray:
        vehicles, start = self.vehicles, self.vehicles["start"].to_numpy()
        if axis == "days":
            known, begins = vehicles["stated_start"].notna().to_numpy(), start
        else:
            known = vehicles["start_odometer"].notna().to_numpy() | (self.running.first < start)
            begins = self.running.first
        vehicle = np.flatnonzero(~known & ~np.isnan(begins))
        first, stop = (self.first_visits(vehicle, begins[vehicle] + each) for each in (0, INSTANT))
        first, opens = first[first < stop], np.zeros(len(self.visits), dtype=bool)
        rounded, opened = (self.visits[name].to_numpy()[first] for name in ("month_only", "opened"))
        # The first month's records all bear its first day, though they came after running in it.
        opens[first] = ~(rounded & (opened <= self.recording.begin))
        return opens

    def names(self, kind: str) -> list[str]:
        """A list's names, in the order that this timeline's codes count them."""
        return list(self.snapshot.lists[kind]["name"])

    def codes(self, kind: str, ids: pd.Series) -> np.ndarray:
        return sources.codes(self.snapshot, kind, ids)

    def up_days(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """Days of up-time since observation began."""
        start = self.vehicles["start"].to_numpy()
        down_before = self.downtime.at(np.arange(len(start)), start)[vehicle]
        down = np.nan_to_num(self.downtime.at(vehicle, time) - down_before)
        return np.asarray((time - start[vehicle] - down) / DAY)

    def _placements(self) -> pd.DataFrame:
        """Stays that cover all time on every vehicle."""
        stored = self.snapshot.placements
        vehicle = sources.vehicle_rows(self.snapshot, stored["vehicle_id"])
        unplaced = np.setdiff1d(self.vehicles.index, vehicle)
        nowhere = np.full(len(unplaced), self.environments.index(NO_ENVIRONMENT))
        stays = pd.DataFrame(
            {
                "vehicle": np.r_[vehicle, unplaced],
                "since": np.r_[
                    np.where(arrays.starts(vehicle), -np.inf, stored["since"]),
                    np.full(len(unplaced), -np.inf),
                ],
                "environment": np.r_[self.codes("environments", stored["environment_id"]), nowhere],
            }
        )
        stays = stays[stays["since"] < self.horizon].sort_values(
            ["vehicle", "since"], kind="stable"
        )
        stays = stays.drop_duplicates(["vehicle", "since"], keep="last")
        moved = arrays.starts(stays["vehicle"].to_numpy()) | arrays.starts(
            stays["environment"].to_numpy()
        )
        stays = stays[moved].reset_index(drop=True)
        until = arrays.following(stays["since"].to_numpy(), stays["vehicle"].to_numpy(), np.inf)
        return stays.assign(until=until)


def _in_time_order(orders: pd.DataFrame, good_points: pd.DataFrame) -> pd.DataFrame:
    """Orders by vehicle, time and odometer, with the believable odometers as `lifetime`."""
    lifetime = np.full(len(orders), np.nan)
    theirs = good_points["order"].to_numpy() >= 0
    lifetime[good_points["order"].to_numpy()[theirs]] = good_points["lifetime"].to_numpy()[theirs]
    keys = arrays.key(orders["vehicle"].to_numpy(), orders["opened"].to_numpy())
    return (
        orders.assign(lifetime=lifetime)
        .iloc[arrays.sort_order(keys, lifetime)]
        .reset_index(drop=True)
    )
