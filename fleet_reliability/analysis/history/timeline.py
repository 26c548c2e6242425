"""The rules of the failure history, applied once to all of a fleet's records."""

import threading
from contextlib import nullcontext
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import arrays, meters, visits
from fleet_reliability.analysis.history.naming import Naming
from fleet_reliability.records import encoding, fields
from fleet_reliability.records.database import Database
from fleet_reliability.records.encoding import DAY
from fleet_reliability.records.snapshot import Snapshot

NO_ENVIRONMENT = "No environment"
NO_MODEL = "No model"
CORRECTIVE, OVERHAUL = (fields.KINDS.index(kind) for kind in ("corrective", "overhaul"))
_MANY_CARDS = 200_000
_UNPLANNED = [fields.KINDS.index(kind) for kind in ("corrective", "accident")]


class Timeline:
    """Vehicles, orders, visits and cards in time order, with both axes worked out.

    Records from `horizon` on are set aside: by default those dated in the future, where one
    slip of the year would make every other vehicle look silent.
    """

    def __init__(self, db: Database, snapshot: Snapshot, horizon: float) -> None:
        self.db, self.snapshot, self.horizon = db, snapshot, horizon
        self.is_large = len(snapshot.cards) > _MANY_CARDS
        # Analyses of a large fleet take turns, or each user at once would add to the memory.
        self.turn = threading.RLock() if self.is_large else nullcontext()
        self.vehicles = _vehicles(snapshot)
        orders, readings = self._counted_orders(), self._readings()
        self._bound_observation(orders, readings)
        self.points, daily_use = meters.clean(self._points(orders, readings), self.vehicles["unit"])
        self.vehicles["daily_use"] = daily_use
        good = self.points[~self.points["outlier"]]
        vehicle, time, lifetime = (
            good[name].to_numpy() for name in ("vehicle", "time", "lifetime")
        )
        size = len(self.vehicles)
        self.distance = arrays.Clock.through(
            size, vehicle, time, arrays.running_max(lifetime, vehicle)
        )
        self.orders = visits.unite(_in_time_order(orders, good), self.distance, self.latest)
        self.downtime = visits.downtime_clock(self.orders, size)
        self.orders = self.orders.drop(columns="odometer")
        self.points = self.points.drop(columns=["order", "anchor"])
        del orders, readings, good
        self.cards = self._cards()
        self.visits = self._visits()
        self.environments = list(dict.fromkeys([*self.names("environments"), NO_ENVIRONMENT]))
        self.placements = self._placements()

    @cached_property
    def naming(self) -> Naming:
        lists: dict[str, Any] = {
            kind: self.names(f"{kind}s") for kind in ("system", "part", "mechanic", "workshop")
        }
        lists |= {"vehicle": self.vehicles["name"], "environment": self.environments}
        return Naming(lists, self.vehicles["model"])

    @cached_property
    def life_cards(self) -> dict[int, np.ndarray]:
        """By system code, the rows of the cards that end or start a life."""
        kind, system = self.cards["kind"].to_numpy(), self.cards["system"].to_numpy()
        rows = np.flatnonzero(
            (kind == CORRECTIVE) | (kind == OVERHAUL) | self.cards["renewed"].to_numpy()
        )
        return {
            code: rows[places]
            for code, places in pd.Series(rows).groupby(system[rows]).indices.items()
        }

    def names(self, kind: str) -> list[str]:
        """A list's names, in the order that this timeline's codes count them."""
        return list(self.snapshot.lists[kind]["name"])

    def codes(self, kind: str, ids: pd.Series) -> np.ndarray:
        rows = arrays.rows_of(self.snapshot.lists[kind].index.to_numpy(), ids.to_numpy())
        return rows.astype(np.int32)

    def up_days(self, vehicle: np.ndarray, time: np.ndarray) -> np.ndarray:
        """Days of up-time since observation began."""
        start = self.vehicles["start"].to_numpy()
        down_before = self.downtime.at(np.arange(len(start)), start)[vehicle]
        down = np.nan_to_num(self.downtime.at(vehicle, time) - down_before)
        return np.asarray((time - start[vehicle] - down) / DAY)

    def _vehicle_rows(self, ids: pd.Series) -> np.ndarray:
        return arrays.rows_of(self.vehicles["id"].to_numpy(), ids.to_numpy())

    def _counted_orders(self) -> pd.DataFrame:
        stored, cards = self.snapshot.orders, self.snapshot.cards
        of_card = arrays.rows_of(stored["id"].to_numpy(), cards["work_order_id"].to_numpy())
        live, every = (
            np.bincount(rows, minlength=len(stored))
            for rows in (of_card[~cards["voided"]], of_card)
        )
        counted = (stored["status"] != fields.STATUSES.index("cancelled")) & (
            (live > 0) | (every == 0)
        )
        ahead = stored["opened_at"] >= self.horizon
        self.set_aside = int((counted & ahead).sum())
        stored = stored[counted & ~ahead]
        opened = stored["opened_at"].to_numpy(float)
        closed = np.maximum(stored["closed_at"].to_numpy(float), opened)
        unfinished = closed >= self.horizon
        return pd.DataFrame(
            {
                "id": stored["id"].to_numpy(),
                "vehicle": self._vehicle_rows(stored["vehicle_id"]),
                "opened": opened,
                "closed": np.where(unfinished, np.nan, closed),
                "opened_date_only": stored["opened_at_date_only"].to_numpy(),
                "closed_date_only": stored["closed_at_date_only"].to_numpy(),
                "status": stored["status"].to_numpy(np.int8),
                "is_open": (stored["status"].to_numpy() < len(fields.OPEN_STATUSES)) | unfinished,
                "odometer": stored["odometer"].mask(stored["odometer_doubtful"]).to_numpy(),
                "stated_hours": stored["downtime_hours"].to_numpy(),
                "workshop": self.codes("workshops", stored["workshop_id"]),
                "service_plan_id": stored["service_plan_id"].replace(0, np.nan).to_numpy(float),
            },
            copy=False,
        )

    def _readings(self) -> pd.DataFrame:
        stored = self.snapshot.readings
        ahead = stored["read_on"] >= self.horizon
        self.set_aside += int(ahead.sum())
        stored = stored[~ahead]
        return stored.assign(
            vehicle=self._vehicle_rows(stored["vehicle_id"]), time=stored["read_on"].astype(float)
        )

    def _bound_observation(self, orders: pd.DataFrame, readings: pd.DataFrame) -> None:
        vehicles, size = self.vehicles, len(self.vehicles)
        vehicle = np.r_[orders["vehicle"], readings["vehicle"]]
        time = np.r_[orders["opened"], readings["time"]]
        back = np.round(orders["opened"] + orders["stated_hours"] * 3600).clip(
            upper=self.horizon - 1
        )
        finish = np.r_[np.fmax(np.fmax(orders["closed"], back), orders["opened"]), readings["time"]]
        stated, retired = vehicles["stated_start"].to_numpy(), vehicles["retired"].to_numpy()
        vehicles["start"] = np.where(
            np.isnan(stated), arrays.reduce_at(np.fmin, size, vehicle, time), stated
        )
        vehicles["last_record"] = np.fmax(arrays.reduce_at(np.fmax, size, vehicle, finish), stated)
        retired = np.where(retired < self.horizon, retired, np.nan)
        that_day = arrays.day_of(finish) == arrays.day_of(retired)[vehicle]
        last_call = arrays.reduce_at(np.fmax, size, vehicle[that_day], finish[that_day])
        vehicles["retired"] = np.fmax(retired, last_call)
        dates = np.r_[finish, retired, stated[stated < self.horizon]]
        self.latest = float(np.fmax.reduce(dates, initial=np.nan))

    def _points(self, orders: pd.DataFrame, readings: pd.DataFrame) -> pd.DataFrame:
        """Every odometer value on record. `order` is the row in `orders`, or -1."""
        read = orders[orders["odometer"].notna()]
        begun = self.vehicles.dropna(subset=["start", "start_odometer"])
        sources = [
            {"vehicle": read["vehicle"], "time": read["opened"], "odometer": read["odometer"]}
            | {"order": read.index, "order_id": read["id"]},
            {name: readings[name] for name in ("vehicle", "time", "odometer", "old_odometer")}
            | {"reading_id": readings["id"]},
            {"vehicle": begun.index, "time": begun["start"], "odometer": begun["start_odometer"]}
            | {"anchor": True},
        ]
        blank = {
            "order": -1,
            "order_id": -1,
            "reading_id": -1,
            "old_odometer": np.nan,
            "anchor": False,
        }
        return pd.concat([pd.DataFrame(blank | each) for each in sources], ignore_index=True)

    def _cards(self) -> pd.DataFrame:
        stored = self.snapshot.cards
        order = arrays.rows_of(self.orders["id"].to_numpy(), stored["work_order_id"].to_numpy())
        rows = np.flatnonzero((order >= 0) & ~stored["voided"].to_numpy())
        rows = rows[np.argsort(order[rows], kind="stable")]
        stored, order = stored.iloc[rows], order[rows]
        labour, parts, total = (
            stored[name].to_numpy(float) for name in ("labour_cost", "parts_cost", "cost")
        )
        pieces = np.where(np.isnan(labour), parts, labour + np.nan_to_num(parts))
        columns = {
            name: stored[name].to_numpy() for name in ("id", "renewed", "quantity", "labour_hours")
        }
        columns |= {
            name: stored[name].to_numpy(np.int8) for name in ("kind", "cause", "repeat_verdict")
        }
        columns |= {
            name: self.codes(f"{name}s", stored[f"{name}_id"])
            for name in ("system", "part", "mechanic")
        }
        return pd.DataFrame(
            columns
            | {
                "order": order,
                "visit": self.orders["visit"].to_numpy()[order],
                "labour_cost": labour / encoding.MONEY_SCALE,
                "parts_cost": parts / encoding.MONEY_SCALE,
                "cost": np.where(np.isnan(total), pieces, total) / encoding.MONEY_SCALE,
            },
            copy=False,
        )

    def _visits(self) -> pd.DataFrame:
        orders, cards = self.orders, self.cards
        of_order, of_card = orders["visit"].to_numpy(), cards["visit"].to_numpy()
        first = np.flatnonzero(arrays.starts(of_order))
        size = len(first)

        def count(visit: np.ndarray, where: np.ndarray) -> np.ndarray:
            return np.bincount(visit[where], minlength=size)

        vehicle, opened = orders["vehicle"].to_numpy()[first], orders["opened"].to_numpy()[first]
        read = arrays.reduce_at(np.fmin, size, of_order, orders["lifetime"].to_numpy())
        between = (opened >= self.distance.first[vehicle]) & (opened <= self.distance.last[vehicle])
        estimated = np.isnan(read) & between
        read[estimated] = self.distance.at(vehicle[estimated], opened[estimated])
        is_open = count(of_order, orders["is_open"].to_numpy()) > 0
        closed = orders["closed"].mask(orders["left_open"]).to_numpy()
        kind = cards["kind"].to_numpy()
        down = (orders["down_to"] - orders["down_from"]).to_numpy() / 3600
        return pd.DataFrame(
            {
                "vehicle": vehicle,
                "opened": opened,
                "closed": np.where(
                    is_open, np.nan, arrays.reduce_at(np.fmax, size, of_order, closed)
                ),
                "date_only": orders["opened_date_only"].to_numpy()[first],
                "is_open": is_open,
                "workshop": orders["workshop"].to_numpy()[first],
                "distance": np.where(np.isnan(read), np.nan, arrays.running_max(read, vehicle)),
                "interpolated": estimated,
                "days": self.up_days(vehicle, opened),
                "failure": count(of_card, kind == CORRECTIVE) > 0,
                "unplanned": count(of_card, np.isin(kind, _UNPLANNED)) > 0,
                "cards": np.bincount(of_card, minlength=size),
                "downtime_hours": arrays.known_sum(size, of_order, down),
                "labour_hours": arrays.known_sum(size, of_card, cards["labour_hours"].to_numpy()),
                "cost": arrays.known_sum(size, of_card, cards["cost"].to_numpy()),
            },
            copy=False,
        )

    def _placements(self) -> pd.DataFrame:
        """Stays that cover all time on every vehicle."""
        stored = self.snapshot.placements
        vehicle = self._vehicle_rows(stored["vehicle_id"])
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


def _vehicles(snapshot: Snapshot) -> pd.DataFrame:
    stored = snapshot.vehicles
    in_service, observed = (
        stored["in_service_on"].astype(float),
        stored["observed_from"].astype(float),
    )
    odometer = stored["observed_from_odometer"]
    from_new = (odometer == 0) | (observed == in_service)
    return pd.DataFrame(
        {
            "id": stored["id"],
            "name": stored["name"],
            "model": stored["model"].fillna(NO_MODEL),
            "unit": stored["unit"].fillna(snapshot.unit),
            "in_service": in_service.fillna(observed.where(from_new)),
            "stated_start": observed.fillna(in_service.where(from_new)),
            "start_odometer": odometer.mask(from_new & odometer.isna(), 0.0),
            "from_new": from_new,
            "retired": stored["retired_on"].astype(float),
        }
    )


def _in_time_order(orders: pd.DataFrame, good_points: pd.DataFrame) -> pd.DataFrame:
    """Sorted by vehicle, time and odometer, with the believable odometers as `lifetime`."""
    lifetime = np.full(len(orders), np.nan)
    theirs = good_points["order"].to_numpy() >= 0
    lifetime[good_points["order"].to_numpy()[theirs]] = good_points["lifetime"].to_numpy()[theirs]
    keys = arrays.key(orders["vehicle"].to_numpy(), orders["opened"].to_numpy())
    return (
        orders.assign(lifetime=lifetime)
        .iloc[arrays.sort_order(keys, lifetime)]
        .reset_index(drop=True)
    )
