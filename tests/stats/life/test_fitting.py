import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fleet_reliability.stats.life import mle
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import ALL_FAMILIES, FAMILIES
from fleet_reliability.stats.life.fitting import NoEstimateError, fit, fit_families
from fleet_reliability.stats.life.likelihood import Terms
from fleet_reliability.stats.life.newton import by_differences
from tests.shared_data import real_data
from tests.stats.life.samples import idlers, made_up

# R 4.2.2: optim on the likelihood written with R's own d and p functions.
FROM_R = [
    (False, "weibull", (1.748228266, 2748.966238), -434.3245122),
    (False, "normal", (2412.074101, 1402.934561), -440.3280685),
    (False, "lognormal", (7.614338424, 0.7056244292), -435.1413652),
    (False, "gamma", (2.578024438, 954.0556008), -433.8981308),
    (False, "generalised_gamma", (7.806453332, 0.6234922765, 0.6185550693), -433.8980719),
    (True, "weibull", (1.676814753, 2545.870681), -428.418625),
    (True, "normal", (2216.74939, 1417.959208), -434.1198516),
    (True, "lognormal", (7.528275706, 0.7011468425), -429.2262715),
    (True, "gamma", (2.481789809, 919.3190194), -428.0097475),
    (True, "generalised_gamma", (7.727743789, 0.6368251332, 0.6193496064), -428.0090033),
]


@pytest.mark.parametrize(("late_entry", "family", "parameters", "height"), FROM_R)
def test_fits_match_r_with_and_without_delayed_entry(late_entry, family, parameters, height):
    fitted = fit(made_up(late_entry), family)
    assert tuple(fitted.parameters.values()) == pytest.approx(parameters, rel=2e-6)
    assert fitted.log_likelihood == pytest.approx(height, abs=1e-6)


@pytest.mark.parametrize("sample", ["idlers", "shock_absorbers"])
def test_fits_match_survreg_on_published_lives(sample):
    expected = pd.read_csv(real_data("expected_fits.csv")).query("sample == @sample")
    data = idlers()
    if sample == "shock_absorbers":
        data = LifeData(**pd.read_csv(real_data("textbook/shock_absorbers.csv")))
    assert len(expected) == 4
    for row in expected.itertuples():
        fitted = fit(data, row.family)
        wanted = [row.first_parameter, row.second_parameter][: len(fitted.parameters)]
        assert list(fitted.parameters.values()) == pytest.approx(wanted, rel=1e-6)
        assert fitted.log_likelihood == pytest.approx(row.log_likelihood, abs=1e-4)


@pytest.mark.parametrize("factor", [1e-3, 1e6])
@pytest.mark.parametrize("family", ALL_FAMILIES)
def test_the_unit_changes_no_shape(family, factor):
    data = made_up(late_entry=True)
    plain = fit(data, family)
    scaled = fit(LifeData(data.time * factor, data.failed, entry=data.entry * factor), family)
    assert scaled.cv().value == pytest.approx(plain.cv().value, rel=1e-6)
    assert scaled.mean().low == pytest.approx(plain.mean().low * factor, rel=1e-5)


@pytest.mark.parametrize("family", ALL_FAMILIES[:5])
def test_a_count_is_the_same_as_repeated_rows(family):
    data = idlers()
    repeats = data.count.astype(int)
    rows = LifeData(np.repeat(data.time, repeats), np.repeat(data.failed, repeats))
    assert fit(rows, family).parameters == pytest.approx(fit(data, family).parameters)
    assert fit(rows, family).aicc == pytest.approx(fit(data, family).aicc)


def test_a_large_sample_is_fitted_as_exactly_as_a_small_one():
    times = np.random.default_rng(2).gamma(1.7, 9000, 50_000)
    fits = fit_families(LifeData(times, np.ones(times.size)), ALL_FAMILIES)
    shape, _, scale = stats.gamma.fit(times, floc=0)
    assert fits.best.family == "gamma"
    assert fits.best.parameters == pytest.approx({"shape": shape, "scale": scale}, rel=1e-6)
    assert fits.best.log_likelihood == pytest.approx(
        stats.gamma.logpdf(times, shape, scale=scale).sum(), abs=1e-4
    )
    assert fits.get("lognormal").parameters["sigma"] == pytest.approx(np.log(times).std())


def test_the_simpler_family_wins_within_two_units():
    def ranked(shape):
        times = stats.weibull_min.ppf((np.arange(100) + 0.5) / 100, shape)
        return fit_families(LifeData(times, np.ones(100)), ["weibull", "exponential"]).fits

    first, second = ranked(1.14)
    assert first.family == "exponential"
    assert 0 < first.aicc - second.aicc < 2
    assert second.aicc == pytest.approx(4 - 2 * second.log_likelihood + 12 / 97)
    assert ranked(1.3)[0].family == "weibull"


@pytest.mark.parametrize(
    ("time", "failed", "reason"),
    [
        ([], [], "no_failures"),
        ([1, 2, 3], [0, 0, 0], "no_failures"),
        ([5, 5, 5, 2], [1, 1, 1, 0], "no_scatter"),
        ([1, 2, 3], [0, 0, 1], "no_scatter"),
    ],
)
def test_lives_with_no_finite_estimate_are_refused_by_name(time, failed, reason):
    with pytest.raises(NoEstimateError) as refused:
        fit(LifeData(time, failed), "weibull")
    assert refused.value.refusal.reason == reason


def test_equal_failures_with_a_longer_life_have_an_estimate():
    fitted = fit(LifeData([5, 10], [1, 0], count=[5, 5]), "weibull")
    # The score equation, which the data reduce to one line.
    shape = fitted.parameters["shape"]
    assert 1 / shape == pytest.approx(np.log(2) * 2**shape / (1 + 2**shape))


def test_one_family_failing_does_not_stop_the_rest():
    fits = fit_families(LifeData([7], [1], count=[6]), ALL_FAMILIES)
    assert [each.family for each in fits.fits] == ["exponential"]
    assert len(fits.refusals) == 5


def test_four_failures_get_no_fit():
    fits = fit_families(LifeData([1, 2, 3, 4, 9], [1, 1, 1, 1, 0]))
    assert fits.best is None
    assert {refusal.reason for refusal in fits.refusals} == {"too_few_failures"}


def test_three_parameters_are_not_fitted_to_the_first_fifth_of_a_distribution():
    times = stats.weibull_min.ppf((np.arange(2000) + 0.5) / 2000, 2)
    data = LifeData(np.minimum(times, times[400]), times < times[400])
    assert fit_families(data, ["generalised_gamma"]).best is None


def test_a_fit_survives_pickling():
    fitted = fit(idlers(), "gamma")
    assert pickle.loads(pickle.dumps(fitted)).mean() == fitted.mean()


LIVES = st.tuples(
    st.floats(1e-3, 1e9), st.booleans(), st.integers(1, 10**4), st.sampled_from([0, 0, 0.5, 0.99])
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(LIVES, min_size=1, max_size=10))
@pytest.mark.filterwarnings("error")
def test_any_lives_give_each_family_a_fit_or_a_refusal(rows):
    time, failed, count, entered = map(np.array, zip(*rows, strict=True))
    fits = fit_families(LifeData(time, failed, count, time * entered), ALL_FAMILIES)
    assert len(fits.fits) + len(fits.refusals) == 6
    for fitted in fits.fits:
        b10 = fitted.quantile(0.1)
        assert np.isfinite(fitted.log_likelihood)
        assert not b10.low > b10.value
        assert not b10.high < b10.value


@pytest.mark.parametrize("point", [(0.1, -0.4), (0.2, -0.3, 0.7), (-0.1, 0.1, -0.6)])
def test_the_gamma_families_derivatives_are_those_of_scipys_likelihood(point):
    data, point = made_up(late_entry=True), np.array(point)
    terms = Terms.of(data, logged=True)

    def height(score, log_spread, skew=None):
        spread = np.exp(log_spread)
        skew = skew or spread
        scale = np.exp(terms.centre - score * spread) * (skew**2) ** (spread / skew)
        life = stats.gengamma(skew**-2, skew / spread, scale=scale)
        ends = np.where(data.failed, life.logpdf(data.time), life.logsf(data.time))
        return (ends - life.logsf(data.entry)).sum()

    wanted = by_differences(lambda points: np.array([height(*each) for each in points]))(point)
    family = FAMILIES["gamma" if len(point) == 2 else "generalised_gamma"]
    for found, true in zip(mle._log_gamma_surface(terms, family)(point), wanted, strict=True):
        np.testing.assert_allclose(found, true, rtol=1e-3, atol=1e-2)
