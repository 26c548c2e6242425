"""Of very many systems, only those that fail most are analysed one by one."""

import numpy as np
import pandas as pd
import pytest

from tests.real_fleets import json_of

pytestmark = pytest.mark.slow

# The frequent ones come last by name and by first card, so only their counts can pick them.
RARE = [f"A{number}" for number in range(100)]
FREQUENT = [f"B{number}" for number in range(200)]


@pytest.fixture(scope="module")
def target(tmp_path_factory):
    folder, systems = tmp_path_factory.mktemp("systems"), RARE + FREQUENT * 3
    card = np.arange(len(systems))
    pd.DataFrame(
        {
            "vehicle": card % 14,
            "environment": np.where(card % 14 < 7, "North", "South"),
            "opened_at": pd.date_range("2023-01-01", periods=len(card)),
            "system": systems,
        }
    ).to_csv(folder / "cards.csv", index=False)
    json_of(folder / "fleet.db", "import", "cards", folder / "cards.csv")
    return folder / "fleet.db"


def systems_in(answer, table):
    return {row["system"] for row in answer["tables"][table]} - {"Whole vehicle"}


def test_the_200_that_fail_most_are_compared_and_the_rest_declared(target):
    answer = json_of(target, "analyse", "environments")
    assert systems_in(answer, "adaptation") == set(FREQUENT)
    assert any("200 systems" in note and "other 100" in note for note in answer["notes"])


def test_every_system_keeps_its_rate_but_only_those_get_a_pattern(target):
    answer = json_of(target, "analyse", "reliability")
    _, *rows = answer["tables"]["systems"]
    recorded = {row["system"]: row["failures_recorded"] for row in rows}
    assert recorded == dict.fromkeys(RARE, 1) | dict.fromkeys(FREQUENT, 3)
    assert {row["system"] for row in rows if row["pattern"]} == set(FREQUENT)


def test_a_system_that_was_left_out_can_still_be_chosen(target):
    answer = json_of(target, "analyse", "environments", "--system", "A50")
    assert systems_in(answer, "adaptation") == {"A50"}
    assert sum(row["failures"] for row in answer["tables"]["adaptation"]) == 1
