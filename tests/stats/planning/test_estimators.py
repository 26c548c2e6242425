import numpy as np
import pytest
from scipy import integrate, optimize, stats

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitting import fit
from fleet_reliability.stats.planning import counts, replacement, stock
from fleet_reliability.stats.planning.ageing import power_law_shapes
from fleet_reliability.stats.planning.choice import weigh
from fleet_reliability.stats.planning.credibility import credible_rates
from fleet_reliability.stats.planning.dispersion import dispersion
from fleet_reliability.stats.planning.renewals import WeibullRenewals

LAWS = [
    stats.poisson(0.3),
    stats.poisson(12.5),
    stats.poisson(40_000),
    stats.nbinom(0.4, 0.2),
    stats.nbinom(30, 0.4),
    stats.binom(50, 0.6),
]


@pytest.mark.parametrize("law", LAWS)
def test_stock_is_the_quantile_of_demand(law):
    chances = np.array([0.05, 0.5, 0.9, 0.95, 0.999])
    found = counts.smallest_covering(chances, law.mean(), law.var())
    assert found.tolist() == law.ppf(chances).tolist()


@pytest.mark.parametrize("law", LAWS)
def test_count_limits_hold_ninety_percent_with_no_end_to_spare(law):
    low, high = counts.count_interval(law.mean(), law.var())
    held = law.cdf(high) - law.cdf(low - 1)
    assert held >= 0.9 > held - max(law.pmf(low), law.pmf(high))


def test_nothing_expected_needs_no_stock():
    assert counts.smallest_covering(0.99, 0.0, 0.0) == 0
    assert counts.count_interval(0.0, 0.0) == (0, 0)


@pytest.mark.parametrize("expected", [1.0, 8.0, 200.0])
def test_limits_of_a_sum_of_costs_hold_about_ninety_percent(expected):
    rng, cost = np.random.default_rng(1), stats.lognorm(0.8, scale=100)
    number = rng.poisson(expected, 5_000)
    owner = np.repeat(np.arange(len(number)), number)
    totals = np.bincount(owner, cost.rvs(len(owner), rng), len(number))
    moments = counts.sum_moments(expected, expected, cost.mean(), cost.var())
    low, high = counts.amount_interval(*moments, np.exp(-expected))
    assert ((totals >= low) & (totals <= high)).mean() == pytest.approx(0.9, abs=0.025)


@pytest.mark.parametrize("unit", [1e-6, 1e-3, 1, 1e3, 1e6, 1e9])
def test_best_replacement_age_is_the_check_value_in_every_unit(unit):
    assert replacement.best_age(2.5, 1_000 * unit, 1, 5) / unit == pytest.approx(493.047, abs=5e-4)
    assert replacement.best_age(2.5, 1_000, unit, 5 * unit) == pytest.approx(493.047, abs=5e-4)


@pytest.mark.parametrize(("shape", "ratio"), [(1.3, 20), (2, 3), (6, 1.5)])
def test_best_age_matches_numerical_minimisation(shape, ratio):
    life = stats.weibull_min(shape)

    def rate(age):
        return (life.sf(age) + ratio * life.cdf(age)) / integrate.quad(life.sf, 0, age)[0]

    best = optimize.minimize_scalar(rate, bounds=(0.01, 2), options={"xatol": 1e-7})
    assert replacement.best_age(shape, 1, 1, ratio) == pytest.approx(best.x, rel=1e-4)
    assert replacement.cost_rate(best.x, shape, 1, 1, ratio) == pytest.approx(best.fun)
    assert replacement.cost_rate(np.inf, shape, 1, 1, ratio) == pytest.approx(ratio / life.mean())


@pytest.mark.parametrize(("shape", "failure_cost"), [(1, 5), (0.7, 5), (3, 1), (3, 0.5)])
def test_without_wear_or_a_dearer_failure_no_age_is_best(shape, failure_cost):
    assert replacement.best_age(shape, 1_000, 1, failure_cost) == np.inf


@pytest.mark.parametrize("cost", [0, -1, np.nan, np.inf])
def test_a_cost_must_be_above_zero(cost):
    with pytest.raises(FleetError, match="above zero"):
        replacement.best_age(2, 1, cost, 5)


def test_the_break_even_ratio_saves_just_the_negligible_share():
    ratio = replacement.break_even_ratio(2.0)
    ages = np.array([replacement.best_age(2.0, 1, 1, ratio), np.inf])
    best, never = replacement.cost_rate(ages, 2.0, 1, 1, ratio)
    assert 1 - best / never == pytest.approx(0.02, abs=1e-4)


@pytest.mark.slow
def test_the_interval_of_the_best_age_covers_the_true_one():
    rng, held = np.random.default_rng(2), []
    for _ in range(150):
        lives = 1_000 * rng.weibull(2.5, 80)
        weibull = fit(LifeData(np.minimum(lives, 1_100), lives < 1_100), "weibull")
        age = replacement.policy(weibull, 1, 5).age
        held.append(age.low <= 493.047 <= age.high)
    assert 0.9 <= np.mean(held) <= 0.99


def test_a_kit_has_as_few_pieces_as_an_exhaustive_search_finds():
    mean = np.array([0.05, 0.4, 1.5, 3.0])
    found = stock.kit(mean, mean, np.ones(4), 0.95)
    every = np.stack(np.meshgrid(*[np.arange(12)] * 4), axis=-1).reshape(-1, 4)
    enough = every[stats.poisson.cdf(every, mean).prod(axis=1) >= 0.95]
    assert stats.poisson.cdf(found, mean).prod() >= 0.95
    assert found.sum() == enough.sum(axis=1).min()


@pytest.mark.parametrize(("age", "use"), [(0, 0.5), (0.9, 0.2), (1.5, 2), (0.3, 20)])
def test_expected_renewals_from_an_age_match_simulation(age, use):
    rng = np.random.default_rng(3)
    lives = rng.weibull(3, (40_000, 40))
    lives[:, 0] = (age**3 + rng.exponential(size=len(lives))) ** (1 / 3) - age
    simulated = (lives.cumsum(axis=1) <= use).sum(axis=1).mean()
    mean, _ = WeibullRenewals(3.0).expected(np.array([float(age)]), np.array([float(use)]))
    assert mean[0] == pytest.approx(simulated, abs=0.015, rel=0.002)


@pytest.mark.parametrize("burst", [1, 3])
def test_dispersion_is_the_burst_size_however_unequal_the_units(burst):
    rng = np.random.default_rng(4)
    exposure = rng.uniform(0.6, 1.4, (600, 12))
    events = burst * rng.poisson(exposure * rng.gamma(1, 1, (600, 1)))
    unit, period = np.divmod(np.repeat(np.arange(events.size), events.ravel()), 12)
    assert dispersion(unit, 0 * unit, period, exposure, 1)[0] == pytest.approx(burst, rel=0.07)


def test_credible_rates_are_the_gamma_poisson_posterior():
    rng = np.random.default_rng(5)
    exposure = rng.uniform(1, 6, (20_000, 1))
    events = rng.poisson(exposure * rng.gamma(4, 1 / 4, exposure.shape)).astype(float)
    rates = credible_rates(events, exposure, np.zeros(len(events), dtype=int), 1.0)
    found = rates.predict(np.ones_like(exposure), 0.0)
    assert found.mean == pytest.approx((4 + events) / (4 + exposure), rel=0.05)
    assert np.sqrt(found.own_variance) == pytest.approx(
        np.sqrt(4 + events) / (4 + exposure), rel=0.05
    )


@pytest.mark.parametrize("groups", [1, 3, 40])
@pytest.mark.parametrize("columns", [1, 4])
def test_a_pooled_prediction_is_the_total_of_the_units(groups, columns):
    rng = np.random.default_rng(6)
    group, dispersion = np.arange(200) % groups, np.array([1.0, 1.5, 0.7, 2.0])
    exposure, ahead = rng.uniform(0, 6, (2, 200, columns)) * (rng.random((200, 1)) < 0.9)
    level = rng.gamma(4, 1 / 4, (200, 4)) * rng.gamma(3, 1 / 3, (groups, 4))[group]
    rates = credible_rates(rng.poisson(exposure * level), exposure, group, dispersion)
    each = rates.predict(ahead, dispersion)
    shared = [each.group_sd[group == one].sum(axis=0) ** 2 for one in range(groups)]
    variance = each.own_variance.sum(axis=0) + sum(shared) + each.fleet_sd.sum(axis=0) ** 2
    for pooled in (rates.predict_pooled(ahead, dispersion), each.pooled(group)):
        assert pooled.mean[0] == pytest.approx(each.mean.sum(axis=0))
        assert pooled.unit_variance()[0] == pytest.approx(variance)


def test_the_ageing_shape_has_the_closed_form_for_units_seen_from_new():
    rng = np.random.default_rng(6)
    exit_, number = rng.uniform(1, 9, 30), rng.integers(1, 20, 30)
    ends = np.repeat(exit_, number)
    ages = ends * rng.random(len(ends)) ** (1 / 1.7)
    shape, doubt = power_law_shapes(1e-12 * exit_, exit_, number[:, None], np.log(ages).sum())
    assert shape[0] == pytest.approx(len(ages) / np.log(ends / ages).sum(), rel=0.002)
    assert doubt[0] == pytest.approx(len(ages) ** -0.5, rel=0.05)


def test_the_model_that_did_better_is_chosen_and_its_misses_widen_it():
    actual = np.array([[1_100.0], [900], [1_100], [900], [1_100], [900]])
    mean = np.stack([np.full((6, 1), 1_500.0), np.full((6, 1), 1_000.0)])
    choice = weigh(actual, mean, mean, np.array([[1.0], [0.0]]))
    assert choice.best[0] == 1
    assert 0.009 < choice.drift[0] < 0.015  # misses of a tenth, less the Poisson part
    assert weigh(mean[1] + 10, mean, mean, np.zeros((2, 1))).drift[0] == 0
