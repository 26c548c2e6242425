"""Synthetic files, each after a kind of fault in real exports, against their `expected.json`."""

import json
from pathlib import Path

import pytest

from tests.real_fleets import command, json_of

pytestmark = [pytest.mark.storage, pytest.mark.slow]

CASES = Path(__file__).parents[1] / "files" / "cases"


def cases():
    return [
        pytest.param(folder, case, id=case["file"])
        for folder in (CASES, CASES / "second")
        for case in json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    ]


def assert_rows(rows, expected):
    for row, wanted in zip(rows, expected, strict=True):
        for name in {"opened_at", "closed_at"} & set(wanted):
            row[name] = row[name][: len(wanted[name])]
        assert {name: row[name] for name in wanted} == wanted


def mentions(text, words):
    return all(word.lower() in text.lower() for word in words)


@pytest.mark.parametrize(("folder", "case"), cases())
def test_an_awkward_file_gives_its_right_result(shell, folder, case):
    if "after" in case:
        json_of(shell.target, "import", "cards", folder / case["after"])
    arguments = ("import", "cards", folder / case["file"], *case["options"])
    code, output, errors = command(shell.target, *arguments, "--json")
    if code or not {"cards", "warning_mentions", "answer"} & set(case):
        assert code == 1
        assert "refusal_mentions" in case, errors
        assert mentions(errors, case["refusal_mentions"])
        assert shell.rows() == []
        return
    for kind in {"cards", "vehicles"} & set(case):
        assert_rows(shell.rows(kind), case[kind])
    if "warning_mentions" in case:
        warnings = json.loads(output)["warnings"]
        said = [each for each in warnings if not each.startswith(("Columns not read", "Created"))]
        assert any(mentions(each, case["warning_mentions"]) for each in said)
    if "answer" in case:
        answer = case["answer"]
        table = json_of(shell.target, "analyse", answer["analyse"])["tables"][answer["table"]]
        assert all(table[0][name] == value for name, value in answer.get("has", {}).items())
        for name, value in answer.get("never", {}).items():
            assert not any(str(row[name]).startswith(value) for row in table)
    assert json_of(shell.target, *arguments)["unchanged"] == len(shell.rows())
