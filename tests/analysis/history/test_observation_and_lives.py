"""When a vehicle is observed, and what its lives are on each axis and in each environment."""

from datetime import date

import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import settings, vehicles


def lives(history, system="Brakes", part=None, **options):
    found = history.lives(system, part, **options)
    return [(round(row.entry), round(row.length), row.failed) for row in found.itertuples()]


def test_a_failure_that_opens_observation_counts_in_totals_but_not_in_rates(fleet):
    for day, odometer in (("2020-01-01", 50_000), ("2020-01-11", 51_000), ("2020-01-31", 54_000)):
        fleet.card(day, odometer)
    for axis, exposure in (("distance", 4_000), ("days", 30)):
        history = fleet.history(axis=axis)
        assert list(history.failures()["counted"]) == [False, True, True]
        assert history.exposure == exposure


def test_the_first_stretch_of_a_used_vehicle_is_exposure_but_no_life(fleet):
    fleet.vehicle(
        in_service_on="2015-01-01", observed_from="2020-01-01", observed_from_odometer=50_000
    )
    fleet.card("2020-02-01", 53_000)
    fleet.reading("2020-03-01", 55_000)
    history = fleet.history()
    assert (history.exposure, history.failures()["counted"].sum()) == (5_000, 1)
    assert lives(history) == [(0, 2_000, False)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fields", "from_new"),
    [
        ({"observed_from": "2020-01-01", "observed_from_odometer": 0}, True),
        ({"observed_from": "2020-01-01", "in_service_on": "2020-01-01"}, True),
        ({"observed_from_odometer": 0}, True),
        ({"in_service_on": "2020-01-01"}, False),
        ({"observed_from": "2020-01-01"}, False),
    ],
)
def test_a_first_life_needs_a_vehicle_seen_from_new(fleet, fields, from_new):
    fleet.vehicle(**fields)
    fleet.card("2020-02-01", 3_000)
    fleet.reading("2020-03-01", 5_000)
    history = fleet.history()
    assert lives(history) == [(0, 3_000, True)] * from_new + [(0, 2_000, False)]
    assert list(history.lives("Brakes")["first"]) == [True] * from_new + [False]
    assert history.failures()["counted"].sum() == (from_new or "observed_from" in fields)


def test_records_before_observation_or_after_retirement_are_left_out(fleet):
    fleet.vehicle(observed_from="2020-01-01", retired_on="2020-03-01")
    for day in ("2019-12-01", "2020-01-01", "2020-02-01", "2020-03-01 15:00", "2020-04-01"):
        fleet.card(day)
    history = fleet.history()
    assert list(history.failures()["counted"]) == [True] * 3
    assert history.exposure == 60.625
    assert any("2 visits" in note for note in map(str, history.notes))


def test_observation_ends_at_the_latest_record_not_today(fleet):
    fleet.new_vehicle("A")
    fleet.new_vehicle("B", retired_on="2020-01-21")
    fleet.new_vehicle("C")
    fleet.card("2020-02-10", vehicle="C")
    assert list(fleet.history().vehicles["exposure"]) == [40, 20, 40]
    assert list(fleet.history(as_of=date(2020, 2, 29)).vehicles["exposure"]) == [60, 20, 60]


def test_a_silence_is_weighed_against_the_usual_wait_unless_a_limit_is_set(fleet):
    fleet.new_vehicle("A")
    for day in ("06", "12", "18", "24", "31"):
        fleet.card(f"2020-01-{day}")
    fleet.card("2021-06-01", vehicle="B")
    first = fleet.history().vehicles.iloc[0]
    assert (first["silent"], first["active"]) == (True, False)
    assert 30 < first["exposure"] < 30 + 2 * 6
    settings.save(fleet.db, silent_after_days=365)
    first = fleet.history().vehicles.iloc[0]
    assert (first["silent"], first["active"], first["exposure"]) == (True, False, 30)
    settings.save(fleet.db, silent_after_days=1_000)
    first = fleet.history().vehicles.iloc[0]
    assert (first["silent"], first["active"], first["exposure"]) == (False, True, 517)


def test_a_date_in_the_future_does_not_silence_the_fleet(fleet):
    fleet.new_vehicle()
    fleet.card("2020-01-31")
    fleet.card("2120-01-31")
    history = fleet.history()
    assert (history.as_of, history.exposure) == (date(2020, 1, 31), 30)
    assert any("future" in note for note in map(str, history.notes))


def test_a_system_that_never_failed_gives_exposure_and_a_censored_life(fleet):
    fleet.new_vehicle("A")
    fleet.new_vehicle("B")
    fleet.card("2020-02-01", 3_000)
    fleet.reading("2020-02-01", 7_000, vehicle="B")
    history = fleet.history()
    assert history.exposure == 10_000
    assert lives(history) == [(0, 3_000, True), (0, 7_000, False)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("renewal", "renews"),
    [
        ({"kind": "overhaul"}, True),
        ({"kind": "overhaul", "system": None}, True),
        ({"kind": "preventive", "renewed": True}, True),
        ({"kind": "preventive"}, False),
        ({"kind": "overhaul", "system": "Doors"}, False),
    ],
)
def test_an_overhaul_or_renewal_censors_a_life_and_starts_the_next(fleet, renewal, renews):
    fleet.new_vehicle()
    fleet.card("2020-02-01", 3_000, **renewal)
    fleet.card("2020-03-01", 5_000)
    expected = [(0, 3_000, False), (0, 2_000, True)] if renews else [(0, 5_000, True)]
    assert lives(fleet.history()) == expected


def test_a_part_has_lives_of_its_own(fleet):
    fleet.new_vehicle()
    fleet.card("2020-02-01", 1_000, part="Pad")
    fleet.card("2020-03-01", 3_000, part="Disc", renewed=True)
    fleet.card("2020-04-01", 6_000, part="Pad")
    fleet.card("2020-05-02", 7_000, "Doors", part="Pad")
    assert lives(fleet.history(), part="pad") == [
        (0, 1_000, True),
        (0, 5_000, True),
        (0, 1_000, False),
    ]


def test_days_are_up_time_from_close_to_next_open(fleet):
    fleet.new_vehicle()
    fleet.card("2020-01-11", closed_at="2020-01-14")
    fleet.card("2020-01-20", system="Doors", closed_at="2020-01-21")
    fleet.card("2020-01-31")
    history = fleet.history()
    assert history.axis == "days"
    assert lives(history, "Whole vehicle") == [(0, 10, True), (0, 6, True), (0, 10, True)]
    assert lives(history) == [(0, 10, True), (0, 16, True)]
    assert history.exposure == 26


@pytest.mark.slow
def test_miles_are_converted_and_engine_hours_never_pooled(fleet):
    for name, unit in (("A", "km"), ("B", "km"), ("C", "mi"), ("D", "h")):
        fleet.new_vehicle(name, unit=unit, model=unit)
        fleet.card("2020-06-01", 1_000, vehicle=name)
    history = fleet.history()
    assert (history.unit, history.failures()["counted"].sum()) == ("km", 3)
    assert history.exposure == pytest.approx(3_609.344)
    assert any("engine hours" in note for note in map(str, history.notes))
    assert (fleet.history(model="h").unit, fleet.history(model="h").exposure) == ("h", 1_000)
    settings.save(fleet.db, unit="mi")
    assert fleet.history().exposure == pytest.approx(1_000 + 2_000 / 1.609344)


@pytest.fixture
def moved(fleet):
    """100 km a day; at North until day 20, then at South."""
    fleet.new_vehicle(environment="North")
    vehicles.transfer(fleet.db, 1, "South", date(2020, 1, 21))
    fleet.card("2020-01-11", 1_000)
    fleet.card("2020-01-31", 3_000)
    fleet.reading("2020-02-20", 5_000)
    return fleet


def test_exposure_and_failures_belong_to_the_environment_of_the_time(moved):
    history = moved.history()
    assert dict(zip(history.spans["environment"], history.spans["exposure"], strict=True)) == {
        "North": 2_000,
        "South": 3_000,
    }
    assert list(history.failures()["environment"]) == ["North", "South"]


def test_a_life_that_crosses_a_transfer_is_censored_in_one_and_enters_the_other_late(moved):
    north, south = [(0, 1_000, True), (0, 1_000, False)], [(1_000, 2_000, True), (0, 2_000, False)]
    assert lives(moved.history(environment="north")) == north
    assert lives(moved.history(environment="South")) == south
    assert lives(moved.history(), split=True) == north + south
    assert lives(moved.history()) == [(0, 1_000, True), (0, 2_000, True), (0, 2_000, False)]


def test_a_period_cuts_exposure_and_lives_at_both_ends(moved):
    history = moved.history(since=date(2020, 1, 16), as_of=date(2020, 2, 4))
    assert history.exposure == 2_000
    assert lives(history) == [(500, 2_000, True), (0, 500, False)]


def test_a_backtest_sees_no_later_reading(moved):
    moved.reading("2020-02-06", 4_900)
    with moved.history().known_on(date(2020, 2, 4)) as known:
        assert known.exposure == 3_000 + 5 * 100


def test_cards_that_name_an_environment_move_the_vehicle(fleet):
    for day, environment in (("01", "North"), ("11", "North"), ("21", "South"), ("31", "South")):
        fleet.card(f"2020-01-{day}", environment=environment)
    assert list(fleet.history().spans["exposure"]) == [20, 10]


def test_an_unknown_filter_is_refused_with_the_choices(moved):
    with pytest.raises(FleetError, match=r"no environment called 'West'.*North, South"):
        moved.history(environment="West")
