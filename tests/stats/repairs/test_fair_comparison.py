import numpy as np
import pytest

from fleet_reliability.stats.repairs.job_mix import expected_repeats, matched
from fleet_reliability.stats.repairs.up_times import outcomes
from fleet_reliability.stats.shrinkage import shrink_ratios
from tests.stats.repairs.streams import up_times


def test_a_small_sample_ranks_behind_a_large_one_with_a_lower_raw_ratio():
    found = shrink_ratios(np.array([2, 160, 90, 80, 70]), np.array([0.5, 100, 100, 100, 100]))
    assert found.ratio.argmax() == 1
    assert found.above.tolist() == [False, True, False, False, False]


def test_shrunk_intervals_cover_the_true_ratios():
    rng = np.random.default_rng(2)
    true, expected = rng.gamma(6, 1 / 6, 3000), rng.uniform(0.5, 40, 3000)
    found = shrink_ratios(rng.poisson(true * expected), expected)
    assert 0.93 <= np.mean((found.low <= true) & (true <= found.high)) <= 0.97


def test_a_group_of_which_nothing_was_expected_has_no_ratio():
    found = shrink_ratios(np.array([0, 3]), np.array([0.0, 3.0]))
    assert np.isnan(found.ratio[0])
    assert not found.above.any()


def test_expected_repeats_follow_the_job_and_the_vehicle():
    job = np.array([0, 0, 0, 0, 1, 1, 2])
    chance = np.array([0.0, 0.0, 0.5, 0.5, 0.2, 0.4, 0.0])
    repeated = np.array([1, 0, 1, 0, 0, 0, 0])
    assert expected_repeats(job, chance, repeated) == pytest.approx(
        [1 / 3, 1 / 3, 2 / 3, 2 / 3, 0, 0, 0]
    )


@pytest.mark.parametrize("apart", [1, 1000])
def test_a_repair_is_judged_by_how_the_others_did_in_its_cell(apart):
    cell, who = np.tile([0, 0, 0, apart], 3), np.tile([0, 0, 1, -1], 3)
    found = matched(np.full(12, 0.5), np.tile([1, 1, 0, 1], 3), cell, who, prior=1)
    # The others had 0 repeats of 1.5 expected, then 6 of 3; the last is alone in its cell.
    assert found[:4] == pytest.approx([0.5 / 2.5, 0.5 / 2.5, 0.5 * 7 / 4, 0.5])


def test_equal_workshops_are_seldom_named_though_one_has_the_worst_vehicles():
    rng = np.random.default_rng(3)
    named = 0
    for _ in range(200):
        lives = up_times(
            rng, vehicles=40, mean_life=np.repeat([15, 40, 60, 90], 10), repeat_rate=0.15
        )
        found = outcomes(lives, 7)
        workshop = lives.stream[found.judged] // 10
        found = found.take(found.judged)
        expected = expected_repeats(workshop * 0, found.chance, found.repeated)
        ratios = shrink_ratios(
            np.bincount(workshop, found.repeated), np.bincount(workshop, expected)
        )
        named += ratios.above.any()
    assert named <= 10
