"""What a fleet's coded cards teach, on texts whose systems are planted."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.classifying.classifier import Classifier, sure
from fleet_reliability.classifying.scoring import named_in
from fleet_reliability.classifying.vocabulary import System, Vocabulary
from fleet_reliability.classifying.words import Texts


def suggested(coded, asked, more_systems=()):
    written, labels = zip(*coded, strict=True)
    texts, rows = Texts.distinct(pd.Series([*written, *asked]))
    verdicts = Vocabulary([System(name) for name in sorted({*labels, *more_systems})]).read(texts)
    rows, uncoded = np.split(rows, [len(coded)])
    classifier = Classifier("system", texts, verdicts, rows, np.array(labels, object), uncoded)
    return classifier.suggest(texts, verdicts, uncoded)


def meanings(*labels):
    marks = named_in(np.array(labels, object)).toarray()
    return [{labels[place] for place in np.flatnonzero(row)} for row in marks]


@pytest.mark.parametrize("joined", ["Engine_Cooling", "engine / COOLING", "Cooling, Engine"])
def test_a_label_that_joins_two_systems_stands_for_both(joined):
    assert meanings("Cooling", "Engine", joined) == [{"Cooling"}, {"Engine"}, {"Cooling", "Engine"}]


def test_a_name_is_split_only_into_other_labels():
    assert meanings("A/C", "Brakes", "Brakes/ABS") == [
        {"A/C"},
        {"Brakes"},
        {"Brakes", "Brakes/ABS"},
    ]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.text("aAb/_ ", min_size=1, max_size=5), min_size=1, max_size=8, unique=True))
def test_no_two_labels_stand_for_the_same(labels):
    found = meanings(*labels)
    assert all(found)
    assert len(set(map(frozenset, found))) == len(labels)


def test_a_joined_label_is_known_by_words_that_only_its_systems_had():
    ramp = ["zorbo", "plimp", "vastrel", "hoggle", "snirt", "blaxy", "crunnet", "dwimmer"]
    winch = ["quindle", "grommix", "tuvvy", "fenzel", "jorrup", "kelvid", "murgle", "yaffle"]
    coded = [
        (f"{word} {fault}", system)
        for system, words in (("Ramp", ramp), ("Winch", winch), ("Hoist", ["drubbin", "wexley"]))
        for word, fault in product(words, ["jammed", "noisy", "bent", "loose"])
    ]
    coded += [(f"{one} {other}", "Ramp/Winch") for one, other in zip(ramp[:6], winch, strict=False)]
    found = suggested(coded, ["crunnet yaffle", "dwimmer murgle", "crunnet bent", "yaffle loose"])
    assert list(found["label"]) == ["Ramp/Winch", "Ramp/Winch", "Ramp", "Winch"]


def test_a_system_that_every_label_names_is_no_obstacle():
    coded = [("zorbo jammed", "Ramp"), ("zorbo quindle bent", "Ramp/Winch")] * 12
    assert list(suggested(coded, ["zorbo jammed", "quindle bent"])["label"]) == [
        "Ramp",
        "Ramp/Winch",
    ]


@pytest.mark.parametrize(("its_own_way", "trusted"), [(0, True), (1, True), (5, False)])
def test_a_fleet_that_codes_its_own_way_does_not_get_the_vocabulary_on_trust(its_own_way, trusted):
    usual = {"clutch": "Clutch", "steering": "Steering", "tyre": "Wheels"}
    usual |= {"battery": "Electrics", "exhaust": "Exhaust", "radiator": "Cooling"}
    coded = [
        (word, "Sundry" if place < its_own_way else system)
        for place, (word, system) in enumerate(usual.items())
    ]
    found = suggested(coded, ["front pads worn"], ["Brakes", *usual.values()])
    assert list(found["label"]) == ["Brakes"]
    assert sure(found, 0.9)[0] == trusted
