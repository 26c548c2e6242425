"""Synthetic fleets with a known answer, for the list of actions and for "did it work"."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from fleet_reliability.analysis.actions.answer import analyse
from fleet_reliability.analysis.actions.results import Kind
from fleet_reliability.analysis.history import load_history
from fleet_reliability.demo import study
from fleet_reliability.demo.jobs import MEAN_LIFE_KM
from fleet_reliability.records.fleet import decisions, settings
from fleet_reliability.records.fleet.decisions import Decision, Subject
from tests.analysis.spoilt_trials import CASES
from tests.steady_fleets import steady_fleet, stored

SYSTEMS = ("Brakes", "Doors", "Heating", "Lights")
DONE_ON = date(2022, 12, 31)
# By name: the fleet's size, failures a vehicle-year, how much vehicles differ, sales and flaws.
SOUND = {
    "60 vehicles": (60, 8, 0.0, 0.0, ()),
    "12 vehicles": (12, 6, 0.0, 0.0, ()),
    "Vehicles that differ by 30%": (60, 8, 0.3, 0.0, ()),
    "Thin records": (200, 3, 0.0, 0.1, CASES["Most of these together"][2]),
}


def with_fuel(records, seed):
    """Vehicles differ by 4% in fuel and 20% in oil. Prices are set, so all kinds are tested."""
    rng, readings = np.random.default_rng(seed), records.readings
    whose = pd.factorize(readings["vehicle"])[0]
    run = readings.groupby("vehicle")["odometer"].diff()
    used = {
        name: run
        * rate
        * rng.lognormal(0, own, whose.max() + 1)[whose]
        * rng.lognormal(0, noise, len(run))
        for name, rate, own, noise in (("fuel", 0.1, 0.04, 0.05), ("oil", 0.001, 0.2, 0.4))
    }
    vehicles = records.vehicles.assign(
        purchase_price=20_000.0,
        in_service_on=records.vehicles["observed_from"]
        - pd.to_timedelta(rng.integers(0, 3_000, len(records.vehicles)), "D"),
    )
    return replace(records, vehicles=vehicles, readings=readings.assign(**used))


def false_actions(case, seed):
    """The kinds found where nothing is wrong. Gaps in spoilt records are true, and left out."""
    size, rate, scatter, sold, flaws = SOUND[case]
    rates = dict.fromkeys(SYSTEMS, rate / len(SYSTEMS))
    records = steady_fleet(rates, vehicles=size, years=4, scatter=scatter, sold=sold, seed=seed)
    with stored(with_fuel(records, seed), *flaws, seed=seed) as db:
        settings.save(db, downtime_cost=50, breakdown_cost=500)
        kinds = analyse(load_history(db)).actions["kind"]
    return [kind for kind in kinds if not (flaws and kind == Kind.RECORDS)]


def outcome(column, seed, *, cut=0.0, scatter=0.0, vehicles=60):
    """The verdict, two years after acting on the worst vehicle or environment of the two before."""
    records = steady_fleet({"Brakes": 12}, vehicles=vehicles, years=4, scatter=scatter, seed=seed)
    cards, listed = records.cards, records.vehicles.set_index("vehicle", drop=False)
    group, earlier = (
        cards["vehicle"].map(listed[column]),
        cards["opened_at"] <= pd.Timestamp(DONE_ON),
    )
    run = records.readings.groupby("vehicle")["odometer"].max() - listed["observed_from_odometer"]
    worst = (group[earlier].value_counts() / run.groupby(listed[column]).sum()).idxmax()
    spared = ~earlier & (group == worst) & (np.random.default_rng(seed).random(len(cards)) < cut)
    kind = Kind.PROBLEM_VEHICLE if column == "vehicle" else Kind.HARD_ENVIRONMENT
    with stored(replace(records, cards=cards[~spared])) as db:
        decisions.save(db, Decision(Subject(kind, **{column: worst}), "The worst", True, DONE_ON))
        return analyse(load_history(db)).outcomes.iloc[0]


def planted_worth(fleet):
    """What the demo's planted losses cost in its last year, by kind, system and who."""
    cards, truth = fleet.cards.assign(repeat=fleet.truth.repeats), fleet.truth
    hours = (cards["closed_at"] - cards["opened_at"]).dt.total_seconds() / 3600
    share = cards["labour_hours"] / cards.groupby("work_order")["labour_hours"].transform("sum")
    cost = cards["labour_cost"] + cards["parts_cost"] + hours * share * study.DOWNTIME_COST
    cards = cards.assign(worth=cost, hours=hours, depot=cards["workshop"].str.split().str[0])
    repairs = cards[cards["kind"] == "corrective"]
    recent = repairs["opened_at"] > pd.Timestamp(truth.ends_on) - pd.DateOffset(years=1)
    years = (truth.ends_on - truth.starts_on).days / 365.25
    worth = {}

    visits = repairs.drop_duplicates("work_order")
    slow = visits["workshop"] == truth.slow_workshop
    longer = visits["hours"][slow].mean() - visits["hours"][~slow].mean()
    worth["slow_workshop", None, truth.slow_workshop] = (
        longer * (slow & recent[visits.index]).sum() * study.DOWNTIME_COST
    )

    for system, rate in truth.repeat_rates.items():
        own = repairs[repairs["system"] == system]
        if rate:
            worth["repeat_repairs", system, None] = (
                rate * recent[own.index].sum() * own["worth"].mean()
            )
    theirs = repairs[repairs["mechanic"] == truth.poor_mechanic]
    extra = theirs["system"].map(truth.repeat_rates) * (study.POOR_MECHANIC_FACTOR - 1)
    worth["repeat_repairs", None, truth.poor_mechanic] = (extra * theirs["worth"]).sum() / years

    for vehicle in truth.problem_vehicles:
        own = repairs[repairs["vehicle"] == vehicle]
        yearly = recent[own.index].sum() * own["worth"].mean()
        worth["problem_vehicle", None, vehicle] = yearly * (1 - 1 / study.PROBLEM_VEHICLE_FACTOR)

    for system, lives in zip(study.SYSTEM_NAMES, MEAN_LIFE_KM, strict=True):
        for depot, life in zip(study.DEPOTS.values(), lives, strict=True):
            elsewhere = ((1 / lives).sum() - 1 / life) / (len(lives) - 1)
            own = repairs[(repairs["system"] == system) & (repairs["depot"] == depot)]
            if 1 / life > 1.01 * elsewhere:
                worth["hard_environment", system, depot] = (
                    own["worth"].sum() / years * (1 - life * elsewhere)
                )
    return worth


def listed_worth(actions):
    """The same keys, in the order of the list. What is overdue was not planted as a loss."""
    rows = actions[actions["kind"] != "overdue"].astype(object).where(actions.notna(), None)
    return {
        (
            row.kind,
            row.system,
            row.mechanic or row.vehicle or row.environment or row.workshop,
        ): row.at_stake
        for row in rows.itertuples()
    }
