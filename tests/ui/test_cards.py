import sqlite3
from datetime import date, time
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.fleet import readings, settings, vehicles
from fleet_reliability.records.jobs import board, card_edits, orders, visits
from fleet_reliability.records.storage import snapshot
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.ui import labels, session
from tests.pages import open_app, words
from tests.ui.test_roles import go, sign_in

_KINDS = ["text_input", "text_area", "selectbox", "date_input", "time_input", "checkbox", "radio"]


def widget(app, label, nth=0):
    found = [each for kind in [*_KINDS, "pills"] for each in getattr(app, kind)]
    return [each for each in found if each.label.removesuffix(", from the description") == label][
        nth
    ]


def fill(app, fields, nth=0):
    for label, value in fields.items():
        field = widget(app, label, nth).set_value(value)
        if getattr(field.proto, "accept_new_options", False):  # AppTest can only choose
            field.options.append(field.format_func(value))
    app.run()


def press(app, label):
    next(each for each in app.button if each.label == label).click().run()


def visit_page(target, page, **query):
    app = open_app(target).switch_page(str(APP_ROOT / "pages" / f"{page}.py"))
    app.query_params.update(query)
    return app.run()


@pytest.fixture
def records(db, set_clock):
    """A's last card was at 153,900 km, three days ago."""
    set_clock("2024-05-06 10:00")
    for name in "AB":
        vehicles.add(db, {"vehicle": name})
    for month, odometer, system in ((1, 141_800, "Doors"), (5, 153_900, "Brakes")):
        visit = {"opened_at": date(2024, month, 3), "odometer": odometer, "workshop": "North"}
        visits.enter(db, 1, visit, [{"system": system}])


@pytest.fixture
def app(db_target, records):
    return visit_page(db_target, "repair_card", vehicle="a")


def new_cards(db):
    return exporting.cards(db).sort_index().loc[3:]


@pytest.mark.slow
@pytest.mark.parametrize("hours", ["1,5", "1.5", "1:30"])
def test_four_fields_make_a_card(app, db, hours):
    assert "Last reading: 153,900 km on 2024-05-03" in words(app)
    assert "2024-01-03 · Doors" in words(app)
    fill(app, {"Odometer": "154 200", "System": "Doors", "Hours": hours})
    press(app, "Save")
    (card,) = new_cards(db).itertuples()
    assert (card.vehicle, card.odometer, card.labour_hours) == ("A", 154_200, 1.5)
    assert (card.opened_at, card.opened_at_date_only) == (pd.Timestamp("2024-05-06"), True)
    assert card.workshop == "North" and pd.isna(card.closed_at)
    assert "Saved as WO-3" in words(app) and widget(app, "Hours").value == ""


@pytest.mark.slow
def test_a_visit_takes_several_jobs_and_parts(app, db):
    settings.save(db, labour_rate=40.0)
    fill(app, {"System": "Brakes", "Hours": "2", "Cost": "15,65"})
    fill(app, {"Another part": "Brake lining"})
    fill(app, {"Qty": "4"}, 1)
    for _ in "23":
        press(app, "Add another job")
    fill(app, {"System": "Doors", "Kind of work": "preventive"}, 1)
    fill(app, {"Time it came in": time(7), "Time it left": time(9, 30)})
    press(app, "Save")
    cards = new_cards(db).fillna({"parts_cost": -1, "labour_cost": -1, "labour_hours": -1})
    assert cards[
        ["system", "kind", "labour_hours", "labour_cost", "parts_cost"]
    ].to_numpy().tolist() == [
        ["Brakes", "corrective", 2, 80, 15.65],
        ["Brakes", "corrective", 0, -1, -1],
        ["Doors", "preventive", -1, -1, -1],
    ]
    assert set(cards["closed_at"] - cards["opened_at"]) == {pd.Timedelta(hours=2.5)}


def test_a_repair_of_the_same_system_days_ago_is_pointed_out(app):
    fill(app, {"System": "Doors"})
    assert not app.warning
    fill(app, {"System": "Brakes"})
    assert "Brakes: already repaired 3 days before" in words(app)


def test_a_back_dated_card_is_checked_against_its_own_time(app, db):
    fill(app, {"Odometer": "147000", "System": "Doors"})
    assert "below the 153,900" in words(app)
    fill(app, {"Date": date(2024, 3, 1)})
    press(app, "Save")
    assert list(new_cards(db)["odometer"]) == [147_000]


@pytest.mark.slow
@pytest.mark.parametrize("answer", ["doubtful", "meter", "right"])
def test_an_implausible_odometer_is_saved_only_with_an_answer(app, db, fleet, answer):
    fill(app, {"Odometer": "120", "System": "Doors"})
    press(app, "Save")
    assert "120 km is below the 153,900 read on 2024-05-03" in words(app) and new_cards(db).empty
    fill(app, {"What happened?": answer})
    if answer == "meter":
        fill(app, {"Old meter ended at": "154100", "New meter began at": "0"})
    press(app, "Save")
    assert list(new_cards(db)["odometer_doubtful"]) == [answer == "doubtful"]
    assert len(readings.of_vehicle(db, 1)) == (answer == "meter")
    if answer == "meter":
        assert fleet.history().visits["position"].iloc[-1] == 154_220


def test_a_refused_card_takes_its_meter_change_with_it(app, db):
    fill(app, {"Odometer": "120", "System": "Doors"})
    fill(app, {"What happened?": "meter", "Back in service on": date(2024, 5, 1)})
    press(app, "Save")
    assert "closed before" in words(app) and readings.of_vehicle(db, 1).empty


@pytest.mark.slow
def test_typing_outlives_a_refusal_a_full_disk_and_another_page(app, db, monkeypatch):
    fill(app, {"System": "Doors", "Hours": "two", "What was done": "Sticks"})
    press(app, "Save")
    assert 'Hours: "two" is not' in words(app)
    fill(app, {"Hours": "2"})

    def full(_transaction):
        raise sqlite3.OperationalError("database or disk is full")

    with monkeypatch.context() as broken:
        broken.setattr(Transaction, "finish", full)
        press(app, "Save")
    assert "disk is full" in words(app) and widget(app, "Hours").value == "2"
    for page in ("work_orders", "repair_card"):
        app.switch_page(str(APP_ROOT / "pages" / f"{page}.py")).run()
    press(app, "Save")
    assert new_cards(db)[["vehicle", "system", "description"]].to_numpy().tolist() == [
        ["A", "Doors", "Sticks"]
    ]


@pytest.mark.slow
def test_a_form_left_open_overnight_takes_the_new_date(app, set_clock):
    fill(app, {"Hours": "2"})
    set_clock("2024-05-07 06:00")
    app.run()
    assert (widget(app, "Date").value, widget(app, "Hours").value) == (date(2024, 5, 7), "2")


@pytest.mark.slow
def test_the_second_editor_is_told_and_overwrites_nothing(records, db, db_target):
    app = visit_page(db_target, "repair_card", card="2")
    fill(app, {"Hours": "5"})
    card_edits.correct_card(db, 2, {"labour_hours": 3.0, "remedy": "Bled"})
    press(app, "Save changes")
    assert "Someone else changed" in words(app) and widget(app, "Hours").value == "5"
    assert exporting.cards(db).at[2, "labour_hours"] == 3
    press(app, "Put my changes on top of it")
    press(app, "Save changes")
    assert list(exporting.cards(db).loc[2, ["labour_hours", "remedy"]]) == [5, "Bled"]


def test_a_correction_leaves_alone_what_its_fields_would_round(records, db, db_target, fleet):
    fleet.card(
        "2024-05-04 08:00:30", labour_hours=1 / 3, cost=1.125, closed_at="2024-05-04 09:00:10"
    )
    before = exporting.cards(db).loc[3]
    app = visit_page(db_target, "repair_card", card="3")
    press(app, "Save changes")
    assert "Nothing has been changed" in words(app)
    fill(app, {"Remedy": "Bled"})
    press(app, "Save changes")
    assert set(before.compare(exporting.cards(db).loc[3]).index) == {"remedy", "version"}


def test_a_stored_close_and_mechanic_can_be_made_unknown_again(records, db, db_target):
    card_edits.correct_visit(db, 2, {"closed_at": pd.Timestamp("2024-05-04 09:00")})
    card_edits.correct_card(db, 2, {"mechanic": "Mechanic 07"})
    app = visit_page(db_target, "repair_card", card="2")
    assert widget(app, "Time it left").value == time(9)
    fill(app, dict.fromkeys(["Back in service on", "Time it left", "Mechanic"]))
    press(app, "Save changes")
    assert exporting.cards(db).loc[2, ["closed_at", "mechanic"]].isna().all()


@pytest.mark.slow
@pytest.mark.parametrize("hours", ["1:20", "0:05", "1.25", "0.333", "2"])
def test_a_correction_shows_the_hours_as_they_were_typed(app, hours):
    fill(app, {"System": "Doors", "Hours": hours})
    press(app, "Save")
    press(app, "Correct or void it")
    assert widget(app, "Hours").value == hours


def reloaded(app):
    """A new session at the same address."""
    return visit_page(app.target, "repair_card", **app.query_params)


@pytest.mark.slow
def test_an_unsaved_card_outlives_a_reload_and_is_saved_once(app, db):
    fill(app, {"Odometer": "154200", "System": "Doors", "Hours": "2"})
    press(app, "Add another job")
    fill(app, {"System": "Brakes"}, nth=1)
    again = reloaded(app)
    press(again, "Save")
    assert list(new_cards(db)["system"]) == ["Doors", "Brakes"]
    assert new_cards(db).loc[3, ["vehicle", "odometer", "labour_hours"]].tolist() == [
        "A",
        154200,
        2,
    ]
    assert widget(reloaded(app), "Odometer").value == ""

    press(app, "Save")
    assert len(new_cards(db)) == 2
    assert "Another tab has saved this card" in words(app)
    assert widget(app, "Odometer").value == "154200"


def test_a_reload_just_after_the_save_shows_the_receipt(app, db):
    fill(app, {"Odometer": "154200", "System": "Doors"})
    token = app.session_state["draft-new-card"].token
    visits.enter(db, 1, {"opened_at": date(2024, 5, 6)}, [{"system": "Doors"}], token=token)
    again = reloaded(app)
    assert "Saved as WO-3" in words(again)
    assert widget(again, "Odometer").value == ""


@pytest.mark.slow
def test_an_old_address_does_not_bring_back_a_card_that_went_on_to_be_saved(app, db):
    fill(app, {"System": "Doors"})
    old_address = dict(app.query_params)
    app.query_params.clear()
    app.query_params["vehicle"] = "B"
    press(app.run(), "Save")
    assert list(new_cards(db)["vehicle"]) == ["B"]
    assert widget(visit_page(app.target, "repair_card", **old_address), "System").value is None


def test_another_account_at_the_same_address_gets_an_empty_card(app, monkeypatch):
    fill(app, {"Odometer": "154200"})
    with monkeypatch.context() as signed_in:
        signed_in.setattr(session, "actor", lambda: Actor("Mechanic 02", "mechanic"))
        assert widget(reloaded(app), "Odometer").value == ""
    assert widget(reloaded(app), "Odometer").value == "154200"


def test_an_analyst_is_offered_no_write(records, db_target, monkeypatch):
    monkeypatch.setattr(session, "actor", lambda: Actor("Analyst 01", "analyst"))
    app = visit_page(db_target, "repair_card")
    app.button("view-card-2").click().run()
    assert [each.label for each in app.main.button] == ["Cards"]


@pytest.mark.slow
def test_a_card_is_voided_and_restored(records, db, db_target):
    app = visit_page(db_target, "repair_card", card="2")
    fill(app, {"Reason": "Wrong bus"})
    press(app, "Void the card")
    assert exporting.cards(db).at[2, "voided"] and "Wrong bus" in words(app)
    press(app, "Restore the card")
    assert not exporting.cards(db).at[2, "voided"]


@pytest.mark.parametrize(("page", "record"), [("repair_card", "card"), ("work_orders", "order")])
def test_a_dead_link_says_so(db_target, page, record):
    app = visit_page(db_target, page)
    for wanted in ("99", "x", "9" * 30, "-1"):
        app.query_params[record] = wanted
        assert "There is no such" in words(app.run())


def test_an_empty_database_leads_to_a_first_card(db, db_target):
    app = open_app(db_target, "repair_card")
    widget(app, "Vehicle number").set_value("007")
    press(app, "Add the vehicle")
    press(app, "Bus systems")
    fill(app, {"System": "Brakes"})
    press(app, "Save")
    assert exporting.cards(db)[["vehicle", "system"]].to_numpy().tolist() == [["007", "Brakes"]]
    assert "Saved as WO-1" in words(app)


@pytest.mark.slow
def test_an_order_takes_its_hours_with_a_move_and_a_card_later(records, db, db_target):
    order_id = orders.open_order(db, 1, description="Pulls left")
    app = visit_page(db_target, "work_orders", order=str(order_id))
    fill(app, {"System": "Brakes", "Hours": "soon"})
    press(app, "Done")
    assert 'Hours: "soon"' in words(app) and board.order(db, order_id)["status"] == "open"
    fill(app, {"Hours": "0:45"})
    press(app, "Done")
    fill(app, {"System": "Doors", "Hours": "1"})
    press(app, "Add to the order")
    assert new_cards(db)[["system", "labour_hours", "status"]].to_numpy().tolist() == [
        ["Brakes", 0.75, "done"],
        ["Doors", 1, "done"],
    ]


def test_the_card_page_and_the_board_never_load_the_history(app, monkeypatch):
    monkeypatch.setattr(snapshot, "load", None)
    fill(app, {"System": "Doors", "Still in the workshop: put it on the board": True})
    press(app, "Save")
    app.switch_page(str(APP_ROOT / "pages" / "work_orders.py")).run()
    assert "**In progress** :gray-badge[1]" in words(app)


def test_a_vehicle_and_a_date_are_enough_and_a_duplicate_is_asked_about(app, db):
    press(app, "Save")
    assert len(new_cards(db)) == 1 and new_cards(db)["system"].isna().all()
    fill(app, {"Vehicle": 1})
    press(app, "Save")
    assert "Not saved. WO-3 has the same work" in words(app) and len(new_cards(db)) == 1
    press(app, "Save it anyway")
    assert len(new_cards(db)) == 2


def test_work_after_a_retirement_is_asked_about(app, db):
    vehicles.edit(db, 1, {"retired_on": date(2024, 5, 4)})
    press(app, "Save")
    assert "retired on 2024-05-04" in words(app) and new_cards(db).empty
    fill(app, {"Date": date(2024, 5, 4)})
    press(app, "Save")
    assert len(new_cards(db)) == 1


@pytest.mark.slow
def test_a_back_dated_batch_keeps_its_date_until_told(app, db):
    fill(app, {"Date": date(2024, 3, 1), "System": "Doors"})
    press(app, "Save")
    fill(app, {"Vehicle": 2})
    press(app, "Save")
    assert list(new_cards(db)["opened_at"]) == [pd.Timestamp("2024-03-01")] * 2
    press(app, "Dated as the last card. Set to today")
    assert widget(app, "Date").value == date(2024, 5, 6)


@pytest.mark.slow
def test_a_discard_can_be_undone_and_a_closed_tab_continued(app, db):
    fill(app, {"What was done": "Sticks"})
    press(app, "Discard")
    assert widget(app, "What was done").value == ""
    press(app, "Undo the discard")
    other = visit_page(app.target, "repair_card")
    assert widget(other, "What was done").value == ""
    press(other, "Continue what you left unsaved")
    press(other, "Save")
    assert list(new_cards(db)["description"]) == ["Sticks"]


@pytest.mark.slow
def test_a_draft_outlives_a_reload_on_a_disk_that_takes_nothing(records, db_target, tmp_path):
    (tmp_path / "data").write_text("A file, where the folder should be")
    app = visit_page(db_target, "repair_card", vehicle="a")
    fill(app, {"Hours": "2"})
    assert widget(reloaded(app), "Hours").value == "2"


@pytest.mark.slow
def test_a_total_is_shared_out_and_is_not_labour(app, db):
    settings.save(db, labour_rate=40.0)
    fill(app, {"System": "Brakes", "Hours": "2", "Total cost": "100", "Cost": "60"})
    fill(app, {"Another part": "Brake drum"})
    fill(app, {"Cost": "70"}, 1)
    press(app, "Save")
    assert "Not saved. The total cost is below the 130.00" in words(app)
    fill(app, {"Total cost": "300"})
    press(app, "Save")
    assert list(new_cards(db)["cost"]) == [230, 70] and new_cards(db)["labour_cost"].isna().all()


@pytest.mark.slow
def test_position_road_call_and_remedy_are_entered_offered_and_corrected(app, db):
    card_edits.correct_card(db, 2, {"remedy": "Bled", "failure_mode": "Leak"})
    app.run()
    assert (widget(app, "Remedy").options, widget(app, "How it failed").options) == (
        ["Bled"],
        ["Leak"],
    )
    fill(app, {"Position": "FL", "Broke down on the road": True, "Remedy": "Bled"})
    press(app, "Save")
    fields = ["position", "road_call", "remedy"]
    assert exporting.cards(db).loc[3, fields].tolist() == ["FL", True, "Bled"]
    press(app, "Correct or void it")
    fill(app, {"Position": "RR", "Broke down on the road": False})
    press(app, "Save changes")
    assert exporting.cards(db).loc[3, fields].tolist() == ["RR", False, "Bled"]


@pytest.mark.slow
def test_parts_and_cost_are_entered_on_the_order_itself(records, db, db_target):
    order_id = orders.open_order(db, 1, description="Pulls left", system="Brakes")
    app = visit_page(db_target, "work_orders", order=str(order_id))
    fill(app, {"Part": "Brake lining", "Cost": "40", "Hours": "2"})
    press(app, "Save hours, parts and cost")
    assert "The changes are saved" in words(app)
    fill(app, {"Part": "Brake drum", "Cost": "90", "Total cost": "250"})
    press(app, "Done")
    assert new_cards(db)[["part", "labour_hours", "cost", "status"]].to_numpy().tolist() == [
        ["Brake lining", 2, 160, "done"],
        ["Brake drum", 0, 90, "done"],
    ]


@pytest.mark.slow
def test_a_new_account_can_be_given_a_job_and_starting_a_free_one_takes_it(records, db, db_target):
    free = orders.open_order(db, 1, description="Pulls left")
    given = orders.open_order(db, 2, description="Squeals", mechanic="Mechanic 02")
    app = open_app(db_target)
    sign_in(app, db, "mechanic")
    go(app, "work_orders", order=str(given))
    assert widget(app, "Mechanic").options == ["Mechanic 01", "Mechanic 02"]
    press(app, "Start work")
    assert "Not given to anyone yet" in words(go(app, "my_jobs"))
    press(go(app, "work_orders", order=str(free)), "Start work")
    mine = words(go(app, "my_jobs"))
    assert "Pulls left" in mine and "Squeals" not in mine and "Not given" not in mine


@pytest.mark.slow
def test_a_part_is_found_by_its_code_under_any_system(app, db, shell):
    shell.load("part,code,system / Hose,H1, / Hinge,D7,Doors / Drum,B2,Brakes", kind="parts")
    fill(app, {"System": "Brakes"})
    assert widget(app, "Part").options == ["B2 Drum", "H1 Hose"]
    fill(app, {"Part": "Hose"})
    fill(app, {"Another part": "d7"})
    press(app, "Save")
    assert list(new_cards(db)["part"]) == ["Hose", "Hinge"]
    assert widget(app, "Part").options == ["B2 Drum", "D7 Hinge", "H1 Hose"]


def test_a_label_opens_its_vehicles_card(records, db, db_target):
    vehicles.add(db, {"vehicle": "<b>7 & 8</b>"})
    address = urlsplit(labels.link(labels.checked(" http://192.0.2.1:8501/ "), "<b>7 & 8</b>"))
    app = visit_page(db_target, address.path.strip("/"), **dict(parse_qsl(address.query)))
    assert widget(app, "Vehicle").value == 3
    page = labels.sheet("http://192.0.2.1", [("<b>7 & 8</b>", ""), ("A", "")])
    assert page.count("<svg") == 2 and "<b>" not in page
    with pytest.raises(FleetError, match="Give the address like"):
        labels.checked("workshop-pc")
