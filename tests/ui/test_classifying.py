"""From descriptions to systems, on the pages. The texts are model-written."""

import pandas as pd
import pytest

from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import catalogue, vehicles
from tests.pages import open_app, words
from tests.ui.test_cards import fill, press, visit_page, widget

pytestmark = pytest.mark.slow


def test_an_uncoded_sheet_gets_systems_in_two_presses_and_the_rest_by_a_word(fleet, db_target):
    texts = ["front pads", "clutch slipping", "oil change", "zorbo jammed"] * 3
    days = pd.date_range("2024-01-01", periods=len(texts), freq="10D").strftime("%F")
    rows = zip(days, texts, strict=True)
    fleet.store(
        "cards", [{"vehicle": "A", "opened_at": day, "description": text} for day, text in rows]
    )
    app = open_app(db_target, "data_quality")
    app.query_params["classify"] = "1"
    press(app.run(), "Use these systems")
    assert "cannot be checked" in words(app)
    press(app, "Store on 9 cards")
    assert len(fleet.history().failures("Brakes")) == 3
    assert len(fleet.history().failures()) == 9
    fill(app, {"Only descriptions with": "zorbo"})
    widget(app, "System").set_value("Engine")
    press(app, "Confirm 3 cards")
    confirmed = exporting.cards(fleet.db).query("description == 'zorbo jammed'")
    assert set(confirmed["system"]) == {"Engine"}
    assert not confirmed["system_inferred"].any()


def test_the_card_fills_in_the_system_but_never_over_a_chosen_one(db, db_target):
    vehicles.add(db, {"vehicle": "A"})
    catalogue.install_starter(db, "car")
    app = visit_page(db_target, "repair_card", vehicle="a")
    for text, system in (("front pads", "Brakes"), ("see driver", None), ("clutch", "Clutch")):
        fill(app, {"What was done": text})
        assert widget(app, "System").value == system
    fill(app, {"System": "Engine"})
    fill(app, {"What was done": "front pads"})
    assert widget(app, "System").value == "Engine"
