import gc
import weakref
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import View
from fleet_reliability.analysis.history import History
from fleet_reliability.charts.forecast import charts
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import catalogue
from tests.analysis.forecast.simulated import Process, day, simulate
from tests.real_fleets import command, json_of


def clockwork(fleet, names="ABCD", days=400, **card):
    """Each vehicle runs 100 km a day, and fails every tenth day for four hours."""
    fleet.store(
        "vehicles",
        [{"vehicle": name, "observed_from": day(0), "observed_from_odometer": 0} for name in names],
    )
    rows = [
        {"vehicle": name, "opened_at": f"{day(each)} 08:00", "closed_at": f"{day(each)} 12:00"}
        | {"odometer": 100 * each + 33, "system": "Brakes", **card}
        for name in names
        for each in range(9, days, 10)
    ]
    fleet.store("cards", rows)


def whole(result):
    return result.tables["systems"].iloc[0]


@pytest.mark.parametrize("axis", ["distance", "days"])
def test_a_steady_fleet_goes_on_as_it_did(fleet, axis):
    clockwork(fleet, labour_hours=2, cost=50)
    found = whole(analyse.run(fleet.history(axis=axis), days=100))
    assert found["expected"] == pytest.approx(40, rel=0.06)
    assert found["low"] <= 40 <= found["high"]
    assert found[["labour_hours", "bay_hours", "cost"]].tolist() == pytest.approx(
        [each * found["expected"] for each in (2, 4, 50)]
    )


def test_planned_distance_and_fleet_size_scale_the_forecast(db, fleet):
    simulate(db, 1, 30, 720, {"Random": Process(20_000)})
    history = fleet.history()
    usual = analyse.run(history)
    expected, distance = whole(usual)["expected"], usual.usual_use
    assert whole(analyse.run(history, vehicles=60))["expected"] == pytest.approx(2 * expected)
    assert whole(analyse.run(history, distance=distance / 2))["expected"] == pytest.approx(
        expected / 2,
        rel=1e-3,  # the model of ageing has some weight, and is not linear in use
    )


def test_retired_and_silent_vehicles_add_nothing(fleet):
    clockwork(fleet, "AB", days=1_200)
    clockwork(fleet, "R", days=1_100)
    clockwork(fleet, "S", days=300)
    fleet.vehicle("R", retired_on=day(1_100))
    history = fleet.history()
    assert whole(analyse.run(history, days=100))["expected"] == pytest.approx(20, rel=0.06)
    assert set(analyse.run(history, view="risk").tables["vehicles"]["vehicle"]) == {"A", "B"}
    with pytest.raises(FleetError, match="'R' is retired"):
        analyse.run(history, view="kit", vehicle=["R"], distance=100)


def test_a_fleet_that_is_all_retired_expects_nothing(fleet):
    clockwork(fleet, "A", cost=5)
    fleet.vehicle("A", retired_on=day(400))
    result = analyse.run(fleet.history(), distance=100)
    assert whole(result)[["expected", "low", "high", "cost"]].tolist() == [0, 0, 0, 0]
    assert "No vehicle" in result.summary


def test_a_vehicle_without_odometers_still_counts(fleet):
    clockwork(fleet, "ABC")
    fleet.vehicle("N", observed_from=day(0))
    fleet.store("cards", [{"vehicle": "N", "opened_at": str(day(n))} for n in range(9, 400, 10)])
    result = analyse.run(fleet.history(), days=100)
    assert whole(result)["expected"] == pytest.approx(40, rel=0.08)
    assert any("median vehicle" in note for note in map(str, result.notes))


def test_load_is_set_against_bays_and_opening_hours(db, fleet):
    hours = {"open_days": "1234567", "opens_minute": 600, "closes_minute": 660}
    catalogue.save_entry(db, "workshops", None, {"name": "Shed", "bays": 1, **hours})
    clockwork(fleet, "ABCDEFGHIJKL", workshop="Shed")
    result = analyse.run(fleet.history(), days=100)
    shed = result.tables["workshops"].iloc[0]
    assert shed["capacity"] == 100
    assert shed["bay_hours"] == pytest.approx(120, rel=0.06)  # one open hour of each four
    assert "more than the bays can take at Shed" in result.summary


def test_hours_that_are_mostly_zero_give_no_forecast(fleet):
    clockwork(fleet, labour_hours=0, labour_cost=30)
    result = analyse.run(fleet.history())
    assert np.isnan(whole(result)["labour_hours"])
    assert any("labour hours are zero" in note for note in map(str, result.notes))


def test_a_young_fleet_that_wears_out_is_forecast_by_age(db, fleet):
    cards = simulate(db, 3, 400, 900, {"Engine": Process(150_000, shape=4)}, scatter=0.1)
    with fleet.history().known_on(day(719)) as past:
        found = whole(analyse.run(past, days=180))
    before, actual = (cards["time"] < 720).sum(), (cards["time"] >= 720).sum()
    assert found["model"] == "Wear-out"
    assert found["low"] <= actual <= found["high"]
    assert found["low"] > before * 180 / 720


def test_the_backtest_sees_nothing_of_the_hidden_period(fleet):
    clockwork(fleet)
    options = {"view": "backtest", "days": 100, "periods": 1}
    calm = analyse.run(fleet.history(), **options).tables["backtest"].iloc[0]
    surge = [{"vehicle": "A", "opened_at": str(day(each))} for each in range(303, 400, 10)]
    fleet.store("cards", [row | {"odometer": None} for row in surge])
    stormy = analyse.run(fleet.history(), **options).tables["backtest"].iloc[0]
    assert calm[["actual", "naive", "covered"]].tolist() == [40, 40, True]
    assert stormy[["actual", "naive", "expected"]].tolist() == [50, 40, calm["expected"]]


def test_a_backtest_lets_go_of_each_periods_records(fleet, monkeypatch):
    clockwork(fleet)
    made, known_on = [], History.known_on

    @contextmanager
    def watched(history, last_day):
        with known_on(history, last_day) as known:
            made.append(weakref.ref(known._timeline))
            yield known

    monkeypatch.setattr(History, "known_on", watched)
    gc.disable()
    try:
        for system in (None, "Brakes"):
            analyse.run(fleet.history(), system=system, view="backtest", days=50, periods=2)
        assert [each() for each in made] == [None, None]
    finally:
        gc.enable()


def test_one_card_is_told_why_it_gives_no_failure_to_learn_from(fleet):
    fleet.card("2020-01-01")
    assert "give 0. A vehicle's first record only starts" in analyse.run(fleet.history()).summary


def test_vehicles_that_seldom_fail_are_not_taken_as_gone(fleet):
    names = [f"V{number}" for number in range(40)]
    fleet.store("vehicles", [{"vehicle": name, "observed_from": day(0)} for name in names])
    rows = [{"vehicle": name, "opened_at": str(day(400 + 40 * n))} for n, name in enumerate(names)]
    fleet.store("cards", rows)
    found = whole(analyse.run(fleet.history()))
    assert found["expected"] == pytest.approx(90 / 40, rel=0.25)  # one every 40 days


def test_the_riskiest_vehicles_fail_most_in_the_hidden_months(db, fleet):
    cards = simulate(db, 4, 150, 780, {"Clutch": Process(30_000, shape=3)})
    with fleet.history().known_on(day(719)) as past:
        ranked = analyse.run(past, view="risk", days=60).vehicles
    failed = ranked["vehicle"].isin(cards["vehicle"][cards["time"] >= 720])
    assert failed.head(50).mean() > 3 * failed.tail(50).mean()
    assert ranked["chance"].mean() == pytest.approx(failed.mean(), abs=0.1)


def test_parts_that_go_in_sets_are_stocked_in_sets_and_services_count(fleet):
    clockwork(fleet, part="Lining", quantity=4)
    filters = [
        {"vehicle": "A", "opened_at": str(day(each)), "kind": "preventive"}
        | {"system": "Engine", "part": "Filter"}
        for each in range(4, 400, 10)
    ]
    fleet.store("cards", filters)
    history = fleet.history()
    spares = analyse.run(history, view="spares", lead_days=50).tables["spares"].set_index("part")
    assert spares["expected"].to_dict() == pytest.approx({"Lining": 80, "Filter": 5}, rel=0.15)
    assert (spares.loc["Lining", ["stock", "reorder_level"]] % 4 == 0).all()
    assert (spares["stock"] > spares["reorder_level"]).all()
    kit = analyse.run(history, view="kit", vehicle=["a"], distance=5_000).tables
    assert kit["kit"]["part"].tolist() == ["Lining"]
    assert kit["totals"]["suffices"][0] >= 0.95


def test_replacement_recovers_the_planted_age_through_repeat_failures(db, fleet):
    mean = 30_000 * 0.887264  # a scale of 30,000 at shape 2.5
    systems = {"Belt": Process(mean, shape=2.5, repeats=0.3), "Lamp": Process(30_000)}
    simulate(db, 5, 150, 1_200, systems, scatter=0.01)
    costs = {"view": "replacement", "planned_cost": 100, "failure_cost": 500}
    belt, lamp = (analyse.run(fleet.history(), system=name, **costs) for name in systems)
    found = belt.tables["replacement"].iloc[0]
    assert found["advice"] == "replace"
    assert found["best_age"] == pytest.approx(30 * 493.047, rel=0.04)
    assert "run to failure" in lamp.summary


def test_replacement_costs_come_from_the_cards(fleet):
    clockwork(fleet, cost=500, labour_hours=1)
    fleet.card(str(day(395)), kind="preventive", renewed=True, cost=120, labour_hours=2)
    fleet.card(str(day(385)), kind="preventive", cost=7)
    row = analyse.run(fleet.history(), view="replacement", downtime_cost=10).tables["replacement"]
    assert row[["planned_cost", "failure_cost"]].iloc[0].tolist() == [140, 540]


@pytest.mark.slow
@pytest.mark.parametrize("view", list(View))
def test_too_little_data_gets_a_sentence(fleet, view):
    options = {"vehicle": ["A"], "days": 5} if view == "kit" else {}
    for _ in range(2):
        result = analyse.run(fleet.history(), view=view, **options)
        assert result.summary.endswith(".")
        assert charts(result) == []
        assert all(table.empty for table in result.tables.values())
        fleet.card("2020-01-01", 100)


@pytest.mark.slow
@pytest.mark.parametrize("view", list(View))
def test_every_view_is_json_on_the_command_line(demo, view):
    options = ["--vehicle", "101", "--vehicle", "102", "--distance", 900] * (view == "kit")
    options += ["--periods", 1] * (view == "backtest")
    found = json_of(demo[0], "analyse", "forecast", "--view", view, *options)
    assert found["tables"]
    assert "nan" not in found["summary"]


def test_the_forecast_has_its_public_columns(demo):
    found = json_of(demo[0], "analyse", "forecast", "--days", 30)["tables"]
    systems = pd.DataFrame(found["systems"]).set_index("system")
    assert systems.index[0] == "Whole vehicle"
    assert (systems["low"] <= systems["expected"]).all()
    assert (systems["expected"].head(10) < systems["high"].head(10)).all()
    by_workshop = sum(row["failures"] for row in found["workshops"])
    assert by_workshop == pytest.approx(systems["expected"].iloc[0])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--days 0", "from 1 to 1,830 days"),
        ("--vehicles 0", "fleet's size"),
        ("--distance nan", "above 0"),
        ("--distance 9 --axis days", "measured in distance"),
        ("--lead-days 5", "belongs to: spares"),
        ("--view spares --service-level 95", "such as 0.95"),
        ("--view kit --distance 9", "at least one vehicle"),
        ("--view kit --distance 9 --vehicle X", "no vehicle called 'X'"),
        ("--view replacement --failure-cost 5", "Choose the system"),
        ("--view replacement --system Brakes --planned-cost -1", "above zero"),
    ],
)
def test_bad_options_are_refused_by_name(demo, options, cause):
    code, output, errors = command(demo[0], "analyse", "forecast", *options.split())
    assert (code, output) == (1, "")
    assert cause in errors


def test_wear_that_unequal_vehicles_hide_is_pointed_out(db, fleet):
    simulate(db, 6, 60, 900, {"Clutch": Process(20_000, shape=2.5)}, scatter=0.8)
    for system in (None, "Clutch"):
        summary = analyse.run(fleet.history(), view="replacement", system=system).summary
        assert "one environment or model at a time" in summary


def test_ageing_is_not_carried_far_beyond_the_records(db, fleet):
    simulate(db, 7, 3, 150, {"Pump": Process(2_000, ageing=3)})
    found = whole(analyse.run(fleet.history(), days=1_830))
    assert found["model"] != "Vehicle age"
    assert found["low"] < found["expected"] < found["high"]


def test_the_chart_of_past_periods_marks_the_gaps_among_them(fleet, db_target):
    clockwork(fleet)
    dates = [f"{day(each):%Y-%m-%d}" for each in (5, 20, 300, 339, 340)]
    command(db_target, "settings", "gaps={}..{},{}..{}".format(*dates))
    figure = charts(analyse.run(fleet.history(), days=14))[0].figure
    shaded = [(each.x0[:10], each.x1[:10], each.label.text) for each in figure.layout.shapes]
    assert shaded == [(dates[2], dates[4], "No records")]
