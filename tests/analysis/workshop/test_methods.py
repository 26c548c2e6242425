from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.common.opening_hours import OpeningHours
from fleet_reliability.analysis.workshop import losses
from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.storage import encoding
from fleet_reliability.stats.skewed_mean import skewed_mean

NIGHTS = {"open_days": "57", "opens_minute": 22 * 60 + 30, "closes_minute": 6 * 60}


def open_at_night(minutes):
    """Friday and Sunday from 22:30, to 06:00 the next morning."""
    clock = minutes.hour * 60 + minutes.minute
    evening = minutes.day_of_week.isin([4, 6]) & (clock >= 1350)
    return evening | (minutes.day_of_week.isin([5, 0]) & (clock < 360))


def test_opening_hours_run_past_midnight_and_past_sunday():
    clock = OpeningHours(pd.DataFrame([NIGHTS, {}]))
    minutes = pd.date_range("1969-12-20", "1970-01-20", freq="min")
    counted = np.r_[0, np.cumsum(open_at_night(minutes))] / 60
    start, end = np.sort(np.random.default_rng(1).integers(len(minutes), size=(2, 200)), axis=0)
    seconds = encoding.to_seconds(minutes)
    assert clock.between(0, seconds[start], seconds[end]) == approx(counted[end] - counted[start])
    assert np.isnan(clock.between(np.array([1, -1]), seconds[:2], seconds[-2:])).all()


def test_occupancy_equals_a_count_minute_by_minute(fleet):
    catalogue.save_entry(fleet.db, "workshops", None, {"name": "N", "bays": 3, **NIGHTS})
    rng = np.random.default_rng(2)
    minutes = pd.date_range("2024-01-01", periods=30 * 7 * 1440, freq="min")
    start = np.r_[0, rng.integers(len(minutes) - 20_000, size=60)]
    end = start + rng.integers(1, 20_000, len(start))
    names = [f"V{number}" for number in range(len(start))]
    cards = {"vehicle": names, "opened_at": minutes[start], "closed_at": minutes[end]}
    fleet.store("cards", pd.DataFrame(cards).assign(workshop="N"))
    present = pd.Series(
        np.cumsum(
            np.bincount(start, minlength=len(minutes)) - np.bincount(end, minlength=len(minutes))
        ),
        minutes,
    )
    tables = analyse.run(fleet.history(as_of=minutes[-1].date())).tables
    by_hour = present.groupby([minutes.day_of_week, minutes.hour]).mean()
    assert list(tables["bays_by_hour"]["in_bay"]) == approx(list(by_hour))
    while_open = present[open_at_night(minutes)]
    assert list(tables["bays_over_time"]["occupancy"]) == approx(
        list(while_open.resample("W").mean() / 3)
    )
    assert tables["workshops"].at[0, "occupancy"] == approx(while_open.mean() / 3)


@pytest.mark.parametrize(("visits", "sigma"), [(10, 0.5), (30, 1.0), (300, 1.0)])
def test_the_limits_of_mttr_cover_skewed_repair_times(visits, sigma):
    samples = np.random.default_rng(3).lognormal(-(sigma**2) / 2, sigma, (2_000, visits))
    covered = np.mean([each.low < 1 < each.high for each in map(skewed_mean, samples)])
    assert 0.93 < covered < 0.975


def test_equal_workshops_are_seldom_called_slow():
    rng = np.random.default_rng(4)
    workshop = pd.Categorical(np.repeat(list("ABCDE"), [12, 20, 40, 80, 160]))
    hours = np.zeros((5, len(workshop)))
    alarms = 0
    for _ in range(300):
        lengths = rng.lognormal(2, 1, len(workshop))
        visits = pd.DataFrame({"workshop": workshop, "repair": True, "downtime_hours": lengths})
        alarms += losses.slow_workshop(SimpleNamespace(visits=visits), hours) is not None
    assert alarms <= 6
