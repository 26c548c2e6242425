import numpy as np
import pandas as pd

from fleet_reliability.analysis.forecast.wear import settled_lives


def test_a_failure_after_exactly_seven_days_is_a_repeat_however_the_floats_round():
    week = [np.nextafter(7, 0), 7, np.nextafter(7, 8), 1000.1 - 993.1]
    lives = pd.DataFrame(
        {"length": [*week, 8, 60, 90, 120, 150, 200], "failed": True, "entry": 0.0}
    ).assign(vehicle=pd.Categorical(["A"] * 10))
    assert settled_lives(lives, pace=np.ones(1)).failures == 6
