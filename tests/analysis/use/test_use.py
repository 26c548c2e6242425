"""Distance, fuel, oil and time off the road, from figures worked out by hand or planted."""

from dataclasses import replace
from datetime import date

import pandas as pd
from pytest import approx

from fleet_reliability.analysis.history import load_history
from fleet_reliability.analysis.use.answer import analyse
from fleet_reliability.analysis.use.messages import Note
from fleet_reliability.demo import study
from tests.analysis.actions.trials import with_fuel
from tests.steady_fleets import steady_fleet, stored


def test_fuel_is_what_was_used_since_the_reading_before(fleet):
    fleet.vehicle("A", environment="North", unit="km")
    fleet.vehicle("B", environment="South", unit="km")
    fleet.vehicle("C", environment="South", unit="mi")
    for name, litres in (("A", 100), ("B", 125)):
        fleet.reading("2024-01-01", 5_000, name, fuel=999)  # for a distance that is unknown
        fleet.reading("2024-01-11", 6_000, name, fuel=litres, oil=1)
        fleet.reading("2024-01-21", 7_000, name)
        fleet.reading("2024-01-31", 9_000, name, fuel=2 * litres, oil=0)
    fleet.reading("2024-01-01", 100, "C")
    fleet.reading("2024-01-11", 1_100, "C", fuel=160.9344 * 1.25)
    result = analyse(fleet.history())
    rows = result.vehicles.set_index("vehicle")
    assert list(rows["fuel_per_100"]) == approx([10, 12.5, 12.5])
    assert list(rows["daily_use"]) == approx([4_000 / 30, 4_000 / 30, 160.9344])
    assert rows.at["A", "oil_per_1000"] == approx(1 / 3)
    index = result.environments.set_index("environment")["fuel_index"]
    assert index.to_dict() == approx({"North": 1, "South": 0.8})


def test_a_new_meter_and_a_slip_of_the_pen_do_not_move_the_consumption(fleet):
    rows = [(1, 90_000, None, None), (2, 91_000, 100, None), (3, 0, 100, 92_000)]
    rows += [(4, 1_000, 10_000, None), (5, 2_000, 100, None)]
    for month, odometer, fuel, old in rows:
        fleet.reading(f"2024-{month:02}-01", odometer, fuel=fuel, old_odometer=old)
    result = analyse(fleet.history())
    assert result.totals["fuel_per_100"].item() == approx(10)
    assert result.says(Note.SLIPS)


def test_the_demos_models_burn_what_was_planted(demo_history):
    result = analyse(demo_history)
    assert result.models.set_index("model")["fuel_per_100"].to_dict() == approx(
        study.MODELS, rel=0.02
    )
    assert result.out_of_line.empty


def test_a_thirsty_vehicle_and_an_idle_one_are_named():
    records = with_fuel(steady_fleet({"Brakes": 2}, vehicles=40, years=2), seed=1)
    readings = records.readings.copy()
    readings.loc[readings["vehicle"] == "V0003", "fuel"] *= 1.4
    parked = (readings["vehicle"] == "V0008") & (readings["read_on"] > "2024-08-01")
    readings.loc[parked, ["odometer", "fuel", "oil"]] = readings["odometer"][parked].min(), 0, 0
    cards = records.cards[records.cards["vehicle"] != "V0008"]
    with stored(replace(records, readings=readings, cards=cards)) as db:
        result = analyse(load_history(db))
    thirsty = result.out_of_line.iloc[0]
    assert (len(result.out_of_line), thirsty["vehicle"], thirsty["fluid"]) == (1, "V0003", "fuel")
    assert thirsty["ratio_low"] < 1.4 < thirsty["ratio_high"]
    assert list(result.idle["vehicle"]) == ["V0008"]


def test_availability_by_month_and_the_vehicles_off_the_road_at_once(fleet):
    for name in "ABC":
        fleet.new_vehicle(name, "2024-04-01")
        fleet.reading("2024-06-01", 5_000, name)
    fleet.card("2024-04-27 00:00", closed_at="2024-05-07 00:00")
    fleet.card("2024-05-01 00:00", vehicle="B", closed_at="2024-05-06 00:00")
    fleet.card("2024-05-02 00:00", vehicle="C", closed_at="2024-05-03 00:00")
    result = analyse(fleet.history(as_of=date(2024, 5, 31)))
    months = result.availability.set_index("month")["real_availability"]
    assert months.to_dict() == approx(
        {pd.Timestamp("2024-04"): 1 - 4 / 90, pd.Timestamp("2024-05"): 1 - 12 / 93}
    )
    # Of 61 days, two or more are off on 5, and three on 1.
    spares = result.spare_vehicles.iloc[0]
    assert (spares["spares"], spares["most_off_road"], spares["mean_off_road"]) == (
        2,
        3,
        approx(16 / 61),
    )
