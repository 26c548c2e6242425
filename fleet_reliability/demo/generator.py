"""A seeded synthetic bus fleet, as the frames that an import takes, with its truth."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet_reliability.demo import meters, study
from fleet_reliability.demo.buses import Buses, draw_buses
from fleet_reliability.demo.cards import texts, weak_links, write_up
from fleet_reliability.demo.hours import WORKSHOP_HOURS, workshop_hours
from fleet_reliability.demo.jobs import MEAN_LIFE_KM, draw_crews, draw_jobs
from fleet_reliability.demo.spoiling import Flaw, Records, spoil
from fleet_reliability.demo.truth import Truth
from fleet_reliability.demo.visits import SLOW_DEPOT, STEPS, plan_visits, status_steps
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import PRIORITIES, STATUSES
from fleet_reliability.text import formats

_DEPOTS = list(study.DEPOTS.values())
_WORKSHOPS = [f"{depot} workshop" for depot in _DEPOTS]
_FRIDAY = 4
_MOST_VEHICLE_YEARS = 200_000


@dataclass(frozen=True)
class SyntheticFleet:
    vehicles: pd.DataFrame
    transfers: pd.DataFrame
    cards: pd.DataFrame
    readings: pd.DataFrame
    status_changes: pd.DataFrame
    workshops: pd.DataFrame
    truth: Truth
    seed: int

    def spoilt(self, flaws: Iterable[Flaw]) -> "SyntheticFleet":
        """With these flaws in its records. `truth` stays that of the complete ones."""
        if not (chosen := set(flaws)):
            return self
        records = spoil(Records(self.vehicles, self.cards, self.readings), chosen, self.seed)
        timed = records.cards["work_order"][~records.cards["opened_at_date_only"]]
        return replace(
            self,
            vehicles=records.vehicles,
            cards=records.cards,
            readings=records.readings,
            transfers=self.transfers[self.transfers["vehicle"].isin(records.vehicles["vehicle"])],
            status_changes=self.status_changes[self.status_changes["work_order"].isin(timed)],
        )


@dataclass(frozen=True)
class _Calendar:
    first_monday: np.datetime64

    def dates(self, day: ArrayLike) -> np.ndarray:
        return self.moments(np.asarray(day) * 24.0)

    def moments(self, hours: ArrayLike) -> np.ndarray:
        minutes = np.floor(np.asarray(hours) * 60).astype("timedelta64[m]")
        return (self.first_monday + minutes).astype("datetime64[s]")


def generate(
    vehicles: int = 110, years: float = 4, seed: int = 1, ends_on: date | None = None
) -> SyntheticFleet:
    """Make a synthetic fleet. Nothing is dated after `ends_on`, by default yesterday.

    The records stop on the last Friday up to that day. Only whole weeks then separate two runs of
    one seed, so opening hours fall alike and the figures are the same.
    """
    _check(vehicles, years, seed)
    ends_on = ends_on or date.today() - timedelta(days=1)
    ends_on -= timedelta(days=(ends_on.weekday() - _FRIDAY) % 7)
    span = round(years * 365.25) - 1
    first_day = (_FRIDAY - span) % 7
    calendar = _Calendar(np.datetime64(ends_on, "D") - np.timedelta64(first_day + span, "D"))

    rng = np.random.default_rng(seed)
    buses = draw_buses(rng, vehicles, first_day, first_day + span)
    crews = draw_crews(rng, vehicles)
    visits, jobs = plan_visits(rng, buses, crews, draw_jobs(rng, buses, crews))
    visits["odometer"] = buses.odometer_at(
        visits["bus"].to_numpy(), visits["running_day"].to_numpy()
    )
    readings = meters.take_readings(rng, buses, visits)
    new_meter = meters.change_a_meter(visits, readings)
    true_odometers = meters.slip_odometers(rng, visits, vehicles // 22)

    names = [str(10 ** len(str(vehicles)) + number + 1) for number in range(vehicles)]
    mechanics = [f"Mechanic {number + 1:02}" for number in range(crews.size * len(_DEPOTS))]
    orders = _orders(rng, visits, calendar, names, mechanics)
    visit = jobs["visit"].to_numpy()
    cards = orders.iloc[visit].reset_index(drop=True)
    depot, done = visits["depot"].to_numpy()[visit], cards["closed_at"].notna().to_numpy()
    cards = cards.assign(**write_up(rng, jobs, depot, done))
    on_road = np.random.default_rng([seed, 1]).random(len(visits)) < study.ROAD_CALL_SHARE
    cards["road_call"] = on_road[visit] & (cards["kind"] == "corrective")
    in_time_order = np.argsort(visits["opened"].to_numpy()[visit], kind="stable")

    systems = list(study.SYSTEM_NAMES)
    slips = orders.loc[true_odometers.index, ["vehicle", "work_order", "odometer"]]
    truth = Truth(
        starts_on=ends_on - timedelta(days=span),
        ends_on=ends_on,
        mean_life=pd.DataFrame(MEAN_LIFE_KM, index=systems, columns=_DEPOTS),
        shapes={system.name: system.shape for system in study.SYSTEMS},
        weak_links=weak_links(),
        repeat_rates={system.name: system.repeat_rate for system in study.SYSTEMS},
        repeats=jobs["repeat"].iloc[in_time_order].reset_index(drop=True),
        poor_mechanic=mechanics[crews.poor_mechanic],
        proneness=pd.Series(buses.proneness, index=names),
        problem_vehicles=tuple(names[bus] for bus in buses.problem),
        slow_workshop=_WORKSHOPS[SLOW_DEPOT],
        slow_workshop_cause="waiting_for_parts",
        slipped_odometers=slips.assign(true_odometer=true_odometers).reset_index(drop=True),
        meter_changed_vehicle=None if new_meter is None else names[new_meter],
    )
    readings.insert(0, "vehicle", pd.Series(texts(names, readings.pop("bus")), readings.index))
    readings.insert(1, "read_on", calendar.dates(readings.pop("day")))
    return SyntheticFleet(
        vehicles=_vehicles(buses, calendar, names),
        transfers=_transfers(buses, visits, calendar, names),
        cards=cards.iloc[in_time_order].reset_index(drop=True),
        readings=readings,
        status_changes=_status_changes(visits, orders, calendar),
        workshops=_workshops(visits),
        truth=truth,
        seed=seed,
    )


def _check(vehicles: int, years: float, seed: int) -> None:
    if vehicles < 1:
        raise FleetError("The demo needs at least 1 vehicle.")
    if not 0.25 <= years <= 30:
        raise FleetError("The demo covers from 0.25 to 30 years.")
    if vehicles * years > _MOST_VEHICLE_YEARS:
        raise FleetError(
            f"The demo holds at most {formats.integer(_MOST_VEHICLE_YEARS)} vehicle-years. "
            "Ask for fewer vehicles or fewer years."
        )
    if seed < 0:
        raise FleetError("The seed must be 0 or more.")


def _vehicles(buses: Buses, calendar: _Calendar, names: list[str]) -> pd.DataFrame:
    price, resale = np.array([study.PRICES[model] for model in study.MODELS])[buses.model].T
    return pd.DataFrame(
        {
            "vehicle": names,
            "registration": [f"DEMO {name}" for name in names],
            "model": texts(list(study.MODELS), buses.model),
            "environment": texts(_DEPOTS, buses.depot),
            "unit": "km",
            "in_service_on": calendar.dates(buses.first_day - buses.age_days),
            "observed_from": calendar.dates(buses.first_day),
            "observed_from_odometer": buses.first_odometer,
            "retired_on": calendar.dates(np.where(buses.retired, buses.last_day, np.nan)),
            "class": texts([study.CLASSES[model] for model in study.MODELS], buses.model),
            "purchase_price": price,
            "resale_value": resale,
        }
    )


def _transfers(
    buses: Buses, visits: pd.DataFrame, calendar: _Calendar, names: list[str]
) -> pd.DataFrame:
    """The moves between depots, each dated by the bus's first visit to its new workshop."""
    moved = visits[visits["depot"] != buses.depot[visits["bus"]]].drop_duplicates("bus")
    return pd.DataFrame(
        {
            "vehicle": texts(names, moved["bus"]),
            "environment": texts(_DEPOTS, moved["depot"]),
            "environment_since": calendar.dates(moved["opened"] // 24),
        }
    )


def _orders(
    rng: np.random.Generator,
    visits: pd.DataFrame,
    calendar: _Calendar,
    names: list[str],
    mechanics: list[str],
) -> pd.DataFrame:
    number = visits["opened"].rank(method="first").astype(int) + 10 ** len(str(len(visits)))
    priority = rng.choice(len(PRIORITIES), len(visits), p=(0.08, 0.67, 0.2, 0.05))
    in_bay = visits[visits["status"] == STATUSES.index("in_progress")]
    return pd.DataFrame(
        {
            "vehicle": texts(names, visits["bus"]),
            "opened_at": calendar.moments(visits["opened"]),
            "opened_at_date_only": False,
            "closed_at": calendar.moments(visits["closed"]),
            "closed_at_date_only": False,
            "work_order": "WO-" + number.astype("int64[pyarrow]").astype("str"),
            "status": texts(STATUSES, visits["status"]),
            "odometer": visits["odometer"],
            "workshop": texts(_WORKSHOPS, visits["depot"]),
            "mechanic": texts(mechanics, visits["mechanic"]),
            "bay": (in_bay.groupby("depot").cumcount() + 1).astype("str"),
            "priority": texts(
                PRIORITIES, np.where(visits["planned"], PRIORITIES.index("normal"), priority)
            ),
        }
    )


def _status_changes(
    visits: pd.DataFrame, orders: pd.DataFrame, calendar: _Calendar
) -> pd.DataFrame:
    moments = visits[STEPS].to_numpy()
    visit, step = np.nonzero(~np.isnan(moments))
    changes = orders[["vehicle", "work_order"]].iloc[visit].reset_index(drop=True)
    changes["status"] = texts(STATUSES, status_steps(visits)[visit, step])
    changes["changed_at"] = calendar.moments(moments[visit, step])
    return changes


def _workshops(visits: pd.DataFrame) -> pd.DataFrame:
    """The workshops, each with bays for its mean load and for nearly all busy days."""
    closed = visits[visits["closed"].notna()]
    hours = workshop_hours(closed["depot"].to_numpy())
    started, ended = (hours.elapsed(closed[step].to_numpy()) for step in ("started", "closed"))
    load = np.bincount(closed["depot"], (ended - started), len(_DEPOTS)) / np.maximum(
        workshop_hours(np.arange(len(_DEPOTS))).elapsed(np.array(visits["opened"].max())), 1
    )
    days, opens, closes = WORKSHOP_HOURS.T
    return pd.DataFrame(
        {
            "name": _WORKSHOPS,
            "bays": np.maximum(np.ceil(np.nan_to_num(load + 2.5 * np.sqrt(load))), 1).astype(int),
            "open_days": ["1234567"[:count] for count in days],
            "opens_minute": opens * 60,
            "closes_minute": closes * 60,
        }
    )
