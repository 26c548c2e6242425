from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from benchmarks.life_coverage import TRUTHS, Design, coverage
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitting import fit
from tests.stats.life.samples import made_up


@pytest.mark.parametrize(
    ("family", "b10"),
    [
        ("weibull", (758.8110921, 538.6285425, 1069.000671)),
        ("lognormal", (820.6070385, 642.8239795, 1047.558792)),
        ("normal", (614.1411714, 128.5779172, 1099.704426)),
    ],
)
def test_wald_intervals_of_b10_match_survreg(family, b10):
    assert astuple(fit(made_up(), family, intervals="wald").quantile(0.1)) == pytest.approx(
        b10, rel=1e-4
    )


def test_the_covariance_matches_survreg_and_samples_have_it():
    fitted = fit(made_up(), "lognormal")
    to_sigma = np.array([1, fitted.parameters["sigma"]])  # survreg works on log sigma
    from_r = np.array([[0.00891366875, 0.0009649273895], [0.0009649273895, 0.01021317873]])
    for slope in (0, 1, -1):  # three directions fix a covariance of two
        found = fitted.log_variance(
            lambda model, by=slope: np.exp(model.location) * model.spread**by
        )
        assert found == pytest.approx([1, slope] @ from_r @ [1, slope], rel=1e-3)
    drawn = fitted.sample(40_000, np.random.default_rng(0))
    assert np.cov(np.hstack(list(drawn.parameters.values())).T) == pytest.approx(
        from_r * np.outer(to_sigma, to_sigma), rel=0.1
    )
    assert drawn.reliability([1, 2, 3]).shape == (40_000, 3)


def test_likelihood_ratio_intervals_match_profiles_in_r():
    weibull = fit(made_up(), "weibull")
    assert weibull.interval_method == "likelihood_ratio"
    shape = weibull.parameter_estimates()["shape"]
    assert (shape.low, shape.high) == pytest.approx((1.389031466, 2.146326425), rel=1e-5)
    assert astuple(weibull.quantile(0.1))[1:] == pytest.approx((508.074244, 1032.769565), rel=1e-4)
    skew = fit(made_up(), "generalised_gamma").parameter_estimates()["q"]
    assert (skew.low, skew.high) == pytest.approx((-0.164805202, 1.526807392), abs=0.01)


def test_a_complete_normal_sample_gets_students_interval():
    times = np.array([41.0, 47, 52, 55, 60, 71])
    mean = fit(LifeData(times, np.ones(6)), "normal").mean()
    student = stats.ttest_1samp(times, 0).confidence_interval()
    assert (mean.low, mean.high) == pytest.approx(student, rel=1e-4)


@pytest.mark.parametrize("intervals", ["wald", "auto"])
def test_bands_hold_their_curves(intervals):
    fitted, times = fit(made_up(), "weibull", intervals=intervals), np.array([0, 10, 900, 9000])
    for curve in (fitted.reliability, fitted.unreliability, fitted.density, fitted.hazard):
        band = curve(times)
        assert ((band.low <= band.value) & (band.value <= band.high)).all()
    assert fitted.reliability(times).low + fitted.unreliability(times).high == pytest.approx(1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("truth", "design"),
    [
        (TRUTHS[0], Design("small", 30)),
        (TRUTHS[1], Design("small", 20)),
        (TRUTHS[1], Design("bench", 200, stop_at_share=0.15)),
        (TRUTHS[2], Design("large", 300)),
        (TRUTHS[3], Design("late", 200, late_entry=True)),
        (TRUTHS[4], Design("large", 160)),
    ],
    ids=lambda each: getattr(each, "name", None) or each.family.name,
)
def test_intervals_hold_the_truth_93_to_97_times_in_100(truth, design):
    shares = coverage(truth, design, samples=1500)
    assert len(shares) >= 6
    assert all(0.93 <= share <= 0.97 for share in shares.values()), shares
