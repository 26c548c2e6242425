"""Outliers are held against a fit that leaves out themselves and those more extreme."""

import numpy as np
from pytest import approx

from fleet_reliability.stats.outliers import high_values


def test_each_suspect_is_predicted_as_by_a_new_fit_without_the_worse_ones():
    rng = np.random.default_rng(0)
    model, depot = np.eye(3)[rng.integers(0, 3, 80)], np.eye(2)[rng.integers(0, 2, 80)]
    design = np.c_[model, depot, rng.normal(size=80)]  # one column is redundant
    values = design @ [1, 2, 3, 0, 0.5, 0.2] + rng.normal(0, 0.1, 80)
    values[:3] += [8, 4, 2]
    predicted, error, chance = high_values(values, design, np.zeros(80))
    for unit in range(3):
        rows, seen = design[unit + 1 :], values[unit + 1 :]
        fitted = np.linalg.lstsq(rows, seen)[0]
        scatter = ((seen - rows @ fitted) ** 2).sum() / (len(rows) - 5)
        doubt = design[unit] @ np.linalg.pinv(rows.T @ rows, 1e-10) @ design[unit]
        assert predicted[unit] == approx(design[unit] @ fitted)
        assert error[unit] == approx(np.sqrt(scatter * (1 + doubt)))
    assert list(np.flatnonzero(chance < 0.01)) == [0, 1, 2]
