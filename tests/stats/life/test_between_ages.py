"""Lives that failed between two inspections, against R 4.2.2 with survival 3.5-3."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fleet_reliability as fr
from fleet_reliability.stats.life import weibayes
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitting import fit, fit_families
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier
from fleet_reliability.stats.life.turnbull import turnbull
from tests.real_fleets import command
from tests.stats.life import part_life_trials as trials

# The card study's cars, by class of km.
CARS = LifeData(
    [2000, 4000, 6000, 7900, 9900, 9900],
    [1, 1, 1, 1, 1, 0],
    [32, 20, 10, 5, 3, 5],
    None,
    [0, 2000, 4000, 6000, 7900, np.nan],
)
MIXED = LifeData(
    [4, 7, 6, 4, 9, 10, 6, 12, 9, 16, 13, 7, 10, 14, 15],
    [1] * 11 + [0] * 4,
    working_at=[0, 0, 3, 4, 5, 6, 6, 8, 9, 11, 12] + [np.nan] * 4,
)
# survreg(Surv(l, u, type = "interval2") ~ 1): intercept, scale, log-likelihood, intercept's error.
SURVREG = [
    (CARS, "exponential", 8.166225871, 1, -110.7566838, 0.1211257617),
    (CARS, "weibull", 8.164958122, 1.003397304, -110.7563442, 0.1309354828),
    (CARS, "normal", 2529.315186, 4247.987666, -113.3517367, 568.8489874),
    (CARS, "lognormal", 7.785456489, 0.9613578469, -110.6275305, 0.1286947799),
    (MIXED, "exponential", 2.429761011, 1, -27.57579395, 0.3028164226),
    (MIXED, "weibull", 2.386846892, 0.5217201576, -25.50776936, 0.1587046539),
    (MIXED, "normal", 9.310528141, 5.094054102, -26.00046461, 1.41739614),
    (MIXED, "lognormal", 2.142651853, 0.6227598911, -25.32156974, 0.1731687379),
]


@pytest.mark.parametrize(("data", "family", "location", "spread", "height", "error"), SURVREG)
def test_fits_match_survreg(data, family, location, spread, height, error):
    found = fit(data, family, "wald")
    model, limits = found.distribution, found.estimate(lambda each: each.location, positive=False)
    assert (model.location, model.spread, found.log_likelihood) == approx(
        (location, spread, height), rel=1e-6
    )
    assert (limits.high - limits.value) / 1.959964 == approx(error, rel=1e-4)


def test_the_gamma_families_contain_the_exponential_and_the_weibull():
    fits = fit_families(CARS, ["exponential", "weibull", "gamma", "generalised_gamma"])
    heights = {each.family: each.log_likelihood for each in fits.fits}
    assert (
        heights["exponential"]
        <= heights["gamma"]
        <= heights["generalised_gamma"]
        >= heights["weibull"]
    )


def test_turnbulls_curve_matches_survfit():
    curve = turnbull(MIXED).at([4, 6, 9, 13, 16]).value
    assert curve == approx([0.78695, 0.64365, 0.37185, 0.24790, 0], abs=1e-5)
    assert turnbull(CARS).reliability == approx(1 - np.cumsum([32, 20, 10, 5, 3]) / 75)


@given(
    st.lists(
        st.tuples(st.integers(3, 12), st.booleans(), st.integers(0, 2)), min_size=1, max_size=12
    )
)
def test_with_exact_ages_turnbulls_curve_is_kaplan_and_meiers(rows):
    data = LifeData(*zip(*((time, failed, 1, entry) for time, failed, entry in rows), strict=True))
    ages = np.arange(3, data.longest + 1)
    assert turnbull(data).at(ages).value == approx(kaplan_meier(data).at(ages).value, abs=1e-5)


def test_failures_that_may_all_be_at_one_age_get_no_shape():
    data = LifeData([10] * 4 + [12] * 4, [1] * 8, working_at=[0, 5] * 4)
    assert fit_families(data, ["weibull"]).refusals[0].reason == "no_scatter"


def test_with_no_failure_an_assumed_shape_gives_the_textbook_bound():
    """Ten lives of 100 at shape 2: (10 · 100² / -ln 0.1) ** 0.5 at 90%."""
    found = weibayes.scale(LifeData([100] * 10, [0] * 10), 2, 0.9)
    assert (found.low, found.high) == (approx(208.397, rel=1e-5), np.inf)
    answer = fr.fit_lives([100] * 10, [0] * 10, shape=2, confidence=0.9)
    assert answer.tables["assumed_shape"]["scale_low"].item() == approx(208.397, rel=1e-5)
    assert "with 90% confidence" in answer.summary


@pytest.mark.parametrize(
    ("trial", "samples"),
    [(trials.inspected, 400), (trials.assumed_shape, 1_000), (trials.two_modes, 400)],
)
def test_intervals_hold_the_truth_about_95_times_in_100(trial, samples):
    rng = np.random.default_rng(2)
    shares = pd.DataFrame(trial(rng) for _ in range(samples)).mean()
    assert shares.to_numpy() == approx(0.95, abs=0.01 + 2 * (0.0475 / samples) ** 0.5)


def test_a_mixture_is_found_where_it_was_planted_and_not_elsewhere():
    rng = np.random.default_rng(3)
    data = trials.mixed_lives(rng, 8_000)
    answer = fr.fit_lives(data.time, data.failed)
    assert "Two populations" in answer.summary and "the risk" not in answer.summary
    rows = answer.tables["mixture"]
    assert rows[["share", "shape", "scale"]].to_numpy() == approx(
        np.array([[0.2, 1.2, 100], [0.8, 4, 1_000]]), rel=0.1
    )
    assert not any(trials.no_mixture(rng)["offered"] for _ in range(20))


def test_a_file_with_inspections_and_modes_is_fitted_and_drawn(tmp_path):
    rng = np.random.default_rng(4)
    leak, wear = 3_000 * rng.weibull(1, 600), 1_000 * rng.weibull(4, 600)
    life = np.minimum(leak, wear)
    found = np.ceil(life / 100) * 100
    rows = {"Hours": np.minimum(found, 1_200), "Status": np.where(found <= 1_200, "Fail", "Susp")}
    rows |= {"working_at": found - 100, "Failure mode": np.where(leak < wear, "Leak", "Wear")}
    pd.DataFrame(rows).assign(working_at=lambda rows: rows["working_at"].clip(upper=1_200)).to_csv(
        tmp_path / "lives.csv", index=False
    )
    asked = (
        "fit",
        tmp_path / "lives.csv",
        "--json",
        "--out",
        tmp_path / "out",
        "--plot-format",
        "html",
    )
    code, output, errors = command(tmp_path / "none.db", *asked)
    assert code == 0, errors
    modes = {row["mode"]: row for row in json.loads(output)["tables"]["modes"]}
    assert (modes["Leak"]["shape"], modes["Wear"]["shape"]) == approx((1, 4), rel=0.1)
    assert modes["All modes together"]["median"] == approx(np.median(life), rel=0.03)
    assert list((tmp_path / "out").glob("*.html"))


def test_a_last_inspection_after_the_failure_is_refused_by_its_row():
    with pytest.raises(fr.FleetError, match="Row 2, working_at: 9 is after"):
        fr.fit_lives([5, 8], [1, 1], working_at=[1, 9])
