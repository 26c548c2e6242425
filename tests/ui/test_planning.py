import pytest

from fleet_reliability.analysis.history import load_history
from fleet_reliability.web import access
from tests.pages import open_app, words

TABS = {
    "Forecast": "expect about",
    "Backtest": "same as the period before",
    "Likely to fail": "the chance of a failure",
    "Spare parts": "reorder at",
    "Repair kit": "Choose the vehicles",
    "Replacement": "Wear-out shows in",
    "Service plans": "never done",
}


def at_tab(app, tab):
    app.session_state["view"] = tab
    return app.run()


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


@pytest.mark.slow
def test_every_tab_answers_on_the_demo(demo):
    app = open_app(demo[0], "planning")
    for tab, answer in TABS.items():
        assert answer in words(at_tab(app, tab))


def test_every_tab_copes_with_one_card(db_target, fleet):
    fleet.card("2020-01-01", 100)
    app = open_app(db_target, "planning")
    for tab in TABS:
        assert at_tab(app, tab).text
        assert not app.error


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tab", "key", "value", "answer"),
    [
        ("Forecast", "planning-vehicles", 200, "on 200 vehicles"),
        ("Repair kit", "planning-kit", ["101"], "whole kit suffices"),
        ("Replacement", "planning-failure_cost-Exhaust-None", 5_000.0, "Exhaust: replace it after"),
    ],
)
def test_the_answer_follows_the_inputs(demo, tab, key, value, answer):
    app = open_app(demo[0], "planning")
    app.session_state[key] = value
    assert answer in words(at_tab(app, tab))


def test_a_large_fleets_backtest_waits_to_be_asked_for_and_is_then_kept(demo, monkeypatch):
    app = open_app(demo[0], "planning")
    monkeypatch.setenv("FLEET_DB", str(demo[0]))
    history = load_history(access.database(None))
    history.forget()
    monkeypatch.setattr(history._timeline, "is_large", True)
    assert TABS["Backtest"] not in words(at_tab(app, "Backtest"))
    labelled(app.button, "Run the backtest").click()
    assert TABS["Backtest"] in words(at_tab(app, "Backtest"))
    assert TABS["Backtest"] in words(at_tab(app, "Backtest"))
