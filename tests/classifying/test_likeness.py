"""Text about none of the known systems is not forced into one. The texts are model-written."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.classifying import suggestions
from fleet_reliability.classifying.likeness import ClarityLikeness, SubjectLikeness
from fleet_reliability.records.jobs import card_texts
from tests.classifying import excavators
from tests.real_fleets import json_of


def verdicts(**cards):
    lacking = np.repeat(list(cards), list(cards.values()))
    return pd.DataFrame({"system": "", "lacking": lacking, "several": False})


def test_a_subject_is_as_alike_as_its_share_of_the_coded_cards():
    coded = verdicts(Cab=2_000, Tyres=8_000)
    uncoded = verdicts(Cab=8_000, Tyres=2_000)
    assert SubjectLikeness(coded, uncoded)(verdicts(Cab=1, Tyres=1)) == approx([0.25, 1], abs=0.01)


def test_a_subject_that_is_rare_by_chance_is_not_doubted():
    likeness = SubjectLikeness(verdicts(Tyres=100), verdicts(Cab=5, Tyres=395))
    assert list(likeness(verdicts(Cab=1, Horn=1))) == [1, 1]


@pytest.mark.parametrize("uncoded", [0, 1])
def test_one_uncoded_card_is_no_evidence(uncoded):
    assert SubjectLikeness(verdicts(Cab=1, Tyres=999), verdicts(Cab=uncoded))(verdicts(Cab=1)) == 1
    assert ClarityLikeness(np.ones((999, 1)), np.zeros((uncoded, 1)))(np.zeros((1, 1))) == 1


def test_cards_that_were_left_uncoded_at_random_are_all_alike():
    clarity = np.random.default_rng(0).normal(size=(5_000, 4))
    assert ClarityLikeness(clarity[:1_000], clarity[1_000:])(clarity).min() == 1


@pytest.fixture
def horns(db, db_target, tmp_path):
    """A fleet with no system for its electrics, though it files the engine's under Engine."""
    faults = ["broken", "loose", "damaged", "replaced", "repaired", "checked"]
    things = {
        "Engine": ["engine wiring", "engine wiring harness", "turbo", "injector"],
        "Brakes": ["brake pads", "caliper", "handbrake"],
    }
    rows = [
        (f"{thing} {fault}", system)
        for system, own in things.items()
        for thing, fault in product(own, faults * 3)
    ]
    rows += [(" ".join(each), None) for each in product(["horn wiring", "caliper"], faults * 6)]
    cards = pd.DataFrame(rows, columns=["description", "system"])
    days = pd.date_range("2024-01-01", periods=len(cards))
    cards.assign(vehicle="A", date=days).to_csv(tmp_path / "cards.csv", index=False)
    json_of(db_target, "import", "cards", tmp_path / "cards.csv")


@pytest.mark.storage
def test_the_horn_is_not_filed_under_the_engine(db, horns):
    found = suggestions.suggest(db)
    stored = found.sure()["system"].reindex(found.cards.index)
    text = found.cards["text"][~found.cards["coded"]]
    assert stored[text.index[text.str.startswith("horn")]].isna().all()
    assert list(stored[text.index[text.str.startswith("caliper")]]) == ["Brakes"] * 36


@pytest.mark.storage
def test_nor_is_it_on_a_form(db, horns):
    guess = suggestions.SystemGuesser(db)
    assert guess("horn wiring broken") is None
    assert (guess("turbo broken"), guess("caliper loose")) == ("Engine", "Brakes")


@pytest.mark.storage
def test_a_form_learns_from_the_newest_cards_of_both_sorts(db, horns):
    newest, every = card_texts.read(db, newest=5), card_texts.read(db)
    pd.testing.assert_frame_equal(newest, every.groupby(every["system"].isna()).tail(5))


@pytest.mark.slow
@pytest.mark.parametrize(("unknown", "at_most"), [(None, 0.2), ("Bucket", 0.1)])
def test_most_of_the_excavators_cards_of_no_known_system_get_none(tmp_path, unknown, at_most):
    trials = [excavators.strays(tmp_path / str(seed), seed, unknown) for seed in range(3)]
    coded, right, _, forced = np.mean(trials, axis=0)
    assert coded > 0.85
    assert right > 0.9
    assert forced < at_most
