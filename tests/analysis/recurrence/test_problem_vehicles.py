import numpy as np

from fleet_reliability.analysis.recurrence.answer import analyse
from tests.analysis.recurrence.demo_fleet import demo
from tests.stats.recurrence import processes


def problems(history):
    table = analyse.run(history, show="problem-vehicles").tables["problem_vehicles"]
    return table[table["problem"]]


def test_the_demos_problem_vehicles_are_found_and_no_others():
    assert set(problems(demo().history)["vehicle"]) == set(demo().truth.problem_vehicles)


def test_age_model_and_environment_excuse_a_vehicle_and_nothing_else_does(fleet):
    rng, number = np.random.default_rng(1), np.arange(90)
    entry = rng.uniform(0, 6e5, 90)
    factor = (
        np.where(number % 2, 3, 1) * np.where(number % 3, 1, 2.5) * np.where(number == 7, 2.5, 1)
    )
    streams = processes.power_law(rng, entry, entry + 2e5, 1.8, 8e4, factor)
    models, places = np.where(number % 2, "Weak", "Sound"), np.where(number % 3, "Flat", "Hills")
    found = problems(processes.store(fleet, streams, model=models, environment=places))
    assert found["vehicle"].tolist() == ["V007"]
    assert 1 < found["ratio"].item() < (found["failures"] / found["expected"]).item()


def test_bursts_of_repeats_on_equal_vehicles_single_none_out(fleet):
    streams = processes.renewals(np.random.default_rng(2), np.full(150, 12.0), repeats=0.65)
    assert problems(processes.store(fleet, processes.in_km(streams, 3e4))).empty


def test_two_vehicles_get_a_sentence(fleet):
    streams = processes.renewals(np.random.default_rng(3), np.full(2, 20.0))
    result = analyse.run(
        processes.store(fleet, processes.in_km(streams, 1e4)), show="problem-vehicles"
    )
    assert "at least 3 vehicles" in result.summary
    assert not result.tables
