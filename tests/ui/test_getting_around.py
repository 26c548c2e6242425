"""The menu and the charts do what a hand expects."""

import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, settle

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def url(fleet, db_target, start_app):
    fleet.new_vehicle("101", "2024-01-01")
    fleet.card("2024-03-01", 8_000, vehicle="101")
    return start_app(db_target)


def test_the_menu_leads_from_an_open_record_back_to_its_list(url, open_page):
    page = open_page(f"{url}/work_orders?order=1")
    expect(page.get_by_role("button", name="The board")).to_be_visible()
    page.get_by_role("link", name="Work orders").click()
    expect(page.get_by_role("tab", name="Board")).to_be_visible()


def test_a_timeline_of_one_card_counts_in_days_and_leaves_swipes_to_the_page(url, open_page):
    page = open_page(
        f"{url}/vehicles?vehicle=101", PHONE, user_agent="Chrome/130 Mobile", has_touch=True
    )
    expect(page.get_by_role("link", name="2024-03-01 · Brakes")).to_be_in_viewport()
    assert page.locator(".js-plotly-plot").count() == 0
    page.get_by_text("Charts and the table of cards").click()
    timeline = page.locator(".js-plotly-plot").first
    expect(timeline.locator(".xtick").first).to_contain_text("Feb")
    assert ":" not in "".join(timeline.locator(".xtick").all_text_contents())

    timeline.scroll_into_view_if_needed()
    main, area = page.get_by_test_id("stMain"), timeline.locator(".nsewdrag").bounding_box()
    before, ticks = (
        main.evaluate("main => main.scrollTop"),
        timeline.locator(".xtick").all_text_contents(),
    )
    x, y = area["x"] + area["width"] / 2, area["y"] + area["height"] / 2
    touch = page.context.new_cdp_session(page)
    for step, kind in enumerate(["touchStart", *["touchMove"] * 5]):
        points = [{"x": x - 5 * step, "y": y - 20 * step}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_function(
        "([main, top]) => main.scrollTop > top", arg=[main.element_handle(), before]
    )
    assert timeline.locator(".xtick").all_text_contents() == ticks

    settle(page)
    timeline.locator(".scatterlayer .point").first.tap(force=True)
    expect(page.get_by_role("button", name="Save changes")).to_be_visible()


def test_the_menu_makes_way_for_the_page_on_a_phone(url, open_page):
    page = open_page(f"{url}/work_orders", PHONE)
    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_role("link", name="Repair card").click()
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    expect(page.get_by_role("textbox", name="What was done")).to_be_in_viewport()
