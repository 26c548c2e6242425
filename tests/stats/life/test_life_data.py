import numpy as np
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.data import LifeData


def test_totals_follow_counts_and_entry():
    data = LifeData([10, 20, 99], [1, 0, 1], count=[2, 3, 0], entry=[0, 5, 0])
    assert (data.lives, data.failures, data.exposure, data.longest) == (5, 2, 65, 20)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"time": [1, 0]}, "Life 2, time: 0 is not above zero"),
        ({"time": [np.nan, 2]}, "Life 1, time: the value is missing"),
        ({"time": [1, np.inf]}, "out of range"),
        ({"time": ["a", "b"]}, "must be numbers"),
        ({"failed": [1, 2]}, "neither 1 nor 0"),
        ({"failed": [1]}, "one value for each life"),
        ({"count": [1, 0.5]}, "whole number"),
        ({"count": [-1, 1]}, "whole number"),
        ({"entry": [0, 2]}, "Life 2, entry: 2 is not before the end"),
        ({"entry": [-1, 0]}, "below zero"),
    ],
)
def test_an_impossible_life_is_refused_by_its_place(change, words):
    with pytest.raises(FleetError, match=words):
        LifeData(**({"time": [1, 2], "failed": [1, 0]} | change))


def test_the_callers_arrays_stay_the_callers():
    time = np.array([1.0, 2.0])
    data = LifeData(time, [1, 1])
    time[0] = -5
    assert data.time[0] == 1
