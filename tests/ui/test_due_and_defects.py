"""From a driver's defect, and from an overdue date, through to finished work."""

import re
from datetime import date, timedelta

import pandas as pd
import pytest
from playwright.sync_api import expect

from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill as fill_demo
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts import users
from fleet_reliability.records.fleet import reminders, service_plans
from fleet_reliability.records.jobs import work_requests
from tests.browsing import DESKTOP, PHONE, choose, settle
from tests.pages import open_app, words
from tests.photos import photo
from tests.real_fleets import json_of
from tests.records.storage.helpers import PASSWORD
from tests.ui.test_cards import fill, press, widget
from tests.ui.test_nothing_typed_is_lost import button, type_in
from tests.ui.test_roles import go, labelled, sign_in

TODAY = date.today()


def signed_in(open_page, url, name, viewport=PHONE):
    page = open_page(url, viewport, wait=False)
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    button(page, "Sign in").click()
    settle(page)
    return page


def test_a_drivers_defect_with_a_photo_becomes_a_finished_card(
    db, fleet, db_target, start_app, open_page
):
    fleet.vehicle("Van 1")
    fleet.vehicle("Van 2")
    for role in ("manager", "driver", "mechanic"):
        users.add(db, f"{role.title()} 01", role, PASSWORD)
    url = start_app(db_target)
    driver = signed_in(open_page, f"{url}/repair_card?vehicle=Van+2", "Driver 01")
    type_in(driver, "What is wrong?", "Cracked mirror")
    type_in(driver, "Odometer", "48 200")
    file = {"name": "mirror.jpg", "mimeType": "image/jpeg", "buffer": photo((3_000, 2_000))}
    driver.locator("input[type=file]").set_input_files(file)
    expect(driver.get_by_text("mirror.jpg")).to_be_visible()
    settle(driver)
    button(driver, "Send").click()
    expect(driver.get_by_text("The workshop has your report")).to_be_visible()
    assert exporting.rows(db, "readings")[["vehicle", "odometer"]].values.tolist() == [
        ["Van 2", 48_200]
    ]
    assert exporting.rows(db, "cards").empty
    for address in ("costs", "vehicles?vehicle=Van+1", "settings?section=Backups"):
        driver.goto(f"{url}/{address}")
        settle(driver)
        assert driver.get_by_role("heading").all_inner_texts() == ["Report a defect"]

    mechanic = signed_in(open_page, url, "Mechanic 01")
    expect(mechanic.get_by_text("Cracked mirror")).to_be_visible()
    thumbnail = mechanic.get_by_test_id("stImage").locator("img").evaluate("image => image.src")
    assert mechanic.request.get(thumbnail).headers["content-security-policy"] == "sandbox"
    assert driver.request.get(thumbnail).status == 403
    button(mechanic, "Vehicle is in").click()
    expect(mechanic.get_by_text("The order is open")).to_be_visible()
    settle(mechanic)
    type_in(mechanic, "Hours", "0.5")
    button(mechanic, "Done").click()
    expect(mechanic.get_by_text(re.compile("is now done"))).to_be_visible()
    card = exporting.rows(db, "cards")[["vehicle", "description", "status", "labour_hours"]]
    assert card.values.tolist() == [["Van 2", "Cracked mirror", "done", 0.5]]

    mechanic.goto(f"{url}/repair_card?card=1")
    with mechanic.expect_download() as arriving:
        mechanic.get_by_role("button", name="mirror.jpg").click()
    assert arriving.value.path().read_bytes().startswith(b"\xff\xd8")
    assert b"Synthetic camera" not in arriving.value.path().read_bytes()
    invoice = {"name": "bill.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4 synthetic"}
    mechanic.locator("input[type=file]").set_input_files(invoice)
    button(mechanic, "Attach").click()
    expect(mechanic.get_by_text("It is attached")).to_be_visible()
    expect(mechanic.get_by_role("button", name="bill.pdf")).to_be_visible()


def test_an_overdue_inspection_is_booked_done_and_gets_its_next_date(
    db, fleet, db_target, start_app, open_page
):
    fleet.vehicle("Van 1")
    late = TODAY - timedelta(10)
    reminders.save(db, 1, {"reminder": "Inspection", "due_on": late, "every_months": 12})
    url = start_app(db_target)
    page = open_page(url + "/due", DESKTOP)
    expect(page.get_by_text("1 service is overdue")).to_be_visible()
    choose(page, "Deal with", "Van 1: Inspection")
    button(page, "Book it").click()
    expect(page.get_by_text("Booked Van 1: Inspection")).to_be_visible()
    page.goto(f"{url}/work_orders")
    button(page, "Vehicle is in").click()
    expect(page.get_by_text("The order is open")).to_be_visible()
    settle(page)
    button(page, "Done").click()
    expect(page.get_by_text(re.compile("is now done"))).to_be_visible()
    following = pd.Timestamp(TODAY) + pd.DateOffset(months=12)
    page.goto(f"{url}/vehicles?vehicle=Van+1")
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(f"{following:%F}")
    page.goto(f"{url}/due")
    expect(page.get_by_text("0 services are overdue")).to_be_visible()
    with page.expect_download() as arriving:
        page.get_by_role("button", name="Calendar file").click()
    assert f"DTSTART;VALUE=DATE:{following:%Y%m%d}" in arriving.value.path().read_text()


@pytest.mark.slow
def test_booked_work_changes_no_reliability_or_downtime_figure(db, db_target):
    fill_demo(db, generate(vehicles=8, years=1))

    def figures():
        names = ("overview", "reliability", "workshop", "costs", "use")
        return [json_of(db_target, "analyse", name) for name in names]

    before = figures()
    work_requests.report(db, 1, "Cracked mirror")
    work_requests.report(db, 2, "Oil", service_plan="Routine service", booked_on=TODAY)
    assert figures() == before
    work_requests.bring_in(db, 1)
    assert figures() != before


@pytest.mark.slow
def test_a_driver_has_no_search_and_can_send_a_reading_alone(db, db_target, fleet):
    fleet.card("2024-03-01", description="Secret repair")
    app = open_app(db_target)
    sign_in(app, db, "driver")
    assert [each.value for each in go(app, "defect").title] == ["Report a defect"]
    assert not app.sidebar.text_input and "Secret" not in words(app)
    fill(app, {"Odometer": "1200"})
    press(app, "Send")
    assert "The reading is saved" in words(app) and work_requests.waiting(db).empty


@pytest.mark.slow
def test_a_card_shows_what_is_due_and_names_what_it_fulfils(db, db_target, fleet):
    fleet.vehicle()
    for name in ("MOT", "Oil service"):
        reminders.save(db, 1, {"reminder": name, "due_on": TODAY - timedelta(3), "every_months": 6})
    work_requests.report(db, 1, "Test", service_plan="MOT")
    app = open_app(db_target, "repair_card")
    assert "Due: MOT (overdue), Oil service (overdue)" in words(app)
    fill(app, {"What was done": "MOT"})
    assert widget(app, "This work fulfils").value == ["MOT"]
    press(app, "Save")
    assert "Due: Oil service (overdue)" in words(app)
    assert work_requests.waiting(db).empty
    fill(app, {"What was done": "Oil service"})
    fill(app, {"This work fulfils": []})
    press(app, "Save")
    assert "Due: Oil service (overdue)" in words(app)
    cards = exporting.rows(db, "cards")[["kind", "service_plans"]].values.tolist()
    assert cards == [["preventive", "MOT"], ["preventive", service_plans.NO_PLAN]]


@pytest.mark.slow
def test_a_manager_adds_a_plan_enters_its_last_date_and_opens_an_order(db, db_target, fleet):
    fleet.vehicle()
    app = open_app(db_target, "due")
    labelled(app.text_input, "Name").set_value("*Check*")
    assert "Say how often" in words(labelled(app.button, "Save the plan").click().run())
    labelled(app.number_input, "Or every (days)").set_value(90)
    assert "For 1 the date is unknown" in words(labelled(app.button, "Save the plan").click().run())
    fill(app, {"Vehicle": 1, "Plan or reminder": "*Check*"})
    labelled(app.date_input, "Last done on").set_value(TODAY - timedelta(100))
    assert "1 service is overdue" in words(labelled(app.button, "Save the dates").click().run())
    app.selectbox("due-chosen").select_index(0).run()
    labelled(app.button, "Open a work order").click().run()
    assert "Opened a work order for A: *Check*" in words(app)
    assert exporting.rows(db, "cards")["service_plans"].tolist() == ["*Check*"]
