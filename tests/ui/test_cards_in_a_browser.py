import re

import pytest
from playwright.sync_api import expect

from fleet_reliability.records import exporting
from fleet_reliability.records.jobs import board, orders
from tests.browsing import PHONE, choose, settle

pytestmark = [pytest.mark.browser, pytest.mark.sqlite_only]


@pytest.fixture
def url(fleet, db_target, start_app):
    """Bus 101 has failed twice in 20,000 km."""
    fleet.new_vehicle("101", "2024-01-01", registration="DW 4471K")
    fleet.card("2024-03-01", 8_000, vehicle="101")
    fleet.card("2024-06-01", 20_000, "Doors", vehicle="101")
    return start_app(db_target)


def press(page, name):
    page.get_by_role("button", name=re.compile(f"{name}$")).first.click()
    settle(page)


def fits_the_screen(page):
    return page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_card_entered_on_a_phone_moves_the_overview(url, open_page, db):
    overview = open_page(url)
    expect(overview.get_by_test_id("stMetricValue").first).to_have_text("10,000 km")

    page = open_page(f"{url}/repair_card", PHONE)
    choose(page, "Vehicle", "4471")
    expect(page.get_by_text("Last reading: 20,000 km")).to_be_visible()
    page.get_by_role("textbox", name="Odometer").fill("36000")
    choose(page, "System", "Brakes")
    page.reload()
    expect(page.get_by_role("textbox", name="Odometer")).to_have_value("36000")
    settle(page)
    page.get_by_role("textbox", name="Hours", exact=True).fill("1,5")
    assert fits_the_screen(page)
    page.get_by_role("button", name="Save", exact=True).dblclick(delay=40)
    expect(page.get_by_text("Saved as WO-3")).to_be_visible()
    settle(page)
    assert list(exporting.cards(db).sort_index()["labour_hours"].fillna(0)) == [0, 0, 1.5]

    overview.reload()
    expect(overview.get_by_test_id("stMetricValue").first).to_have_text("12,000 km")


def test_an_order_goes_from_open_to_done_on_a_phone(url, open_page, db):
    page = open_page(f"{url}/work_orders", PHONE)
    page.get_by_role("tab", name="New order").click()
    expect(page.get_by_role("textbox", name="What needs doing?")).to_be_visible()
    settle(page)
    choose(page, "Vehicle", "101")
    page.get_by_role("textbox", name="What needs doing?").fill("Pulls to the left")
    choose(page, "System", "Brakes")
    press(page, "Open the order")
    press(page, "Start work")
    assert fits_the_screen(page)

    press(page, "The board")
    page.get_by_role("button", name="Move").click()
    page.get_by_role("menuitem", name="Wait for parts").click()
    expect(page.get_by_text("WO-3 is now waiting for parts")).to_be_visible()
    settle(page)
    press(page, "WO-3")
    page.get_by_role("textbox", name="Hours", exact=True).first.fill("2:15")
    press(page, "Done")
    expect(page.get_by_text("WO-3 is now done")).to_be_visible()

    statuses = [status for status, _ in orders.changes(db, 3)]
    assert statuses == ["open", "in_progress", "waiting_for_parts", "done"]
    assert board.order(db, 3)["closed_at"] > board.order(db, 3)["opened_at"]
    assert exporting.cards(db).at[3, "labour_hours"] == 2.25
    with page.expect_download() as download:
        press(page, "Print")
    assert "Pulls to the left" in download.value.path().read_text(encoding="utf-8")
