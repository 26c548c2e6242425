"""Both pages, every tab, and both commands, on fleets large, tiny and awkward."""

import numpy as np
import pytest

from fleet_reliability.reports import analyses
from tests.analysis.recurrence.demo_fleet import demo
from tests.pages import open_app, words
from tests.stats.recurrence import processes

TAG = "<b>*x*</b> %{y}"
DETAILS = [
    "Pairs",
    "Allowing for model and age",
    "Survival",
    "Coefficients",
    "Mixed duty",
    "Weak links",
]
VIEWS = [
    "Problem vehicles",
    "Indicators",
    "Groups and cost",
    "Trend tests",
    "Repair factor",
    "Renewal",
    "Series model",
]


def one_card(fleet):
    fleet.card("2020-02-01", 5_000, environment="North")


def no_failures(fleet):
    for name in "AB":
        fleet.new_vehicle(name, environment=name, model=name)
        fleet.card("2020-02-01", 5_000, vehicle=name, kind="preventive")


def dates_only(fleet):
    for name, days in (("A", (1, 5, 9, 12, 20, 28)), ("B", (2, 3)), ("C", (7,))):
        for day in days:
            fleet.card(f"2020-02-{day:02}", None, None, name, environment=name)


def odd_names(fleet):
    streams = processes.renewals(
        np.random.default_rng(1), np.full(9, 8.0), factor=np.tile([1, 4, 1e-9], 3)
    )
    places = [TAG, "system", "Idle"] * 3
    processes.store(fleet, processes.in_km(streams, 1e4), TAG, environment=places, model=places)


FLEETS = [one_card, no_failures, dates_only, odd_names]


def walk(target, page, key, tabs):
    app, seen = open_app(target, page), []
    for tab in tabs:
        app.session_state[key] = tab
        seen.append(words(app.run()))
        assert not app.error
    return seen


@pytest.mark.slow
def test_every_view_of_the_environments_shows_the_demo():
    seen = walk(demo().target, "environments", "detail", DETAILS)
    assert "North is hardest on Body and Clutch" in seen[0]
    wanted = [
        "The verdict counts",
        "own mix of",
        "survival by",
        "Stability class",
        "Under this duty",
        "fail where",
    ]
    assert [each for each, page in zip(wanted, seen, strict=True) if each not in page] == []


@pytest.mark.slow
def test_the_options_change_the_comparison():
    app = open_app(demo().target, "environments")
    app.selectbox("basis").select("Adjusted").run()
    assert "Allowing for model and age, " in words(app)
    app.selectbox("by").select("Model").run()
    assert "between the 3 models could be chance" in words(app)


@pytest.mark.slow
def test_every_view_of_the_trends_shows_the_demo():
    seen = walk(demo().target, "recurrence", "view", VIEWS)
    wanted = [
        "Look at",
        "to the next",
        "repair cost",
        "power law",
        "repairs are",
        "settles at",
        "in series",
    ]
    assert [each for each, page in zip(wanted, seen, strict=True) if each not in page] == []


@pytest.mark.parametrize("page", ["environments", "recurrence"])
def test_an_empty_database_says_what_to_enter(db, db_target, page):
    assert "no repair cards yet" in words(open_app(db_target, page))


@pytest.mark.slow
@pytest.mark.parametrize("build", [one_card, odd_names])
def test_a_small_fleet_gets_pages_without_a_fault(fleet, db_target, build):
    build(fleet)
    seen = walk(db_target, "environments", "detail", DETAILS) + walk(
        db_target, "recurrence", "view", VIEWS
    )
    assert not any(" nan" in page or "– times" in page for page in seen)


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("axis", ["distance", "days"])
@pytest.mark.parametrize("build", [lambda fleet: None, *FLEETS])
def test_a_small_fleet_gets_answers_and_charts_with_its_names_as_text(fleet, build, axis):
    build(fleet)
    history = fleet.history(axis=axis)
    asked = [
        ("recurrence", {"show": "all", "by": "environment", "between": (0, 1e4)}),
        ("environments", {}),
        ("environments", {"system": "Whole vehicle", "adjust": True, "cap": 5e4}),
        ("environments", {"system": "Whole vehicle", "basis": "fitted", "by": "model"}),
        ("environments", {"by": "year"}),
    ]
    for name, options in asked:
        result = analyses.find(name).analysis.run(history, **options)
        assert result.summary
        assert "NaN" not in result.to_json()
        for chart in analyses.find(name).charts(result):
            assert "*x*</b>" not in str(chart.figure.to_dict())
