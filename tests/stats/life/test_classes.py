import numpy as np
import pytest
from scipy import stats

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.classes import chi_square, class_table
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import distribution

KM = ([0, 2000, 4000, 6000, 7900, 9900], [32, 20, 10, 5, 3, 5], 4158.2, 4765.2)
DAYS = ([0, 50, 75, 100, 150, 200], [34, 13, 12, 10, 4, 5], 78.5, 66.5)


@pytest.mark.parametrize(
    ("study", "exponential", "normal"), [(KM, 2.045, 14.746), (DAYS, 2.844, 10.711)]
)
def test_chi_square_on_the_card_studys_classes(study, exponential, normal):
    edges, counts, mean, sd = study
    first = chi_square(edges, counts, distribution("exponential", scale=mean), fewest=0)
    second = chi_square(edges, counts, distribution("normal", mu=mean, sigma=sd), fewest=0)
    assert (round(first.statistic, 3), first.degrees_of_freedom) == (exponential, 4)
    assert (round(second.statistic, 3), second.degrees_of_freedom) == (normal, 3)
    assert second.p_value < 0.05 < first.p_value


def test_the_critical_value_at_five_degrees_of_freedom_is_11_07():
    test = chi_square(range(7), [9] * 7, distribution("exponential", scale=3))
    assert (test.degrees_of_freedom, round(test.critical_value, 2)) == (5, 11.07)


def test_classes_merge_to_five_failures_and_both_ends_open():
    test = chi_square(range(7), [2, 4, 9, 0, 5, 1, 2], distribution("normal", mu=2, sigma=3))
    assert test.observed.tolist() == [6, 9, 8]
    assert test.expected.sum() == pytest.approx(23)
    assert np.isnan(test.p_value)


def test_the_table_counts_complete_lives_only():
    data = LifeData([1, 2, 3, 5, 10, 20, 7], [1, 1, 1, 1, 1, 0, 1], entry=[0] * 6 + [2])
    table = class_table(data, 2)
    assert (table.counts.tolist(), table.left_out, table.maximum) == ([3, 2], 2, 10)
    assert (table.mean, table.intensity) == pytest.approx((4.2, 1 / 4.2))
    assert table.sd == pytest.approx(np.std([1, 2, 3, 5, 10], ddof=1))
    assert (table.working_at_end.tolist(), table.failed_by_end.tolist()) == ([2, 0], [3, 5])
    assert table.reliability == pytest.approx([0.4, 0])
    assert table.density == pytest.approx([3 / 25, 2 / 25])
    assert table.hazard == pytest.approx([3 / 25, 2 / 10])
    assert class_table(data, [2, 4, 99]).edges.tolist() == [0, 2, 4, 10]


def test_trimming_biases_an_exponential_as_theory_says():
    times = stats.expon.ppf((np.arange(20_000) + 0.5) / 20_000)
    data = LifeData(times, np.ones(times.size))
    assert class_table(data).trimmed == 0
    assert class_table(data, trim=True).mean == pytest.approx(1 - 4 / np.expm1(4), abs=1e-3)


@pytest.mark.parametrize("classes", [1, 1000, [5, 3], [-1, 2], [np.nan], []])
def test_impossible_classes_are_refused(classes):
    with pytest.raises(FleetError, match=r"[Cc]lass"):
        class_table(LifeData(np.arange(1, 9), np.ones(8)), classes)
