"""The pages' own checks, which hold with no gate in front of them."""

from dataclasses import replace

import pytest

from fleet_reliability import locations
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts import sign_ins, users
from fleet_reliability.records.storage import engines
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.web import access
from tests.fleets import Fleet
from tests.pages import open_app, words
from tests.records.storage.helpers import PASSWORD

pytestmark = pytest.mark.storage

PAGES = sorted(path.stem for path in (APP_ROOT / "pages").glob("[!_]*.py"))


def go(app, page, **query):
    app.switch_page(str(APP_ROOT / "pages" / f"{page}.py"))
    app.query_params.update(query)
    return app.run()


def sign_in(app, db, role):
    users.add(db, f"{role.title()} 01", role, PASSWORD)
    token = sign_ins.start(db, f"{role.title()} 01", PASSWORD, "192.0.2.7")
    headers = {"host": "192.0.2.1", "cookie": f"{access.COOKIE}={token}"}
    app.session_state["visitor"] = access.Visitor("192.0.2.7", headers)
    app.session_state["acting_name"] = f"{role.title()} 01"


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


@pytest.mark.sqlite_only
@pytest.mark.parametrize("demo", ["0", "1"])
def test_signed_out_every_page_shows_that_and_nothing_else(db, db_target, fleet, demo):
    fleet.card("2024-03-01")
    users.add(db, "Manager 01", "manager", PASSWORD)
    app = open_app(db_target, demo=demo)
    for page in PAGES:
        assert words(go(app, page, demo=demo)) == "You are signed out. Reload the page to sign in."


@pytest.mark.sqlite_only
def test_without_accounts_a_page_refuses_a_visitor_from_elsewhere(db_target):
    app = open_app(db_target)
    app.session_state["visitor"] = access.Visitor("192.0.2.7", {"host": "localhost"})
    assert words(app.run()) == access.NO_ACCOUNTS


@pytest.mark.sqlite_only
def test_the_demo_takes_its_roles_from_the_real_fleet(db, db_target):
    demo = open_database(locations.demo_database())
    Fleet(demo).vehicle()
    demo.close()
    app = open_app(db_target)
    sign_in(app, db, "analyst")
    app.session_state["in_demo"] = True
    shown = words(go(app, "settings", section="Accounts"))
    assert "Demo fleet" in shown and "Your role reads and exports" in shown


def test_a_page_sees_another_process_s_write_at_the_next_click(db, db_target, fleet):
    fleet.card("2024-03-01")
    app = open_app(db_target)
    assert "had 1 failure" in words(app)
    fleet.card("2024-03-09")
    assert "had 2 failures" in words(app.run())


@pytest.mark.slow
def test_a_locked_database_keeps_the_card_on_screen(db, db_target, fleet, monkeypatch):
    fleet.card("2024-03-01")
    app = open_app(db_target)
    sign_in(app, db, "mechanic")
    monkeypatch.setitem(access._databases, db_target, replace(db, timeout=0.05))
    go(go(app, "repair_card"), "repair_card", vehicle="A")
    labelled(app.selectbox, "System").set_value("Brakes").run()
    labelled(app.text_input, "Hours").set_value("2.5").run()
    with db.engine.connect() as other:
        engines.begin_write(other)
        labelled(app.button, "Save").click().run()
    assert "busy with other work" in words(app)
    assert labelled(app.text_input, "Hours").value == "2.5"
    labelled(app.button, "Save").click().run()
    assert exporting.rows(db, "cards")["labour_hours"].dropna().tolist() == [2.5]


@pytest.mark.sqlite_only
def test_a_manager_adds_changes_and_removes_an_account(db, db_target):
    app = open_app(db_target)
    sign_in(app, db, "manager")
    go(app, "settings", section="Accounts")
    for again, outcome in (("a slip", "passwords differ"), (PASSWORD, "can now sign in")):
        typed = {"Name": "Mechanic *07*", "New password": PASSWORD, "New password again": again}
        for label, text in typed.items():
            labelled(app.text_input, label).set_value(text)
        labelled(app.button, "Add account").click().run()
        assert outcome in words(app)
    assert labelled(app.text_input, "New password").value == ""
    labelled(app.selectbox, "Account").set_value("Mechanic *07*").run()
    app.radio[1].set_value("analyst")
    labelled(app.button, "Save role").click().run()
    assert "Account changed by Manager 01" in words(app)
    assert "Role: mechanic → analyst" in words(app)
    labelled(app.button, "Remove this account").click().run()
    assert users.roles(db) == {"Manager 01": "manager"}
