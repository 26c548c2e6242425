import numpy as np
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.repairs.effectiveness import (
    adjusted_effectiveness,
    one_rate_effectiveness,
    published_effectiveness,
    repeats_beyond_chance,
)
from fleet_reliability.stats.repairs.tail import (
    histogram_with_tail,
    search_window,
    spread_over_days,
)
from fleet_reliability.stats.repairs.up_times import UpTimes, outcomes
from tests.stats.repairs.streams import up_times

RECORDINGS = {
    "times": {},
    "dates": {"dates": True},
    "dates and odometers": {"dates": True, "same_day_seen": True},
}


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def adjusted(lives):
    return adjusted_effectiveness(outcomes(lives, 7), lives.stream)


def one_stream(*days):
    order, never = np.arange(len(days)), np.zeros(len(days), dtype=bool)
    return UpTimes(order * 0, np.array(days), order < len(days) - 1, order > 0, never, never)


def test_a_stream_worked_out_on_paper():
    found = outcomes(one_stream(5.0, 7.0, 57.0, 52.0, 3.0), 7)
    # The first failure follows no repair, and the last repair's window is still running.
    assert found.repeated.tolist() == [False, True, False, False, False]
    assert found.judged.tolist() == [False, True, True, True, False]
    # Two other failures in 5 + 50 + 45 days outside the windows.
    assert found.chance[1:4] == pytest.approx(1 - 0.93**2)


def test_published_effectiveness_has_wilsons_interval():
    found = published_effectiveness(np.array([81]), np.array([182]))
    # R: prop.test(81, 263, correct = FALSE)
    assert (found.low, found.high) == pytest.approx((0.2553, 0.3662), abs=1e-4)


def test_chance_puts_three_in_ten_perfect_repairs_inside_the_window(rng):
    lives = up_times(rng, vehicles=600)
    repeated = outcomes(lives, 7).repeated
    assert repeated.sum() / lives.failed.sum() == pytest.approx(1 - np.exp(-7 / 20), abs=0.012)


@pytest.mark.parametrize("recording", RECORDINGS.values(), ids=RECORDINGS)
@pytest.mark.parametrize("spread", [0, 0.8])
@pytest.mark.parametrize("repeat_rate", [0, 0.25, 0.65])
def test_planted_repeat_rates_are_recovered(rng, repeat_rate, spread, recording):
    lives = up_times(rng, vehicles=500, repeat_rate=repeat_rate, spread=spread, **recording)
    assert adjusted(lives).value == pytest.approx(1 - repeat_rate, abs=0.015)


def test_unequal_vehicles_with_few_failures_each_do_not_pass_for_bad_repairs(rng):
    lives = up_times(rng, vehicles=8000, span=365, mean_life=100, spread=1.0)
    beyond = lives.days > 7
    one_rate = (lives.failed & beyond).sum() / (lives.days[beyond] - 7).sum()
    found = outcomes(lives, 7)
    assert (1 - found.repeated[found.judged].mean()) * np.exp(7 * one_rate) < 0.95
    assert adjusted(lives).value == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    "fleet",
    [
        {"repeat_rate": 0.0, "spread": 0.8, "vehicles": 30},
        {"repeat_rate": 0.25, "spread": 0.5, "vehicles": 30},
        {"repeat_rate": 0.25, "vehicles": 5, "dates": True},
        {"repeat_rate": 0.25, "vehicles": 1},
    ],
)
def test_intervals_cover_the_planted_effectiveness(rng, fleet):
    estimates = [adjusted(up_times(rng, **fleet)) for _ in range(500)]
    covered = np.mean([each.low <= 1 - fleet["repeat_rate"] <= each.high for each in estimates])
    assert 0.93 <= covered <= 0.98


@pytest.mark.parametrize("recording", RECORDINGS.values(), ids=RECORDINGS)
@pytest.mark.parametrize("repeat_rate", [0, 0.3])
def test_repeats_beyond_chance_are_what_perfect_repairs_would_spare(rng, repeat_rate, recording):
    lives = up_times(rng, vehicles=1500, mean_life=40, repeat_rate=repeat_rate, **recording)
    daily = 1 - np.exp(-1 / 40) if recording == {"dates": True} else 1 / 40
    spared = lives.failed.sum() - 1500 * 1000 * daily
    beyond, _ = repeats_beyond_chance(outcomes(lives, 7), lives.stream, lives.days)
    assert beyond == pytest.approx(spared, abs=0.015 * lives.failed.sum())


def test_no_estimate_when_every_repair_would_be_followed_by_a_failure_anyway(rng):
    assert np.isnan(adjusted(one_stream(1.0, 2.0, 8.0, 1.0, 8.0, 2.0, 8.0)).value)


@pytest.mark.parametrize("window", [0, -1, 366, np.nan])
def test_an_impossible_window_is_refused(window):
    with pytest.raises(FleetError, match="window"):
        outcomes(one_stream(1.0, 2.0), window)


@pytest.mark.parametrize("window", [4, 7, 12])
@pytest.mark.parametrize("dates", [False, True])
def test_the_regression_finds_a_planted_window(rng, window, dates):
    lives = up_times(
        rng,
        vehicles=200,
        mean_life=50,
        spread=0.4,
        repeat_rate=0.3,
        within=(0, window),
        dates=dates,
    )
    lives = lives.take(lives.after_repair)
    assert search_window(lives.days, lives.failed).window == pytest.approx(window, abs=1)


def test_the_regression_finds_no_window_after_perfect_repairs_or_few_failures(rng):
    lives = up_times(rng, vehicles=200)
    assert search_window(lives.days, lives.failed).window is None
    assert search_window(lives.days[:20], lives.failed[:20]).least is None


def test_the_standard_error_is_that_of_a_straight_line_through_the_log_survival(rng):
    days = rng.exponential(30, 3000)
    day = np.arange(1, 61)
    log_survival = np.log((days[:, None] > day).mean(axis=0))
    correlation = np.corrcoef(day[4:], log_survival[4:])[0, 1]
    expected = np.sqrt(log_survival[4:].var() * 56 * (1 - correlation**2) / 54)
    assert search_window(days, days > 0).standard_error[4] == pytest.approx(expected)


def test_the_tail_carried_back_is_the_exponential_part_of_the_mixture(rng):
    days = np.concatenate([rng.exponential(30, 70_000), rng.uniform(0, 7, 30_000)])
    counts, tail = histogram_with_tail(days, days > 0, 7, 60)
    assert tail == pytest.approx(-70_000 * np.diff(np.exp(-np.arange(61) / 30)), rel=0.03)
    assert (counts - tail)[:7].sum() == pytest.approx(30_000, rel=0.02)


def test_a_rate_that_rises_with_age_does_not_pass_for_bad_repairs(rng):
    moments = np.sort(3000 * rng.random((200, 150)) ** (1 / 3))
    days = np.diff(moments, prepend=0, append=3000)
    stream, order = np.indices(days.shape).reshape(2, -1)
    lives = UpTimes(stream, days.ravel(), order < 150, order > 0, order < 0, order < 0)
    assert one_rate_effectiveness(lives.days[order > 0], lives.failed[order > 0], 7) < 0.85
    assert adjusted(lives).value == pytest.approx(1, abs=0.02)


def test_one_rate_gives_the_mixtures_share_when_vehicles_are_alike(rng):
    lives = up_times(rng, vehicles=500, repeat_rate=0.4)
    lives = lives.take(lives.after_repair)
    assert one_rate_effectiveness(lives.days, lives.failed, 7) == pytest.approx(0.6, abs=0.015)


def test_counts_are_spread_over_each_lifes_own_time_in_the_window():
    spread = spread_over_days(np.array([3.0, 6.0, 1.0]), np.array([1.5, 40.0, 0.0]), 3)
    assert spread == pytest.approx([2 + 2 + 1, 1 + 2, 2])


@pytest.mark.parametrize("repeat_rate", [0, 0.3])
def test_the_band_of_the_savings_covers_their_long_run_value(rng, repeat_rate):
    fleets = (up_times(rng, vehicles=30, mean_life=40, repeat_rate=repeat_rate) for _ in range(600))
    beyond, error = np.transpose(
        [repeats_beyond_chance(outcomes(lives, 7), lives.stream, lives.days) for lives in fleets]
    )
    spared = 30 * 1000 * (1 / ((1 - repeat_rate) * 40 + repeat_rate * 3.5) - 1 / 40)
    assert 0.92 <= np.mean(np.abs(beyond - spared) < 1.96 * error) <= 0.98
