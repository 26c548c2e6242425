"""Who was still there, what rounding does to a shape, and one period against another."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from fleet_reliability.stats.change import Tally, rate_ratio
from fleet_reliability.stats.life.rounding import shape_by_rounding
from fleet_reliability.stats.planning.smoothing import smooth
from fleet_reliability.stats.presence import Records, presence


@pytest.mark.parametrize("regularity", [0.7, 1, 2.5])
def test_the_stays_and_the_count_left_match_those_planted(regularity):
    rng, size, days = np.random.default_rng(0), 600, 1_800
    stay = np.minimum(rng.exponential(1_600, size), days)
    times = np.cumsum(150 * rng.weibull(regularity, (size, 80)), axis=1)
    seen = times < stay[:, None]
    last = np.where(seen, times, 0).max(axis=1)
    waits = np.diff(times, prepend=0)[seen]
    found = presence(Records(np.nonzero(seen)[0], waits, days - last, np.zeros(size, dtype=bool)))
    assert (last + found.stay).sum() == approx(stay.sum(), rel=0.02)
    assert found.chance.sum() == approx((stay == days).sum(), rel=0.08)
    assert (found.stay == days - last).sum() == approx(found.chance.sum(), abs=1)


@pytest.mark.parametrize("failing", [0.05, 0.25, 0.6])
def test_the_shape_of_rounded_lives_matches_scipys_fit_to_a_large_sample(failing):
    lives = np.random.default_rng(0).geometric(failing, 40_000)
    assert shape_by_rounding(failing) == approx(stats.weibull_min.fit(lives, floc=0)[0], rel=0.015)


def test_the_ratio_of_two_periods_is_covered_though_units_differ_and_come_and_go():
    rng, held = np.random.default_rng(0), []
    for _ in range(400):
        rate, exposure = rng.gamma(1, 4, 40), rng.random((2, 40)) * (rng.random((2, 40)) < 0.8)
        counts = 2 * rng.poisson(rate * exposure * [[1.5], [1]])  # each failure comes back once
        later, earlier = (Tally(n, n, run) for n, run in zip(counts, exposure, strict=True))
        found = rate_ratio(later, earlier, 0.95)
        held.append(found.low < 1.5 < found.high)
    assert 0.92 <= np.mean(held) <= 0.98


def test_smoothing_finds_the_weekdays_and_the_season():
    back = np.arange(-14, 4 * 365)
    rate = 50 * (back % 7 < 5) * (1 + 0.5 * (back % 365 >= 335))
    counts = np.random.default_rng(0).poisson(rate[14:])[:, None].astype(float)
    found = smooth(counts, np.ones(len(counts)), 14, 120)
    assert 14 * found.rate[0] == approx(rate[:14].sum(), rel=0.04)
