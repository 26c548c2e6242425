"""What must hold for any records, however untidy."""

import tempfile
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.analysis.common import monthly
from fleet_reliability.analysis.history import observation
from fleet_reliability.records.fleet import readings
from fleet_reliability.records.storage import snapshot
from fleet_reliability.records.storage.database import open_database
from tests.fleets import Fleet

pytestmark = pytest.mark.storage

START = datetime(2020, 1, 1)


@st.composite
def card(draw):
    opened = START + timedelta(hours=6 * draw(st.integers(0, 800)))
    stay = draw(st.sampled_from([None, 0, 6, 48, 2_000]))
    form = draw(st.sampled_from(["%Y-%m-%d", "%Y-%m-%d %H:%M"]))
    run = 100 * (opened - START).days + 1
    return {
        "vehicle": draw(st.sampled_from("AB")),
        "opened_at": opened.strftime(form),
        "closed_at": None if stay is None else (opened + timedelta(hours=stay)).strftime(form),
        "odometer": draw(st.sampled_from([None, run, run, run + 700, run * 10, run / 10])),
        "system": draw(st.sampled_from(["Brakes", "Doors", None])),
        "kind": draw(st.sampled_from(["corrective", "corrective", "preventive", "overhaul"])),
        "status": draw(st.sampled_from(["done", "done", "done", "open", "cancelled"])),
        "environment": draw(st.sampled_from([None, "North", "South"])),
    }


@contextmanager
def fleet_of(cards):
    with tempfile.TemporaryDirectory() as folder:
        fleet = Fleet(open_database(Path(folder) / "fleet.db"))
        fleet.new_vehicle("A", environment="North")
        fleet.store("cards", cards)
        yield fleet
        fleet.db.close()


def counted(history):
    return history.failures()["counted"].sum()


@pytest.mark.slow
@settings(max_examples=20)
@given(st.lists(card(), min_size=1, max_size=14), st.integers(0, 200))
def test_lives_are_positive_and_parts_of_the_history_add_up_to_the_whole(cards, day):
    split = date(2020, 1, 1) + timedelta(day)
    with fleet_of(cards) as fleet:
        for axis in ("distance", "days"):
            whole = fleet.history(axis=axis, as_of=date(2020, 12, 1))
            assert (whole.spans["exposure"] >= 0).all()
            for system in ("Whole vehicle", *whole.systems):
                found = whole.lives(system, split=True)
                assert ((found["length"] > found["entry"]) & (found["entry"] >= 0)).all()
                assert found["failed"].sum() <= whole.failures(system)["counted"].sum()
            by_place = [whole.select(environment=name) for name in whole.environments]
            by_time = [whole.select(as_of=split), whole.select(since=split + timedelta(1))]
            for pieces in (by_place, by_time):
                assert sum(each.exposure for each in pieces) == pytest.approx(whole.exposure)
                assert sum(counted(each) for each in pieces) == counted(whole)
                hours = sum(each.downtime["hours"].sum() for each in pieces)
                assert hours == pytest.approx(whole.downtime["hours"].sum())
            by_month = monthly.exposure_between(whole, monthly.months(whole))
            assert by_month.sum() == pytest.approx(whole.exposure)
        calendar = (whole.stays["end"] - whole.stays["start"]).sum() / pd.Timedelta(days=1)
        assert whole.exposure + whole.downtime["hours"].sum() / 24 == pytest.approx(calendar)


@pytest.mark.slow
@settings(max_examples=15)
@given(st.lists(card(), min_size=2, max_size=10))
def test_the_order_of_entry_changes_nothing(cards):
    cards = [each | {"environment": None} for each in cards]
    seen = []
    for rows in (cards, cards[::-1]):
        with fleet_of(rows) as fleet:
            history = fleet.history(axis="distance")
            seen.append([history.exposure, counted(history), *history.lives()["length"]])
    assert seen[0] == pytest.approx(seen[1])


def test_a_write_from_another_connection_shows_at_once_and_a_partial_reload_equals_a_full_one(
    fleet, db_target
):
    fleet.new_vehicle("A")
    fleet.card("2020-02-01", 1_000)
    fleet.card("2020-02-01", 500, vehicle="B")
    assert fleet.history().vehicles["exposure"][0] == 1_000
    other = open_database(db_target)
    readings.add(other, 1, {"read_on": "2020-03-01", "odometer": 4_000})
    patched, full = fleet.history()._timeline.snapshot, snapshot.load(other)
    other.close()
    assert fleet.history().vehicles["exposure"][0] == 4_000
    for name in ("orders", "cards", "readings"):
        np.testing.assert_array_equal(
            *(getattr(each, name).to_numpy(float) for each in (patched, full))
        )


@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(0, 9)), max_size=12, unique=True),
    st.lists(st.tuples(st.integers(0, 3), st.integers(-1, 12)), max_size=20),
    st.booleans(),
)
def test_a_moment_lies_in_the_window_that_holds_it_in_order_or_not(begins, moments, in_order):
    windows = [(vehicle, start, start + 1) for vehicle, start in sorted(begins)]
    moments = sorted(moments) if in_order else moments
    vehicle, time = np.array(moments, int).reshape(-1, 2).T
    table = pd.DataFrame(windows, columns=["vehicle", "start", "end"])
    assert list(observation.containing(table, vehicle, time.astype(float))) == [
        next((row for row, each in enumerate(windows) if each[:2] == moment), -1)
        for moment in moments
    ]
