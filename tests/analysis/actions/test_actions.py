"""The list holds what was planted at about its worth, and nothing where nothing is wrong."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.actions.answer import analyse
from fleet_reliability.analysis.actions.messages import Finding
from fleet_reliability.analysis.actions.results import Kind, Verdict
from fleet_reliability.analysis.history import load_history
from fleet_reliability.demo.load import fill
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import decisions, merging, settings, vehicles
from fleet_reliability.records.fleet.decisions import Decision, Subject
from fleet_reliability.records.storage.database import open_database
from tests import real_fleets
from tests.analysis.actions import trials
from tests.analysis.costs.ageing_fleets import ageing_fleet
from tests.steady_fleets import steady_fleet, stored

RATES = dict.fromkeys(trials.SYSTEMS, 2)
MEAN_COST = np.exp(5.5 + 0.7**2 / 2)


def listed(records, **saved):
    with stored(records) as db:
        settings.save(db, currency="EUR", **saved)
        return analyse(load_history(db)).actions


def with_more(chosen, *, times=1):
    """60 steady vehicles, with the chosen cards of as many further draws added."""
    records = steady_fleet(RATES, vehicles=60, years=4)
    depots = records.vehicles.set_index("vehicle")["environment"]
    more = [steady_fleet(RATES, vehicles=60, years=4, seed=seed + 1).cards for seed in range(times)]
    more = pd.concat(more, ignore_index=True).drop(columns=["odometer", "work_order"])
    more = more[chosen(more.assign(environment=more["vehicle"].map(depots)))]
    return replace(records, cards=pd.concat([records.cards, more], ignore_index=True))


def added_a_year(records):
    return records.cards["cost"][records.cards["work_order"].isna()].sum() / 4


def test_the_demos_planted_losses_head_the_list_and_nothing_false_is_beside_them(
    planted, demo_history
):
    actions = analyse(demo_history).actions
    found, worth = trials.listed_worth(actions), trials.planted_worth(planted)
    assert set(found) <= set(worth)
    assert set(sorted(worth, key=worth.get)[-8:]) <= set(list(found)[:10])
    assert {key for key in worth if key[0] != Kind.HARD_ENVIRONMENT} <= set(found)
    for key in list(found)[:10]:
        assert found[key] == approx(worth[key], rel=0.2), key
    assert actions["at_stake_low"].dropna().is_monotonic_decreasing
    assert Kind.OVERDUE in set(actions["kind"])


@pytest.mark.slow
def test_fleets_with_nothing_wrong_seldom_get_an_action():
    found = [trials.false_actions(case, 500 + seed) for case in trials.SOUND for seed in range(5)]
    assert sum(map(bool, found)) <= 2, found


def test_a_depot_that_is_hard_on_everything_is_one_action():
    records = with_more(lambda cards: cards["environment"] == "North")
    actions = listed(records)
    assert actions[["kind", "environment"]].to_numpy().tolist() == [
        [Kind.HARD_ENVIRONMENT, "North"]
    ]
    assert pd.isna(actions["system"][0])
    assert actions["at_stake"][0] == approx(added_a_year(records), rel=0.2)


def test_a_breakdown_and_an_hour_off_the_road_add_to_the_stake():
    records = with_more(
        lambda cards: (cards["environment"] == "North") & (cards["system"] == "Doors"), times=2
    )
    plain, priced = (
        listed(records).iloc[0],
        listed(records, downtime_cost=50, breakdown_cost=200).iloc[0],
    )
    assert (plain["system"], plain["environment"]) == ("Doors", "North")
    assert plain["at_stake_low"] < added_a_year(records) < plain["at_stake_high"]
    assert priced["at_stake"] - plain["at_stake"] == approx(
        50 * plain["excess_hours"] + 200 * plain["excess_failures"]
    )


def test_one_bad_vehicle_does_not_condemn_its_depot_and_needs_no_costs():
    records = with_more(lambda cards: cards["vehicle"] == "V0007", times=3)
    actions = listed(replace(records, cards=records.cards.drop(columns="cost")))
    assert actions[["kind", "vehicle"]].to_numpy().tolist() == [[Kind.PROBLEM_VEHICLE, "V0007"]]
    assert np.isnan(actions["at_stake"][0])
    assert actions["excess_failures"][0] == approx(24, rel=0.4)


def test_a_trouble_that_ended_years_ago_is_no_action():
    assert listed(
        with_more(
            lambda cards: (cards["environment"] == "North") & (cards["opened_at"] < "2023-06"),
            times=2,
        )
    ).empty


def test_a_rise_is_priced_by_the_year():
    actions = listed(
        with_more(
            lambda cards: (cards["system"] == "Doors") & (cards["opened_at"] > "2024-10"), times=3
        )
    )
    assert actions[["kind", "system"]].to_numpy().tolist() == [[Kind.RISING_FAILURES, "Doors"]]
    assert actions["at_stake"][0] == approx(60 * 6 * MEAN_COST, rel=0.25)


@pytest.mark.parametrize("cause", ["jobs", "workshop"])
def test_a_workshop_is_slow_only_for_like_jobs(cause):
    records = steady_fleet(RATES, vehicles=60, years=3)
    cards = records.cards
    heavy = cards["system"] == "Doors"
    cards.loc[heavy & (cards.index % 10 > 0), "workshop"] = "Second workshop"
    second = cards["workshop"] == "Second workshop"
    cards.loc[heavy if cause == "jobs" else second, "downtime_hours"] *= 4
    actions = listed(records, downtime_cost=10)
    assert list(actions["workshop"]) == ["Second workshop"] * (cause == "workshop")
    if cause == "workshop":
        assert actions["at_stake"][0] == approx(second.sum() / 3 * 3 * 4.1 * 10, rel=0.15)


def test_old_vehicles_are_listed_only_when_surely_past_their_life():
    records = ageing_fleet(1)
    actions = listed(records).query("kind == 'replace_vehicle'")
    oldest = records.vehicles.nsmallest(10, "in_service_on")["vehicle"]
    assert set(actions["vehicle"]) == set(oldest)


def test_excess_fuel_is_priced_once_fuel_has_a_price():
    records = trials.with_fuel(steady_fleet(RATES, vehicles=40, years=2), seed=1)
    own = records.readings["vehicle"] == "V0003"
    usual = records.readings["fuel"][own].mean() * 365.25 / 30
    records.readings.loc[own, "fuel"] *= 1.5
    row = listed(records, fuel_price=2).iloc[0]
    assert (row["kind"], row["vehicle"]) == (Kind.CONSUMPTION, "V0003")
    assert row["at_stake_low"] < 2 * 0.5 * usual < row["at_stake_high"]


def test_a_part_that_wears_out_is_replaced_early_once_a_breakdown_is_dear(fleet):
    """Weibull 2.5 and 1,000 with a failure at five times a planned job: best at 493."""
    rng, rows = np.random.default_rng(0), []
    for vehicle in map(str, range(20)):
        fleet.new_vehicle(vehicle, "2020-01-01")
        for run in np.cumsum(1_000 * rng.weibull(2.5, 15)):
            day = pd.Timestamp("2020-01-01") + pd.Timedelta(days=run / 10)
            rows.append({"vehicle": vehicle, "opened_at": f"{day:%F %R}", "odometer": run})
    fleet.store("cards", [row | {"system": "Belt", "cost": 100} for row in rows])
    history = fleet.history(as_of=date(2022, 6, 30))
    assert not analyse(history).listed
    settings.save(fleet.db, breakdown_cost=400)
    (action,) = analyse(fleet.history(as_of=date(2022, 6, 30))).listed
    assert action.subject == Subject(Kind.REPLACE_EARLY, "Belt")
    assert action.advice.values["age"].value == approx(493, rel=0.1)


def test_a_small_fleet_gets_its_spend_and_dearest_vehicles(fleet):
    for name, cost in (("A", 100), ("B", 900), ("A", 50)):
        fleet.card(f"2024-0{cost % 7 + 1}-01", vehicle=name, cost=cost)
    result = analyse(fleet.history())
    assert result.actions.empty
    assert result.says(Finding.TOO_FEW)
    assert result.dearest_vehicles[["vehicle", "cost"]].to_numpy().tolist() == [
        ["B", 900],
        ["A", 150],
    ]


def test_a_dismissed_action_stays_away_through_a_merger_until_reopened():
    with stored(with_more(lambda cards: cards["vehicle"] == "V0007", times=3)) as db:
        (action,) = analyse(load_history(db)).listed
        number = decisions.save(
            db, Decision(action.subject, str(action.finding), False, date.today())
        )
        merging.merge_vehicles(db, vehicles.add(db, {"vehicle": "Seven", "model": "Model A"}), 7)
        result = analyse(load_history(db))
        assert (result.listed, list(result.outcomes["verdict"])) == ([], [Verdict.DISMISSED])
        decisions.take_back(db, number)
        assert list(analyse(load_history(db)).actions["vehicle"]) == ["Seven"]
        with pytest.raises(FleetError, match="still to come"):
            decisions.save(db, Decision(action.subject, "", True, date.today() + timedelta(1)))


@pytest.mark.slow
def test_the_worst_vehicle_improving_by_itself_is_no_success():
    found = pd.DataFrame(trials.outcome("vehicle", 500 + seed) for seed in range(12))
    assert (
        found["after"] < 0.8 * found["before"]
    ).mean() > 0.6  # what a plain comparison would say
    assert Verdict.WORKED not in set(found["verdict"])


def test_a_real_cut_is_reported_with_its_size():
    found = trials.outcome("environment", 1, cut=0.4, scatter=0.3)
    assert found["verdict"] == Verdict.WORKED
    assert found["ratio_low"] < 0.6 < found["ratio_high"]


def test_what_was_left_as_it_was_is_never_said_to_have_worked(planted, tmp_path):
    """Every kind of action in the demo, marked done two years ago with nothing changed."""
    db = open_database(tmp_path / "demo.db")
    fill(db, planted)
    for each in analyse(load_history(db)).listed[:-1]:
        decisions.save(db, Decision(each.subject, str(each.finding), True, date(2022, 6, 30)))
    verdicts = analyse(load_history(db)).outcomes["verdict"].value_counts()
    db.close()
    assert verdicts[Verdict.NO_EFFECT] >= 10
    assert verdicts.get(Verdict.WORKED, 0) <= 1  # of some 25, each at one chance in forty


@pytest.mark.parametrize("kind", [Kind.SLOW_WORKSHOP, Kind.CONSUMPTION, Kind.RISING_FAILURES])
def test_a_halving_is_seen_for_each_measure(kind):
    records = trials.with_fuel(steady_fleet(RATES, vehicles=60, years=4), seed=1)
    cards, readings, on = records.cards, records.readings, pd.Timestamp(trials.DONE_ON)
    subject = {
        Kind.SLOW_WORKSHOP: Subject(kind, workshop="First workshop"),
        Kind.CONSUMPTION: Subject(kind, vehicle="V0003", topic="fuel"),
        Kind.RISING_FAILURES: Subject(kind, "Doors"),
    }[kind]
    cards.loc[
        (cards["workshop"] == "First workshop") & (cards["opened_at"] <= on), "downtime_hours"
    ] *= 2
    readings.loc[(readings["vehicle"] == "V0003") & (readings["read_on"] <= on), "fuel"] *= 2
    cured = (cards["system"] == "Doors") & (cards["opened_at"] > on) & (cards.index % 2 == 0)
    with stored(replace(records, cards=cards[~cured])) as db:
        decisions.save(db, Decision(subject, "Found", True, trials.DONE_ON))
        found = analyse(load_history(db)).outcomes.iloc[0]
    assert found["verdict"] == Verdict.WORKED
    assert found["ratio"] == approx(0.5, abs=0.08)


@pytest.mark.parametrize(("name", "kinds"), [("madison", []), ("excavators", ["records"])])
def test_the_public_fleets_get_no_more_than_their_records_show(name, kinds, tmp_path):
    getattr(real_fleets, f"import_{name}")(tmp_path / "fleet.db")
    answer = real_fleets.json_of(tmp_path / "fleet.db", "analyse", "actions")
    assert [row["kind"] for row in answer["tables"]["actions"]] == kinds
