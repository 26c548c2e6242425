import numpy as np
import pytest
from scipy import stats

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.families import distribution


def stacy(mu, sigma, q):
    scale = np.exp(mu) * (q * q) ** (sigma / q)
    return stats.gengamma(1 / q**2, q / sigma, scale=scale)


CASES = [
    ("exponential", {"scale": 40}, stats.expon(scale=40)),
    ("weibull", {"shape": 0.7, "scale": 40}, stats.weibull_min(0.7, scale=40)),
    ("normal", {"mu": 40, "sigma": 9}, stats.norm(40, 9)),
    ("lognormal", {"mu": 3, "sigma": 0.8}, stats.lognorm(0.8, scale=np.exp(3))),
    ("gamma", {"shape": 0.3, "scale": 40}, stats.gamma(0.3, scale=40)),
    ("gamma", {"shape": 400, "scale": 2}, stats.gamma(400, scale=2)),
    ("generalised_gamma", {"mu": 3, "sigma": 0.5, "q": 1.7}, stacy(3, 0.5, 1.7)),
    ("generalised_gamma", {"mu": 3, "sigma": 0.5, "q": -0.4}, stacy(3, 0.5, -0.4)),
    ("generalised_gamma", {"mu": 3, "sigma": 0.8, "q": 0}, stats.lognorm(0.8, scale=np.exp(3))),
]


@pytest.mark.parametrize(("family", "parameters", "reference"), CASES)
def test_every_function_matches_scipy(family, parameters, reference):
    model = distribution(family, **parameters)
    shares = np.array([1e-4, 0.1, 0.5, 0.999])
    times = reference.ppf(shares)
    assert model.parameters == pytest.approx(parameters)
    assert model.quantile(shares) == pytest.approx(times)
    assert model.unreliability(times) == pytest.approx(shares)
    assert model.density(times) == pytest.approx(reference.pdf(times))
    assert model.hazard(times) == pytest.approx(reference.pdf(times) / (1 - shares))
    assert (model.mean(), model.sd()) == pytest.approx((reference.mean(), reference.std()))
    assert model.cv() == pytest.approx(reference.std() / reference.mean())


@pytest.mark.parametrize("sign", [1, -1])
def test_the_generalised_gamma_has_no_seam_where_its_series_takes_over(sign):
    series, exact = (
        distribution("generalised_gamma", mu=0, sigma=1, q=sign * q)
        for q in (0.003 - 1e-12, 0.003 + 1e-12)
    )
    times = np.exp([-3, 0, 1, 3])
    assert series.reliability(times) == pytest.approx(exact.reliability(times), rel=1e-8)
    assert series.quantile([0.01, 0.9]) == pytest.approx(exact.quantile([0.01, 0.9]), rel=1e-7)
    assert series.sd() == pytest.approx(exact.sd(), rel=1e-6)


def test_a_tail_too_heavy_for_a_mean_gives_infinity():
    model = distribution("generalised_gamma", mu=0, sigma=1, q=-2)
    assert model.mean() == model.sd() == np.inf


def test_everything_works_at_age_zero():
    model = distribution("exponential", scale=4)
    assert (model.reliability(0), model.hazard(0)) == pytest.approx((1, 0.25))


def test_unknown_families_and_impossible_parameters_are_refused():
    with pytest.raises(FleetError, match="Choose from"):
        distribution("cauchy")
    with pytest.raises(FleetError, match="shape must be above zero"):
        distribution("weibull", shape=0, scale=1)
