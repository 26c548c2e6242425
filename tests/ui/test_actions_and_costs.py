"""From an action to its cards and its decision, and the pages of costs and use."""

import shutil
from datetime import date

import pytest
from playwright.sync_api import expect

from fleet_reliability.analysis.actions.answer import analyse
from fleet_reliability.analysis.history import load_history
from fleet_reliability.records.fleet import decisions, settings
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.records.storage.snapshot import Snapshot
from fleet_reliability.reports import document
from fleet_reliability.web import access
from tests.browsing import settle
from tests.pages import missing_from, open_app
from tests.real_fleets import command, json_of


@pytest.fixture
def own_demo(demo_file, tmp_path):
    return shutil.copy(demo_file, tmp_path / "demo.db")


def test_an_action_leads_to_its_cards_and_leaves_the_list_when_done(own_demo, start_app, open_page):
    first, depot = json_of(own_demo, "analyse", "actions")["tables"]["actions"][:2]
    where = ("--system", depot["system"], "--environment", depot["environment"])
    there = json_of(own_demo, "analyse", "reliability", *where)["tables"]["systems"][0]
    url = start_app(own_demo)
    page = open_page(url)
    page.locator(".st-key-action-1").get_by_role("button", name="Cards").click()
    listing = page.get_by_role("dialog")
    expect(listing).to_contain_text(
        f"{depot['system']} · {depot['environment']}: {there['failures']:,} failures"
    )
    page.go_back()
    expect(listing).to_have_count(0)
    settle(page)

    page.get_by_role("button", name="Decide").first.click()
    page.get_by_role("button", name="Mark as done").click()
    page.get_by_text("Done or dismissed (1)").click()
    page.get_by_text("Too early to tell.").wait_for()
    assert first["finding"] not in page.locator(".st-key-action-0").inner_text()
    page.get_by_role("button", name="Reopen").click()
    page.locator(".st-key-action-0").get_by_text(first["finding"]).wait_for()


def test_a_large_fleets_actions_wait_for_their_button_and_lose_no_decision(own_demo, monkeypatch):
    monkeypatch.setattr(Snapshot, "is_large", True)
    monkeypatch.setenv("FLEET_DB", str(own_demo))
    app = open_app(own_demo)
    assert [each.label for each in app.button].count("Dismiss") == 0
    app.button("list-actions").click().run()
    assert "List the actions" not in [each.label for each in app.run().button]

    db = access.database(None)
    load_history(db).forget()  # as after a write by someone else
    next(each for each in app.button if each.label == "Dismiss").click().run()
    assert len(decisions.load(db)) == 1


def test_keep_or_replace_without_prices_says_where_to_enter_them(fleet, db_target):
    fleet.card("2024-01-01", 1_000, cost=100)
    app = open_app(db_target, "costs")
    app.session_state["view"] = "Keep or replace"
    assert "Enter them on Vehicles" in [each.proto.label for each in app.run().get("page_link")]
    assert not app.number_input


def test_the_finder_knows_where_a_vehicle_ran_at_the_time(fleet):
    fleet.vehicle(environment="North", environment_since="2024-02-01")
    fleet.vehicle(environment="South", environment_since="2024-06-01")
    for day in ("2024-01-01", "2024-03-01", "2024-07-01"):
        fleet.card(day)
    places = card_search.list_names(fleet.db, "environments")
    found = {
        name: len(card_search.find(fleet.db, card_search.Search(environment_id=number), 10))
        for name, number in places.items()
    }
    assert found == {"North": 2, "South": 1}


@pytest.mark.parametrize(
    ("view", "arguments"),
    [
        ("Spend", ()),
        ("This year", ("--view", "budget")),
        ("Keep or replace", ("--view", "replace")),
    ],
)
def test_each_tab_of_costs_says_what_the_command_line_does(demo_file, view, arguments):
    app = open_app(demo_file, "costs")
    app.session_state["view"] = view
    summary = json_of(demo_file, "analyse", "costs", *arguments)["summary"]
    assert missing_from(app.run(), summary) == []


def test_a_class_filters_and_compares_like_a_model(demo_file):
    def cost(*filters):
        return json_of(demo_file, "analyse", "costs", *filters)["tables"]["totals"][0]["cost"]

    assert cost("--class", "suburban bus") == cost("--model", "Suburban 10")
    compared = json_of(demo_file, "analyse", "environments", "--by", "class")
    assert {row["environment"] for row in compared["tables"]["adaptation"]} == {
        "City bus",
        "Suburban bus",
    }
    assert "2 classes" in compared["summary"]
    assert "no class called 'Tram'" in command(demo_file, "analyse", "use", "--class", "Tram")[2]


def test_the_saved_cost_of_an_hour_reaches_the_other_answers(own_demo):
    def answers():
        replacement = json_of(
            own_demo, "analyse", "forecast", "--view", "replacement", "--system", "Brakes"
        )
        simulated = json_of(own_demo, "analyse", "repair-simulation", "--cut", "1")["tables"]
        saved = next(rows for rows in simulated.values() if rows and "cost_saved" in rows[0])
        return replacement["tables"]["replacement"][0]["failure_cost"], max(
            row["cost_saved"] or 0 for row in saved
        )

    assert command(own_demo, "settings", "downtime_cost=")[0] == 0
    before = answers()
    assert "breakdown_cost=500.0" in command(own_demo, "settings", "breakdown_cost=500")[1]
    assert answers()[0] == pytest.approx(before[0] + 500)
    assert answers()[1] > before[1]


def test_the_report_opens_with_the_actions_that_are_still_open(own_demo):
    db = open_database(own_demo)
    first, second = analyse(load_history(db)).listed[:2]
    decisions.save(db, decisions.Decision(first.subject, "Found", False, date.today()))
    settings.save(db, currency="<b>")
    page = document.build(load_history(db), "html", ["actions"]).decode()
    db.close()
    body = page.partition("<body>")[2]
    assert str(first.finding) not in body
    assert body.index(str(second.finding)) < body.index("Method")
    assert "<b> a year" not in body
