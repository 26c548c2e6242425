import numpy as np
import pytest

from fleet_reliability.analysis.repair_simulation.answer import analyse
from fleet_reliability.errors import FleetError
from tests.stats.repairs.streams import failure_days, store_failures

# Table 1 of the repair study, in per cent: real, then simulated with cuts of 0 to 100%.
STUDY = {
    "IE": (32.6, 32.4, 39.0, 48.9, 65.9, 100),
    "PN": (35.7, 35.6, 42.1, 51.3, 68.2, 100),
    "NA": (30.2, 30.1, 39.0, 47.2, 63.7, 100),
    "SI": (30.3, 30.4, 38.6, 45.8, 59.8, 100),
    "HA": (36.3, 36.3, 43.5, 49.8, 66.4, 100),
}


def scenarios(history, name="Whole vehicle", **options):
    table = analyse.run(history, **options).tables["scenarios"]
    return table[table["system"] == name].set_index("reduction")


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("printed", STUDY.values(), ids=STUDY)
def test_the_studys_table_is_reproduced_from_its_real_column(fleet, printed, seed):
    found = scenarios(fleet.history(), effectiveness=printed[0] / 100, seed=seed)
    assert 100 * found["effectiveness"].to_numpy() == pytest.approx(printed[1:], abs=4)


def test_records_like_the_studys_give_its_table(fleet):
    moments = failure_days(np.random.default_rng(3), 300, mean_life=150, repeat_rate=0.66)
    store_failures(fleet, moments)
    found = scenarios(fleet.history(), "Brakes")
    assert 100 * found["effectiveness"].to_numpy() == pytest.approx(STUDY["IE"][1:], abs=4)


def test_a_model_set_by_hand_gives_the_closed_forms(fleet):
    found = scenarios(fleet.history(), effectiveness=0.5, primary_gap=36.525, cut=(0.3,)).loc[0.3]
    # Ten primaries and ten secondaries a year, three of them prevented.
    assert tuple(found[["effectiveness", "days_between", "failures_saved"]]) == pytest.approx(
        (10 / 17, 365.25 / 17, 3), rel=0.015
    )
    assert np.isnan(found["cost_saved"]) and np.isnan(found["distance_between"])


@pytest.mark.slow
def test_a_seed_gives_one_result_and_a_system_the_same_alone(demo_history):
    alone = scenarios(demo_history, "Electrics", system="Electrics")
    assert alone.equals(scenarios(demo_history, "Electrics"))
    assert not alone.equals(scenarios(demo_history, "Electrics", system="Electrics", seed=2))


def test_perfect_repairs_promise_no_saving_though_many_failures_fall_in_the_window(fleet):
    store_failures(fleet, failure_days(np.random.default_rng(7), 100, spread=0.6), cost=100)
    result = analyse.run(fleet.history())
    found = scenarios(fleet.history())
    assert found.at[0, "effectiveness"] < 0.7
    assert found.at[1, "cost_saved_low"] == 0
    assert found.at[1, "days_between"] == pytest.approx(found.at[0, "days_between"], rel=0.03)
    assert result.summary.startswith("There is no clear sign")


def test_savings_are_the_planted_repeats_at_what_the_cards_say_they_cost(fleet):
    moments = failure_days(np.random.default_rng(8), 200, mean_life=80, repeat_rate=0.3)
    store_failures(fleet, moments, cost=250, labour_hours=2, downtime_hours=0.5)
    found = scenarios(fleet.history()).loc[1]
    # A failure comes every 0.7 × 80 + 0.3 × 3.5 days, and without repeats every 80.
    saved = 200 * 365.25 * (1 / 57.05 - 1 / 80)
    assert found["failures_saved_low"] < saved < found["failures_saved_high"]
    assert found["days_between_low"] < 80 < found["days_between_high"]
    each = found[["cost_saved", "labour_hours_saved", "downtime_hours_saved"]]
    # A few failures fall on one day, and are then one failure with two cards.
    assert (each / found["failures_saved"]).tolist() == pytest.approx([250, 2, 0.5], rel=0.01)


def test_the_demo_is_matched_and_its_four_weak_systems_rank_first(demo_history, planted):
    tables = analyse.run(demo_history).tables
    match = tables["calibration"]
    assert (match["simulated_effectiveness"] - match["observed_effectiveness"]).abs().max() < 0.01
    assert (match["simulated_days"] / match["observed_days"]).between(0.98, 1.02).all()
    weak = {name for name, rate in planted.truth.repeat_rates.items() if rate}
    assert set(tables["ranking"].query("failures_saved_low > 0")["system"]) == weak
    assert set(tables["ranking"]["system"][:4]) == weak


def test_the_distance_between_failures_is_the_fleets_own(demo_history):
    observed = demo_history.exposure / demo_history.totals("Electrics")["failures"]
    for history in (demo_history, demo_history.select(axis="days")):
        found = scenarios(history, "Electrics", system="Electrics")
        assert found.at[0, "distance_between"] == pytest.approx(observed, rel=0.015)


@pytest.mark.parametrize(
    "options",
    [
        {"cuts": (30,)},
        {"effectiveness": 32.6},
        {"effectiveness": 0},
        {"seed": -1},
        {"shape": np.nan},
    ],
)
def test_impossible_options_are_refused(fleet, options):
    with pytest.raises(FleetError):
        analyse.run(fleet.history(), **options)


def test_a_figure_that_few_cards_have_gives_no_saving(fleet):
    """Only the repairs of one in twenty, which took ten days, had their downtime written down."""
    moments = failure_days(np.random.default_rng(9), 30, repeat_rate=0.3)
    long = np.arange((moments < 1000).sum()) % 20 == 0
    store_failures(fleet, moments, downtime_hours=np.where(long, 240, np.nan), cost=80)
    found = scenarios(fleet.history()).loc[1]
    assert np.isnan(found["downtime_hours_saved"]) and found["cost_saved"] > 0


def test_hours_that_are_all_zero_give_no_saving_in_labour(fleet):
    moments = failure_days(np.random.default_rng(9), 10, repeat_rate=0.3)
    store_failures(fleet, moments, labour_hours=0, cost=80)
    found = scenarios(fleet.history()).loc[1]
    assert np.isnan(found["labour_hours_saved"]) and found["cost_saved"] > 0
