"""Lives of parts that were planted, and the list of weak parts by hand."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.environments import answer as environments
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.forecast.results import Advice
from fleet_reliability.analysis.parts.answer import analyse
from fleet_reliability.analysis.parts.intervals import as_plan
from fleet_reliability.analysis.recurrence import answer as recurrence
from fleet_reliability.analysis.reliability import answer as reliability
from fleet_reliability.analysis.reliability.messages import Finding as Life
from fleet_reliability.demo import study
from fleet_reliability.records.fleet import service_plans, settings

START, KM_A_DAY, END_KM = pd.Timestamp("2015-01-01"), 100, 250_000
MEDIAN, MEAN = 60_000 * np.log(2) ** 0.25, 54_384  # of Weibull 4 and 60,000


def plant(fleet, cards, vehicles=40, environment=lambda number: None):
    """`cards(rng, number)` yields a new vehicle's cards, each with an odometer."""
    rng, names = np.random.default_rng(0), [f"V{number}" for number in range(vehicles)]
    new = {"in_service_on": START, "observed_from": START, "observed_from_odometer": 0}
    fleet.store(
        "vehicles",
        [{"vehicle": name, "environment": environment(n)} | new for n, name in enumerate(names)],
    )
    last = START + pd.Timedelta(days=END_KM / KM_A_DAY)
    fleet.store(
        "readings", [{"vehicle": name, "read_on": last, "odometer": END_KM} for name in names]
    )
    rows = [
        card
        | {
            "vehicle": name,
            "opened_at": f"{START + pd.Timedelta(days=card['odometer'] / KM_A_DAY):%F %R}",
        }
        for number, name in enumerate(names)
        for card in cards(rng, number)
        if card["odometer"] < END_KM
    ]
    fleet.store("cards", rows)
    return fleet.history()


def tyres(named=1.0, part="Tyre"):
    def cards(rng, _number):
        for position in ("FL", "FR", "RL", "RR"):
            for run in np.cumsum(60_000 * rng.weibull(4, 10)):
                where = position if rng.random() < named else None
                yield {"odometer": round(run), "system": "Wheels", "part": part, "position": where}

    return cards


def said(result, code):
    return next(each.values for each in result.findings if each.code is code)


@pytest.mark.parametrize("named", [1.0, 0.85])
@pytest.mark.parametrize("part", ["Tyre", None])
def test_each_position_has_its_own_lives(fleet, named, part):
    result = reliability.analyse.run(plant(fleet, tyres(named)), system="Wheels", part=part)
    assert said(result, Life.MEDIAN)["age"].value == approx(MEDIAN, rel=0.03)
    assert result.systems["shape"].item() == approx(4, rel=0.1)
    assert said(result, Life.OF_EACH_POSITION)["count"] == 4


def test_without_positions_the_run_between_any_two_is_not_called_a_life(fleet):
    history = plant(fleet, tyres(0))
    result = reliability.analyse.run(history, system="Wheels", part="Tyre")
    assert not result.says(Life.MEDIAN)
    assert said(result, Shared.ANY_OF_SEVERAL)["life"] is None
    advice = forecast.analyse.run(history, view="replacement", system="Wheels").replacement
    assert set(advice["advice"]) == {Advice.UNCLEAR}

    fleet.store("parts", [{"system": "Wheels", "part": "Tyre", "fitted": 4}])
    result = reliability.analyse.run(fleet.history(), system="Wheels", part="Tyre")
    life = said(result, Shared.ANY_OF_SEVERAL)["life"]
    assert life.low < MEAN < life.high
    assert life.value == approx(MEAN, rel=0.05)


def test_a_position_that_never_failed_still_ran(fleet):
    fleet.new_vehicle()
    fleet.store("parts", [{"system": "Wheels", "part": "Tyre", "fitted": 3}])
    fleet.card("2020-06-01", 1_000, "Wheels", part="Tyre", position="fl + FR")
    fleet.card("2020-09-01", 3_000, "Wheels", part="Tyre", position="FL")
    fleet.card("2020-10-01", 4_000, "Wheels", part="Tyre", kind="preventive", remedy="Replaced")
    fleet.reading("2020-12-01", 4_500)
    lives = fleet.history().lives("Wheels", "Tyre", by_position=True)
    assert sorted(lives["length"][lives["failed"]]) == [1_000, 1_000, 2_000]
    assert sorted(lives["length"][~lives["failed"]]) == [500, 500, 500, 1_000, 3_000, 4_000]


@pytest.mark.parametrize("part", ["Pad", None])
def test_a_part_that_was_replaced_starts_a_new_life(fleet, part):
    def pads(rng, _number):
        run, card = 0, {"system": "Brakes", "part": "Pad", "remedy": "Replaced"}
        for life in 60_000 * rng.weibull(3, 12):
            planned = rng.uniform(35_000, 60_000)
            yield card | {
                "odometer": round(run + 9_000),
                "kind": "preventive",
                "remedy": "Not changed",
            }
            run += min(life, planned)
            yield card | {
                "odometer": round(run),
                "kind": "corrective" if life < planned else "preventive",
            }

    row = reliability.analyse.run(plant(fleet, pads, 100), system="Brakes", part=part).systems.iloc[
        0
    ]
    assert (row["shape"], row["scale"]) == (approx(3, rel=0.1), approx(60_000, rel=0.05))


def test_the_demos_life_after_a_replacement_is_its_planted_life(demo_history):
    rows = recurrence.analyse.run(demo_history, show="indicators").indicators.set_index("system")
    assert rows["after_replacement"].count() >= 15
    assert rows.at["Engine", "after_replacement"] == approx(
        1000 * study.MEAN_LIFE["Engine"][0], rel=0.1
    )
    whole = rows.loc["Whole vehicle"]
    assert whole["between_road_calls"] == approx(whole["mtbf"] / study.ROAD_CALL_SHARE, rel=0.1)


def test_the_distance_to_retirement(fleet):
    for number, km in enumerate((100, 200, 300, 400, 500)):
        fleet.new_vehicle(str(number), retired_on="2023-01-01")
        fleet.reading("2023-01-01", 1_000 * km, str(number))
    sheet = recurrence.analyse.run(fleet.history(), show="indicators").sheet.indicator_sheet
    assert sheet.set_index("indicator").at["to_retirement", "value"] == approx(300_000)


@pytest.fixture
def few(fleet):
    fleet.new_vehicle("A", "2020-01-01")
    fleet.new_vehicle("B", "2020-01-01")
    pad = {"part": "Pad", "cost": 100, "downtime_hours": 2}
    fleet.card("2020-03-01", 10_000, failure_mode="Worn", remedy="Replaced", **pad)
    fleet.card("2020-09-01", 40_000, failure_mode="worn", road_call=True, **pad)
    fleet.card("2021-06-01", 60_000, vehicle="B", failure_mode="Cracked", **pad)
    fleet.card("2020-05-01", 20_000, "Engine", part="Pump", cost=900)
    fleet.card("2020-06-01", 25_000, part="Pad", kind="preventive", cost=50)
    for name in "AB":
        fleet.reading("2021-12-31", 75_000, name)
    return fleet.history()


def test_weak_parts_by_hand(few):
    result = analyse(few)
    columns = ["part", "failures", "vehicles", "cost", "road_calls", "mtbf"]
    assert result.parts[columns].to_numpy().tolist() == [
        ["Pad", 3, 2, 300, 1, 50_000],
        ["Pump", 1, 1, 900, 0, 150_000],
    ]
    assert result.parts["downtime_hours"][0] == 6
    modes = result.failure_modes
    assert list(zip(modes["failure_mode"].str.lower(), modes["cards"], strict=True)) == [
        ("worn", 2),
        ("cracked", 1),
    ]


def test_a_cut_ends_each_vehicles_failures_and_running_together(few):
    pads = analyse.run(few, up_to_distance=40_000).parts.iloc[0]
    assert (pads["failures"], pads["exposure"]) == (2, approx(80_000))
    assert list(analyse.run(few, up_to_months=3).parts["failures"]) == [1]


def test_intervals_differ_by_environment_and_become_a_plan(fleet):
    """Weibull 2.5 with a failure at five times a planned job is best replaced at 0.493 scales."""
    scales = {"Harbour": 12_000, "Airport": 40_000}

    def belts(rng, number):
        for run in np.cumsum([*scales.values()][number % 2] * rng.weibull(2.5, 40)):
            yield {"odometer": round(run), "system": "Engine", "part": "Belt", "cost": 100}
        for run in rng.uniform(0, END_KM, 8):
            yield {"odometer": round(run), "system": "Engine", "part": "Hose", "cost": 100}

    history = plant(fleet, belts, 60, lambda number: [*scales][number % 2])
    pair = environments.analyse.run(history, system="Engine", part="Belt").pairs.iloc[0]
    assert (pair["worse"], pair["ratio"]) == ("Harbour", approx(3.5, rel=0.1))
    hoses = environments.analyse.run(history, system="Engine", part="Hose").pairs.iloc[0]
    assert hoses["ratio"] == approx(1, rel=0.01)

    settings.save(fleet.db, breakdown_cost=400)
    rows = analyse.run(fleet.history(), view="intervals", system="Engine").intervals
    belt = rows[rows["part"] == "Belt"].set_index("environment", drop=False)
    for place, scale in scales.items():
        assert belt.at[place, "best_age"] == approx(0.493 * scale, rel=0.1)
    assert Advice.REPLACE not in set(rows["advice"][rows["part"] == "Hose"])
    service_plans.save_plan(fleet.db, as_plan(belt.loc["Airport"], "km"))
    due = forecast.analyse.run(fleet.history(as_of=date(2021, 11, 1)), view="services")
    assert due.compliance[["plan", "environment", "vehicles"]].to_numpy().tolist() == [
        ["Replace: Belt", "Airport", 30]
    ]


def test_a_given_cost_of_failure_reaches_the_systems_parts(demo_history):
    rows = forecast.analyse.run(
        demo_history, view="replacement", system="Clutch", failure_cost=5_000
    ).replacement
    assert list(rows["failure_cost"]) == approx([5_000] * len(rows), rel=0.06)
