"""The answers on spoilt records stay near the truth, or say that they cannot tell."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.forecast.messages import Finding as Forecast
from fleet_reliability.analysis.forecast.results import Advice
from fleet_reliability.analysis.history import load_history
from fleet_reliability.analysis.overview.messages import Finding as Overview
from fleet_reliability.analysis.overview.rises import rises
from fleet_reliability.analysis.reliability.messages import Finding as Reliability
from fleet_reliability.analysis.reliability.pattern import Verdict
from fleet_reliability.analysis.repair_quality.messages import Finding as Repairs
from fleet_reliability.demo.spoiling import Flaw
from fleet_reliability.reports import analyses
from tests.analysis.spoilt_trials import CASES, trial
from tests.real_fleets import command, import_cincinnati, import_excavators, json_of
from tests.steady_fleets import steady_fleet, stored


def ask(db, name, axis=None, **options):
    return analyses.find(name).analysis.run(load_history(db).select(axis=axis), **options)


@pytest.mark.slow
def test_steady_spoilt_fleets_get_intervals_that_hold_and_seldom_a_finding():
    found = [
        trial(case, 100 * number + seed) for number, case in enumerate(CASES) for seed in range(5)
    ]
    assert np.mean([each.held for each in found]) >= 0.9
    assert np.mean([bool(each.claims) for each in found]) <= 0.05
    assert np.mean([each.mtbf for each in found]) == approx(1, abs=0.02)
    assert np.mean([each.forecast for each in found]) == approx(1, abs=0.05)


@pytest.mark.slow
def test_a_rate_that_tripled_a_month_ago_is_noticed_with_its_date():
    days = []
    for seed in range(20):
        records = steady_fleet({"Brakes": 3 * 365 / 150}, vehicles=100, years=3, seed=seed)
        with stored(records, Flaw.RECENT_RISE, seed=seed) as db:
            days += [
                (date(2024, 12, 31) - each.values["since"]).days for each in rises(load_history(db))
            ]
    assert len(days) >= 19
    assert np.median(days) == approx(30, abs=3)


@pytest.mark.slow
@pytest.mark.parametrize("ends_on", [date(2023, 12, 25), date(2024, 1, 31), date(2024, 2, 28)])
def test_winter_raises_no_alarm_once_a_winter_is_on_record(ends_on):
    records = steady_fleet({"Brakes": 6, "Heating": 5}, vehicles=100, years=2.5, ends_on=ends_on)
    with stored(records, Flaw.WINTER) as db:
        assert rises(load_history(db)) == []
    first_winter = records.keeping(records.cards["opened_at"] > "2023-04-01")
    with stored(first_winter, Flaw.WINTER, Flaw.NO_READINGS, Flaw.NO_VEHICLE_LIST) as db:
        assert [each.values["season_unseen"] for each in rises(load_history(db))] == [True]


def test_a_real_change_is_marked_with_the_dates_compared():
    records = steady_fleet({"Brakes": 8}, vehicles=50, years=3)
    cards = records.cards
    with stored(
        records.keeping((cards["opened_at"] >= "2024-01-01") | (cards.index % 2 == 0))
    ) as db:
        mtbf = ask(db, "overview").figures.iloc[0]
    assert (mtbf["beyond_chance"], mtbf["change"]) == (True, approx(-0.5, abs=0.08))
    assert [f"{mtbf[name]:%F}" for name in ("recent_from", "previous_from", "previous_to")] == [
        *("2024-01-01", "2023-01-01", "2023-12-31")
    ]


def test_more_cards_that_cost_nothing_are_no_saving():
    records = steady_fleet({"Brakes": 8}, vehicles=50, years=3)
    cards = records.cards
    unbilled = (cards["opened_at"] >= "2024-01-01") & (cards.index % 3 == 0)
    with stored(records.changing(cost=cards["cost"].mask(unbilled, 0))) as db:
        assert np.isnan(ask(db, "overview").figures.set_index("figure")["change"]["cost_rate"])


@pytest.mark.slow
def test_wear_shows_in_a_system_that_one_model_has(fleet):
    rng, rows = np.random.default_rng(0), []
    for number in range(40):
        fleet.new_vehicle(f"V{number}", model="With" if number < 14 else "Without")
        fleet.reading("2023-12-31", 146_000, f"V{number}")
        for system, lives in (
            ("Lift", 30_000 * rng.weibull(3, 9)),
            ("Doors", rng.exponential(4e4, 20)),
        ):
            for km in lives.cumsum()[lives.cumsum() < 146_000].round():
                day = pd.Timestamp("2020-01-01") + pd.Timedelta(days=km // 100)
                row = {"vehicle": f"V{number}", "opened_at": f"{day:%F}", "odometer": km}
                rows += [row | {"system": system}] * (system == "Doors" or number < 14)
    fleet.store("cards", rows)
    lift = ask(fleet.db, "reliability", system="Lift").systems.iloc[0]
    assert lift["exposure"] == 14 * 146_000
    assert lift["shape_low"] < 3 < lift["shape_high"]
    assert (
        ask(fleet.db, "forecast", view="replacement", system="Lift").replacement["advice"][0]
        == Advice.NEEDS_COSTS
    )
    risks = ask(fleet.db, "forecast", view="risk", system="Lift").vehicles
    assert set(risks["model"][risks["expected"] > 0]) == {"With"}
    cells = ask(fleet.db, "environments", by="model", system="Lift").adaptation
    assert list(cells["mtbf"].notna()) == [True, False]


@pytest.mark.slow
@pytest.mark.parametrize(("rate", "flaws"), [(3, [Flaw.MONTH_DATES]), (90, [])])
def test_rounded_dates_are_not_taken_for_wear(rate, flaws):
    records = steady_fleet({"Wheels": rate}, vehicles=int(300 / rate) + 5, years=3)
    with stored(records.changing(odometer=np.nan), Flaw.NO_READINGS, *flaws) as db:
        result = ask(db, "reliability", "days")
        assert result.systems["shape_low"].min() > 1  # what rounding does
        assert Verdict.WEAR_OUT not in set(result.systems["pattern"])
        assert not ask(db, "forecast", "days", view="replacement").says(Forecast.WEARING)
        assert ask(db, "repair-quality").says(Repairs.MONTH_ONLY) == bool(flaws)


def test_systems_are_not_ranked_on_a_few_named_cards():
    with stored(steady_fleet({"Brakes": 2, "Doors": 1}, vehicles=40), Flaw.NO_SYSTEMS) as db:
        for name in ("overview", "reliability", "environments", "recurrence"):
            result = ask(db, name)
            assert result.says(Shared.FEW_NAMED)
            assert not result.says(Overview.LEADERS)
            assert not result.says(Reliability.MOST_FAILURES)


def test_a_whole_vehicle_is_given_no_advice_on_replacing_early():
    with stored(steady_fleet({"Brakes": 4}, vehicles=40)) as db:
        assert not ask(db, "reliability", system="Whole vehicle").says(Reliability.RANDOM)
        assert ask(db, "reliability", system="Brakes").says(Reliability.RANDOM)


@pytest.mark.slow
def test_every_analysis_answers_on_a_demo_with_every_flaw(tmp_path):
    flaws = [word for flaw in Flaw for word in ("--spoil", flaw)]
    assert command(tmp_path / "fleet.db", "demo", "--vehicles", 20, *flaws)[0] == 0
    for name in analyses.ANALYSES:
        assert json_of(tmp_path / "fleet.db", "analyse", name)["summary"]
    gaps = json_of(tmp_path / "fleet.db", "analyse", "data-quality")["tables"]["gaps"]
    assert [row["why"] for row in gaps] == ["gap", "ended"]


@pytest.mark.slow
def test_the_demos_poor_mechanic_is_named_once_and_its_random_systems_do_not_wear(
    planted_file, tmp_path
):
    tables = json_of(planted_file, "analyse", "repair-quality")["tables"]
    assert [row["verdict"] for row in tables["mechanics"]].count("More repeats") == 1
    assert "More repeats" not in [row["verdict"] for row in tables["workshops"]]
    command(tmp_path / "small.db", "demo", "--vehicles", 20)
    systems = json_of(tmp_path / "small.db", "analyse", "reliability")["tables"]["systems"]
    wearing = {row["system"] for row in systems if row["pattern"] == "wear-out"}
    assert wearing == {"Clutch", "Exhaust", "Brakes", "Rear suspension"}


@pytest.mark.slow
def test_the_excavators_records_end_in_october_2011(tmp_path):
    """They had 264 visits in the twelve months before, and three in all the time after."""
    import_excavators(tmp_path / "fleet.db")
    answer = json_of(tmp_path / "fleet.db", "analyse", "forecast")
    assert "after 2011-10-19" in answer["summary"]
    assert answer["tables"]["systems"][0]["expected"] == approx(264 / 4, rel=0.25)


@pytest.mark.slow
def test_cincinnati_is_told_nothing_that_its_records_cannot_show(tmp_path):
    import_cincinnati(tmp_path / "fleet.db")
    tables = json_of(tmp_path / "fleet.db", "analyse", "overview")["tables"]
    figures = {row["figure"]: row for row in tables["figures"]}
    assert figures["cost_rate"]["change"] is None
    assert figures["downtime_hours"]["value"] is None
    assert figures["open_orders"]["previous"] is None
    januaries = [row["mtbf"] for row in tables["months"][:25:12]]  # 1,987, 1,985 and 1,800 visits
    assert max(januaries) < 1.25 * min(januaries)
    assert (
        "NEW HIGHWAY" not in json_of(tmp_path / "fleet.db", "analyse", "repair-quality")["summary"]
    )
