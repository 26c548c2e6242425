import numpy as np
import pytest
from scipy import stats

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import distribution
from fleet_reliability.stats.life.fitting import fit
from fleet_reliability.stats.life.kolmogorov import bootstrap, kolmogorov, rounding_step
from tests.stats.life.samples import idlers


def test_the_distance_matches_scipy_on_complete_lives():
    times = np.random.default_rng(0).weibull(1.5, 64)
    test = kolmogorov(LifeData(times, np.ones(64)), distribution("exponential", scale=1))
    assert test.distance == pytest.approx(stats.kstest(times, "expon").statistic)
    assert test.statistic == pytest.approx(8 * test.distance)
    assert not test.within_published_limit


def test_the_gap_after_the_last_failure_counts():
    test = kolmogorov(LifeData([0.1, 5], [1, 0], [1, 9]), distribution("exponential", scale=1))
    assert test.distance == pytest.approx(0.9 - np.exp(-5))


def test_the_idlers_are_weibull_and_not_exponential():
    weibull, exponential = (bootstrap(fit(idlers(), name)) for name in ("weibull", "exponential"))
    assert weibull.p_value > 0.2
    assert exponential.p_value < 0.01
    assert rounding_step(idlers().time[idlers().failed]) == 48
    assert bootstrap(fit(idlers(), "weibull")) == weibull


def test_the_p_value_matches_scipys_on_complete_lives():
    times = stats.expon.ppf((np.arange(20) + 0.5) / 20) ** 1.6
    theirs = stats.goodness_of_fit(
        stats.expon, times, known_params={"loc": 0}, statistic="ks", rng=0
    )
    ours = bootstrap(fit(LifeData(times, np.ones(20)), "exponential"), 1999)
    assert 0.02 < ours.p_value == pytest.approx(theirs.pvalue, abs=0.015)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["rounded", "late"])
def test_a_true_model_is_rejected_about_one_time_in_ten(kind):
    generator, rejected = np.random.default_rng(3), []
    for seed in range(200):
        life, end = generator.exponential(10, 120), generator.uniform(1, 40, 120)
        entry = generator.uniform(0, 10, 120) * (np.arange(120) % 2) * (kind == "late")
        if kind == "rounded":
            life, end = np.maximum(np.round(life), 0.5), np.round(end)
        data = LifeData(entry + np.minimum(life, end), life <= end, entry=entry)
        rejected.append(bootstrap(fit(data, "exponential"), 19, seed).p_value <= 0.1)
    assert 0.05 <= np.mean(rejected) <= 0.15


def test_a_huge_table_is_tested_on_a_sample():
    data = LifeData([1, 2, 3, 4], [1, 1, 1, 0], count=[10**9] * 4)
    assert bootstrap(fit(data, "exponential"), 9).lives == 5000


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ([0.5, 1, 2, 3, 7, 12], 1),
        ([186_600, 209_900, 220_900, 301_200], 100),
        ([0.7, 1.3, 2.9, 4.4], 0.1),
        (np.random.default_rng(0).exponential(1e4, 500), 0),
    ],
)
def test_rounding_is_recognised(times, step):
    assert rounding_step(np.array(times, dtype=float)) == pytest.approx(step)
