import json

import pytest

from fleet_reliability.cli.main import run
from fleet_reliability.reports import analyses
from tests.browsing import settle
from tests.pages import open_app, words
from tests.real_fleets import import_excavators

NAMES = ("repair-quality", "repair-simulation")
TABS = ("Systems", "After a repair", "Who and when", "Chains", "Simulate")


def answer(capsys, target, *arguments):
    capsys.readouterr()
    assert run(["--db", str(target), "analyse", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)["tables"]


def test_the_command_gives_the_counts_for_its_window(capsys, chain, db_target):
    (row,) = answer(capsys, db_target, NAMES[0], "--system", "brakes", "--window", "3")["systems"]
    assert (row["primary"], row["secondary"], row["effectiveness"]) == (3, 1, 0.75)
    assert row["effectiveness_adjusted"] is None


def test_the_command_simulates_by_hand_without_records(capsys, db_target):
    options = ("--effectiveness", "0.4", "--cut", "0.1", "--shape", "2", "--stages", "3")
    rows = answer(capsys, db_target, NAMES[1], *options)["scenarios"]
    assert [row["reduction"] for row in rows] == [0, 0.1, 0.25, 0.5, 0.75, 1]
    assert rows[1]["effectiveness"] == pytest.approx(0.4 / 0.94, abs=0.005)


@pytest.mark.parametrize("window", ["0", "soon", "nan", "1e9"])
@pytest.mark.parametrize("name", NAMES)
def test_a_bad_window_is_refused_in_words(capsys, db_target, name, window):
    assert run(["--db", str(db_target), "analyse", name, "--window", window]) == 1
    assert "window" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kinds", [(), ("preventive",), ("corrective",), ("corrective",) * 9])
@pytest.mark.parametrize("name", NAMES)
def test_next_to_no_records_give_a_sentence(fleet, name, kinds):
    for day, kind in enumerate(kinds, 1):
        fleet.card(f"2024-03-0{day}", kind=kind)
    result = analyses.find(name).analysis.run(fleet.history(), window="auto")
    analyses.find(name).charts(result)
    assert result.summary.startswith(("There is no failure", "Too few", "The records cannot"))
    assert json.loads(result.to_json())["tables"]


def test_the_excavators_run(capsys, tmp_path):
    target = tmp_path / "excavators.db"
    import_excavators(target)
    whole = answer(capsys, target, NAMES[0])["systems"][0]
    assert 0 < whole["effectiveness"] < whole["adjusted_low"] < whole["adjusted_high"] <= 1
    first = answer(capsys, target, NAMES[1])["scenarios"][0]
    assert first["effectiveness"] == pytest.approx(whole["effectiveness"], abs=0.01)


@pytest.mark.slow
def test_every_tab_of_the_page_answers_on_the_demo(planted_file):
    app = open_app(planted_file, "repair_quality")
    assert "of repairs hold" in words(app)
    for tab, expected in zip(
        TABS, ("Causes", "by regression", "by mechanic", "Tick one", "would save"), strict=True
    ):
        app.session_state["view"] = tab
        assert expected in words(app.run())
    closed = len(app.dataframe)
    app.session_state["view"] = "Simulate"
    app.session_state["simulated-model"] = app.session_state["all-scenarios"] = True
    assert len(app.run().dataframe) == closed + 3


def test_the_page_simulates_by_hand_where_one_card_cannot_calibrate(fleet, db_target):
    fleet.card("2024-03-01")
    app = open_app(db_target, "repair_quality")
    for tab in TABS:
        app.session_state["view"] = tab
        assert "Too few repairs" in words(app.run())
    app.session_state["by_hand"] = True
    app.session_state["Effectiveness (%)-Whole vehicle"] = 50.0
    app.session_state["view"] = "Simulate"
    assert "In the model set by hand" in words(app.run())


@pytest.mark.browser
def test_a_manager_dismisses_a_chain_and_the_figures_move(chain, db_target, start_app, open_page):
    from playwright.sync_api import expect

    page = open_page(f"{start_app(db_target)}/repair_quality?view=Chains")
    expect(page.get_by_text("62% of repairs hold")).to_be_visible()
    settle(page)
    first_tick_box = {"x": 16, "y": 52}
    page.get_by_test_id("stDataFrame").first.hover(position=first_tick_box)
    page.get_by_test_id("stDataFrame").first.click(position=first_tick_box, delay=200)
    settle(page)
    page.get_by_role("button", name="Dismiss").click()
    expect(page.get_by_test_id("stMetricValue").nth(1)).to_have_text("0")
    page.get_by_role("button", name="Take back").click()
    expect(page.get_by_text("62% of repairs hold")).to_be_visible()
