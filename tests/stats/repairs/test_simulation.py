import numpy as np
import pytest
from scipy import stats

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.repairs.calibration import calibrate
from fleet_reliability.stats.repairs.simulation import RepairModel, simulate


@pytest.fixture
def rng():
    return np.random.default_rng(8)


@pytest.mark.parametrize(("shape", "power"), [(1, 1), (2.5, 1), (1.7, 0.6)])
def test_primary_gaps_are_a_power_of_a_gamma_variable(rng, shape, power):
    model = RepairModel(40, 1, 2, shape, power)
    gaps = np.diff(simulate(model, 1, 20_000, rng).primary_day[0])
    assert stats.kstest(gaps**power, stats.gamma(shape, scale=model.scale).cdf).pvalue > 0.01
    assert gaps.mean() == pytest.approx(40, rel=0.03)


def test_secondaries_are_poisson_in_number_and_an_erlang_gap_apart(rng):
    runs = simulate(RepairModel(40, 2, 3, erlang_stages=4), 4, 5000, rng)
    counts = runs.secondary_count.ravel()
    assert (counts.mean(), counts.var()) == pytest.approx((2, 2), rel=0.03)
    chains = np.split(runs.secondary_day, np.cumsum(counts)[:-1])
    gaps = np.concatenate(
        [
            np.diff(chain, prepend=day)
            for day, chain in zip(runs.primary_day.flat, chains, strict=True)
        ]
    )
    assert stats.kstest(gaps, stats.erlang(4, scale=0.75).cdf).pvalue > 0.01


def test_a_cut_leaves_its_share_of_the_secondaries_of_each_run(rng):
    runs = simulate(RepairModel(40, 2, 3), 2, 20_000, rng)
    made = runs.secondary_count.sum(axis=1)
    left = runs.secondaries_left([0, 0.3, 1]) / made
    assert left == pytest.approx(np.array([[1, 1], [0.7, 0.7], [0, 0]]), abs=0.01)


def test_up_times_average_the_mean_gap_over_the_failures_in_it(rng):
    up_times = simulate(RepairModel(60, 2, 3), 50, 1000, rng).up_times()
    assert up_times.min() > 0
    assert up_times.mean() == pytest.approx(20, rel=0.02)


def test_calibration_gives_back_the_model(rng):
    planted = RepairModel(400, 1.5, 1.0, shape=3.0, power=1.6, erlang_stages=3)
    runs = simulate(planted, 1, 1500, rng)
    moments = np.concatenate([runs.primary_day[0], runs.secondary_day])
    order = np.argsort(moments)
    always = np.ones(len(order), dtype=bool)
    days = np.diff(moments[order], prepend=0)
    repeated = order >= 1500
    found = calibrate(
        days, always, repeated, exposure_days=days.sum(), failures=(1500, repeated.sum())
    )
    assert found.mean_primary_gap == pytest.approx(400, rel=0.03)
    assert found.secondaries_per_primary == pytest.approx(1.5, rel=0.06)
    assert (found.mean_secondary_gap, found.erlang_stages) == pytest.approx((1, 3), rel=0.04)
    # The two shapes trade off against each other, so it is the distributions that must agree.
    days = np.linspace(50, 900, 30)
    planted_cdf, found_cdf = (
        stats.gamma(model.shape, scale=model.scale).cdf(days**model.power)
        for model in (planted, found)
    )
    assert found_cdf == pytest.approx(planted_cdf, abs=0.03)


@pytest.mark.parametrize(
    "wrong",
    [{"shape": 0}, {"power": np.nan}, {"secondaries_per_primary": 1e9}, {"erlang_stages": 0}],
)
def test_an_impossible_model_is_refused(wrong):
    usual = {"mean_primary_gap": 40, "secondaries_per_primary": 1, "mean_secondary_gap": 2}
    with pytest.raises(FleetError, match="must be from"):
        RepairModel(**usual | wrong)
