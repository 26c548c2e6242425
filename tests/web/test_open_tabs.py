"""What a real browser gets under a sub-path, and after its user's role has changed."""

import pytest

from fleet_reliability.records.accounts import users
from fleet_reliability.records.storage import backups
from tests.browsing import settle
from tests.records.storage.helpers import PASSWORD


def signed_in(open_page, url):
    page = open_page(url, wait=False)
    page.locator("input[name=name]").fill("Manager 01")
    page.locator("input[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    settle(page)
    return page


@pytest.fixture(autouse=True)
def managers(db, fleet):
    fleet.card("2024-03-01")
    for name in ("Manager 01", "Manager 02"):
        users.add(db, name, "manager", PASSWORD)


def test_a_demoted_manager_gets_no_backup_from_an_open_tab(db, db_target, start_app, open_page):
    from playwright.sync_api import expect

    backups.back_up(db)
    page = signed_in(open_page, f"{start_app(db_target)}/settings?section=Backups")
    button = page.get_by_role("button", name="Download")
    with page.expect_download() as first:
        button.click()
    assert first.value.path().read_bytes().startswith(b"SQLite format 3")
    users.set_role(db, "Manager 01", "mechanic")
    assert page.request.get(first.value.url).status == 403
    button.click()
    expect(page.get_by_text("Failed to generate")).to_be_visible()


def test_a_sub_path_opens_without_its_last_slash(db_target, start_app, open_page, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "fleet")
    page = signed_in(open_page, url := f"{start_app(db_target)}/fleet")
    page.goto(url)
    settle(page)
    assert page.get_by_role("heading", name="Overview").is_visible()
