import numpy as np
import pytest

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.groups import compare_groups, log_rank
from tests.stats.life.samples import made_up

NUMBER = np.arange(1, 61)


def test_the_log_rank_test_matches_survdiff():
    group = (NUMBER + (NUMBER > 30) * (NUMBER % 2)) % 3
    test = log_rank([made_up().select(group == each) for each in range(3)])
    assert (test.statistic, test.degrees_of_freedom) == pytest.approx((0.1971718562, 2))
    assert test.expected == pytest.approx([18.44999154, 16.49854864, 15.05145982])


def test_with_delayed_entry_it_matches_the_score_test_of_coxph():
    data, chosen = made_up(late_entry=True), (NUMBER % 7 < 2) | (NUMBER > 50)
    test = log_rank([data.select(chosen), data.select(~chosen)])
    assert test.statistic == pytest.approx(8.934342977)


def test_groups_never_at_risk_together_are_not_compared():
    early, late = LifeData([1, 2], [1, 1]), LifeData([8, 9], [1, 1], entry=[5, 5])
    assert np.isnan(log_rank([early, late]).p_value)


def test_a_group_with_few_failures_is_tested_but_not_fitted():
    comparison = compare_groups({"A": made_up(), "B": LifeData([9000], [0], [30])})
    assert (list(comparison.weibull), comparison.pairs) == (["A"], ())
    assert comparison.log_rank.p_value < 0.001


def test_ratios_hold_the_truth_93_to_97_times_in_100():
    generator, held = np.random.default_rng(4), []
    for _ in range(1200):
        lives = {"long": 3 * generator.weibull(2, 15), "short": generator.weibull(2, 25)}
        groups = {name: LifeData(np.minimum(each, 4), each < 4) for name, each in lives.items()}
        (pair,) = compare_groups(groups).pairs
        ratios = (pair.mean.estimate, pair.b10.estimate, pair.shape.estimate)
        held.append([one.low <= at <= one.high for one, at in zip(ratios, (3, 3, 1), strict=True)])
    assert np.mean(held, axis=0) == pytest.approx(0.95, abs=0.02)
