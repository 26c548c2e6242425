from datetime import datetime, timedelta

import pandas as pd
import pytest

from fleet_reliability.errors import ConflictError, FleetError, NotAllowedError
from fleet_reliability.records import exporting, importing
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.fleet import settings, vehicles
from fleet_reliability.records.jobs import board, card_edits, card_search, orders, visits
from fleet_reliability.records.storage import audit, snapshot

DAY = {"opened_at": datetime(2024, 5, 6), "opened_at_date_only": True}
BRAKES = {"system": "Brakes", "labour_hours": 2.0}


@pytest.fixture(autouse=True)
def two_vehicles(db):
    for name in "AB":
        vehicles.add(db, {"vehicle": name})


def card(db, card_id=1):
    return exporting.cards_by_id(db, [card_id]).iloc[0]


def test_a_quick_card_has_unknown_downtime_and_no_close(db, fleet):
    visits.enter(db, 1, DAY | {"odometer": 900}, [BRAKES])
    stored = card(db)
    assert (stored["work_order"], stored["status"], stored["odometer"]) == ("WO-1", "done", 900)
    assert pd.isna(stored["closed_at"]) and pd.isna(stored["labour_cost"])
    assert fleet.history().visits["downtime_hours"].isna().all()
    assert len(fleet.history().failures("Brakes")) == 1


def test_a_token_saves_once(db):
    assert [visits.enter(db, 1, DAY, [BRAKES], token="tap") for _ in "12"] == [1, 1]
    for _ in "12":
        visits.add_cards(db, 1, [{"system": "Doors"}], token="other tap")
    assert list(exporting.cards(db)["system"]) == ["Brakes", "Doors"]


@pytest.mark.parametrize(
    ("visit", "job", "complaint"),
    [
        ({}, {"labour_hours": -1}, "cannot be negative"),
        ({}, {"kind": "magic"}, "must be one of"),
        ({}, {"part": "x" * 201}, "at most 200"),
        ({"closed_at": datetime(2024, 5, 5)}, {}, "closed before"),
        ({"opened_at": datetime.now() + timedelta(3)}, {}, "in the future"),
        ({"status": "open", "closed_at": datetime(2024, 5, 7)}, {}, "still in the workshop"),
    ],
)
def test_a_refused_visit_leaves_nothing_behind(db, visit, job, complaint):
    before = snapshot.revision(db)
    with pytest.raises(FleetError, match=complaint):
        visits.enter(db, 1, DAY | visit, [BRAKES, {"system": "New", **job}], token="tap")
    assert exporting.cards(db).empty and not card_search.list_names(db, "systems")
    assert snapshot.revision(db) == before
    assert visits.enter(db, 1, DAY, [BRAKES], token="tap") == 1


def test_an_analyst_writes_nothing_and_a_mechanic_everything(db):
    mechanic, analyst = (db.acting_as(Actor(role, role)) for role in ("mechanic", "analyst"))
    visits.enter(mechanic, 1, DAY, [BRAKES])
    for write in (
        lambda who: orders.open_order(who, 1, description="Noise"),
        lambda who: visits.add_cards(who, 1, [BRAKES]),
        lambda who: card_edits.correct_card(who, 1, {"remedy": "Bled"}),
        lambda who: card_edits.correct_visit(who, 1, {"bay": "2"}),
        lambda who: orders.move(who, 1, "open"),
        lambda who: card_edits.void(who, 1, "Twice"),
        lambda who: card_edits.restore(who, 1),
    ):
        with pytest.raises(NotAllowedError):
            write(analyst)
        earlier = snapshot.revision(db)
        write(mechanic)
        with db.read() as connection:
            assert snapshot.changed_vehicles(connection, earlier) == [1]


def test_the_labour_rate_prices_hours_until_a_cost_is_typed(db):
    settings.save(db, labour_rate=40.0)
    visits.enter(db, 1, DAY, [BRAKES, BRAKES | {"labour_cost": 55.0}, {"system": "Doors"}])
    assert list(exporting.cards(db)["labour_cost"].fillna(-1)) == [80, 55, -1]
    for card_id in (1, 2, 3):
        card_edits.correct_card(db, card_id, {"labour_hours": 3.0})
    assert list(exporting.cards(db).sort_index()["labour_cost"]) == [120, 55, 120]


def test_a_correction_changes_only_what_it_names(db):
    visits.enter(db, 1, DAY, [BRAKES | {"part": "Pad", "parts_cost": 15.65, "cause": "wear"}])
    before = card(db)
    card_edits.correct_card(db, 1, {"labour_hours": 1.5, "cause": None})
    after = card(db)
    assert set(before.compare(after).index) == {"labour_hours", "cause", "version"}
    assert audit.trail(db, "cards", 1)[0].action == "edit"


def test_a_part_follows_its_card_into_another_system(db):
    visits.enter(db, 1, DAY, [BRAKES | {"part": "Hose"}])
    card_edits.correct_card(db, 1, {"system": "Cooling"})
    assert card(db)["part_id"] == card_search.list_names(db, "parts", "Cooling")["Hose"]


def test_the_second_editor_is_refused(db):
    visits.enter(db, 1, DAY, [BRAKES])
    card_edits.correct_card(db, 1, {"labour_hours": 3.0}, version=1)
    card_edits.correct_visit(db, 1, {"odometer": 10}, version=1)
    with pytest.raises(ConflictError):
        card_edits.correct_card(db, 1, {"labour_hours": 9.0}, version=1)
    with pytest.raises(ConflictError):
        card_edits.correct_visit(db, 1, {"odometer": 99}, version=1)
    assert (card(db)["labour_hours"], card(db)["odometer"]) == (3, 10)


def test_a_corrected_opening_is_held_against_the_stored_close(db):
    visits.enter(db, 1, DAY | {"closed_at": datetime(2024, 5, 7, 9)}, [BRAKES])
    with pytest.raises(FleetError, match="closed before"):
        card_edits.correct_visit(db, 1, {"opened_at": datetime(2024, 5, 8)})


def test_a_visit_moves_to_the_right_vehicle(db, fleet):
    visits.enter(db, 1, DAY, [BRAKES])
    fleet.card("2024-01-01", vehicle="B", work_order="wo-1")
    assert list(fleet.history().visits["vehicle"]) == ["A", "B"]
    card_edits.correct_visit(db, 1, {"vehicle_id": 2})
    assert list(fleet.history().visits["vehicle"]) == ["B", "B"]
    assert card(db)["work_order"] == "WO-1-2"


def test_a_void_card_needs_a_reason_counts_nowhere_and_comes_back(db, fleet):
    visits.enter(db, 1, DAY, [BRAKES])
    with pytest.raises(FleetError, match="why"):
        card_edits.void(db, 1, "  ")
    card_edits.void(db, 1, "Entered twice")
    assert fleet.history().visits.empty and card(db)["void_reason"] == "Entered twice"
    card_edits.restore(db, 1)
    assert len(fleet.history().failures()) == 1
    assert [entry.action for entry in audit.trail(db, "cards", 1)][:2] == ["restore", "void"]


def test_an_imported_order_gets_a_reference_with_its_second_card(db, fleet):
    fleet.card("2024-05-06", 100)
    visits.add_cards(db, 1, [{"system": "Doors"}])
    assert board.order(db, 1)["reference"] == "WO-1"
    report = importing.store(db, "cards", exporting.rows(db, "cards"), source="export")
    assert (report.added, report.updated) == (0, 0)
