import numpy as np
import pytest

from fleet_reliability.stats.conditions.distributions import PIECEWISE, fit_variable
from fleet_reliability.stats.conditions.samples import summarise


def fits(values, **options):
    return fit_variable(summarise(values, np.ones(len(values))), **options)


@pytest.mark.parametrize(
    ("family", "draw", "parameters"),
    [
        ("uniform", lambda random, n: random.uniform(20, 120, n), {"low": 20, "high": 120}),
        ("exponential", lambda random, n: random.exponential(18, n), {"scale": 18}),
        ("weibull", lambda random, n: 40 * random.weibull(0.6, n), {"shape": 0.6, "scale": 40}),
        ("normal", lambda random, n: random.normal(60, 12, n), {"mu": 60, "sigma": 12}),
        ("lognormal", lambda random, n: random.lognormal(3, 0.8, n), {"mu": 3, "sigma": 0.8}),
    ],
)
def test_the_planted_family_is_chosen_with_its_parameters(family, draw, parameters):
    best = fits(draw(np.random.default_rng(0), 20_000))[0]
    assert best.family == family
    assert best.parameters == pytest.approx(parameters, rel=0.03)


@pytest.mark.parametrize("decimals", [6, 0])
def test_a_planted_three_piece_weibull_comes_back_even_from_whole_speeds(decimals):
    # Shapes 0.6, 1.2 and 3 that meet at 19 and 39 km/h, and a fifth of the time standing.
    random = np.random.default_rng(1)
    corners = np.log([1e-9, 19, 39, 1000])
    log_hazards = np.log(0.4) + np.r_[0, np.cumsum([0.6, 1.2, 3] * np.diff(corners))]
    log_hazards -= 0.6 * (corners[1] - corners[0])
    speeds = np.exp(np.interp(np.log(random.exponential(size=200_000)), log_hazards, corners))
    speeds = np.maximum(speeds.round(decimals), 10.0**-decimals) * (random.random(200_000) > 0.2)
    best, *others = fits(speeds, piecewise=True)
    assert best.family == PIECEWISE
    assert best.zero_share == pytest.approx(0.2, abs=0.005)
    found = [
        best.parameters[name] for name in ("shape_1", "shape_2", "shape_3", "knot_1", "knot_2")
    ]
    assert found == pytest.approx([0.6, 1.2, 3, 19, 39], rel=0.1)
    assert best.distance < min(other.distance for other in others) / 3
    assert best.cdf(np.array([19.0]))[0] == pytest.approx(1 - 0.8 * np.exp(-0.4), abs=0.01)
    assert (np.diff(best.cdf(np.linspace(0, 150, 500))) >= 0).all()


def test_too_few_or_constant_values_get_no_fit():
    assert fits(np.arange(1.0, 8)) == []
    assert fits(np.full(500, 20.0), piecewise=True) == []
    assert fits(np.zeros(500)) == []
