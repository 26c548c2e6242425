import numpy as np
import pytest
from scipy import stats

from fleet_reliability.stats.conditions.samples import (
    compare,
    dissimilarity,
    effective_size,
    summarise,
)
from fleet_reliability.stats.conditions.variables import derive
from tests.analysis.conditions.study import autoregression, bus_trace


def sample(values):
    return summarise(values, np.ones(len(values)))


def differences(first, second):
    first, second = derive([first]), derive([second])
    return {name: compare(first[name], second[name]) for name in first if name in second}


def test_22_rejections_of_28_give_the_published_dissimilarity():
    assert dissimilarity(22, 28) == pytest.approx(3.67, abs=0.005)
    assert dissimilarity(28, 28) == np.inf
    assert np.isnan(dissimilarity(0, 0))


@pytest.mark.parametrize("memory", [0.0, 0.5, 0.95])
def test_effective_size_of_an_autoregression_is_near_its_closed_form(memory):
    random = np.random.default_rng(0)
    sizes = [effective_size(autoregression(random, 50_000, memory)) for _ in range(40)]
    assert 0.85 < np.median(sizes) / (50_000 * (1 - memory) / (1 + memory)) < 1.03


def test_on_independent_values_the_tests_are_the_classical_ones():
    random = np.random.default_rng(5)
    one, other = random.normal(10, 1, 150), random.normal(10.3, 2, 120)
    first, second = sample(one), sample(other)
    found = compare(first, second)
    assert found.distance == pytest.approx(stats.ks_2samp(one, other).statistic)
    welch = stats.ttest_ind_from_stats(
        one.mean(),
        one.std(ddof=1),
        first.size,
        other.mean(),
        other.std(ddof=1),
        second.size,
        equal_var=False,
    )
    assert found.p_mean == pytest.approx(welch.pvalue)


@pytest.mark.slow
def test_two_traces_of_one_process_are_not_called_different():
    pairs = [differences(bus_trace(7200, seed), bus_trace(7200, 500 + seed)) for seed in range(80)]
    tests = [test for pair in pairs for test in pair.values()]
    assert np.mean([test.p_mean < 0.05 for test in tests]) < 0.06
    assert np.mean([test.p_distribution < 0.05 for test in tests]) < 0.06
    for pair in pairs:
        assert dissimilarity(sum(test.rejections for test in pair.values()), 2 * len(pair)) < 1


def test_traces_of_different_duties_are_called_different():
    hard = {"speed": 17, "stop_time": 30, "acceleration": 0.8, "deceleration": 1.4}
    hard |= {"roughness": 300, "straight_run": 50, "load": 75}
    pair = differences(bus_trace(30_000, 1), bus_trace(30_000, 2, **hard))
    assert dissimilarity(sum(test.rejections for test in pair.values()), 2 * len(pair)) > 1
    assert all(pair[name].rejections == 2 for name in hard)


def test_constant_channels_differ_only_if_their_values_do():
    assert compare(sample(np.full(90, 0.1)), sample(np.full(700, 0.1))).rejections == 0
    assert compare(sample(np.full(90, 1.0)), sample(np.full(700, 2.0))).rejections == 2
