import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.common import spells
from fleet_reliability.analysis.history import load_history
from fleet_reliability.analysis.workshop import losses
from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database
from tests.pages import open_app, words
from tests.real_fleets import command, import_madison, json_of

TABS = ("Time lost", "Labour", "Bays", "Repairs and availability")
METHODS = ("Labour against downtime", "Repair times")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    target, synthetic = tmp_path_factory.mktemp("demo") / "fleet.db", generate(40, 2, 1)
    db = open_database(target)
    fill(db, synthetic)
    yield target, synthetic.truth, load_history(db)
    db.close()


def every_tab(target):
    app = open_app(target, "workshop")
    for tab in (*TABS, *METHODS):
        app.session_state["view"] = tab
        yield app.run()


def test_the_demos_slow_workshop_is_named_with_its_cause(demo):
    _, truth, history = demo
    result = analyse.run(history)
    slow = result.slow
    assert (slow.name, slow.stage) == (truth.slow_workshop, truth.slow_workshop_cause)
    assert f"{truth.slow_workshop} is slow" in result.summary
    assert "chiefly through waiting for parts" in result.summary


def test_the_size_of_a_batch_changes_no_table(demo, monkeypatch):
    history = demo[2]
    assert 200 < len(history.downtime) < spells.BATCH
    at_once = analyse.run(history)
    for module in (spells, losses):
        monkeypatch.setattr(module, "BATCH", 97)
    for name, table in analyse.run(history).tables.items():
        pd.testing.assert_frame_equal(table, at_once.tables[name], rtol=1e-7)


def test_the_parts_add_up_to_the_overviews_downtime(demo):
    history = demo[2]
    tables = analyse.run(history).tables
    sums = [tables[name]["downtime_hours"].sum() for name in ("totals", "systems", "workshops")]
    assert [*sums, tables["stages"]["hours"].sum()] == approx(
        [history.totals()["downtime_hours"]] * 4
    )


def test_the_command_gives_one_row_of_totals_and_one_workshops_bays(demo):
    target, truth, _ = demo
    tables = json_of(target, "analyse", "workshop", "--workshop", truth.slow_workshop.upper())[
        "tables"
    ]
    (totals,) = tables["totals"]
    assert (
        0
        < totals["labour_share"]
        < totals["real_availability"]
        < totals["operational_availability"]
        < 1
    )
    bays = {row["workshop"]: row["bays"] for row in tables["workshops"]}
    assert tables["bays_over_time"][1]["bays"] == bays[truth.slow_workshop]
    code, _, errors = command(target, "analyse", "workshop", "--workshop", "Nowhere")
    assert code == 1 and "no workshop called 'Nowhere'" in errors


def test_every_tab_draws_the_demo(demo):
    drawn = [len(app.get("plotly_chart")) for app in every_tab(demo[0])]
    assert drawn == [1, 1, 2, 1, 1 + 2, 1 + 1]  # a method's charts come under the first tab's


def test_records_without_times_get_a_sentence_and_no_chart(tmp_path):
    import_madison(tmp_path / "madison.db")
    for app in every_tab(tmp_path / "madison.db"):
        assert "no downtime is known" in words(app) and not app.get("plotly_chart")
