from datetime import date

import pandas as pd
import pytest

from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.jobs import board, card_edits, card_search, orders, visits
from fleet_reliability.records.storage import encoding
from fleet_reliability.ui.orders import sheet


@pytest.fixture
def move(db, fleet, set_clock):
    fleet.new_vehicle("A")
    set_clock("2024-05-06 08:00")

    def at(moment, status, order_id=1):
        set_clock(moment)
        orders.move(db, order_id, status)

    return at


def stage_hours(fleet):
    return analyse.run(fleet.history()).tables["stages"].set_index("stage")["hours"].to_dict()


def test_every_change_of_status_is_timed(db, fleet, move):
    orders.open_order(db, 1, description="Pulls left", system="Brakes")
    move("2024-05-06 09:00", "in_progress")
    move("2024-05-06 09:30", "in_progress")
    move("2024-05-06 11:00", "waiting_for_parts")
    move("2024-05-06 15:00", "done")
    timed = [(status, encoding.moment_of(since).hour) for status, since in orders.changes(db, 1)]
    assert timed == [("open", 8), ("in_progress", 9), ("waiting_for_parts", 11), ("done", 15)]
    assert list(fleet.history().visits["downtime_hours"]) == [7]


def test_a_move_from_a_status_that_is_gone_is_refused(db, move):
    orders.open_order(db, 1, description="Noise")
    orders.move(db, 1, "cancelled", seen="open")
    with pytest.raises(ConflictError, match="cancelled"):
        orders.move(db, 1, "in_progress", seen="open")
    with pytest.raises(FleetError, match="Reopen"):
        visits.add_cards(db, 1, [{"system": "Brakes"}])


def test_days_in_service_before_a_reopening_are_not_downtime(db, fleet, move):
    orders.open_order(db, 1, description="Leak")
    move("2024-05-06 09:00", "in_progress")
    move("2024-05-06 11:00", "done")
    assert stage_hours(fleet)["work"] == 2
    move("2024-05-09 08:00", "open")
    assert list(board.open_orders(db).index) == [1] and pd.isna(board.order(db, 1)["closed_at"])
    move("2024-05-09 08:30", "in_progress")
    move("2024-05-09 12:30", "done")
    assert list(fleet.history().visits["downtime_hours"]) == [3 + 4.5]
    assert stage_hours(fleet) == {
        "queue": 1.5,
        "work": 6,
        "waiting_for_parts": 0,
        "waiting_for_approval": 0,
    }


@pytest.mark.parametrize("closed_at", [{}, {"closed_at": "2024-05-02"}])
def test_unknown_downtime_stays_unknown_through_a_reopening(fleet, move, closed_at):
    fleet.card("2024-05-02", **closed_at)
    move("2024-05-06 09:00", "open")
    move("2024-05-06 11:00", "done")
    assert fleet.history().visits["downtime_hours"].isna().all()


def test_closing_a_forgotten_order_invents_no_downtime(db, fleet, move):
    fleet.card("2021-03-01 10:00", status="open")
    move("2024-05-06 09:00", "done")
    assert board.open_orders(db).empty
    assert fleet.history().visits["downtime_hours"].isna().all()


def test_a_clock_set_back_never_closes_an_order_before_it_opened(db, move):
    orders.open_order(db, 1, description="Noise")
    move("2024-05-06 07:10", "done")
    assert board.order(db, 1)["closed_at"] == pd.Timestamp("2024-05-06 08:00")


def test_the_board_puts_the_urgent_first_and_the_forgotten_last(db, fleet, move):
    fleet.card("2020-03-01", status="open", priority="urgent")
    fleet.card("2024-05-03", status="open")
    fleet.card("2024-05-01", status="waiting_for_parts")
    orders.open_order(db, 1, description="Smoke", priority="high")
    card_edits.void(db, orders.open_order(db, 1, description="Twice"), "Twice")
    assert list(board.open_orders(db).index) == [4, 3, 2, 1]


def test_an_old_order_finished_today_heads_the_done_ones(db, fleet, move):
    fleet.card("2024-04-10 08:00", status="open")
    fleet.card("2024-05-05 08:00", closed_at="2024-05-05 10:00")
    fleet.card("2023-01-01")
    move("2024-05-06 09:00", "done")
    assert list(board.finished_orders(db, "done", 5).index) == [1, 2]
    assert list(board.finished_orders(db, "done", 5, vehicle_id=1).index) == [1, 2, 3]
    assert board.finished_orders(db, "cancelled", 5).empty


def test_the_printed_sheet_adds_up_and_keeps_text_as_text(db, move):
    jobs = [
        {"description": "<script>x</script>", "labour_hours": 1.5, "parts_cost": 15.65},
        {"system": "Doors", "labour_hours": 1.0, "cost": 100.0},
        {"system": "Voided", "labour_hours": 8.0},
    ]
    visits.enter(db, 1, {"opened_at": date(2024, 5, 1)}, jobs)
    card_edits.void(db, 3, "Twice")
    page = sheet.html(board.order(db, 1), card_search.of_order(db, 1), [], settings.load(db))
    assert "&lt;script&gt;" in page and "<script>" not in page and "Voided" not in page
    assert ">2.5<" in page and ">115.65<" in page and "nan" not in page.lower()
