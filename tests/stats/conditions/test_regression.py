import numpy as np
import pytest
from scipy import stats

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions.regression import regress
from tests.analysis.conditions.study import TABLE_41, bus_conditions, bus_lives

STUDY = dict(bus_conditions().pivot(index="environment", columns="variable", values="value"))


def random_conditions(random, environments, variables=12):
    return {f"v{index:02}": random.uniform(1, 3, environments) for index in range(variables)}


@pytest.mark.parametrize("system", TABLE_41)
def test_published_rows_and_their_adjusted_p_values_reproduce(system):
    term, intercept, slope, r2, p_adjusted = TABLE_41[system]
    fit = regress(STUDY, bus_lives().loc[system])
    assert len(fit.candidates) == 90
    assert fit.terms == (term,)
    assert (fit.intercept, *fit.coefficients, fit.r2) == pytest.approx(
        (intercept, slope, r2), rel=0.005
    )
    assert fit.p_adjusted == pytest.approx(p_adjusted, abs=0.0051)
    line = stats.linregress(STUDY[term[0]] * STUDY[term[1]], fit.lives)
    assert fit.p_value == pytest.approx(line.pvalue)


@pytest.mark.slow
def test_noise_passes_the_plain_f_test_77_percent_of_the_time_but_not_the_adjusted_one():
    random = np.random.default_rng(1)
    fits = [regress(STUDY, random.normal(100, 20, 5)) for _ in range(1500)]
    assert np.mean([bool(fit.terms) for fit in fits]) == pytest.approx(0.77, abs=0.03)
    assert np.mean([fit.chance_of_passing for fit in fits]) == pytest.approx(0.77, abs=0.02)
    assert np.mean([fit.p_adjusted <= 0.05 for fit in fits]) < 0.065


@pytest.mark.slow
def test_skewed_noise_across_15_environments_is_significant_about_5_percent_of_the_time():
    random = np.random.default_rng(2)
    fits = [
        regress(random_conditions(random, 15, 5), random.lognormal(size=15)) for _ in range(400)
    ]
    assert 0.02 < np.mean([fit.p_adjusted <= 0.05 for fit in fits]) < 0.075


def test_a_planted_effect_across_15_environments_is_found():
    for seed in range(20):
        random = np.random.default_rng(seed)
        conditions = random_conditions(random, 15)
        lives = 400 - 35 * conditions["v03"] * conditions["v07"] + random.normal(0, 10, 15)
        fit = regress(conditions, lives)
        assert fit.terms[0] == ("v03", "v07")
        assert fit.coefficients[0] == pytest.approx(-35, rel=0.2)
        assert fit.p_adjusted < 0.01
        assert fit.leave_one_out_error < fit.baseline_error / 2


def test_a_term_is_dropped_once_later_terms_explain_it():
    random = np.random.default_rng(3)
    load, speed = random.normal(size=(2, 300))
    conditions = {"load": load, "speed": speed, "proxy": load + speed + random.normal(0, 0.6, 300)}
    fit = regress(conditions, 50 + load + speed + random.normal(0, 0.05, 300))
    decisions = [(step.action, fit.candidates[step.column]) for step in fit.steps]
    assert decisions[0] == ("added", ("proxy",))
    assert ("dropped", ("proxy",)) in decisions
    assert set(fit.terms) == {("load",), ("speed",)}
    assert fit.coefficients == pytest.approx([1, 1], abs=0.03)


def test_only_the_published_rule_adds_a_second_term_on_five_environments():
    lives = bus_lives().loc["17 Pneumatics"]
    assert len(regress(STUDY, lives, "published").terms) > 1
    assert regress(STUDY, lives).steps[-1].reason == "too few environments for another term"


def test_leave_one_out_repeats_the_search_without_the_environment():
    lives = bus_lives().loc["14 Front suspension"].to_numpy()
    columns = [STUDY[name] for name in STUDY]
    columns += [first * second for first in columns for second in columns]
    expected = []
    for row in range(5):
        others = np.arange(5) != row
        lines = [stats.linregress(column[others], lives[others]) for column in columns]
        line, column = min(zip(lines, columns, strict=True), key=lambda pair: pair[0].pvalue)
        predicted = line.intercept + line.slope * column.iloc[row]
        expected.append(predicted if line.pvalue <= 0.05 else lives[others].mean())
    assert regress(STUDY, lives).left_out == pytest.approx(expected)


@pytest.mark.slow
def test_prediction_limits_cover_a_new_environment():
    random = np.random.default_rng(4)
    covered = []
    for _ in range(250):
        conditions = random_conditions(random, 13, 4)
        lives = 400 - 90 * conditions["v01"] + random.normal(0, 20, 13)
        fit = regress({name: values[1:] for name, values in conditions.items()}, lives[1:])
        prediction = fit.predict({name: values[0] for name, values in conditions.items()})
        covered.append(prediction.low <= lives[0] <= prediction.high)
    assert 0.93 <= np.mean(covered) < 1


def test_prediction_names_what_is_outside_the_observed_range():
    fit = regress(STUDY, bus_lives().loc["12 Wheels"])
    inside = fit.predict({"steering_angle": 0.7, "stop_time": 15})
    assert inside.life == pytest.approx(418.18 - 17.81 * 0.7 * 15, rel=0.005)
    assert inside.outside == ()
    assert fit.predict({"steering_angle": 0.7, "stop_time": 5}).outside == ("stop_time",)
    never_together = fit.predict({"steering_angle": 0.93, "stop_time": 29})
    assert never_together.outside == ("steering_angle · stop_time",)
    assert np.isnan(never_together.life)
    with pytest.raises(FleetError, match="stop_time"):
        fit.predict({"steering_angle": 0.7})


def test_the_result_does_not_depend_on_units():
    lives = bus_lives().loc["16 Drive shaft"]
    scaled = {**STUDY, "roughness": STUDY["roughness"] * 1e9, "load": STUDY["load"] * 1e-9}
    plain, other = regress(STUDY, lives), regress(scaled, lives * 1e6)
    assert (other.terms, other.p_adjusted) == (plain.terms, plain.p_adjusted)
    assert other.fitted == pytest.approx(plain.fitted * 1e6)


@pytest.mark.parametrize(
    ("load", "lives", "cause"),
    [
        ([1, 2, 3], [3, 2, 1], "at least 4"),
        ([1, 2, 3, 4], [0.1, 0.1, 0.1, 0.1], "same in every"),
        ([2, 2, 2, 2], [1, 2, 3, 4], "No condition differs"),
        ([1, 2, np.nan, 4], [1, 2, 3, 4], "every life and condition"),
    ],
)
def test_hopeless_data_is_refused_with_its_cause(load, lives, cause):
    with pytest.raises(FleetError, match=cause):
        regress({"load": load}, lives)
