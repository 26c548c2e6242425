import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions.resampling import resample
from fleet_reliability.stats.conditions.variables import UNITS, derive
from tests.analysis.conditions.study import bus_trace


def timetable(seconds):
    """Every 120 s: stand 20 s, reach 72 km/h in 40 s, hold it for 40 s, brake for 20 s."""
    phase = seconds % 120
    return {
        "speed": np.interp(phase, [0, 20, 60, 100, 120], [0, 0, 72, 72, 0]),
        "steering_angle": np.where((phase >= 70) & (phase < 80), -6.0, 0.0),
        "load": np.where(seconds // 120 % 2, 110.0, 40.0),
        "roughness": np.full(len(seconds), 150.0),
    }


# By hand from the timetable: a cycle is 1,400 m, and 1 km/h is passed 0.83 s into the movement.
TRUTH = {
    "speed": 42.0,
    "stop_time": 20.83,
    "run_time": 99.17,
    "time_above_20": 100 - 60 * 20 / 72,
    "time_above_60": 100 - 60 * 60 / 72,
    "acceleration": 0.5,
    "deceleration": 1.0,
    "roughness": 150.0,
    "steering_angle": 6 * 10 / 99.17,
    "straight_run": 1200.0,
    "curve_run": 200.0,
    "load": 75.0,
    "light_load_run": 1400.0,
    "overload_run": 1400.0,
}


def means(seconds, channels):
    return {name: sample.mean for name, sample in derive([resample(seconds, channels)]).items()}


@pytest.mark.parametrize("step", [1.0, 0.1])
def test_an_even_trace_gives_back_all_fourteen_variables(step):
    seconds = np.arange(0, 7200, step)
    assert TRUTH.keys() == UNITS.keys()
    assert means(seconds, timetable(seconds)) == pytest.approx(TRUTH, rel=0.025)


def test_uneven_shuffled_and_repeated_samples_with_gaps_give_the_same():
    random = np.random.default_rng(0)
    intervals = random.uniform(0.3, 1.7, 60_000)
    intervals[random.choice(60_000, 40)] = random.uniform(60, 4000, 40)
    seconds = 1.7e9 + np.cumsum(intervals)
    seconds = random.permutation(np.r_[seconds, seconds[:500]])
    assert resample(seconds, timetable(seconds)).gaps == 40
    found = means(seconds, timetable(seconds))
    # A difference over one second blurs the two ends of each 20 s of braking.
    assert found.pop("deceleration") == pytest.approx(1.0, rel=0.06)
    assert found == pytest.approx({name: TRUTH[name] for name in found}, rel=0.03)


def test_a_unit_that_logs_faster_on_the_move_does_not_raise_the_mean_speed():
    seconds = np.arange(0, 7200.0)
    seconds = seconds[(seconds % 120 > 20) | (seconds % 4 == 0)]
    assert timetable(seconds)["speed"].mean() > 47
    assert means(seconds, timetable(seconds))["speed"] == pytest.approx(42, rel=0.005)


def test_a_gap_is_neither_driving_nor_braking_and_a_night_parked_is_no_stop():
    seconds = np.r_[np.arange(0, 1280.0), np.arange(12_000, 50_000.0)]
    speed = np.where((seconds > 13_200) & (seconds < 48_000), 0, timetable(seconds)["speed"])
    trace = resample(seconds, {"speed": speed})
    found = derive([trace])
    assert trace.parked_seconds == pytest.approx(34_820, abs=2)
    assert found["stop_time"].mean == pytest.approx(21)
    assert found["deceleration"].ordered[-1] == pytest.approx(1.0)


def test_frequent_gaps_do_not_shorten_the_spells():
    random = np.random.default_rng(1)
    lengths = random.geometric(1 / 40, 16_000)
    speed = np.repeat(np.tile([0.0, 30.0], 8000), lengths)
    seconds = np.arange(len(speed)) + 50.0 * np.cumsum(random.random(len(speed)) < 1 / 150)
    stops = derive([resample(seconds, {"speed": speed})])["stop_time"]
    # The stops that no gap touched average 1 / (1/40 + 1/150) = 32 s.
    assert stops.mean == pytest.approx(40, rel=0.05)


def test_a_slow_channel_is_held_and_a_missing_one_is_left_out():
    seconds = np.arange(0, 7200.0)
    channels = timetable(seconds)
    load = np.where((seconds % 10 == 5) & (seconds < 4800), channels["load"], np.nan)
    found = means(seconds, {"speed": channels["speed"], "load": load, "roughness": load * np.nan})
    assert found["load"] == pytest.approx(75, rel=0.01)
    assert not found.keys() & {"roughness", "steering_angle", "curve_run"}


def test_a_log_every_30_seconds_gives_no_spells_or_accelerations():
    seconds = np.arange(0, 72_000, 31.0)
    assert means(seconds, timetable(seconds)).keys() == {
        "speed",
        "load",
        "roughness",
        "steering_angle",
    }


def test_traces_of_different_rates_are_pooled_by_time():
    slow = resample(np.arange(0, 1000, 2.0), {"speed": np.full(500, 20.0)})
    fast = resample(np.arange(0, 1000, 0.1), {"speed": np.full(10_000, 60.0)})
    assert derive([slow, fast])["speed"].mean == pytest.approx(40)


@pytest.mark.slow
def test_limits_cover_the_long_run_mean_of_every_variable():
    truth = derive([bus_trace(1_500_000, 999)])
    covered = {name: [] for name in truth}
    for seed in range(150):
        for name, sample in derive([bus_trace(10_000, seed)]).items():
            covered[name].append(sample.interval[0] <= truth[name].mean <= sample.interval[1])
    shares = {name: np.mean(hits) for name, hits in covered.items() if len(hits) > 100}
    assert len(shares) >= 13
    assert min(shares.values()) > 0.89, shares
    assert 0.94 < np.mean(list(shares.values())) < 0.99


@pytest.mark.parametrize(
    ("seconds", "speed", "cause"),
    [
        (np.arange(10), np.full(10, 30), "at least 30"),
        (np.zeros(100), np.full(100, 30), "has 1"),
        (np.arange(100), np.zeros(100), "too little driving"),
        (np.arange(100) * 1000, np.full(100, 30), "unit of the time"),
    ],
)
def test_a_trace_that_cannot_describe_driving_is_refused(seconds, speed, cause):
    with pytest.raises(FleetError, match=cause):
        resample(seconds, {"speed": speed})


@pytest.mark.slow
@settings(max_examples=80, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 0.01, 1, 1, 1, 4, 90, 1e7]),
            st.sampled_from([0, 5, 25, 70, 70, np.nan]),
        ),
        min_size=60,
        max_size=200,
    )
)
def test_any_sampling_gives_means_within_the_data_or_a_refusal(rows):
    intervals, speed = np.array(rows).T
    try:
        trace = resample(np.cumsum(intervals), {"speed": speed, "load": speed[::-1]})
    except FleetError:
        return
    assert (np.diff(trace.ticks) > 0).all()
    found = derive([trace])
    assert 0 < found["speed"].mean <= 70 + 1e-9
    assert all(np.isfinite(sample.interval).all() for sample in found.values())
