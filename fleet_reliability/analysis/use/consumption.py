"""Fuel and oil against distance, and the vehicles that use more than their like."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.prices import YEAR
from fleet_reliability.analysis.history import NO_CLASS, NO_MODEL, History
from fleet_reliability.records.fleet import odometers
from fleet_reliability.records.storage.encoding import seconds_of
from fleet_reliability.stats.outliers import high_values

_SLIP = 5  # times the vehicle's usual amount, and its usual rate
_FEWEST_READINGS = 3
_MOST_LEVELS, _FEWEST_FOR_AGE = 150, 15
_MARGIN = 1.96


class Fluid(StrEnum):
    FUEL = "fuel"
    OIL = "oil"

    @property
    def per(self) -> int:
        return 100 if self is Fluid.FUEL else 1_000

    @property
    def column(self) -> str:
        return f"{self}_per_{self.per}"


@dataclass(frozen=True, eq=False)
class Intervals:
    """From one reading to the next: `vehicle`, `environment`, `time`, `run`, `age`, `amount`."""

    rows: pd.DataFrame
    slips: int


def unit_factors(history: History) -> np.ndarray:
    """By vehicle: from its meter's unit to the fleet's, or NaN."""
    return odometers.conversions(history.vehicles["unit"], history.distance_unit)


def intervals(history: History, fluid: Fluid) -> Intervals:
    points = history.coded.odometers
    rows = np.flatnonzero(points.reading_id >= 0)
    vehicle, time, amount = (
        each[rows] for each in (points.vehicle, points.time, history.coded.consumption(fluid))
    )
    reached = np.where(
        points.outlier[rows], history.coded.distance.at(vehicle, time), points.lifetime[rows]
    )
    reached = reached * unit_factors(history)[vehicle]
    found = pd.DataFrame(
        {
            "vehicle": vehicle,
            "environment": history.environment_at(vehicle, time),
            "time": time,
            "run": reached - arrays.previous(reached, vehicle),
            "age": reached,
            "amount": amount,
        }
    ).dropna()
    slip = pd.Series(False, found.index)
    if fluid is Fluid.FUEL:  # oil is topped up now and then, so its amounts have no usual size
        some = found["amount"].where(found["amount"] > 0)
        measures = pd.DataFrame({"amount": some, "rate": some / found["run"]})
        usual = measures.groupby(found["vehicle"]).transform("median")
        slip = (measures > _SLIP * usual).all(axis=1)
        found = found[usual["amount"].notna()]  # nothing but zeros: it was not recorded
    inside, slip = found["environment"] >= 0, slip[found.index]
    return Intervals(found[inside & ~slip], int((slip & inside).sum()))


def like(history: History) -> np.ndarray:
    """By vehicle: a code for its model, or for its class if it has none; -1 with neither."""
    vehicles = history.vehicles
    model, kind = ages.codes(vehicles["model"]), ages.codes(vehicles["class"])
    code = np.where(vehicles["model"] != NO_MODEL, model, model.max(initial=0) + 1 + kind)
    unknown = ((vehicles["model"] == NO_MODEL) & (vehicles["class"] == NO_CLASS)).to_numpy()
    return code if unknown.all() else np.where(unknown, -1, code)


def against_like(history: History, fluid: Fluid) -> pd.DataFrame:
    """By vehicle code: its last year's consumption over that of its model, depot and age.

    `p_value` is the chance that some vehicle would stand out so far.
    """
    rows = history.remember(intervals, fluid).rows
    rows = rows[rows["time"] >= seconds_of(history.end) - YEAR]
    groups = rows.groupby("vehicle")
    own = groups[["run", "amount"]].sum().assign(readings=groups.size(), age=groups["age"].mean())
    rate = own["amount"] / own["run"]
    missed = (rows["amount"] - rows["run"] * rows["vehicle"].map(rate)) ** 2
    own["noise"] = missed.groupby(rows["vehicle"]).sum() / own["amount"] ** 2
    own["noise"] *= own["readings"] / (own["readings"] - 1)
    own = own.assign(
        rate=rate, environment=groups["environment"].last(), like=like(history)[own.index]
    )
    own = own[(own["readings"] >= _FEWEST_READINGS) & (own["like"] >= 0)]
    own = own[(own["run"] > 0) & (own["amount"] > 0)]
    own = own[own["like"].isin(own["like"].value_counts().index[:_MOST_LEVELS])]
    if own.empty:
        return own.reindex(columns=[*own, "ratio", "ratio_low", "ratio_high", "p_value"])
    # In a depot of a few vehicles, each would be its own yardstick.
    sizes = own["environment"].map(own["environment"].value_counts())
    columns = [pd.get_dummies(own["like"]), pd.get_dummies(own["environment"].where(sizes > 4))]
    if len(own) >= _FEWEST_FOR_AGE:
        columns.append(np.log(own[["age"]].clip(lower=0) + own["age"].abs().median() + 1))
    logged = np.log(own["rate"].to_numpy())
    predicted, error, chance = high_values(
        logged, np.hstack(columns).astype(float), own["noise"].to_numpy()
    )
    margin = _MARGIN * np.fmax(np.sqrt(own["noise"].to_numpy()), error)
    return own.assign(
        ratio=np.exp(logged - predicted),
        ratio_low=np.exp(logged - predicted - margin),
        ratio_high=np.exp(logged - predicted + margin),
        p_value=chance,
    )
