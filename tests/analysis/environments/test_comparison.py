import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.common.cells import mean_lives
from fleet_reliability.analysis.environments.answer import analyse
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.detail import mixed_duty
from fleet_reliability.analysis.environments.findings import survival_curves
from fleet_reliability.analysis.environments.messages import Finding
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.recurrence.streams import Streams
from fleet_reliability.text.messages import paragraph
from tests.analysis.recurrence.demo_fleet import demo
from tests.real_fleets import command, import_cincinnati, import_madison, json_of
from tests.stats.recurrence import processes


@pytest.fixture
def three_depots(fleet):
    """A fails twice at North, moves at 6,000 km and fails once; B never fails; C never runs."""
    fleet.new_vehicle("A", environment="North")
    fleet.card("2020-01-11", 2_000, part="Pad")
    fleet.card("2020-01-21", 4_000, part="Pad")
    fleet.card("2020-01-21", 4_000, part="Disc")
    fleet.reading("2020-01-31", 6_000)
    fleet.vehicle("A", environment="South", environment_since="2020-01-31")
    fleet.card("2020-03-01", 12_000, part="Pad")
    fleet.reading("2020-03-31", 18_000)
    fleet.new_vehicle("B", environment="West")
    fleet.reading("2020-03-31", 9_000, "B")
    fleet.new_vehicle("C", environment="Yard")
    return fleet.history()


def cells(result, system="Brakes"):
    table = result.tables["adaptation"]
    return table[table["system"] == system].set_index("environment")


@pytest.mark.slow
def test_a_vehicle_that_moved_counts_where_it_was(three_depots):
    found = mean_lives(three_depots).query("system == 'Brakes'")
    assert found["environment"].tolist() == ["North", "South", "West", "Yard"]
    assert found["failures"].tolist() == [2, 1, 0, 0]
    assert found["exposure"].tolist() == [6_000, 12_000, 9_000, 0]
    assert found["mtbf"].tolist() == approx([3_000, 12_000, np.nan, np.nan], nan_ok=True)


@pytest.mark.slow
def test_without_a_cap_a_cell_without_failures_is_a_lower_limit_and_not_the_best(three_depots):
    found = cells(analyse.run(three_depots))
    assert found["index"].tolist() == approx([0.25, 1, np.nan], nan_ok=True)
    assert found["mtbf_low"]["West"] == approx(9_000 / -np.log(0.025))
    assert found["thin"].all()


@pytest.mark.slow
def test_with_a_cap_it_takes_the_cap_and_so_does_a_longer_life(three_depots):
    assert cells(analyse.run(three_depots, cap=10_000))["index"].tolist() == [0.3, 1, 1]
    capped = mean_lives(three_depots, 10_000).query("system == 'Brakes'")["mtbf"]
    assert capped.tolist() == approx([3_000, 10_000, 10_000, np.nan], nan_ok=True)


@pytest.mark.slow
def test_coefficients_and_a_mixed_duty_follow_their_formulas(three_depots):
    result = analyse.run(
        three_depots, system="Brakes", reference="north", duty={"North": 1, "South": 3}
    )
    south = result.tables["coefficients"].set_index("environment").loc["South"]
    assert (south["correction"], south["transfer"]) == approx((0.25, 4))
    curve = result.tables["duty_reliability"]
    mixed = 0.25 * np.exp(-curve["age"] / 3_000) + 0.75 * np.exp(-curve["age"] / 12_000)
    assert curve["reliability"].tolist() == approx(mixed.tolist())
    said = paragraph(result.notes)
    assert "a failure every 6,860 km. That is rough" in said
    assert "one in ten" not in said


def duty_words(fleet, streams):
    history = processes.store(fleet, processes.in_km(streams, 10_000), environment="North")
    return mixed_duty(Comparison(history), "Brakes").summary


def test_a_duty_names_no_age_that_the_lives_have_not_reached(fleet):
    """Of 200 vehicles, 3% fail in all of their 10,000 km: nothing says when a half will."""
    ages = [0.002, 0.005, 0.02, 0.08, 0.25, 0.6]
    streams = Streams.of(np.arange(200), np.zeros(200), np.ones(200), np.arange(6), ages)
    assert duty_words(fleet, streams) == "Under this duty, expect a failure every 333,000 km."


def test_a_duty_names_the_ages_that_were_seen(fleet):
    """Exponential lives of 10,000 km: a tenth fail by 1,054 km and a half by 6,931."""
    words = duty_words(fleet, processes.renewals(np.random.default_rng(1), np.full(100, 20.0)))
    ages = [int(each.replace(",", "")) for each in re.findall(r"within ([\d,]+) km", words)]
    assert ages == approx([1_054, 6_931], rel=0.1)


@pytest.mark.slow
def test_weak_links_are_parts_that_failed_twice_with_their_share_in_each_place(three_depots):
    tables = analyse.run(three_depots).tables
    rows = tables["weak_links"][["environment", "part", "share", "weak_link"]].to_numpy().tolist()
    assert rows == [
        ["North", "Pad", 2 / 3, True],
        ["North", "Disc", 1 / 3, False],
        ["South", "Pad", 1, True],
    ]
    assert tables["homogeneity"]["homogeneity"].item() == (3 / 2 - 1) / (3 - 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--cap", "0"], "above zero"),
        (["--cap", "nan"], "above zero"),
        (["--adjust", "--basis", "fitted"], "not on fitted means"),
        (["--reference", "West"], "cannot be the reference"),
        (["--reference", "Moon"], "Moon"),
        (["--duty", "North"], "NAME=SHARE"),
        (["--duty", "North=-1"], "zero or more"),
        (["--duty", "North=0"], "above zero"),
    ],
)
def test_a_bad_option_is_refused_in_words(three_depots, db_target, options, words):
    code, output, errors = command(db_target, "analyse", "environments", *options)
    assert (code, output) == (1, "")
    assert words in errors


def test_one_environment_or_none_gets_a_sentence(fleet, db_target):
    assert "no records" in json_of(db_target, "analyse", "environments")["summary"]
    fleet.new_vehicle()
    fleet.card("2020-02-01", 5_000)
    assert "No vehicle has an environment" in analyse.run(fleet.history()).summary
    assert mean_lives(fleet.history()).empty
    fleet.new_vehicle("B", environment="North")
    fleet.card("2020-02-01", 5_000, vehicle="B")
    result = analyse.run(fleet.history(), system="Brakes")
    assert "Only one environment" in result.summary
    assert cells(result)["index"].tolist() == [1]
    with pytest.raises(FleetError, match="environment, model, class, year"):
        analyse.run(fleet.history(), by="colour")


def test_the_demos_planted_differences_are_recovered():
    truth, result = demo().truth, analyse.run(demo().history)
    found = result.tables["adaptation"].query("system != 'Whole vehicle'")
    planted = truth.mean_life.stack()[pd.MultiIndex.from_frame(found[["system", "environment"]])]
    index = (planted / planted.groupby(level=0).transform("max")).to_numpy()
    assert ((found["index_low"] <= index) & (index <= found["index_high"])).mean() >= 0.93
    assert found["mtbf"].to_numpy()[found["failures"] > 200] == approx(
        planted.to_numpy()[found["failures"] > 200], rel=0.2
    )
    differs = result.tables["sensitivity"].set_index("system")["differs"].drop("Whole vehicle")
    unequal = truth.mean_life.nunique(axis=1) > 1
    assert not differs[~unequal].any()
    assert differs[unequal].sum() >= 13
    for pair in (
        result.tables["pairs"]
        .query("verdict == 'different' and system != 'Whole vehicle'")
        .itertuples()
    ):
        assert (
            truth.mean_life.loc[pair.system, pair.worse]
            < truth.mean_life.loc[pair.system, pair.better]
        )


def test_the_demos_models_and_years_are_alike():
    for by in ("model", "year"):
        assert "could be chance" in analyse.run(demo().history, by=by).summary


def test_the_survival_curves_differ_only_where_a_difference_was_planted():
    comparison = Comparison(demo().history)
    assert survival_curves(comparison, "Engine").code is Finding.CURVES_ALIKE
    assert survival_curves(comparison, "Exhaust").code is Finding.CURVES_ALIKE
    assert "shorter at North" in str(survival_curves(comparison, "Clutch"))


@pytest.mark.slow
def test_a_system_that_never_failed_gets_a_sentence(three_depots, fleet):
    fleet.card("2020-02-01", 3_000, "Doors", "B", kind="preventive")
    assert (
        analyse.run(fleet.history(), system="Doors").summary
        == "There is no Doors failure to compare."
    )


def test_the_fitted_basis_finds_the_demos_families_means_and_weak_links():
    result, truth = analyse.run(demo().history, system="Clutch", basis="fitted"), demo().truth
    found = cells(result, "Clutch")
    assert found["mtbf"].to_dict() == approx(truth.mean_life.loc["Clutch"].to_dict(), rel=0.12)
    assert "exponential" not in set(result.tables["families"].iloc[0])
    worst = result.tables["weak_links"].drop_duplicates("environment").set_index("environment")
    assert worst["part"].to_dict() == truth.weak_links.loc["Clutch"].to_dict()


def depots(fleet, older_by=0.0, harder=1.0, models=None, weaker=1.0):
    rng, hill = np.random.default_rng(1), np.arange(60) < 20
    entry = rng.uniform(0, 3e5, 60) + older_by * hill
    factor = processes.proneness(rng, 60, 0.2) * np.where(hill, harder, 1) * weaker
    streams = processes.power_law(rng, entry, entry + 3e5, 1.8, 8e4, factor)
    places = np.where(hill, "Hill", np.where(np.arange(60) % 2, "Coast", "Town"))
    return processes.store(fleet, streams, environment=places, model=models)


def test_a_depot_that_only_has_older_vehicles_is_cleared_by_the_adjustment(fleet):
    history = depots(fleet, older_by=2.5e5)
    plain, adjusted = analyse.run(history), analyse.run(history, adjust=True)
    assert cells(plain)["index"]["Hill"] < 0.75
    assert "But after allowing for age, that difference could be chance." in plain.summary
    assert cells(adjusted)["index"]["Hill"] > 0.85
    assert adjusted.tables["findings"].empty


def test_a_hard_depot_is_not_cleared_by_its_older_vehicles(fleet):
    result = analyse.run(depots(fleet, older_by=2.5e5, harder=2), system="Brakes")
    assert "The difference holds after allowing for age" in result.summary
    pair = result.tables["adjusted_pairs"].iloc[0]
    assert pair["worse"] == "Hill"
    assert pair["ratio_low"] < 2 < pair["ratio_high"]


def test_a_depot_with_more_of_a_weak_model_is_cleared_and_the_model_blamed(fleet):
    weak = np.arange(60) % 5 < np.where(np.arange(60) < 20, 4, 1)
    history = depots(fleet, models=np.where(weak, "Weak", "Sound"), weaker=np.where(weak, 3, 1))
    assert not analyse.run(history).tables["findings"].empty
    assert analyse.run(history, adjust=True).tables["findings"].empty
    found = analyse.run(history, by="model", adjust=True).tables["findings"].iloc[0]
    assert found["worse"] == "Weak"
    assert found["ratio_low"] < 3 < found["ratio_high"]


def test_a_depot_with_a_model_of_its_own_cannot_be_told_from_it(fleet):
    history = depots(fleet, harder=2, models=np.where(np.arange(60) < 20, "Tram", "Bus"))
    assert "environment and model cannot be told apart" in analyse.run(history).summary
    adjusted = analyse.run(history, adjust=True)
    assert "cannot be told apart for Hill" in adjusted.summary
    assert cells(adjusted)["index"].isna().tolist() == [False, True, False]


def test_madisons_models_without_failures_are_not_called_the_best(db_target):
    import_madison(db_target)
    answer = json_of(db_target, "analyse", "environments", "--by", "model")
    engines = pd.DataFrame(answer["tables"]["adaptation"]).query("system == 'Engine'")
    assert (engines["failures"].sum(), engines["exposure"].sum()) == (124, 46_979_777)
    assert engines["index"].isna().tolist() == (engines["failures"] == 0).tolist()
    assert engines["index"].isna().sum() == 3
    assert "could be chance" in answer["summary"]
    assert "a rate hides how soon they came" in answer["summary"]
    assert "by more than chance: lives are shorter on GMC A" in answer["summary"]
    assert "No failure yet for Chance RT50, Davidson 309 and Grumman 870" in answer["summary"]


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_cincinnatis_departments_differ_but_their_vehicles_may_be_the_cause(fleet, db_target):
    import_cincinnati(db_target)
    result = analyse.run(fleet.history())
    lead = result.tables["findings"].iloc[0]
    assert (cells(result, "Whole vehicle")["vehicles"][[lead["worse"], lead["better"]]] > 20).all()
    assert "the cause may lie in the vehicles" in result.summary
