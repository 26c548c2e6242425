"""Templates are strings, so these tests do for them what mypy does for calls."""

import ast
import importlib
import pkgutil
from datetime import date
from pathlib import Path
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fleet_reliability
from fleet_reliability.text import messages
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Layout, Template, paragraph, placeholders


class Example(Template):
    RUN = "{name} ran {run} by {day}, {share:percent1} of {total}."
    FAILED = "{count:# {name} has|# {name}s have} failed{place:? at #|}."
    CAUSES = "{causes:# explains|# explain} it."


@pytest.fixture(scope="module")
def uses():
    """Each mention of a template in the source, with the call that it is the function of."""
    found = []
    for each in pkgutil.walk_packages(fleet_reliability.__path__, "fleet_reliability."):
        source = Path(importlib.util.find_spec(each.name).origin).read_text("utf-8")
        if each.name.endswith(("__main__", "ui.main")):
            continue
        names, tree = vars(importlib.import_module(each.name)), ast.parse(source)
        calls = {node.func: node for node in ast.walk(tree) if isinstance(node, ast.Call)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                owner = names.get(node.value.id)
                if isinstance(owner, type) and issubclass(owner, Template):
                    found.append((owner[node.attr], calls.get(node)))
    return found


def templates():
    owners = [each for each in Template.__subclasses__() if each is not Example]
    assert all(len(owner) == len(owner.__members__) for owner in owners), "two codes, one text"
    return [template for owner in owners for template in owner]


def test_every_template_is_given_the_values_that_it_names(uses):
    checked = 0
    for template, call in uses:
        if call and all(keyword.arg for keyword in call.keywords):
            given = {keyword.arg for keyword in call.keywords}
            assert given == placeholders(template.value), template
            checked += 1
    assert checked > 250


def test_every_template_is_in_use(uses):
    assert set(templates()) == {template for template, _ in uses}


def test_every_template_can_be_written_on_each_of_its_branches(uses, monkeypatch):
    class Any(float):
        """Stands for a number, a flag, a list or an estimate."""

        value = low = high = 1.5
        plural = "parts"

        def __iter__(self):
            return iter(["A", "B"])

        def __getitem__(self, place):
            return "AB"[place]

    monkeypatch.setitem(messages._FORMATS, "unit", str)
    for template in templates():
        for number in (0, 1, 2):
            message = template(**dict.fromkeys(placeholders(template.value)))
            message.values.update(dict.fromkeys(message.values, Any(number)))
            assert not any(field for _, field, _, _ in Formatter().parse(str(message))), template
            assert "|" not in str(message) and "#" not in str(message), template


def test_values_are_written_by_their_type():
    message = Example.RUN(
        name="Van 2", run=Amount(12_672.4, "mi"), day=date(2024, 3, 1), share=0.401, total=31_600
    )
    assert str(message) == "Van 2 ran 12,700 miles by 2024-03-01, 40.1% of 31,600."


def test_plurals_follow_a_number_or_a_list():
    assert str(Example.FAILED(count=1, name="pad", place=None)) == "1 pad has failed."
    assert (
        str(Example.FAILED(count=1_200, name="pad", place="North"))
        == "1,200 pads have failed at North."
    )
    assert str(Example.CAUSES(causes=["age"])) == "age explains it."
    assert str(Example.CAUSES(causes=["age", "model"])) == "age and model explain it."


@given(st.text("{}|#?:!. a", min_size=1))
def test_users_text_is_never_read_as_a_template(name):
    assert (
        str(Example.FAILED(count=2, name=name, place=name)) == f"2 {name}s have failed at {name}."
    )
    assert str(Example.CAUSES(causes=[name, name])) == f"{name} and {name} explain it."


def test_messages_are_equal_by_code_and_values():
    said = [
        Example.CAUSES(causes=["age"]),
        Example.CAUSES(causes=("age",)),
        Example.CAUSES(causes=["model"]),
    ]
    assert list(dict.fromkeys(said)) == [said[0], said[2]]


def test_a_new_line_takes_the_place_of_a_space():
    assert paragraph(["One.", "Two.", Layout.NEW_LINE(), "Three."]) == "One. Two.\nThree."
