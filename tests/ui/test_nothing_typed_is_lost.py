"""The forms in Chromium, through a reload, a restart, an ended sign-in and an outage."""

import re
import sqlite3
from contextlib import closing, contextmanager, suppress

import pytest
from playwright.sync_api import Error, expect

from fleet_reliability.records import exporting
from fleet_reliability.records.accounts import users
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.jobs import orders
from tests.browsing import PHONE, choose, free_port, serve_command, serving, settle
from tests.records.storage.helpers import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.sqlite_only]


def box(page, name):
    return page.get_by_role("textbox", name=name, exact=True).first


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).first


def type_in(page, name, text):
    box(page, name).fill(text)
    box(page, name).blur()
    settle(page)


def sign_in(page):
    page.get_by_label("Name").fill("Mechanic 01")
    page.get_by_label("Password").fill(PASSWORD)
    button(page, "Sign in").click()
    settle(page)


def execute(target, statement):
    with closing(sqlite3.connect(target)) as connection, connection:
        connection.execute(statement)


@contextmanager
def outage(target):
    """Every request reads this table first, so without it nothing can be read or written."""
    execute(target, "ALTER TABLE sign_ins RENAME TO gone")
    yield
    execute(target, "ALTER TABLE gone RENAME TO sign_ins")


def test_a_card_an_order_and_a_correction_outlive_every_break(
    fleet, db, db_target, open_page, tmp_path
):
    for name in ("101", "102"):
        fleet.new_vehicle(name, "2024-01-01")
    catalogue.install_starter(db, "car")
    orders.open_order(db, 2, description="Squeals", mechanic="Mechanic 01")
    users.add(db, "Mechanic 01", "mechanic", PASSWORD)
    port = free_port()
    with serving(serve_command(db_target), tmp_path, port) as url:
        card = open_page(url, PHONE, wait=False)
        sign_in(card)
        expect(card.get_by_text("Squeals")).to_be_visible()
        card.get_by_role("button", name="New card").click()
        choose(card, "Vehicle", "101")
        choose(card, "Part", "Tyre")
        choose(card, "System", "Brakes")
        order, correction = card.context.new_page(), card.context.new_page()
        order.goto(f"{url}/work_orders")
        order.get_by_role("tab", name="New order").click()
        choose(order, "Vehicle", "101")
        type_in(order, "What needs doing?", "Pulls left")
        correction.goto(f"{url}/repair_card?card=1")
        type_in(correction, "Hours", "3")

        box(card, "Total cost").fill("80")  # still in the field, so the server has not heard of it
        for page, name, text in (
            (card, "Total cost", "80"),
            (order, "What needs doing?", "Pulls left"),
            (correction, "Hours", "3"),
        ):
            page.reload()
            expect(box(page, name)).to_have_value(text)
            settle(page)

        with outage(db_target):
            type_in(card, "Hours", "2")
            for page, save in ((card, "Save"), (order, "Open the order")):
                button(page, save).click()
                expect(page.get_by_text("Not saved. The database failed")).to_be_visible()
                settle(page)
            expect(box(card, "Hours")).to_have_value("2")
            expect(box(order, "What needs doing?")).to_have_value("Pulls left")
            correction.reload()
            expect(correction.get_by_text("What you typed is kept")).to_be_visible()
        correction.reload()
        settle(correction)

        assert card.evaluate("typeof checkSignIn") == "function"
        execute(db_target, "UPDATE sign_ins SET expires_at = 0")
        for page in (card, order, correction):
            with suppress(Error):  # the check reloads the page, sometimes before it has answered
                page.evaluate("window.checkSignIn?.()")
            expect(button(page, "Sign in")).to_be_visible()
        for page in (card, order, correction):
            sign_in(page) if page is card else page.reload()
            expect(page.get_by_text("Not saved yet")).to_be_visible()
            settle(page)
    expect(card.get_by_text("Not saved: there is no connection")).to_be_visible()
    assert len(exporting.cards(db)) == 1

    with serving(serve_command(db_target), tmp_path, port):
        for page, save, receipt in (
            (card, "Save", "Saved as WO-2"),
            (order, "Open the order", "The order is open"),
            (correction, "Save changes", "The changes are saved"),
        ):
            expect(button(page, save)).to_be_enabled()
            working = button(page, save).evaluate(
                "save => (save.click(), save.click(), window['save-bar'].innerText)"
            )
            assert working == "Saving…"
            expect(page.get_by_text(receipt)).to_be_visible()
            expect(page.locator("#save-bar")).to_be_hidden()
    stored = exporting.cards(db).sort_index()
    assert stored.loc[2, ["system", "part", "labour_hours", "cost"]].tolist() == [
        *("Brakes", "Tyre", 2, 80)
    ]
    assert list(stored.index) == [1, 2, 3]
    assert (stored.at[1, "labour_hours"], stored.at[3, "description"]) == (3, "Pulls left")


def test_a_chosen_system_outlives_a_part_that_someone_else_adds(
    fleet, db, db_target, start_app, open_page
):
    fleet.new_vehicle("101", "2024-01-01")
    catalogue.install_starter(db, "car")
    page = open_page(f"{start_app(db_target)}/repair_card", PHONE)
    choose(page, "System", "Brakes")
    fleet.card("2024-03-01", 8_000, "Brakes", vehicle="101", part="Bleed screw")
    type_in(page, "Hours", "2")
    page.get_by_text("Other…").click()
    page.get_by_text("Accident damage").click()
    settle(page)
    button(page, "Save").click()
    expect(page.get_by_text("Saved as WO-2")).to_be_visible()
    assert exporting.cards(db).loc[2, ["system", "kind"]].tolist() == ["Brakes", "accident"]


def test_what_is_typed_into_a_list_counts_without_a_choice(
    fleet, db, db_target, start_app, open_page
):
    for name in ("101", "1012"):
        fleet.new_vehicle(name, "2024-01-01", registration=f"DW {name}")
    catalogue.install_starter(db, "car")
    whole_form = PHONE | {"height": 1400}  # a finger that scrolls would leave the box first
    page = open_page(f"{start_app(db_target)}/repair_card", whole_form, has_touch=True)
    page.get_by_text("Cause, remedy and more").tap()
    settle(page)
    save = page.locator("[class*=st-key-submit-] button")  # an open list hides it from its role
    for name, text, leave in (
        ("Vehicle", "101", page.locator("h1").tap),
        ("Part", "calip", lambda: page.evaluate("document.activeElement.blur()")),
        ("Position", "L", lambda: page.keyboard.press("Tab")),
        ("How it failed", "Wrong", lambda: page.keyboard.press("Escape")),
        ("Remedy", "Freed and greased", save.tap),
    ):
        page.get_by_role("combobox", name=name, exact=True).tap()
        page.keyboard.type(text)
        expect(page.get_by_role("option", name=text).first).to_be_visible()
        leave()
        settle(page)
    expect(page.get_by_text("Saved as WO-1")).to_be_visible()
    stored = exporting.cards(db).loc[1]
    assert stored[["vehicle", "system", "part", "position", "remedy"]].tolist() == [
        *("101", "Brakes", "Caliper", "L", "Freed and greased")
    ]
    assert stored.isna()["failure_mode"]


def test_the_card_is_light_and_two_jobs_take_few_taps(fleet, db, db_target, start_app, open_page):
    for name in ("101", "102"):
        fleet.new_vehicle(name, "2024-01-01")
    catalogue.install_starter(db, "car")
    page, loaded, taps = open_page("about:blank", PHONE, wait=False), [], []
    page.on("requestfinished", lambda request: loaded.append(request))
    page.goto(f"{start_app(db_target)}/repair_card")
    settle(page)
    assert sum(request.sizes()["responseBodySize"] for request in loaded) < 1_400_000
    manifest = page.evaluate(
        "fetch(document.querySelector('link[rel=manifest]').href).then(answer => answer.json())"
    )
    assert manifest["display"] == "standalone"
    assert box(page, "Hours").get_attribute("inputmode") == "decimal"

    def tap(target, text="", then_in=None):
        """`then_in` is the field that the cursor goes to by itself."""
        taps.append(target)
        target.click()
        settle(page)
        if then_in:
            expect(page.get_by_role("textbox", name=then_in, exact=True).last).to_be_focused()
        page.keyboard.type(text)

    tap(page.get_by_role("combobox", name="Vehicle"))
    tap(page.get_by_role("option", name="101"), "36000", "Odometer")
    tap(box(page, "What was done"), "Front brake pads and discs")
    tap(box(page, "Hours"), "2")
    tap(button(page, "+ Brake pad"), "40", "Cost")
    tap(button(page, "+ Brake disc"), "90", "Cost")
    tap(page.get_by_role("button", name="Add another job"), "Oil change", "Job 2: what was done")
    tap(page.get_by_role("textbox", name="Hours").last, "0,5")
    tap(button(page, "+ Oil filter"), "12", "Cost")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight") <= 2_976 / 2
    tap(button(page, "Save"))
    expect(page.get_by_text("Saved as WO-1")).to_be_visible()
    assert len(taps) <= 25 / 2
    stored = exporting.cards(db).sort_index()
    assert stored[["part", "kind", "labour_hours", "parts_cost"]].to_numpy().tolist() == [
        ["Brake pad", "corrective", 2, 40],
        ["Brake disc", "corrective", 0, 90],
        ["Oil filter", "preventive", 0.5, 12],
    ]

    system, part = (page.get_by_role("combobox", name=name).first for name in ("System", "Part"))
    for typed in ("tyre", "11", "wheels"):
        system.fill(typed)
        expect(page.get_by_role("option")).to_have_text([re.compile("^11 Wheels")])
    page.keyboard.press("Escape")
    part.fill("calip")
    known, new = (page.get_by_role("option", name=name) for name in ("Caliper", "Add:"))
    assert known.bounding_box()["y"] < new.bounding_box()["y"]
    page.keyboard.press("Enter")
    expect(part).to_have_value("Caliper")
