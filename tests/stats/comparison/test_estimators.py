"""Against the bus study's tables, closed forms, R 4.2.2, and planted truth."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.stats.comparison import adaptation
from fleet_reliability.stats.comparison.groups import group_rates, resampled_means, vehicle_weights
from fleet_reliability.stats.comparison.pairs import compare_pairs
from fleet_reliability.stats.comparison.regression import Pieces
from fleet_reliability.stats.multiplicity import holm
from tests.shared_data import PUBLISHED
from tests.stats.recurrence import processes


def rates(failures, exposure, group, *factors):
    rows, group = np.arange(len(group)), np.asarray(group)
    pieces = Pieces(rows, rows, np.asarray(failures, float), np.asarray(exposure, float))
    return group_rates(pieces, group, group.max() + 1, [np.asarray(each) for each in factors])


def test_the_published_means_give_the_published_table():
    means, printed = (
        pd.read_csv(PUBLISHED / f"bus_{name}.csv", index_col=0)
        for name in ("mean_life", "adaptation")
    )
    printed.loc["11 Brakes", ["sd", "cv"]] = 0.21, 0.29  # a slip in print
    for system, row in means.iterrows():
        index = adaptation.adaptation_index(adaptation.capped(row.to_numpy(), 350))
        found = adaptation.sensitivity(index)
        assert index == approx(printed.loc[system, means.columns].to_numpy(), abs=0.011)
        assert [found.sd, found.cv] == approx(printed.loc[system, ["sd", "cv"]].tolist(), abs=0.035)


def test_the_printed_homogeneity_and_its_two_ends():
    assert adaptation.homogeneity(np.array([7, 4, 20]), np.array([2, 4, 4]), 5).tolist() == [
        0.625,
        0,
        1,
    ]


@pytest.mark.parametrize(
    ("least", "name"), [(0.75, "stable"), (0.5, "intermediate"), (0.15, "unstable")]
)
def test_the_stability_class_follows_the_spread_of_rates(least, name):
    found = adaptation.sensitivity(np.array([1, least, 0.9, np.nan]))
    assert (found.instability, found.stability) == (approx(1 - least), name)


def test_holm_matches_r_and_skips_tests_not_made():
    corrected = holm([0.01, 0.04, np.nan, 0.03, 0.005, 0.5])
    assert corrected == approx([0.04, 0.09, np.nan, 0.09, 0.025, 0.5], nan_ok=True)


def test_adjusted_ratios_match_rs_poisson_regression():
    found = rates(
        [12, 7, 30, 22, 9, 15, 41, 28, 19, 11, 25, 35],
        [10, 8, 12, 9, 11, 10, 13, 9, 10, 7, 12, 11],
        np.repeat(range(3), 4),
        [0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 1],
    )
    rate = found.failures / found.exposure
    assert rate[1:] / rate[0] == approx([1.21128661, 1.52329939], rel=1e-5)


def test_with_many_equal_runs_the_variance_is_that_of_a_mean_over_vehicles():
    counts = np.random.default_rng(1).negative_binomial(2, 0.1, 2000)
    found = rates(counts, np.ones(2000), np.zeros(2000, int))
    assert found.variance[0, 0] == approx(counts.var(ddof=1) / 2000 / counts.mean() ** 2, rel=1e-3)


def test_few_failures_are_judged_no_more_boldly_than_by_rs_exact_test():
    failures = [1] * 9 + [0] * 91 + [1] + [0] * 119
    found = compare_pairs(rates(failures, np.ones(220), [0] * 100 + [1] * 120))
    assert found.p_value[0] >= 0.007225825
    assert found.low[0] <= 1.4965316
    assert found.high[0] == approx(473.374936)


def test_one_vehicle_a_group_cannot_be_tested_though_the_study_would():
    found = compare_pairs(rates([90, 10], [1, 1], [0, 1]))
    assert np.isnan(found.p_value[0])
    assert found.apart[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sizes", "scatter", "failures"),
    [(20, 0.5, 20), (20, 1.0, 100), (4, 0.7, 20), (20, 0.5, 0.3), ([2, 5, 10, 40, 40], 0.8, 20)],
)
def test_equal_environments_with_unequal_vehicles_seldom_raise_an_alarm(sizes, scatter, failures):
    rng, group, alarms = np.random.default_rng(2), np.repeat(np.arange(5), sizes), []
    for _ in range(400):
        exposure = rng.uniform(0.3, 1.7, len(group))
        due = failures * exposure * processes.proneness(rng, len(group), scatter)
        found = compare_pairs(rates(rng.poisson(due), exposure, group))
        alarms.append(((found.p_holm < 0.05).any(), found.apart.any()))
    ours, published = np.mean(alarms, axis=0)
    print(f"false alarms {ours:.3f}, published test {published:.3f}")
    assert ours <= 0.055
    assert published > 0.5 or failures < 1


@pytest.mark.slow
def test_index_intervals_cover_with_unequal_vehicles():
    rng, group, held = np.random.default_rng(3), np.repeat(np.arange(4), 25), []
    truth = np.array([1, 0.8, 0.5, 0.25])
    for _ in range(400):
        exposure = rng.uniform(0.5, 1.5, 100)
        due = 10 * exposure / truth[group] * processes.proneness(rng, 100, 0.4)
        found = rates(rng.poisson(due), exposure, group)
        draws = resampled_means(found, vehicle_weights(100))
        low, high = adaptation.index_interval(found.exposure / found.failures, draws)
        held.append(((low <= truth) & (truth <= high))[1:])
    print(f"index coverage {np.mean(held):.3f}")
    assert 0.93 <= np.mean(held) <= 0.98


def test_equal_environments_all_keep_1_inside_their_interval():
    rng, group, held = np.random.default_rng(4), np.repeat(np.arange(6), 15), []
    for _ in range(200):
        found = rates(rng.poisson(20 * processes.proneness(rng, 90, 0.4)), np.ones(90), group)
        draws = resampled_means(found, vehicle_weights(90))
        held.append(adaptation.index_interval(found.exposure / found.failures, draws)[1] == 1)
    assert np.mean(held) >= 0.95


@pytest.mark.slow
@pytest.mark.parametrize("older_by", [2.0, 6.0])
def test_the_adjustment_clears_older_vehicles_about_19_times_in_20(older_by):
    rng, group, alarms = np.random.default_rng(5), np.repeat(np.arange(3), 15), []
    for _ in range(200):
        entry = rng.uniform(0, 3, 45) + older_by * (group == 0)
        factor = processes.proneness(rng, 45, 0.3)
        pieces = Pieces.by_age(processes.power_law(rng, entry, entry + 3, 2, 1, factor))
        alarms.append(
            (compare_pairs(group_rates(pieces, group[pieces.window], 3)).p_holm < 0.05).any()
        )
    print(f"false alarms after adjustment {np.mean(alarms):.3f}")
    assert np.mean(alarms) <= 0.06
