"""95% intervals hold the truth 93 to 97 times in 100, and the trend test keeps its level."""

import numpy as np
import pytest

from fleet_reliability.analysis.common.trend import is_trend
from fleet_reliability.analysis.recurrence import curves
from fleet_reliability.stats import trend
from fleet_reliability.stats.recurrence.cumulative import mean_cumulative
from fleet_reliability.stats.recurrence.kijima import fit_kijima
from fleet_reliability.stats.recurrence.power_law import fit_power_law
from tests.stats.recurrence import processes


def assert_covers(name, held):
    print(f"{name}: {np.mean(held):.3f}")
    assert 0.93 <= np.mean(held) <= 0.97


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vehicles", "scatter", "delayed"), [(15, 0, 0), (40, 0.5, 0), (40, 1, 0), (60, 0.5, 0.6)]
)
def test_the_cumulative_function_and_the_power_law_cover(vehicles, scatter, delayed):
    rng, held = np.random.default_rng(1), []
    for _ in range(1200):
        entry = rng.uniform(0, 5, vehicles) * (rng.random(vehicles) < delayed)
        factor = processes.proneness(rng, vehicles, scatter)
        streams = processes.power_law(
            rng, entry, entry + rng.uniform(4, 10, vehicles), 1.3, 1, factor
        )
        cost = rng.lognormal(0, 0.6, streams.failures)
        count, money = (mean_cumulative(streams, each, np.array([6.0])) for each in (None, cost))
        shape = fit_power_law(streams).shape
        held.append(
            (
                count.low[0] < 6**1.3 < count.high[0],
                money.low[0] < 6**1.3 * np.exp(0.18) < money.high[0],
                shape.low < 1.3 < shape.high,
            )
        )
    for name, column in zip(("failures", "cost", "shape"), np.transpose(held), strict=True):
        assert_covers(name, column)


@pytest.mark.slow
def test_the_failure_intensity_covers_with_unequal_vehicles():
    rng, held = np.random.default_rng(2), []
    for _ in range(500):
        factor = processes.proneness(rng, 60, 0.6)
        table = curves.intensity(
            processes.power_law(rng, np.zeros(60), np.full(60, 24.0), factor=factor)
        )
        held += list((table["low"] < 1000) & (table["high"] > 1000))
    assert_covers("intensity", held)


@pytest.mark.slow
@pytest.mark.parametrize("scatter", [0, 0.15])
def test_the_repair_factor_covers(scatter):
    rng, horizon, shape, factor = np.random.default_rng(3), 4, 2.5, 0.3
    found = [
        fit_kijima(*processes.imperfect_repairs(rng, 20, horizon, shape, factor, scatter)).factor
        for _ in range(600)
    ]
    assert_covers("q", [each.low <= factor <= each.high for each in found])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("horizon", "shape", "scatter", "repeats"),
    [(2.5, 3, 0, 0), (12, 1, 0, 0.4), (12, 1, 0.6, 0), (6, 2.5, 0.5, 0.25)],
)
def test_wear_out_repeats_and_unequal_vehicles_are_no_trend(horizon, shape, scatter, repeats):
    rng, orders = np.random.default_rng(4), []
    for _ in range(600):
        factor = processes.proneness(rng, 60, scatter)
        streams = processes.renewals(rng, horizon * rng.uniform(0.5, 1, 60), shape, factor, repeats)
        orders.append(trend.order_of_lives(*processes.complete_lives(streams)))
    rejected, warned = np.mean(
        [(each.test.p_value < 0.05, is_trend(each, 0.01)) for each in orders], axis=0
    )
    print(f"rejected {rejected:.3f}, warned {warned:.3f}")
    assert 0.02 < rejected < 0.065
    assert warned <= 0.015


def test_laplace_takes_wear_out_seen_from_new_for_a_trend():
    streams = processes.renewals(np.random.default_rng(5), np.full(200, 2.0), shape=3)
    assert trend.laplace_between_vehicles(streams).p_value < 0.001
    assert trend.laplace(streams).p_value < 0.01


@pytest.mark.parametrize("shape", [0.6, 1.5])
def test_a_real_trend_is_found(shape):
    rng, found = np.random.default_rng(6), []
    for _ in range(100):
        streams = processes.power_law(rng, np.zeros(30), np.ones(30), shape, factor=15)
        order = trend.order_of_lives(*processes.complete_lives(streams))
        found.append(is_trend(order, 0.01) and (order.ratio < 1) == (shape > 1))
    print(f"found {np.mean(found):.2f}")
    assert np.mean(found) >= 0.9
