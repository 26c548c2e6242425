import numpy as np
import pytest
from pytest import approx

from fleet_reliability.analysis.recurrence import indicators, mean_runs
from fleet_reliability.analysis.recurrence.answer import analyse
from fleet_reliability.stats.life.data import LifeData
from tests.analysis.recurrence.demo_fleet import demo
from tests.stats.recurrence import processes


@pytest.fixture
def logbook(fleet):
    """Two new vehicles, each watched for 100 days and 20,000 km."""
    for vehicle in "AB":
        fleet.new_vehicle(vehicle)
        fleet.reading("2020-04-10", 20_000, vehicle)
    jobs = (
        ("A", "01-11", 2_000, "Brakes", "corrective", 10, True),
        ("A", "02-10", 8_000, "Brakes", "corrective", 6, False),
        ("A", "02-20", 10_000, "Engine", "preventive", 4, False),
        ("A", "03-11", 14_000, "Engine", "overhaul", 12, False),
        ("B", "01-21", 4_000, "Brakes", "corrective", 2, False),
        ("B", "03-01", 12_000, "Engine", "corrective", 6, False),
        ("B", "03-21", 16_000, "Engine", "overhaul", 8, False),
    )
    for vehicle, day, km, system, kind, hours, renewed in jobs:
        spent = {"labour_hours": hours / 2, "parts_cost": 10 * hours, "labour_cost": 20 * hours}
        job = {"closed_at": f"2020-{day} {hours:02}:00", "kind": kind, "renewed": renewed}
        fleet.card(f"2020-{day} 00:00", km, system, vehicle, **job, **spent)
    return fleet.history()


def sheet(history, system=None):
    table = analyse.run(history, system=system, show="indicators").tables["indicator_sheet"]
    return table.set_index("indicator")["value"].dropna().to_dict()


def test_a_mean_of_two_runs_is_called_rough(logbook):
    result = indicators.sheet(logbook, "Whole vehicle")
    assert "Only rough, as from too few different values for limits: MTTF, " in result.summary


@pytest.mark.slow
def test_the_vehicles_sheet_is_what_the_logbook_adds_up_to(logbook):
    up = 2 * 100 * 24 - 48
    assert sheet(logbook) == approx(
        {"failures": 4, "intensity": 0.1, "mtbf": 10_000, "mttf": 3_000}
        | {"to_first_overhaul": 15_000, "between_services": 40_000}
        | {"repair_hours": 6, "repair_median_hours": 6, "repair_p90_hours": 8.8}
        | {"repair_labour_hours": 3, "repair_parts_cost": 60, "repair_labour_cost": 120}
        | {"service_hours": 8, "service_median_hours": 8, "service_p90_hours": 11.2}
        | {"service_labour_hours": 4, "service_parts_cost": 80, "service_labour_cost": 160}
        | {"downtime_share": 1, "availability": up / (up + 24)}
        | {"operational_availability": up / (up + 24), "real_availability": up / (up + 48)}
    )


def test_a_system_has_its_own_sheet_and_nothing_unknown_is_zero(logbook):
    brakes = sheet(logbook, "Brakes")
    wanted = {"mtbf": 40_000 / 3, "after_replacement": 6_000, "downtime_share": 18 / 48}
    assert {name: brakes[name] for name in wanted} == approx(wanted)
    assert not {"between_services", "service_hours", "to_first_overhaul"} & set(brakes)
    rows = analyse.run(logbook, show="indicators").tables["indicators"].set_index("system")
    assert rows.loc["Brakes"].dropna().to_dict() == approx(brakes)


def test_the_runs_to_each_failure_are_means_over_vehicles(logbook):
    table = analyse.run(logbook, show="indicators").tables["by_failure_number"]
    assert table["mtbf_k"].tolist() == [3_000, 7_000]
    assert table["run_to_failure"].tolist() == [3_000, 10_000]


def test_runs_still_going_lengthen_the_mean_that_the_study_takes_of_the_finished(fleet):
    streams = processes.renewals(np.random.default_rng(1), np.full(300, 2.3), shape=2)
    table = mean_runs.by_failure_number(
        processes.store(fleet, processes.in_km(streams, 1e5)).lives()
    )
    second = table.iloc[1]
    assert second["mtbf_k_completed"] < second["low"] < 1e5 < second["high"]
    assert second["run_to_failure"] == approx(2e5, rel=0.05)


def test_no_mean_is_given_while_most_lives_are_still_running():
    lives = LifeData([*range(1, 8), *[8] * 100], [1] * 7 + [0] * 100)
    assert np.isnan(mean_runs.mean_run(lives).value)


def test_a_renewal_process_follows_its_renewal_function(fleet):
    streams = processes.renewals(np.random.default_rng(2), np.full(80, 20.0), shape=2)
    result = analyse.run(processes.store(fleet, processes.in_km(streams, 1e4)), show="renewal")
    last = result.tables["renewal"].iloc[-1]
    # The asymptote t/mean + (cv² - 1)/2, with cv² = 4/π - 1 at shape 2.
    truth = last["run"] / 1e4 + (4 / np.pi - 2) / 2
    assert [last["renewal"], last["observed"]] == approx([truth, truth], rel=0.03)
    assert "renewal_by_days" not in result.tables
    assert "more than chance" not in result.summary


def test_the_demos_availability_curve_settles_at_the_observed_one():
    result = analyse.run(demo().history, system="Exhaust", show="renewal")
    last = result.tables["renewal_by_days"].iloc[-1]
    assert 1 - last["availability"] == approx(1 - result.renewal.observed_availability, rel=0.1)
    assert last["with_repair_time"] < last["without_repair_time"]
    assert last["observed"] == approx(last["with_repair_time"], rel=0.1)


@pytest.mark.slow
def test_the_series_totals_stand_beside_the_observed(logbook, fleet):
    for system in ("Brakes", "Engine"):
        fleet.card("2020-04-01 00:00", 18_000, system, closed_at="2020-04-01 08:00")
    table = analyse.run(fleet.history(), show="series").tables["series"].set_index("indicator")
    up = 4800 - 56
    assert table.loc["mtbf", ["series", "observed"]].tolist() == approx([40_000 / 6, 40_000 / 5])
    assert table.loc["operational_availability", ["series", "observed"]].tolist() == approx(
        [up / (up + 22) * up / (up + 10), up / (up + 32)]
    )


def test_independent_systems_in_series_give_the_vehicle(fleet):
    rng = np.random.default_rng(3)
    for system, shape in (("Brakes", 2), ("Lamps", 1)):
        streams = processes.in_km(processes.renewals(rng, np.full(600, 3.0), shape), 1e5)
        history = processes.store(fleet, streams, system)
    curves = analyse.run(history, show="series").tables["series_curves"]
    run = curves["run"].to_numpy() / 1e5
    noise = 1.36 / np.sqrt(600)  # Kolmogorov's 95% limit
    for column in ("series_reliability", "observed_reliability"):
        assert curves[column].to_numpy() == approx(np.exp(-run - np.pi / 4 * run**2), abs=noise)
    last = curves.iloc[-1]
    truth = 2 * run[-1] + (4 / np.pi - 2) / 2
    assert [last["series_count"], last["observed"]] == approx([truth, truth], rel=0.04)
