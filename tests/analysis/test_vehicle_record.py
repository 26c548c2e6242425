import pytest

from fleet_reliability.analysis.vehicle_record import story


def summary(fleet):
    history = fleet.history()
    return story(history, history.vehicles["id"].iloc[0]).summary


def test_a_single_visit_is_or_is_not_for_a_failure(fleet):
    fleet.card("2020-01-01", kind="preventive")
    assert summary(fleet) == "A has had 1 workshop visit, not for a failure."


@pytest.mark.slow
def test_systems_repaired_equally_often_are_both_named(fleet):
    for month, system in enumerate(["Brakes", "Doors"] * 2, 1):
        fleet.card(f"2020-{month:02}-01", system=system)
    assert all(words in summary(fleet) for words in ("Brakes", "Doors", "(2 cards each)"))
