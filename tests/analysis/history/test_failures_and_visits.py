"""Which cards are failures, and which orders are one visit."""

from datetime import date

import pytest

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import schema

pytestmark = pytest.mark.storage


@pytest.fixture
def fleet(fleet):
    fleet.new_vehicle()
    return fleet


def void(fleet, card_id):
    with fleet.db.write(Permission.WORKSHOP) as transaction:
        transaction.update(schema.cards, card_id, {"voided": True})


def test_only_corrective_cards_are_failures(fleet):
    for month, kind in enumerate(
        ("corrective", "preventive", "overhaul", "modification", "accident"), 2
    ):
        fleet.card(f"2020-0{month}-01", kind=kind)
    history = fleet.history()
    assert (len(history.visits), len(history.failures()), len(history.failures("Brakes"))) == (
        5,
        1,
        1,
    )


def test_cancelled_orders_and_voided_cards_do_not_count(fleet):
    fleet.card("2020-02-01", 1_000)
    fleet.card("2020-03-01", 2_000)
    fleet.card("2020-04-01", 3_000, status="cancelled")
    void(fleet, 2)
    history = fleet.history()
    assert len(history.failures()) == 1
    assert history.exposure == 1_000
    assert str(history.as_of) == "2020-02-01"


def test_one_visit_is_one_failure_of_each_system_and_one_of_the_vehicle(fleet):
    rows = [("Brakes", "Pad", 10), ("Brakes", "Disc", 30), ("Doors", None, 5)]
    order = {"vehicle": "A", "opened_at": "2020-02-01", "work_order": "7"}
    fleet.store("cards", [order | {"system": s, "part": p, "cost": c} for s, p, c in rows])
    history = fleet.history()
    assert list(history.failures()["cost"]) == [45]
    assert list(history.failures("Brakes")["cost"]) == [40]
    assert list(history.failures("doors")["cost"]) == [5]
    assert list(history.failures("Brakes", "Disc")["cost"]) == [30]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "second", "visits"),
    [
        (("2020-02-01 08:00", "2020-02-05 12:00", 900), ("2020-02-03 08:00", None, 905), 1),
        (("2020-02-01 08:00", "2020-02-02 12:00", 900), ("2020-02-03 08:00", None, 905), 2),
        (("2020-02-01 08:00", "2020-02-01 09:00", 900), ("2020-02-01 15:00", None, 900), 1),
        (("2020-02-01 08:00", "2020-02-01 09:00", 900), ("2020-02-01 15:00", None, None), 1),
        (("2020-02-01 08:00", "2020-02-01 09:00", 900), ("2020-02-01 15:00", None, 980), 2),
        (("2020-02-01", None, None), ("2020-02-01", None, 900), 1),
        (("2020-02-01", None, 980), ("2020-02-01", None, 900), 2),
        (("2020-02-01", None, 900), ("2020-02-02", None, 900), 2),
        (("2020-02-01", "2020-02-04", None), ("2020-02-04", None, None), 1),
    ],
)
def test_orders_are_one_visit_if_they_overlap_or_share_day_and_odometer(
    fleet, first, second, visits
):
    for number, (opened, closed, odometer) in enumerate((first, second)):
        fleet.card(opened, odometer, closed_at=closed, work_order=str(number))
    assert len(fleet.history().failures("Brakes")) == visits


def test_other_vehicles_orders_are_never_the_same_visit(fleet):
    fleet.card("2020-02-01", closed_at="2020-02-09")
    fleet.card("2020-02-01", vehicle="B")
    assert len(fleet.history().visits) == 2


def test_a_job_found_while_an_order_waits_for_parts_is_the_same_visit(fleet):
    fleet.card("2020-02-01 08:00", 900, status="waiting_for_parts")
    fleet.card("2020-02-03 08:00", 900, "Doors", closed_at="2020-02-03 10:00")
    history = fleet.history()
    assert list(history.visits["is_open"]) == [True]
    assert history.downtime["hours"].sum() == 50


@pytest.mark.slow
@pytest.mark.parametrize("odometers", [(900, 3_000, 6_000), (None, None, None)])
@pytest.mark.parametrize("forgotten", [{"status": "open"}, {"closed_at": "2020-12-01"}])
def test_an_order_left_open_does_not_swallow_later_visits(fleet, odometers, forgotten):
    fleet.card("2020-02-01", odometers[0], **forgotten)
    fleet.card("2020-02-20", odometers[1])
    fleet.card("2020-06-01", odometers[2])
    history = fleet.history(axis="days")
    assert len(history.failures()) == 3
    assert history.downtime.empty
    assert list(history.lives()["length"][:3]) == [31, 19, 102]
    assert any("left open" in note for note in map(str, history.notes))


def test_an_open_order_ends_once_the_vehicle_has_run(fleet):
    fleet.card("2020-02-01", 900, status="open")
    fleet.card("2020-02-04", 1_500)
    history = fleet.history()
    assert len(history.visits) == 2
    assert history.downtime.empty


def test_a_long_overhaul_is_downtime(fleet):
    fleet.card("2020-02-01", 900, closed_at="2020-04-01", kind="overhaul")
    fleet.reading("2020-02-29", 900)
    fleet.reading("2020-04-30", 5_000)
    assert fleet.history().downtime["hours"].sum() == 60 * 24


def test_overlapping_downtime_counts_once_and_is_cut_at_the_periods_edge(fleet):
    fleet.card("2020-02-28 12:00", closed_at="2020-03-01 06:00")
    fleet.card("2020-02-29 12:00", closed_at="2020-03-01 12:00", system="Doors")
    assert fleet.history().downtime["hours"].sum() == 48
    assert fleet.history(as_of=date(2020, 2, 29)).downtime["hours"].sum() == 36
    assert fleet.history(since=date(2020, 3, 1)).downtime["hours"].sum() == 12


def test_a_same_day_visit_without_times_has_unknown_downtime(fleet):
    fleet.card("2020-02-01", closed_at="2020-02-01")
    fleet.card("2020-03-01", closed_at="2020-03-01", downtime_hours=3)
    assert list(fleet.history().visits["downtime_hours"].fillna(-1)) == [-1, 3]
    assert fleet.history().downtime["hours"].sum() == 3


def test_a_visits_downtime_is_shared_among_its_cards_by_labour(fleet):
    for system, hours in (("Brakes", 3), ("Doors", 1)):
        fleet.card(
            "2020-02-01 08:00", None, system, closed_at="2020-02-01 16:00", labour_hours=hours
        )
    assert list(fleet.history().cards["downtime_hours"]) == [6, 2]
