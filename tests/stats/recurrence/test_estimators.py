"""Against published values, closed forms, and R 4.2.2 with survival 3.5-3."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.stats import trend
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import distribution
from fleet_reliability.stats.recurrence.cumulative import mean_cumulative
from fleet_reliability.stats.recurrence.kijima import fit_kijima
from fleet_reliability.stats.recurrence.power_law import fit_power_law
from fleet_reliability.stats.recurrence.renewal import renewal, steady_availability
from fleet_reliability.stats.recurrence.streams import Streams
from tests.shared_data import real_data
from tests.stats.recurrence import processes


def textbook(name):
    rows = pd.read_csv(real_data(f"textbook/{name}.csv"))
    unit, age = pd.factorize(rows.iloc[:, 0])[0], rows.iloc[:, 1].to_numpy(float)
    end = (rows["event"].str.lower() == "end").to_numpy()
    return Streams.of(unit[end], 0 * age[end], age[end], unit[~end], age[~end])


def test_the_valve_seats_give_the_published_cumulative_function():
    curve = mean_cumulative(textbook("valveseat"))
    published = pd.read_csv(real_data("textbook/valveseat_expected_mcf.csv"))
    published = published.drop_duplicates("time", keep="last")
    assert curve.age.tolist() == published["time"].tolist()
    assert curve.at_risk.tolist() == published["n_risk"].tolist()
    assert curve.value == approx(published["mcf"], abs=6e-4)
    assert curve.error == approx(published["std_err"], abs=6e-4)
    assert (curve.value[-1], curve.error[-1]) == approx((1.543, 0.312), abs=5e-4)


def test_delayed_entry_matches_rs_robust_cumulative_hazard():
    streams = Streams.of(
        range(4), [0, 1, 3, 0], [10, 9, 12, 6.5], [0, 0, 1, 2, 2, 2], [2, 6, 5, 4, 7, 8]
    )
    curve = mean_cumulative(streams)
    assert curve.at_risk.tolist() == [3, 4, 4, 4, 3, 3]
    assert curve.value == approx([1 / 3, 7 / 12, 5 / 6, 13 / 12, 17 / 12, 7 / 4])
    assert curve.error == approx(
        [0.27216553, 0.34777733, 0.28463752, 0.42012454, 0.47527607, 0.65070593]
    )


def test_without_censoring_the_cost_curve_is_the_mean_of_the_vehicles_totals():
    streams = Streams.of(range(3), [0] * 3, [9] * 3, [0, 0, 1], [1, 5, 3])
    curve = mean_cumulative(streams, np.array([100.0, 50, 30]), at=np.array([0.5, 4, 9]))
    assert curve.value == approx([0, 130 / 3, 60])
    assert curve.error[-1] == approx(np.std([150, 30, 0]) / np.sqrt(3))


def test_a_move_does_not_make_two_vehicles_of_one():
    whole = Streams.of([0, 1], [0, 0], [9, 9], [0, 0, 1], [2, 7, 4])
    moved = Streams.of([0, 0, 1], [0, 4, 0], [4, 9, 9], [0, 1, 2], [2, 7, 4])
    assert mean_cumulative(moved).error == approx(mean_cumulative(whole).error)


def test_one_vehicle_gives_a_curve_but_no_error():
    curve = mean_cumulative(textbook("grampus"))
    assert curve.value[-1] == 56
    assert np.isnan([curve.error, curve.low, curve.high]).all()


def test_grampus_gives_the_closed_forms():
    streams = textbook("grampus")
    law = fit_power_law(streams)
    assert law.shape.value == approx(1.1351, abs=5e-5)
    assert law.cumulative(16.0) == approx(56)
    assert law.shape.high / law.shape.value == approx(np.exp(1.959964 / np.sqrt(56)), rel=1e-4)
    assert trend.laplace(streams).statistic == approx(0.3974, abs=5e-5)
    # R: 2 * pchisq(112 / 1.1351, 112)
    assert trend.power_law_test(streams).p_value == approx(0.3769, abs=1e-3)


@pytest.mark.parametrize("unit", [1e-3, 1, 1e6])
def test_the_power_law_across_engines_matches_r_in_any_unit(unit):
    law = fit_power_law(processes.in_km(textbook("valveseat"), unit))
    assert (law.shape.value, law.scale / unit) == approx((1.399579, 553.6430), rel=1e-5)


def test_the_order_of_lives_has_the_variance_of_all_their_permutations():
    zeros = np.zeros(5, dtype=int)
    scores = [
        trend.order_of_lives(np.array(order, dtype=float), zeros, zeros).test.statistic
        for order in permutations([9, 5, 4, 2, 1])
    ]
    assert (np.mean(scores), np.var(scores)) == approx((0, 1))
    assert scores[0] == max(scores)


@pytest.mark.parametrize("unit", [1, 1e5])
def test_the_repair_factor_matches_rs_profile_likelihood(unit):
    lives = unit * np.array(
        [
            [10.2, 6.1, 7.4, 3.3, 5.9, 2.8, 4.4, 3.1, 2.2, 3.9],
            [8.8, 9.3, 4.1, 5.2, 2.5, 4.8, 1.9, 3.6, 2.9, 1.4],
            [12.5, 4.7, 6.6, 3.8, 4.2, 2.1, 3.3, 2.6, 3.0, 1.7],
        ]
    )
    # R: optim and uniroot, at a deviance of 27 * log1p(qt(0.975, 26)^2 / 26).
    age = lives.cumsum(axis=1) - lives
    fit = fit_kijima(LifeData(lives.ravel(), np.tile(np.arange(10) < 9, 3)), age.ravel())
    factor = fit.factor
    assert (factor.value, factor.low, factor.high) == approx((0.17674, 0.13108, 0.22200), abs=2e-4)
    assert (fit.shape, fit.scale / unit) == approx((6.5970, 9.9316), rel=1e-3)
    assert fit.log_likelihood + 27 * np.log(unit) == approx(-50.28689, abs=1e-3)


def test_an_exponential_life_renews_at_its_rate():
    times = np.linspace(0, 5e4, 11)
    found = renewal(distribution("exponential", scale=2e3).unreliability, times)
    assert found.failures == approx(times / 2e3, abs=1e-5)


def test_a_gamma_life_has_the_closed_renewal_function():
    times = np.linspace(0, 10, 41)
    found = renewal(distribution("gamma", shape=2, scale=1).unreliability, times)
    assert found.failures == approx(times / 2 - 1 / 4 + np.exp(-2 * times) / 4, abs=1e-6)


def test_a_first_life_from_the_steady_state_makes_the_renewal_function_straight():
    times, life = np.linspace(0, 10, 21), distribution("gamma", shape=2, scale=1)
    found = renewal(life.unreliability, times, first_life=lambda t: 1 - (1 + t / 2) * np.exp(-t))
    assert found.failures == approx(times / 2, abs=1e-6)


@pytest.mark.parametrize(("failing", "repairing"), [(0.2, 1.5), (0.01, 20.0)])
def test_exponential_life_and_repair_give_the_closed_availability(failing, repairing):
    times, both = np.linspace(0, 20, 41), failing + repairing
    repairs = -np.log((np.arange(200_000) + 0.5) / 200_000) / repairing
    found = renewal(distribution("exponential", scale=1 / failing).unreliability, times, repairs)
    fading = np.exp(-both * times)
    assert found.availability == approx(repairing / both + failing / both * fading, abs=1e-6)
    assert found.repairs == approx(
        failing * repairing / both * (times - (1 - fading) / both), abs=1e-5
    )
    assert steady_availability(1 / failing, 1 / repairing) == approx(repairing / both)


def test_repairs_shorter_than_the_grid_still_cost_their_mean():
    life = distribution("gamma", shape=3, scale=100)
    found = renewal(life.unreliability, np.array([0, 6000.0]), np.array([0.02, 0.1]))
    assert 1 - found.availability[-1] == approx(0.06 / 300.06, rel=1e-3)
