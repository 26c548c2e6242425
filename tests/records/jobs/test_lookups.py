import re
from datetime import date

import pytest
import sqlalchemy as sa

from fleet_reliability.records.jobs import (
    board,
    card_edits,
    card_search,
    odometer_check,
    orders,
    visits,
)
from fleet_reliability.records.jobs.card_search import Search


def clash(db, day, odometer, **options):
    found = odometer_check.neighbours(db, 1, date.fromisoformat(day), **options).clash(odometer)
    return found and found.odometer


@pytest.fixture
def driven(fleet):
    """100 km a day."""
    fleet.card("2024-01-01", 150_000)
    fleet.reading("2024-03-01", 156_000)
    fleet.card("2024-05-01", 162_100)


def test_a_reading_is_held_against_its_neighbours_by_date(db, driven):
    for day, odometer, against in [
        ("2024-05-11", 163_100, None),
        ("2024-05-11", 162_050, None),
        ("2024-05-11", 16_310, 162_100),
        ("2024-05-11", 160_100, 162_100),
        ("2024-05-11", 1_631_000, 162_100),
        ("2024-05-02", 172_100, 162_100),
        ("2024-05-01", 161_900, None),
        ("2024-02-01", 153_000, None),
        ("2024-02-01", 158_000, 156_000),
        ("2023-12-01", 147_000, None),
        ("2023-12-01", 14_700, 150_000),
    ]:
        assert clash(db, day, odometer) == against, (day, odometer)


def test_slips_voids_and_the_card_itself_are_no_witnesses(db, fleet, driven):
    fleet.card("2024-05-05", 16_250)
    assert clash(db, "2024-05-11", 163_100) is None
    fleet.card("2024-05-06", 999_999, odometer_doubtful=True)
    fleet.card("2024-05-07", 888_888, status="cancelled")
    fleet.card("2024-05-08", 777_777)
    card_edits.void(db, 6, "Wrong bus")
    last = odometer_check.neighbours(db, 1, date(2024, 5, 11), without_order=3).earlier[0]
    assert (last.read_on, last.odometer) == (date(2024, 5, 1), 162_100)


def test_readings_are_compared_within_one_meter(db, fleet, driven):
    fleet.reading("2024-06-01", 0, old_odometer=165_200)
    fleet.card("2024-06-01", 165_200)
    assert clash(db, "2024-06-11", 1_000) is None
    assert clash(db, "2024-06-11", 166_200) == 0
    assert clash(db, "2024-05-20", 164_000) is None


def test_engine_hours_cannot_rise_faster_than_the_clock(db, fleet):
    fleet.vehicle(unit="h")
    fleet.card("2024-05-01", 5_000)
    assert [clash(db, "2024-05-03", hours) for hours in (5_040, 5_400)] == [None, 5_000]


def test_cards_are_found_newest_first_however_old(db, fleet):
    fleet.card("2001-01-01", description="Żółty 100% leak", part="Hose")
    fleet.card("2024-05-01", system="Doors", vehicle="B", work_order="X-77")
    fleet.card("2023-05-01")
    visits.enter(db, 1, {"opened_at": date(2024, 4, 1)}, [{"system": "Doors"}])

    def found(most=9, **search):
        return list(card_search.find(db, Search(**search), most).index)

    assert found() == [2, 4, 3, 1] and found(2) == [2, 4]
    assert found(vehicle_id=1, system_id=1) == [3, 1]
    assert found(since=date(2023, 5, 1), until=date(2024, 4, 1)) == [4, 3]
    assert found(words="żÓŁ hose") == found(words="%") == [1]
    assert [found(words=text) for text in ("x-77", "wo-4", "#3", "_")] == [[2], [4], [3], []]
    card_edits.void(db, 3, "Twice")
    assert (found(), found(voided=True)) == ([2, 4, 1], [3])


@pytest.mark.sqlite_only
def test_no_query_of_the_card_page_or_the_board_walks_a_large_table(db, driven):
    statements = []

    def note(_connection, _cursor, statement, parameters, _context, _many):
        statements.append((statement, parameters))

    sa.event.listen(db.engine, "before_cursor_execute", note)
    order_id = orders.open_order(db, 1, description="Noise", system="Brakes", token="tap")
    visits.add_cards(db, order_id, [{"part": "Pad"}])
    orders.move(db, order_id, "done")
    card_edits.correct_card(db, 1, {"system": "Doors"})
    odometer_check.neighbours(db, 1, date(2024, 5, 1))
    card_search.recent(db, 1, date(2024, 5, 1), 7, 3)
    for search in (Search(), Search(vehicle_id=1), Search(system_id=1, words="WO-3")):
        card_search.find(db, search, 5)
    card_search.of_order(db, 1)
    board.work_asked(db, [1, 2])
    for vehicle_id in (None, 1):
        board.open_orders(db, vehicle_id)
        board.finished_orders(db, "done", 5, vehicle_id=vehicle_id)
    sa.event.remove(db.engine, "before_cursor_execute", note)
    large = re.compile(r"SCAN (work_orders|cards|readings|status_changes|audit|submissions)")
    with db.read() as connection:
        for statement, parameters in statements:
            if statement.startswith("SELECT"):
                plan = str(
                    connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {statement}", parameters).all()
                )
                assert not large.search(plan), statement
                assert "ix_work_orders_status" not in plan or "done" not in parameters, statement
