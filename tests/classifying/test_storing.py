"""What `classify` stores, and what it leaves alone. The texts are model-written."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.classifying import suggestions
from fleet_reliability.classifying.review import review
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.importing import batches
from fleet_reliability.records.jobs import card_edits, card_texts
from tests.classifying import excavators
from tests.real_fleets import command, json_of

pytestmark = pytest.mark.storage

SHEET = """vehicle,date,description,system,part
A,2024-01-05,front pads worn,,
A,2024-02-05,oil change,,
A,2024-03-05,clutch slipping,Engine,
B,2024-01-09,brakes binding,,Bolt
B,2024-02-09,clutch and brakes,,
B,2024-03-09,see driver,,
"""


@pytest.fixture
def sheet(db, db_target, tmp_path):
    (tmp_path / "cards.csv").write_text(SHEET)
    json_of(db_target, "import", "cards", tmp_path / "cards.csv")
    json_of(db_target, "classify", "--catalogue", "car")
    return tmp_path / "cards.csv"


def cards(db):
    return (
        exporting.cards(db)
        .sort_index()
        .drop(columns="version")
        .reset_index(names="id")
        .set_index("description")
    )


def test_nothing_is_stored_without_apply(db, db_target, sheet):
    totals = json_of(db_target, "classify")["tables"]["totals"][0]
    assert (totals["cards"], totals["stored"], totals["estimated_precision"]) == (5, 0, None)
    assert cards(db)["system"].count() == 1


def test_a_catalogue_is_added_without_apply_and_the_answer_says_so(db, db_target, sheet):
    before = len(catalogue.entries(db, "systems"))
    said = command(db_target, "classify", "--catalogue", "lorry")[1]
    added = len(catalogue.entries(db, "systems")) - before
    assert f"Added {added} systems from the lorry catalogue." in " ".join(said.split())
    assert cards(db)["system"].count() == 1
    assert "Added" not in command(db_target, "classify", "--catalogue", "lorry")[1]


def test_suggestions_are_marked_spare_what_was_entered_and_can_be_undone(db, db_target, sheet):
    before = cards(db)
    json_of(db_target, "classify", "--apply")
    after = cards(db)
    columns = ["system", "system_inferred"]
    assert list(after.loc["front pads worn", columns]) == ["Brakes", True]
    assert list(after.loc["clutch slipping", columns]) == ["Engine", False]
    assert list(after.loc["brakes binding", ["system", "part"]]) == ["Brakes", "Bolt"]
    assert list(after.loc["oil change", ["kind", "kind_inferred"]]) == ["preventive", True]
    assert after.loc[["clutch and brakes", "see driver"], "system"].isna().all()
    assert "inferred" in " ".join(json_of(db_target, "analyse", "reliability")["notes"])
    batches.undo(db, int(batches.listing(db).index.max()))
    pd.testing.assert_frame_equal(cards(db), before)


def test_an_entered_kind_stays(db, db_target, tmp_path):
    (tmp_path / "a.csv").write_text("vehicle,date,description,kind\nA,2024-01-05,oil change,repair")
    json_of(db_target, "import", "cards", tmp_path / "a.csv")
    json_of(db_target, "classify", "--catalogue", "car", "--apply")
    assert cards(db)["kind"].item() == "corrective"


def test_the_same_file_again_keeps_the_suggestions(db, db_target, sheet):
    json_of(db_target, "classify", "--apply")
    before = cards(db)
    assert json_of(db_target, "import", "cards", sheet)["unchanged"] == 6
    pd.testing.assert_frame_equal(cards(db), before)


def test_a_system_entered_later_replaces_the_inferred_one(db, db_target, sheet):
    json_of(db_target, "classify", "--apply")
    card_edits.correct_card(db, int(cards(db)["id"]["front pads worn"]), {"system": "Engine"})
    json_of(db_target, "classify", "--apply")
    assert list(cards(db).loc["front pads worn", ["system", "system_inferred"]]) == [
        "Engine",
        False,
    ]


def test_only_confirmed_cards_teach_the_fleets_own_words(db, db_target, tmp_path):
    texts = ["zorbo jammed", "zorbo noisy", "quindle bent", "quindle loose"] * 20
    days = pd.date_range("2024-01-01", periods=len(texts))
    rows = pd.DataFrame({"vehicle": "A", "date": days, "description": texts})
    rows.to_csv(tmp_path / "own.csv", index=False)
    json_of(db_target, "import", "cards", tmp_path / "own.csv")
    written = card_texts.read(db)["description"]
    truth = written.str.split().str[0].map({"zorbo": "Ramp", "quindle": "Winch"})
    proposed = review(suggestions.suggest(db), 0.9).new_systems["system"]
    assert set(proposed) == {"Zorbo", "Quindle"}
    codes = pd.DataFrame({"system": truth[:40], "part": None, "kind": None}, dtype="str")
    card_texts.store(db, codes, confirmed=False)
    assert suggestions.suggest(db).examples == 0
    card_texts.store(db, codes, confirmed=True)
    assert suggestions.suggest(db).sure()["system"].to_dict() == truth[40:].to_dict()


def test_an_impossible_precision_is_refused(db, db_target):
    code, _, errors = command(db_target, "classify", "--precision", "90")
    assert code != 0
    assert "not 90" in errors


@pytest.mark.slow
def test_scikit_learn_is_loaded_only_to_learn():
    code = "import sys, fleet_reliability.cli.classify; sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.slow
def test_a_fifth_of_the_excavators_labels_codes_the_rest(tmp_path):
    trials = [excavators.trial(tmp_path / str(seed), seed) for seed in range(3)]
    coded, right, stated = np.mean([each[:3] for each in trials], axis=0)
    assert coded > 0.94
    assert right > 0.92
    assert right == pytest.approx(stated, abs=0.03)
    true = excavators.true_mtbf(tmp_path / "true")
    ratios = pd.DataFrame([each.mtbf[true.index] / true for each in trials])
    assert list(ratios.mean()) == pytest.approx([1] * len(true), abs=0.15)
    # A smaller system misses in an odd draw: see docs/validation.md.
    assert ratios.iloc[:, :3].to_numpy() == pytest.approx(1, abs=0.15)
