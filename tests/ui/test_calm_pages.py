"""What a manager meets first, the analyst's part, clicks, filters and the search box."""

import pytest
from playwright.sync_api import expect

from fleet_reliability import open_fleet
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.jobs import card_search, lookup
from tests.browsing import settle
from tests.pages import open_app, words
from tests.real_fleets import json_of

MANAGERS = ("overview", "costs", "use", "reliability", "parts", "environments")
MANAGERS += ("repair_quality", "workshop", "planning")
JARGON = ("Kolmogorov", "study", "Weibull", "Holm", "AICc")


def at(target, page, **query):
    app = open_app(target, "life_table")
    app.switch_page(str(APP_ROOT / "pages" / f"{page}.py")).query_params.update(query)
    return app.run()


@pytest.fixture
def vans(fleet):
    """Four vans with six brake repairs each. Only A and B are of one model."""
    for name, model, plate in (("A", "Big", "DW 123"), ("B", "Big", None), ("C", "Small", None)):
        fleet.new_vehicle(name, model=model, environment=f"Depot {name}", registration=plate)
    fleet.new_vehicle("D", model="Other")
    cards = [
        {"vehicle": name, "opened_at": f"2020-{month:02}-01", "odometer": step * month}
        | {"system": "Brakes", "cost": cost, "description": f"squeal {name}{month}"}
        | {"work_order": f"W{name}{month}"}
        for name, step, cost in (("A", 1_000, 200), ("B", 2_000, 100), ("C", 500, 1), ("D", 9, 5))
        for month in range(2, 8)
    ]
    fleet.store("cards", cards)
    for name, odometer in (("A", 8_000), ("B", 16_000)):
        fleet.reading("2020-08-01", odometer, name)
    return fleet


@pytest.mark.slow
@pytest.mark.parametrize("page", MANAGERS)
def test_a_managers_page_opens_with_one_short_sentence_and_no_method(demo_file, page):
    app = at(demo_file, page)
    sentence = next(each.value for each in app.main.text if "synthetic" not in each.value)
    assert ". " not in sentence
    assert len(sentence.split()) <= 28
    assert len(app.tabs) <= 4
    assert 2 <= len(app.metric) <= 5
    seen = " ".join(each.value for each in (*app.text, *app.caption))
    assert [word for word in JARGON if word in seen] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "query", "said"),
    [
        ("reliability", {"view": "Kolmogorov test"}, "accepts a fit"),
        ("environments", {"view": "Sensitivity", "system": "Brakes"}, "by sensitivity"),
        ("environments", {"detail": "Coefficients"}, "Stability class"),
        ("environments", {"detail": "Weak links"}, "The part that fails most"),
        ("repair_quality", {"view": "After a repair"}, "exponential tail"),
        ("recurrence", {"view": "Series model"}, "in series"),
        ("planning", {"view": "Repair kit"}, "Choose the vehicles"),
        ("planning", {"view": "Backtest"}, "the period before"),
    ],
)
def test_an_address_that_names_a_method_as_a_tab_opens_it(demo_file, page, query, said):
    assert said in words(at(demo_file, page, **query))


def test_cards_dated_by_the_month_get_no_count_of_repeats(fleet, db_target):
    cards = [
        {"vehicle": name, "opened_at": f"{year}-{month:02}-01", "system": "Brakes"}
        for name in "ABC"
        for year in (2020, 2021)
        for month in range(1, 13)
    ]
    fleet.store("cards", cards)
    app = at(db_target, "repair_quality")
    assert "dated only to the month" in words(app)
    assert not app.dataframe


def test_several_models_are_all_kept(vans, db_target):
    def spend(*filters):
        return json_of(db_target, "analyse", "costs", *filters)["tables"]["totals"][0]["cost"]

    assert spend("--model", "Big", "--model", "small") == 6 * (200 + 100 + 1)
    assert spend("--environment", "Depot A", "--environment", "Depot C", "--model", "Big") == 1_200
    with open_fleet(db_target) as opened:
        for model, cost in ((["Small", "Other"], 36), ("Small", 6)):
            assert opened.select(model=model).analyse("costs").tables["totals"]["cost"][0] == cost
    app = at(db_target, "costs")
    assert "On the cards 36.0" in words(
        app.multiselect("model").set_value(["Small", "Other"]).run()
    )


def test_a_vehicle_is_set_against_the_others_of_its_model(vans, db_target):
    shown = words(at(db_target, "vehicles", vehicle="A"))
    assert "Spend 1,200" in shown
    assert "A failure every 1,300 km" in shown  # 8,000 km and 6 failures
    assert "1 other Big: 2,700 km" in shown  # 16,000 km and 6
    assert "squeal A7" in shown


def test_the_search_finds_a_plate_an_order_a_system_and_a_word(vans, db_target):
    assert lookup.matches(vans.db, "dw123").vehicles == ["A"]
    assert list(lookup.matches(vans.db, "wb3").orders.values()) == ["WB3"]
    assert lookup.matches(vans.db, "brak").systems == ["Brakes"]
    app = open_app(db_target, "life_table")
    links = app.text_input("search").set_value("squeal C4").run().get("page_link")
    assert links[0].proto.label.endswith("C · squeal C4")
    assert "No vehicle, order" in words(app.text_input("search").set_value("zzz").run())


def test_the_finder_filters_by_cost(vans):
    vans.card("2020-09-01", labour_cost=100, parts_cost=50, description="in parts")
    found = card_search.find(vans.db, card_search.Search(least_cost=101, most_cost=199.5), 9)
    assert found["description"].tolist() == ["in parts"]


def click(page, target):
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    page.wait_for_timeout(200)
    page.mouse.down()
    page.mouse.up()


def test_a_mark_without_cards_narrows_the_page_and_back_widens_it(demo_file, start_app, open_page):
    url = start_app(demo_file)
    page = open_page(f"{url}/planning")
    system = page.get_by_role("combobox", name="System")
    bars = page.locator(".st-key-plot-forecast-expected-by-system")
    first = bars.locator(".ytick text").first.text_content()
    click(page, bars.locator(".point path").first)
    expect(system).to_have_value(first)
    settle(page)
    page.go_back()
    expect(system).to_have_value("")

    page.goto(f"{url}/workshop?view=Bays")
    settle(page)
    click(page, page.locator(".st-key-plot-bays-over-time .point path").nth(20))
    expect(page.get_by_text("vehicles in opening hours, by day")).to_be_visible()
    settle(page)
    page.go_back()
    expect(page.get_by_text("vehicles in opening hours, by week")).to_be_visible()


def test_a_click_lists_the_cards_and_back_returns(vans, db_target, start_app, open_page):
    page = open_page(f"{start_app(db_target)}/costs?model=Big&model=Small")
    listing = page.get_by_role("dialog")

    for back in (page.go_back, listing.get_by_role("button", name="Back").click):
        settle(page)
        click(page, page.locator(".st-key-plot-cost-by-vehicle .point path").nth(1))
        expect(listing).to_contain_text("B: 600 on 6 cards.")
        back()
        expect(listing).to_have_count(0)
        expect(page.get_by_text("The cards add up to 1,810, and")).to_be_visible()

    page.goto(page.url.replace("costs", "environments").partition("?")[0] + "?view=Heat+map")
    settle(page)
    click(page, page.locator(".st-key-plot-adaptation-index .scatterlayer .point").nth(3))
    expect(listing).to_contain_text("Brakes · Depot A: 6 failures, on 6 cards.")
    settle(page)
    listing.get_by_test_id("stDataFrame").click(position={"x": 60, "y": 52})
    expect(page.get_by_role("heading", name="A · Brakes · 2020-07-01")).to_be_visible()
    page.go_back()
    expect(listing).to_contain_text("Brakes · Depot A")


def test_a_searched_system_takes_the_place_of_the_chosen_one(vans, db_target, start_app, open_page):
    vans.card("2020-07-15", 7_500, vehicle="A", system="Clutch")
    url = f"{start_app(db_target)}/workshop?system=Brakes"
    page = open_page(url)
    for link, title in (("how it fails", "Reliability"), ("its cards", "Repair card")):
        page.goto(url)
        settle(page)
        page.locator(".st-key-search input").fill("clutch")
        page.keyboard.press("Enter")
        page.get_by_role("link", name=f"Clutch: {link}").click()
        expect(page.get_by_role("heading", name=title).first).to_be_visible()
        expect(page.get_by_role("combobox", name="System")).to_have_value("Clutch")


def test_the_analysts_part_stays_open_from_page_to_page(vans, db_target, start_app, open_page):
    page = open_page(f"{start_app(db_target)}/reliability")
    expect(page.get_by_text("Kolmogorov test")).to_have_count(0)
    page.get_by_text("For analysts: methods and tests").click()
    expect(page.get_by_text("Kolmogorov test")).to_be_visible()
    for name in ("Costs", "Environments"):
        page.get_by_test_id("stSidebarNav").get_by_role("link", name=name).click()
        expect(page.get_by_role("heading", name=name).first).to_be_visible()
        settle(page)
    expect(page.get_by_text("Mixed duty")).to_be_visible()
