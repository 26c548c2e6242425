"""A manager keeps the vehicles and the lists, and the filters follow from page to page."""

from datetime import date

from playwright.sync_api import expect

from fleet_reliability.records.fleet import catalogue, readings, settings, vehicles
from tests.browsing import choose, settle
from tests.pages import open_app, words


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_a_vehicle_is_added_and_a_refusal_keeps_what_was_typed(db, db_target):
    app = open_app(db_target, "vehicles")
    labelled(app.text_input, "Plate").set_value("DW 1")
    labelled(app.button, "Add the vehicle").click().run()
    assert "Vehicle: it is empty" in words(app)
    labelled(app.text_input, "Fleet number or name").set_value("007")
    labelled(app.button, "Add the vehicle").click().run()
    assert "007 has no repair cards yet" in words(app)
    assert vehicles.listing(db)[["vehicle", "registration"]].to_numpy().tolist() == [
        ["007", "DW 1"]
    ]


def test_an_edit_made_meanwhile_is_not_overwritten(fleet, db_target):
    fleet.vehicle(vin="1")
    app = open_app(db_target, "vehicles")
    app.query_params.update(vehicle="A", view="Details")
    app.session_state["view"] = "Details"
    app.run()
    vehicles.edit(fleet.db, 1, {"vin": "2"})
    labelled(app.text_input, "Plate").set_value("DW 1")
    app.session_state["view"] = "Details"
    labelled(app.button, "Save").click().run()
    assert "Someone else changed" in words(app)
    assert vehicles.listing(fleet.db).at[1, "vin"] == "2"


def test_an_implausible_reading_is_saved_only_once_it_is_confirmed(fleet, db_target):
    fleet.card("2024-05-03", 153_900)
    app = open_app(db_target, "vehicles")
    app.query_params.update(vehicle="A")

    def save(typed=None):
        if typed:
            labelled(app.text_input, "Odometer").set_value(typed)
        labelled(app.button, "Save the reading" if typed else "Save it anyway").click()
        app.session_state["view"] = "Readings"
        app.run()
        return list(readings.of_vehicle(fleet.db, 1)["odometer"])

    app.session_state["view"] = "Readings"
    app.run()
    assert save("15400") == []
    assert "15,400 km is below the 153,900 read on 2024-05-03" in words(app)
    assert save("1540") == []
    assert save() == [1_540]


def test_readings_meter_change_transfer_and_retirement_in_the_browser(
    fleet, db_target, start_app, open_page
):
    fleet.new_vehicle(environment="North")
    page = open_page(f"{start_app(db_target)}/vehicles?vehicle=A&view=Readings")

    def press(name, confirmation):
        page.get_by_role("button", name=name, exact=True).click()
        expect(page.get_by_text(confirmation)).to_be_visible()
        settle(page)

    page.get_by_role("textbox", name="Odometer").fill("12 500")
    press("Save the reading", "Saved the reading.")
    page.get_by_role("textbox", name="The old meter showed").fill("12600")
    press("Save the meter change", "Saved the meter change.")
    page.get_by_role("tab", name="Transfer or retire").click()
    choose(page, "Transfer to", "South")
    press("Transfer", "A runs in South")
    press("Retire", "A is retired.")
    assert list(readings.of_vehicle(fleet.db, 1)["odometer"]) == [0, 12_500]
    assert fleet.history().exposure == 12_600
    stored = vehicles.listing(fleet.db).loc[1]
    assert (stored["environment"], stored["retired_on"].date()) == ("South", date.today())


def test_settings_store_unit_currency_catalogue_and_workshop(db, db_target):
    app = open_app(db_target, "settings")
    labelled(app.selectbox, "Unit of results").set_value("mi")
    labelled(app.text_input, "Currency").set_value("USD")
    labelled(app.text_input, "Labour cost of an hour").set_value("15,65")
    labelled(app.button, "Save").click().run()
    stored = settings.load(db)
    assert (stored.unit, stored.currency, stored.labour_rate) == ("mi", "USD", 15.65)

    def run(section):
        app.session_state["section"] = section
        app.run()

    run("Systems")
    labelled(app.button, "Bus systems").click()
    run("Systems")
    assert len(catalogue.entries(db, "systems")) == 21
    run("Workshops")
    labelled(app.text_input, "Name").set_value("Main")
    labelled(app.number_input, "Bays").set_value(3)
    labelled(app.button, "Add").click()
    run("Workshops")
    assert catalogue.entries(db, "workshops")[["name", "bays"]].to_numpy().tolist() == [["Main", 3]]


def test_filters_follow_from_page_to_page_and_survive_a_reload(demo_file, start_app, open_page):
    page = open_page(start_app(demo_file))
    choose(page, "Environment", "Harbour")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Options").click()
    choose(page, "Measure use in", "Days")
    page.get_by_role("heading", name="Overview").click()
    for name in ("Vehicles", "Reliability"):
        page.get_by_test_id("stSidebarNav").get_by_role("link", name=name).click()
        expect(page.get_by_role("heading", name=name).first).to_be_visible()
        settle(page)
    page.reload()
    settle(page)
    assert "environment=Harbour" in page.url
    assert "axis=Days" in page.url
    expect(page.locator(".st-key-environment")).to_contain_text("Harbour")
