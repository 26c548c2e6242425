import numpy as np
import pytest

from benchmarks.life_coverage import Design, kaplan_meier_coverage
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier
from tests.stats.life.samples import idlers, made_up

# survfit with conf.type = "log-log", at 1000, 2500 and 5000: estimate, lower, upper.
FROM_R = {
    False: [
        [0.85, 0.3991690875, 0.06589457952],
        [0.7315629092, 0.2702700787, 0.01341360378],
        [0.9189714695, 0.524851595, 0.1798566932],
    ],
    True: [
        [0.8188874156, 0.3524083375, 0.05175227334],
        [0.6810971803, 0.227055482, 0.01010279344],
        [0.9012668913, 0.4801225813, 0.1483100684],
    ],
}


@pytest.mark.parametrize("late_entry", [False, True])
def test_the_curve_and_its_band_match_survfit(late_entry):
    band = kaplan_meier(made_up(late_entry)).at([1000, 2500, 5000])
    assert np.array([band.value, band.low, band.high]) == pytest.approx(
        np.array(FROM_R[late_entry])
    )


def test_the_curve_is_unknown_past_the_longest_life():
    band = kaplan_meier(idlers()).at([0, 2112, 2113])
    assert band.value == pytest.approx([1, 324 / 399, np.nan], nan_ok=True)


def test_no_failures_leave_the_curve_at_one():
    assert kaplan_meier(LifeData([3, 4], [0, 0])).at(2).value == 1


def test_a_curve_emptied_before_others_entered_is_marked():
    assert kaplan_meier(LifeData([1, 5, 6], [1, 1, 0], entry=[0, 2, 2])).cut_short
    assert not kaplan_meier(LifeData([1, 5], [1, 1])).cut_short


def test_the_band_holds_the_truth_93_to_97_times_in_100():
    assert 0.93 <= kaplan_meier_coverage(Design("late", 80, late_entry=True), 2000) <= 0.97


def test_a_curve_emptied_at_its_last_hundredth_is_not_marked():
    lives = LifeData([*range(1, 101), 300], [1] * 100 + [0], entry=[0] * 100 + [200])
    assert not kaplan_meier(lives).cut_short
