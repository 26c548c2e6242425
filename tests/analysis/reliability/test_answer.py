import numpy as np
import pandas as pd
import pytest

from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.analysis.reliability import systems
from fleet_reliability.analysis.reliability.answer import analyse
from fleet_reliability.analysis.reliability.options import Options, View
from fleet_reliability.charts.reliability import charts
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.errors import FleetError
from fleet_reliability.records.storage.database import open_database
from tests.analysis.reliability.small_fleets import ageing_fleet, one_van


def ranking(history):
    return analyse(history, Options(family=("weibull",), view=(View.RANKING,)))


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    database, synthetic = open_database(str(tmp_path_factory.mktemp("demo") / "f.db")), generate()
    fill(database, synthetic)
    yield load_history(database, Selection()), synthetic.truth
    database.close()


@pytest.mark.slow
def test_the_planted_patterns_are_found_although_depots_differ(demo):
    history, truth = demo
    found = ranking(history).tables["systems"].set_index("system")
    wearing = {name for name, shape in truth.shapes.items() if shape > 1}
    repeating = {name for name, rate in truth.repeat_rates.items() if rate > 0}
    assert set(found.index[found["pattern"] == "wear-out"]) == wearing
    assert set(found.index[found["pattern"] == "early failures"]) == repeating
    # Pooled over the depots, these random failures would pass for early ones.
    assert found.loc["Wheels", "shape_high"] < 0.8
    assert found.loc["Wheels", "pattern"] == "random"
    assert "curves hide this" in analyse.run(history, system="Wheels").summary


@pytest.mark.parametrize("days", [90, 365])
def test_a_short_period_does_not_turn_unequal_vehicles_into_early_failures(demo, days):
    history, truth = demo
    recent = history.select(since=(history.end - pd.Timedelta(days=days)).date())
    found = ranking(recent).tables["systems"].set_index("system")
    assert "early failures" not in found["pattern"][["Body", "Wheels"]].tolist()
    assert found.loc["Electrics", "pattern"] == "early failures"
    clutch = found.loc["Clutch", "shape_on_one_vehicle"]
    assert clutch == pytest.approx(truth.shapes["Clutch"], rel=0.15)


def test_systems_are_ranked_by_failures_under_the_whole_vehicle(demo):
    table = ranking(demo[0]).tables["systems"]
    assert table["system"].iloc[0] == "Whole vehicle"
    assert table["failures"].is_monotonic_decreasing


def test_the_rates_of_all_systems_are_those_of_each_alone(demo):
    whole = demo[0]
    for history in (whole, whole.select(environment=whole.environments[0])):
        rates = systems.rates(history)
        assert len(rates) == len(history.systems) + 1
        for name, rate in rates.items():
            assert rate == pytest.approx(systems.item_rate(history, name), nan_ok=True)


def test_a_fit_that_strays_from_the_lives_says_so(demo):
    assert "strays from these lives" in analyse.run(demo[0], system="Electrics").summary
    assert "strays" not in analyse.run(demo[0], system="Exhaust").summary


def test_every_chart_is_small_and_has_a_name_of_its_own(demo):
    made = charts(analyse.run(demo[0], system="Whole vehicle"))
    assert len({chart.name for chart in made}) == len(made) == 8
    assert max(len(chart.data) for chart in made) < 1500


def test_rates_and_lives_of_one_van_are_those_worked_by_hand(fleet):
    one_van(fleet)
    result = analyse.run(fleet.history(), system="brakes")
    row = result.tables["systems"].iloc[0]
    assert (row["failures"], row["exposure"], row["mtbf"]) == (6, 30_000, 5000)
    lives = result.tables["lives"].set_index("lives")
    assert lives["count"].to_dict() == {"first": 1, "later": 6, "all": 7}
    assert lives["mtbf"].tolist() == [2000, 28_000 / 5, 5000]
    assert result.tables["parts"].set_index("part")["failures"].to_dict() == {"Pad": 5, "Disc": 1}
    assert result.tables["class_summary"]["mean"].item() == 4500


def test_a_part_has_lives_of_its_own(fleet):
    one_van(fleet)
    result = analyse.run(fleet.history(), system="Brakes", part="pad")
    fits = result.tables["fits"].set_index("family")
    assert set(fits["system"]) == {"Brakes: Pad"}
    assert "One in ten" not in result.summary
    assert "Half fail within roughly 4,200 km (" in result.summary
    assert fits.loc["exponential", "parameters"] == pytest.approx({"scale": 6000})


def test_fewer_than_five_failures_get_a_rate_and_no_fit(fleet):
    one_van(fleet)
    result = analyse.run(fleet.history(), system="Brakes", part="Disc")
    assert result.tables["fits"].empty
    assert result.tables["systems"]["mtbf"].item() == 30_000
    assert "too few" in result.summary
    assert any("a fit needs 5" in note for note in map(str, result.notes))


def test_a_system_that_never_failed_has_a_lower_limit(fleet):
    one_van(fleet)
    fleet.card("2020-02-10", 2500, system="Wipers", kind="preventive")
    row = analyse.run(fleet.history()).tables["systems"].set_index("system").loc["Wipers"]
    assert np.isnan(row["mtbf"])
    assert row["mtbf_low"] == pytest.approx(30_000 / -np.log(0.025))
    assert "very likely at least 8,100 km" in analyse.run(fleet.history(), system="Wipers").summary


def test_the_fleets_mean_of_few_failures_comes_with_its_limits(fleet):
    """R's poisson.test(6) gives 2.202 to 13.06 failures, here in 30,000 km."""
    one_van(fleet)
    assert "fails about every 5,000 km (2,300 to 14,000)." in analyse.run(fleet.history()).summary


def test_the_failure_that_opens_observation_is_recorded_but_not_in_the_rate(fleet):
    fleet.card("2020-01-01", 10_000)
    fleet.card("2020-06-01", 14_000)
    table = analyse.run(fleet.history()).tables["systems"]
    assert table[["failures", "failures_recorded", "mtbf"]].iloc[1].tolist() == [1, 2, 4000]


def test_a_period_enters_a_running_life_late(fleet):
    one_van(fleet)
    history = fleet.history(since=pd.Timestamp("2020-01-15").date())
    fits = analyse.run(history, system="Brakes").tables["fits"].set_index("family")
    assert history.exposure < 30_000
    assert fits.loc["exponential", "mean"] == pytest.approx(history.exposure / 6)


def test_a_trend_is_named_beside_every_fit_that_it_invalidates(fleet):
    ageing_fleet(fleet)
    for result in (analyse.run(fleet.history()), analyse.run(fleet.history(), system="Brakes")):
        assert "Brakes failures come faster" in result.summary
        assert any("Brakes failures come faster" in note for note in map(str, result.notes))
        assert result.tables["fits"]["trend"].all()
    assert all("trend" in chart.scope for chart in charts(result))
    assert not analyse.run(fleet.history(), lives="first").tables["fits"]["trend"].any()


def test_empty_and_nearly_empty_records_get_a_sentence(fleet):
    assert charts(analyse.run(fleet.history())) == []
    fleet.card("2020-01-01")
    for system in (None, "Brakes"):
        result = analyse.run(fleet.history(), system=system)
        assert "needs a second record" in result.summary
        assert charts(result) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"part": "Pad"}, "name the system"),
        ({"system": "Brakes", "part": "Horn"}, "Horn"),
        ({"lives": "some"}, "first, later"),
        ({"percent": (100,)}, "between 0 and 100"),
        ({"at": (-1,)}, "above zero"),
        ({"classes": "ten"}, "number of classes"),
        ({"classes": "5,3"}, "rising"),
    ],
)
def test_impossible_options_are_refused(fleet, options, words):
    one_van(fleet)
    with pytest.raises(FleetError, match=words):
        analyse.run(fleet.history(), **options)
