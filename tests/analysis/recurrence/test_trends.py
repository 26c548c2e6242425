import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.common.trend import trend_warning
from fleet_reliability.analysis.recurrence.answer import analyse
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.recurrence.streams import Streams
from tests.analysis.recurrence.demo_fleet import demo
from tests.real_fleets import import_madison, json_of
from tests.shared_data import real_data
from tests.stats.recurrence import processes


def test_the_valve_seats_come_through_the_command_line(fleet, db_target):
    rows = pd.read_csv(real_data("textbook/valveseat.csv"))
    engine, end = pd.factorize(rows["engine"])[0], (rows["event"] == "end").to_numpy()
    # Two cards at one odometer would be one visit, so the published tenth of a day parts them.
    km = 1000 * (rows["days"] - 0.1 * (rows.duplicated(keep="last") & ~end)).to_numpy()
    processes.store(fleet, Streams.of(engine[end], 0 * km[end], km[end], engine[~end], km[~end]))
    curve = json_of(db_target, "analyse", "recurrence")["tables"]["mcf"]
    last = [row for row in curve if row["system"] == "Brakes"][-1]
    assert (last["age"], last["mcf"], last["se"]) == approx((653_000, 1.543, 0.312), abs=5e-4)


def test_madisons_engines_wear_out_but_have_no_trend(fleet, db_target):
    import_madison(db_target)
    assert trend_warning(fleet.history(), "Engine") is None
    result = analyse.run(fleet.history(), system="Engine", show=["trend", "repair-factor"])
    assert result.tables["trend_tests"].set_index("test")["p_value"]["Laplace"] < 0.001
    assert "time to wear out" in result.summary
    assert result.tables["repair_factor"]["high"][0] < 0.25  # the engines were replaced


def test_no_system_of_the_demo_has_a_trend():
    history = demo().history
    assert [name for name in [None, *history.systems] if trend_warning(history, name)] == []


@pytest.mark.parametrize(("shape", "words"), [(1.8, "come faster"), (0.6, "come more slowly")])
def test_a_planted_trend_is_warned_of_and_its_shape_found(fleet, shape, words):
    rng = np.random.default_rng(1)
    streams = processes.power_law(rng, np.zeros(30), np.full(30, 4e5), shape, 4e5, 20)
    history = processes.store(fleet, streams)
    assert words in str(trend_warning(history, "brakes"))
    row = analyse.run(history, system="Brakes").tables["trends"].iloc[0]
    assert row["shape_low"] < shape < row["shape_high"]


def test_a_vehicle_counts_only_at_the_ages_it_was_seen(fleet):
    streams = Streams.of([0, 1], [0, 5e4], [1e5, 1.2e5], [0, 0, 1, 1], [2e4, 6e4, 7e4, 1.1e5])
    result = analyse.run(processes.store(fleet, streams), system="Brakes", between=(4e4, 8e4))
    assert result.tables["mcf"]["mcf"].tolist() == [1, 1.5, 2, 3]
    assert result.tables["mean_intensity"]["intensity"][0] == approx(1000 * 2 / 7e4)


def test_by_days_age_counts_from_entering_service(fleet):
    fleet.vehicle(in_service_on="2020-01-01", observed_from="2021-01-01")
    fleet.card("2021-01-11")
    assert analyse.run(fleet.history(), system="Brakes").tables["mcf"]["age"].tolist() == [376]


def test_each_environment_gets_the_failures_and_cost_of_the_time_spent_in_it(fleet):
    fleet.new_vehicle(environment="North")
    fleet.card("2020-02-01", 1000, cost=100)
    fleet.vehicle(environment="South", environment_since="2020-03-01")
    fleet.card("2020-04-01", 3000, cost=300)
    fleet.card("2020-05-01", 4000)
    result = analyse.run(fleet.history(), by="environment", show="cost")
    assert result.tables["mcf_by_group"].groupby("group")["mcf"].max().to_dict() == {
        "North": 1,
        "South": 2,
    }
    assert result.tables["cost_mcf_by_group"]["mcf"].tolist() == [100, 300, 500]
    assert any("mean cost" in note for note in map(str, result.notes))


@pytest.mark.slow
@pytest.mark.parametrize("factor", [0.0, 0.4, 1.0])
def test_a_planted_repair_factor_is_found_also_from_a_later_period(fleet, factor):
    rng, window, ages = np.random.default_rng(2), [], []
    for vehicle in range(60):
        lives, age, _ = processes.imperfect_repairs(rng, 1, 3.0, 3, factor)
        ages += list((age + lives.time)[lives.failed])
        window += [vehicle] * lives.failures
    streams = Streams.of(range(60), np.zeros(60), np.full(60, 3.0), window, ages)
    history = processes.store(fleet, processes.in_km(streams, 1e5))
    for seen in (history, history.select(since=pd.Timestamp("2020-09-01").date())):
        row = (
            analyse.run(seen, system="Brakes", show="repair-factor").tables["repair_factor"].iloc[0]
        )
        assert row["low"] <= factor <= row["high"] < row["low"] + 0.7


def test_without_wear_the_repair_factor_cannot_be_told():
    result = analyse.run(demo().history, system="Engine", show="repair-factor")
    assert "cannot tell" in result.summary
    assert np.isnan(result.tables["repair_factor"]["q"][0])


@pytest.mark.parametrize(
    "options",
    [{"show": "all of it"}, {"by": "colour"}, {"between": (5, 5)}, {"between": (0, np.nan)}],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(FleetError):
        analyse.run(demo().history, system="Frame", **options)


def test_vehicles_of_unknown_age_are_not_called_older(fleet):
    """One failure each, late in the record: a rise with time, on vehicles of any age."""
    days = 1_000 * np.linspace(0.05, 0.99, 40) ** 0.25
    names, start = [f"V{number}" for number in range(40)], pd.Timestamp("2020-01-01")
    fleet.store("vehicles", {"vehicle": names, "observed_from": start})
    fleet.store("readings", {"vehicle": names, "read_on": "2022-09-27", "odometer": 1_000})
    opened = (start + pd.to_timedelta(days, "D")).floor("min")
    fleet.store("cards", {"vehicle": names, "opened_at": opened, "system": "Brakes"})
    summary = analyse.run(fleet.history(axis="days"), system="Brakes", show="trend").summary
    assert summary.startswith("Later in their records, vehicles have more Brakes failures")
