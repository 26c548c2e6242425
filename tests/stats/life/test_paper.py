from dataclasses import astuple

import numpy as np
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.paper import AlphaBeta, least_squares, plotting_positions
from tests.stats.life.samples import idlers


def test_the_idler_studys_table_2_follows_from_alpha_and_beta():
    first, second = AlphaBeta(1.598, 36.01), AlphaBeta(2.27, 72.67)
    assert round(first.distribution.mean(), 1) == 8.4
    assert round(first.hazard_coefficient, 3) == 0.044
    assert second.distribution.mean() == pytest.approx(5.8, abs=0.06)  # 5.85, printed as 5.8
    assert round(second.hazard_coefficient, 4) == 0.0312
    assert second.distribution.cv() == pytest.approx(0.466, abs=1e-3)


def test_beta_follows_the_unit():
    assert AlphaBeta.of(2, 3000, unit=1000) == AlphaBeta(2, 9)


def test_running_lives_adjust_the_ranks_as_johnson_does():
    # By hand: 1, then 1 + 5/4, then 2.25 + 3.75/2.
    points = plotting_positions(LifeData([1, 2, 3, 4, 5], [1, 0, 1, 0, 1]))
    assert points.share == pytest.approx((np.array([1, 2.25, 4.125]) - 0.3) / 5.4)


@pytest.mark.parametrize(
    ("positions", "shape", "log_beta", "r_squared", "at_500"),
    [
        (
            "share_failed",
            (1.94252225, 1.921959671, 1.963084829),
            (16.46858281, 16.32123442, 16.61593119),
            0.9979448703,
            (0.01224396952, 0.01198370933, 0.01250984613),
        ),
        (
            "median_rank",
            (2.013738327, 1.981905366, 2.045571288),
            (16.99999031, 16.77188005, 17.22810058),
            0.9954284071,
            (0.01120912928, 0.01084222987, 0.01158837163),
        ),
    ],
)
def test_the_idlers_line_matches_lm_in_r(positions, shape, log_beta, r_squared, at_500):
    line = least_squares(idlers(), positions)
    assert astuple(line.shape) == pytest.approx(shape)
    assert astuple(line.log_beta) == pytest.approx(log_beta)
    assert line.r_squared == pytest.approx(r_squared)
    assert astuple(line.unreliability(500)) == pytest.approx(at_500)
    assert line.unreliability(line.scale).value == pytest.approx(1 - np.exp(-1))


def test_the_published_confidence_lines_are_far_too_narrow():
    samples = np.random.default_rng(0).weibull(2, (400, 50))
    shapes = [least_squares(LifeData(times, np.ones(50))).shape for times in samples]
    assert np.mean([shape.low <= 2 <= shape.high for shape in shapes]) < 0.5


def test_a_line_needs_three_ages():
    with pytest.raises(FleetError, match="three or more"):
        least_squares(LifeData([1, 2], [1, 1], count=[9, 9]))
