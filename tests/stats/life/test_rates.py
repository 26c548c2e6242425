import numpy as np
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.rates import mtbf, mtbf_interval


@pytest.mark.parametrize(
    ("exposure", "failures", "confidence", "expected"),
    [
        (1000, 3, 0.90, (333, 129, 1223)),
        (2000, 12, 0.90, (167, 103, 289)),
        (46_979_777, 124, 0.95, (378_869, 317_765, 455_509)),
    ],
)
def test_mtbf_matches_the_bus_study_and_madison(exposure, failures, confidence, expected):
    found = mtbf(exposure, failures, confidence)
    assert (round(found.value), round(found.low), round(found.high)) == expected


def test_no_failure_gives_a_lower_limit_only():
    found = mtbf(1000, 0)
    assert np.isnan(found.value)
    assert found.low == pytest.approx(1000 / -np.log(0.025))
    assert found.high == np.inf


def test_no_exposure_or_an_unknown_one_gives_nothing():
    assert np.isnan(mtbf_interval([0, 0, np.nan], [0, 3, 3])).all()


@pytest.mark.parametrize("arguments", [(-1, 2), (10, -1), (10, 1, 95), (10, 1, 0)])
def test_impossible_arguments_are_refused(arguments):
    with pytest.raises(FleetError):
        mtbf(*arguments)


@pytest.mark.parametrize(("expected", "most"), [(2, 1.0), (10, 0.98), (30, 0.97), (200, 0.97)])
def test_exact_limits_never_cover_less_than_they_claim(expected, most):
    failures = np.random.default_rng(1).poisson(expected, 20_000)
    _, low, high = mtbf_interval(expected * 500.0, failures)
    assert 0.947 <= np.mean((low <= 500) & (high >= 500)) <= most
