"""A manager overrules what the history infers."""

from datetime import date

import pytest

from fleet_reliability.analysis.history import load_history
from fleet_reliability.demo.spoiling import Flaw, spoil
from fleet_reliability.records import importing
from tests.pages import open_app, words
from tests.steady_fleets import steady_fleet


@pytest.fixture
def spoilt(db):
    records = steady_fleet({"Lift": 3, "Doors": 2}, vehicles=40, years=3)
    records = spoil(records, [Flaw.GAP, Flaw.PARTLY_FITTED])
    for kind in ("vehicles", "readings", "cards"):
        importing.store(db, kind, getattr(records, kind), source="test")
    return db


def press(app, label, panel=None):
    next(each for each in app.button if each.label == label).click()
    if panel:
        app.session_state[panel] = True
    return app.run()


@pytest.mark.slow
def test_a_gap_is_shown_overruled_restored_and_added(spoilt, db_target):
    assert "a gap in the records" in words(open_app(db_target))
    app = open_app(db_target, "data_quality")
    app.session_state["gaps"] = True
    press(app.run(), "These records are complete", "gaps")
    assert load_history(spoilt).unrecorded().empty
    press(app, "Take back")
    assert len(load_history(spoilt).unrecorded()) == 1
    for box, day in zip(app.date_input, (date(2024, 6, 1), date(2024, 6, 30)), strict=True):
        box.set_value(day)
    press(app, "Leave out")
    assert list(load_history(spoilt).unrecorded()["why"]) == ["gap", "set by hand"]


@pytest.mark.slow
def test_the_models_that_lack_a_system_are_shown_and_can_be_set(spoilt, db_target):
    app = open_app(db_target, "settings")

    def again():
        app.session_state["section"], app.session_state["fitment"] = "Systems", True
        return app.run()

    next(box for box in again().selectbox if box.label == "System").set_value("Lift")
    assert again().multiselect[0].value == ["Model B"]
    app.multiselect[0].set_value([])
    app.button(key="save-fitment").click()
    again()
    assert load_history(spoilt).fitted("Lift").all()
