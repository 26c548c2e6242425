"""The example texts are model-written and model-labelled: they show rules, not accuracy."""

import re

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.classifying.vocabulary import System, Vocabulary
from fleet_reliability.classifying.words import Texts
from fleet_reliability.records.fleet import catalogue

SYSTEMS = [
    System("Brakes", parts=["Brake pads"]),
    *map(System, ("Engine", "Clutch", "Electrics", "Tyres", "Cooling", "Snow plough")),
]
VOCABULARY = Vocabulary(SYSTEMS)


def read(*written, vocabulary=VOCABULARY):
    texts, rows = Texts.distinct(pd.Series(written, dtype="str"))
    return vocabulary.read(texts).take(rows).reset_index(drop=True)


@pytest.mark.parametrize(
    ("text", "system"),
    [
        ("front pads and discs", "Brakes"),
        ("ROTORS warped", "Brakes"),
        ("brake light out", "Electrics"),
        ("nsf tire flat", "Tyres"),
        ("altenator not charging", "Electrics"),
        ("replace leaking radiat", "Cooling"),
        ("wymiana klocków hamulcowych", "Brakes"),
        ("slizga sie sprzeglo", "Clutch"),
        ("wymiana świec", "Engine"),
        ("nie świeci żarówka", "Electrics"),
        ("koło pasowe hałasuje", "Engine"),
        ("battery drain", "Electrics"),
        ("ticket machine no power", "Electrics"),
        ("air bag light on", "Electrics"),
        ("snow plough bent", "Snow plough"),
        ("fly wheel worn", "Clutch"),
        ("new thermo stats", "Cooling"),
        ("rep air filter", "Engine"),
        ("see driver", ""),
        ("", ""),
    ],
)
def test_a_text_gets_the_system_that_it_names(text, system):
    assert read(text)["system"].item() == system


def test_a_text_about_several_systems_or_a_lacking_one_gets_none():
    found = read("clutch and brakes", "gearbox noisy")
    assert list(found["system"]) == ["", ""]
    assert list(found["several"]) == [True, False]
    assert list(found["lacking"]) == ["", "Gearbox"]


def test_the_part_has_the_fleets_own_name():
    assert read("pads worn out")["part"].item() == "Brake pads"


def test_the_kind_of_work_is_read_and_a_fault_outranks_a_service():
    found = read("oil change", "przegląd okresowy", "accident damage", "leak found at service")
    assert list(found["kind"]) == ["preventive", "preventive", "accident", "corrective"]


@pytest.mark.parametrize("starter", catalogue.STARTERS)
def test_each_system_of_a_catalogue_is_found_by_its_name(starter):
    systems = [System(name, (), parts) for name, (_, parts) in catalogue.starter(starter).items()]
    names = [each.name for each in systems if each.name != "Other"]
    assert list(read(*names, vocabulary=Vocabulary(systems))["system"]) == names


@given(st.lists(st.text(max_size=30), min_size=1, max_size=5))
def test_any_text_is_read_the_same_alone_and_among_others(written):
    alone = [tuple(read(text).iloc[0]) for text in written]
    assert [tuple(row) for row in read(*written).to_numpy()] == alone


@settings(derandomize=True)
@given(st.lists(st.lists(st.sampled_from(["fly", "wheel", "arch", "new"]), max_size=5), min_size=1))
def test_halves_are_joined_within_a_text_and_never_across_two(written):
    written = [" ".join(each) for each in written]
    texts, rows = Texts.distinct(pd.Series(written, dtype="str"))
    joined = texts.joined([("fly", "wheel"), ("wheel", "arch")])
    found = [" ".join(joined.words[code] for code in codes) for codes in joined]
    expected = [re.sub("(fly) (wheel)|(wheel) (arch)", r"\1\2\3\4", each) for each in written]
    assert [found[row] for row in rows] == expected


@given(st.sampled_from([" ", ", ", " - ", "\n", "/", " 12 "]), st.booleans())
def test_case_punctuation_and_numbers_do_not_count(between, upper):
    text = between.join(["zużyte", "klocki", "hamulcowe"])
    assert read(text.upper() if upper else text)["system"].item() == "Brakes"


@pytest.mark.parametrize("name", ["Superstructure", "Upperworks", "Cab and body"])
def test_a_machines_upper_structure_is_known_by_its_usual_names(name):
    plant = Vocabulary([System(name), System("Bucket")])
    found = read("walkway mesh loose", "counterweight bolts", "teeth worn", vocabulary=plant)
    assert list(found["system"]) == [name, name, "Bucket"]
