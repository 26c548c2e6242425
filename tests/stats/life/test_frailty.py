import numpy as np
import pytest
from scipy.optimize import approx_fprime, minimize
from scipy.special import gammaln

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitting import fit
from fleet_reliability.stats.life.frailty import within_units


def fleet(generator, shape, variance, vehicles=40, watched=8.0):
    """Renewals on vehicles whose hazards differ by a gamma multiplier."""
    proneness = generator.gamma(1 / variance, variance, (vehicles, 1)) if variance else 1.0
    lives = (generator.exponential(size=(vehicles, 200)) / proneness) ** (1 / shape)
    began = np.cumsum(lives, axis=1) - lives
    seen = began < watched
    data = LifeData(np.minimum(lives, watched - began)[seen], (began + lives <= watched)[seen])
    return fit(data, "weibull", intervals="wald"), np.nonzero(seen)[0]


def test_unequal_vehicles_lower_the_pooled_shape_but_not_the_shape_on_one():
    pooled, vehicle = fleet(np.random.default_rng(0), 1.0, 0.8, vehicles=4000)
    found = within_units(pooled, vehicle)
    assert pooled.parameters["shape"] < 0.85
    assert found.shape.value == pytest.approx(1, abs=0.02)
    assert found.variance == pytest.approx(0.8, rel=0.1)


@pytest.mark.slow
def test_its_interval_holds_the_truth_93_to_97_times_in_100():
    generator = np.random.default_rng(1)
    shapes = [within_units(*fleet(generator, 1.5, 0.8)).shape for _ in range(700)]
    assert 0.93 <= np.mean([shape.low <= 1.5 <= shape.high for shape in shapes]) <= 0.97


def test_alike_vehicles_are_seldom_called_different():
    generator = np.random.default_rng(2)
    found = [within_units(*fleet(generator, 1.5, 0)) for _ in range(150)]
    assert sum(each.units_differ for each in found if each) <= 0.05 * 150


def test_with_delayed_entry_it_is_the_maximum_of_the_likelihood_written_out_by_unit():
    generator = np.random.default_rng(3)
    whole, vehicle = fleet(generator, 1.5, 0.8, vehicles=30)
    time, failed = whole.data.time, whole.data.failed
    first = np.diff(vehicle, prepend=-1) != 0
    entry = time * generator.random(len(time)) * first * (vehicle % 2)

    def cost(point):
        level, shape, variance = np.exp(point)
        total = -0.05 * variance
        for own in (vehicle == each for each in range(30)):
            before, failures = level * (entry[own] ** shape).sum(), failed[own].sum()
            seen = level * (time[own] ** shape).sum() - before
            order, rate = 1 / variance + (before > 0) / shape, 1 / variance + before
            total += np.log(level * shape * time[own & failed] ** (shape - 1)).sum()
            total += gammaln(order + failures) - gammaln(order) + order * np.log(rate)
            total -= (order + failures) * np.log(rate + seen)
        return -total

    best = minimize(cost, [0, 0, 0], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-10})
    curvature = approx_fprime(best.x, lambda point: approx_fprime(point, cost, 1e-4), 1e-4)
    margin = 1.96 * np.sqrt(np.linalg.inv(curvature)[1, 1])
    rows = generator.permutation(len(time))
    data = LifeData(time[rows], failed[rows], entry=entry[rows])
    found = within_units(fit(data, "weibull"), vehicle[rows])
    assert (found.shape.value, found.variance) == pytest.approx(np.exp(best.x[1:]), rel=1e-5)
    assert np.log(found.shape.high / found.shape.value) == pytest.approx(margin, rel=0.005)
