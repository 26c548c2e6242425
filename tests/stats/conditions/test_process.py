import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

from fleet_reliability.stats.conditions import process
from tests.analysis.conditions.study import autoregression


@pytest.mark.parametrize(("each", "low", "high"), [(4, 2, 7), (7, 4, 11), (8, 5, 12), (10, 6, 15)])
def test_critical_numbers_of_runs_match_table_24_of_the_bus_study(each, low, high):
    chance = {runs: process.runs_probability(runs, each, each) for runs in range(2, 2 * each + 1)}
    assert max(runs for runs in chance if chance[runs] <= 0.05) == low
    assert min(runs for runs in chance if chance[runs] >= 0.95) == high


def test_a_steady_process_is_stationary_and_a_growing_one_is_not():
    random = np.random.default_rng(0)
    series = [autoregression(random, 4000, 0.9) for _ in range(400)]
    assert np.mean([process.stationarity(values).stationary for values in series]) > 0.94
    growing = np.linspace(1, 5, 4000)
    assert np.mean([process.stationarity(one * growing).stationary for one in series]) < 0.05


def test_a_short_or_constant_channel_gets_no_verdict():
    for values in (np.arange(50.0), np.full(5000, 0.1)):
        assert process.stationarity(values) is None
        assert process.autocorrelation(np.arange(len(values)), values, 1.0) is None


def test_the_fitted_form_gives_back_planted_parameters_across_gaps():
    # Table 25, process Z in environment 21.
    share, damping, frequency, decay, step = 0.557, 0.049, 0.405, 0.072, 0.5
    random = np.random.default_rng(1)
    pole = np.exp((-damping + 1j * frequency) * step)
    noise = random.normal(size=600_000) + 1j * random.normal(size=600_000)
    wave = lfilter([1], [1, -pole], noise).real
    values = share**0.5 * wave / wave.std()
    values += (1 - share) ** 0.5 * autoregression(random, 600_000, np.exp(-decay * step))
    ticks = np.flatnonzero(np.arange(600_000) % 170 < 130)
    fit = process.autocorrelation(ticks, 30 + values[ticks], step)
    assert (fit.share, fit.damping, fit.frequency, fit.decay) == pytest.approx(
        (share, damping, frequency, decay), rel=0.07
    )
    assert fit.decays
    assert fit.agreement > 0.99


def test_observed_autocorrelation_equals_the_sum_over_pairs():
    random = np.random.default_rng(2)
    values = autoregression(random, 80_000, 0.95)
    values[random.random(80_000) < 0.2] = np.nan
    values[30_000:33_000] = np.nan
    fit = process.autocorrelation(np.arange(80_000), values, 1.0)
    centred = values - np.nanmean(values)
    for lag in (1, 7, 20):
        expected = np.nanmean(centred[lag:] * centred[:-lag]) / np.nanvar(values)
        assert fit.observed[lag] == pytest.approx(expected)


def test_an_endless_wave_and_a_trend_do_not_decay_but_noise_does():
    ticks = np.arange(20_000)
    assert not process.autocorrelation(ticks, np.sin(ticks / 9), 1.0).decays
    assert not process.autocorrelation(ticks, ticks / 100, 1.0).decays
    assert process.autocorrelation(ticks, np.random.default_rng(0).random(20_000), 1.0).decays


def test_correlation_of_independent_values_matches_scipy():
    first, second = np.random.default_rng(3).normal(size=(2, 9))
    found, expected = process.correlate(first, second, serial=False), stats.pearsonr(first, second)
    assert (found.coefficient, found.p_value) == pytest.approx(tuple(expected))


@pytest.mark.slow
def test_slow_unrelated_channels_are_not_called_related_and_related_ones_are():
    random = np.random.default_rng(4)
    pairs = [[autoregression(random, 5000, 0.97) for _ in range(2)] for _ in range(1200)]
    assert np.mean([stats.pearsonr(*pair).pvalue < 0.05 for pair in pairs]) > 0.6
    assert np.mean([process.correlate(*pair).p_value < 0.05 for pair in pairs]) < 0.07
    related = [process.correlate(first, 0.6 * first + 0.8 * second) for first, second in pairs]
    assert np.mean([one.coefficient for one in related]) == pytest.approx(0.6, abs=0.01)
    assert max(one.p_value for one in related) < 0.05
