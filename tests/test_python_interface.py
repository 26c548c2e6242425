"""The public names, and the example that the manual gives for them."""

import re

import pytest

import fleet_reliability as fr
from fleet_reliability.locations import APP_ROOT


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (APP_ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names)
    assert names["mtbf"] == 60_000 / 6
    assert sorted(names["lives"]["time"]) == [7_000, 9_000, 9_000, 10_000, 12_000, 13_000]
    assert {f"{name}.html" for name in names["figures"]} == {
        path.name for path in (tmp_path / "brakes").glob("*.html")
    }
    fits = names["bench"].tables["fits"].set_index("family")
    assert fits.at["exponential", "mean"] == pytest.approx(2_930 / 5)
    assert all(name in manual for name in fr.__all__)


def test_filters_and_options_reach_the_analysis(demo_file):
    with fr.open_fleet(demo_file) as fleet:
        cards = fleet.records("cards")
        answer = fleet.select(since="2025-01-01", axis="days").analyse("overview")
        forecast = fleet.analyse("forecast", days=45)
    repairs = cards[
        (cards["opened_at"] >= "2025-01-01")
        & (cards["kind"] == "corrective")
        & (cards["status"] != "cancelled")
    ]
    cost = repairs["cost"].fillna(repairs[["labour_cost", "parts_cost"]].sum(axis=1))
    assert answer.tables["systems"]["cost"].sum() == pytest.approx(cost.sum())
    assert answer.unit == "days"
    assert "45 days" in forecast.summary


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda fleet: fleet.analyse("luck"), "no analysis called 'luck'"),
        (lambda fleet: fleet.analyse("reliability", cap=3), "no option cap"),
        (lambda fleet: fleet.analyse("reliability", system="Sails"), "no system called 'Sails'"),
        (lambda fleet: fleet.select(since="03/04/2020"), "YYYY-MM-DD"),
        (lambda fleet: fleet.records("boats"), "kinds of record"),
        (lambda _: fr.fit_lives([1, 2], [1]), "one length"),
        (lambda _: fr.fit_lives([1, 2], [1, 2]), "true or false"),
    ],
)
def test_bad_input_is_refused_with_its_cause(demo_file, call, cause):
    with fr.open_fleet(demo_file) as fleet, pytest.raises(fr.FleetError, match=cause):
        call(fleet)


def test_a_fit_takes_the_options_of_its_command():
    answer = fr.fit_lives([120, 340, 410, 560, 700], [1] * 5, family="exponential", at=[426])
    assert list(answer.tables["fits"]["family"]) == ["exponential"]
    # At its mean, an exponential life still works with the chance 1/e.
    assert answer.tables["at_ages"]["reliability"].item() == pytest.approx(0.367879, rel=1e-5)
