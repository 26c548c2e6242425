"""A history that was patched after a write equals one built from nothing."""

from dataclasses import astuple
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import readings, vehicles
from fleet_reliability.records.jobs import card_edits, orders, visits
from fleet_reliability.records.storage import snapshot
from tests.analysis.history.test_properties import START, card, fleet_of

NAMES = "ABCDEF"
vehicle_id, small = st.integers(1, len(NAMES)), st.integers(1, 12)
day = st.integers(0, 230).map(lambda days: START + timedelta(days))
odometer = st.sampled_from([None, 900, 6_000, 14_000, 23_000, 400_000])


def cards_of(names, least, most):
    named = st.builds(lambda row, name: row | {"vehicle": name}, card(), st.sampled_from(names))
    return st.lists(named, min_size=least, max_size=most)


def action(function, *arguments):
    return st.tuples(st.just(function), *arguments)


def enter(fleet, vehicle, on, meter, system):
    visit = {"opened_at": on, "odometer": meter, "downtime_hours": 5}
    job = {"system": system, "cost": 10, "part": "Hose", "remedy": f"Replaced {vehicle}"}
    visits.enter(
        fleet.db, vehicle, visit, [job, job | {"kind": "preventive", "remedy": None, "quantity": 1}]
    )


write = st.one_of(
    action(enter, vehicle_id, day, odometer, st.sampled_from(["Brakes", "Horn", None])),
    action(lambda fleet, rows: fleet.store("cards", rows), cards_of(NAMES + "G", 1, 3)),
    action(lambda fleet, card: card_edits.void(fleet.db, card, "Wrong"), small),
    action(lambda fleet, order: orders.move(fleet.db, order, "cancelled"), small),
    action(lambda fleet, id_: orders.open_order(fleet.db, id_, description="Noise"), vehicle_id),
    action(
        lambda fleet, order, to: card_edits.correct_visit(fleet.db, order, {"vehicle_id": to}),
        small,
        vehicle_id,
    ),
    action(
        lambda fleet, id_, on, meter: readings.add(
            fleet.db, id_, {"read_on": on, "odometer": meter}
        ),
        vehicle_id,
        day,
        odometer,
    ),
    action(lambda fleet, id_: vehicles.edit(fleet.db, id_, {"unit": "mi"}), vehicle_id),
    action(lambda fleet, name: fleet.vehicle(name, observed_from_odometer=50), st.just("B")),
)


def assert_as_rebuilt(fleet):
    """Gives the number of vehicles that were kept from before."""
    patched = fleet.history()._timeline
    whole = Timeline(fleet.db, snapshot.load(fleet.db), patched.horizon)
    for name in ("vehicles", "points", "orders", "cards", "visits", "placements"):
        pd.testing.assert_frame_equal(
            getattr(patched, name), getattr(whole, name), check_exact=True, obj=name
        )
    for name in ("distance", "running", "downtime"):
        np.testing.assert_equal(astuple(getattr(patched, name)), astuple(getattr(whole, name)))
    np.testing.assert_equal(patched.latest, whole.latest)
    pd.testing.assert_extension_array_equal(
        *(each.parts.words("remedy") for each in (patched, whole))
    )
    np.testing.assert_equal(patched.parts.planned_rows, whole.parts.planned_rows)
    return int((~patched.remade).sum())


@pytest.mark.slow
@settings(max_examples=25, phases=[Phase.generate])  # shrinking would take minutes
@given(cards_of(NAMES, 12, 40), st.lists(write, min_size=1, max_size=4))
def test_a_patched_history_equals_a_rebuilt_one(cards, writes):
    with fleet_of(cards) as fleet:
        assert_as_rebuilt(fleet)
        for function, *arguments in writes:
            try:
                function(fleet, *arguments)
            except FleetError:
                continue
            assert_as_rebuilt(fleet)


def steady(name, daily, days=(0, 40, 80, 120)):
    return [
        {
            "vehicle": name,
            "opened_at": f"{START + timedelta(each):%F}",
            "odometer": 1 + daily * each,
        }
        for each in days
    ]


@pytest.mark.parametrize("on_threads", [False, True])
def test_a_save_and_a_small_import_remake_only_their_vehicles(fleet, monkeypatch, on_threads):
    if on_threads:
        monkeypatch.setattr(snapshot, "_MANY_CARDS", 0)
    fleet.store("cards", [row for name in NAMES for row in steady(name, 100)])
    fleet.history()
    enter(fleet, 2, START + timedelta(130), 13_000, "Horn")
    assert assert_as_rebuilt(fleet) == 5
    fleet.store("cards", steady("C", 100, [140]) + steady("New", 100))
    assert assert_as_rebuilt(fleet) == 5


def test_another_vehicles_odometer_is_judged_again_when_the_fleets_pace_moves(fleet):
    jump = {"vehicle": "Slow", "opened_at": "2020-04-01", "odometer": 15_000}
    fleet.store("cards", [*steady("Slow", 1), jump, *steady("A", 1), *steady("B", 1)])
    assert fleet.history().coded.odometers.outlier.sum() == 1
    fleet.store("cards", [row for name in "CDEF" for row in steady(name, 900)])
    assert assert_as_rebuilt(fleet) == 2
    assert not fleet.history().coded.odometers.outlier.any()


def test_other_vehicles_dates_are_judged_again_when_the_fleet_turns_out_to_give_months(fleet):
    def monthly(name, months):
        return [{"vehicle": name, "opened_at": f"2020-{month:02}-01"} for month in months]

    fleet.store("cards", monthly("A", range(1, 11)) + monthly("B", [2]))
    assert not fleet.history()._timeline.orders["month_only"].any()
    fleet.store("cards", monthly("B", [3, 4]))
    assert_as_rebuilt(fleet)
    assert fleet.history()._timeline.orders["month_only"].all()
