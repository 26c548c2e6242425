"""Sign-in and backups in Chromium, against a real server on loopback."""

import pytest
from playwright.sync_api import expect

from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.accounts import users
from fleet_reliability.records.fleet import vehicles
from tests.browsing import PHONE, settle
from tests.records.storage.helpers import PASSWORD, run_sql

pytestmark = pytest.mark.browser


def sign_in(page, name, password=PASSWORD):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()


def press(page, label):
    page.get_by_role("button", name=label).first.click()


def test_a_signed_out_browser_gets_no_fleet_data(db, db_target, fleet, start_app, open_page):
    fleet.card("2024-03-01", vehicle="BUS-4711")
    users.add(db, "Manager 01", "manager", PASSWORD)
    url = start_app(db_target)
    page = open_page(f"{url}/vehicles?vehicle=BUS-4711", wait=False)  # the server's first request
    assert "BUS-4711" not in page.inner_text("body")
    # Its links hold the address that was asked for, which tells nothing: any other reads the same.
    unknown = open_page(f"{url}/vehicles?vehicle=BUS-0000", wait=False).content()
    assert "Password" in unknown and "BUS-4711" not in unknown
    assert page.content() == unknown.replace("BUS-0000", "BUS-4711")
    sign_in(page, "Manager 01", "a wrong guess")
    expect(page.get_by_role("alert")).to_have_text("The name or the password is wrong.")
    sign_in(page, "Manager 01")
    expect(page.get_by_role("combobox", name="Vehicle")).to_have_value("BUS-4711")
    assert "fleet_sign_in" not in page.evaluate("document.cookie")

    page.goto(f"{url}/settings?section=Backups")  # a new load, and still signed in
    press(page, "Make a backup now")
    expect(page.get_by_text("is checked. It has")).to_be_visible()
    settle(page)
    with page.expect_download() as arriving:
        press(page, "Download")
    download = arriving.value
    assert run_sql(download.path(), "SELECT name FROM vehicles") == [("BUS-4711",)]
    stranger = open_page(url, wait=False)
    names = [path.stem for path in (APP_ROOT / "pages").glob("*.py")]
    for link in (download.url, f"{url}/?demo=1", *(f"{url}/{name}" for name in names)):
        stranger.goto(link)
        assert stranger.title() == "Sign in · Fleet Reliability"

    cookies = page.context.cookies()
    press(page, "Sign out")
    expect(page).to_have_title("Sign in · Fleet Reliability")
    stranger.context.add_cookies(cookies)  # a copy taken earlier is worthless now
    stranger.goto(download.url)
    assert stranger.title() == "Sign in · Fleet Reliability"


def test_a_language_picked_at_the_sign_in_is_kept(db, db_target, fleet, start_app, open_page):
    for name in ("101", "102"):
        fleet.vehicle(name)
    users.add(db, "Mechanic 01", "mechanic", PASSWORD)
    page = open_page(f"{start_app(db_target)}/repair_card?vehicle=102", PHONE, wait=False)
    page.get_by_role("link", name="Polski").click()
    page.get_by_label("Nazwa użytkownika").fill("mechanic 01")
    page.get_by_label("Hasło").fill(PASSWORD)
    press(page, "Zaloguj się")
    expect(page.get_by_role("combobox", name="Pojazd")).to_have_value("102")
    assert users.language_of(db, "Mechanic 01") == "pl"


def test_a_depot_starts_from_settings(db, db_target, fleet, start_app, open_page):
    fleet.vehicle("A")
    url = start_app(db_target)
    phone = open_page(f"{url}/vehicles", viewport=PHONE)
    page = open_page(f"{url}/settings?section=Accounts")
    page.get_by_label("Your name").fill("Manager 01")
    for label in ("New password", "New password again"):
        page.get_by_label(label, exact=True).fill(PASSWORD)
    press(page, "Add my account")
    for tab in (page, phone):  # an open tab does not go on showing the fleet
        expect(tab).to_have_title("Sign in · Fleet Reliability")

    sign_in(page, "Manager 01")
    page.get_by_role("tab", name="Backups").click()
    press(page, "Make a backup now")
    expect(page.get_by_text("is checked. It has")).to_be_visible()
    vehicles.add(db, {"vehicle": "Later"})
    settle(page)
    press(page, "Restore…")
    press(page, "Replace all records")
    expect(page.get_by_text("Restored 1 vehicle and 0 cards")).to_be_visible()
    assert vehicles.listing(db)["vehicle"].tolist() == ["A"]
