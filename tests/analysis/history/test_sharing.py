"""One history serves every user, and never outlives a write."""

import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date

import pandas as pd
import pytest

from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.records.fleet import readings, vehicles
from fleet_reliability.records.jobs import card_edits, visits
from fleet_reliability.records.storage import snapshot
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.reports import analyses

pytestmark = pytest.mark.storage


def test_users_of_a_large_fleet_take_turns_and_share_an_answer(fleet, monkeypatch):
    monkeypatch.setattr(snapshot, "_MANY_CARDS", 0)
    fleet.card("2020-01-01")
    history, together, asked = fleet.history(), threading.Barrier(4), []

    def slow(_history):
        asked.append(threading.get_ident())
        threading.Event().wait(0.05)
        return object()

    def user(_number):
        together.wait()
        return history.remember(slow)

    with ThreadPoolExecutor(4) as users:
        assert len(set(users.map(user, range(4)))) == 1
    assert len(asked) == 1


@pytest.mark.slow
def test_reading_one_vehicle_again_gives_the_same_as_reading_all(db, fleet):
    for month in (1, 2, 3):
        for vehicle in "ABC":
            fleet.card(f"2020-0{month}-01", 100 * month, vehicle=vehicle)
            fleet.reading(f"2020-0{month}-15", 100 * month + 50, vehicle=vehicle)
    earlier = snapshot.load(db)
    visits.enter(db, 2, {"opened_at": pd.Timestamp("2020-04-01")}, [{"system": "Doors"}])
    card_edits.correct_card(db, 2, {"labour_hours": 1.5, "kind": "overhaul"})
    readings.remove(db, 5)
    with db.read() as connection:
        assert snapshot.changed_vehicles(connection, earlier.revision) == [2]
    patched, whole = snapshot.load(db, earlier), snapshot.load(db)
    for name in ("orders", "cards", "readings"):
        pd.testing.assert_frame_equal(getattr(patched, name), getattr(whole, name))


def test_a_write_frees_a_large_fleets_old_timeline_without_waiting_for_the_collector(
    fleet, monkeypatch
):
    monkeypatch.setattr(snapshot, "_MANY_CARDS", 0)
    fleet.card("2020-01-01")
    gc.disable()
    try:
        narrower = fleet.history().select(axis="days")
        fleet.history().forget()
        narrower.remember(lambda itself: [itself])
        old = weakref.ref(narrower._timeline)
        del narrower
        fleet.card("2020-02-01")
        assert len(fleet.history().cards) == 2
        assert old() is None
    finally:
        gc.enable()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("overview", "workshop", "repair-quality", "repair-simulation")),
        *(("forecast", {"view": view}) for view in ("forecast", "risk", "spares", "replacement")),
        ("actions", {}),
        ("reliability", {}),
        ("reliability", {"system": "Brakes"}),
        ("recurrence", {"show": "all", "system": "Brakes"}),
        ("parts", {"view": "intervals"}),
    ],
)
def test_threads_and_an_earlier_filter_change_no_answer(demo_file, monkeypatch, name, options):
    def answer(*selections):
        with closing(open_database(demo_file)) as db:
            run = analyses.find(name).analysis.run
            return [run(load_history(db, each), **options).tables for each in selections][-1]

    wanted = Selection(date(2024, 3, 10), environment=("North", "Harbour"))
    alone = answer(wanted)
    monkeypatch.setattr(snapshot, "_MANY_CARDS", 0)
    shared = answer(Selection(date(2023, 1, 1), environment="North"), wanted)
    assert alone.keys() == shared.keys() != set()
    for table, rows in alone.items():
        pd.testing.assert_frame_equal(shared[table], rows, check_exact=True)


def test_a_vehicle_that_was_edited_or_added_is_read_again(db, fleet):
    fleet.card("2020-01-01", vehicle="A")
    for write in (
        lambda: visits.enter(db, 1, {"opened_at": pd.Timestamp("2020-04-01")}, [{}]),
        lambda: vehicles.edit(db, 1, {"model": "Van"}),
        lambda: vehicles.add(db, {"vehicle": "B", "year": 2019}),
    ):
        earlier = snapshot.load(db)
        write()
        pd.testing.assert_frame_equal(
            snapshot.load(db, earlier).vehicles, snapshot.load(db).vehicles
        )
