"""On fleets with unequal vehicles, wear-out, ageing and repeat failures."""

import pandas as pd
import pytest

from tests.analysis.forecast.trials import outcomes


@pytest.fixture(scope="module")
def held():
    found = pd.concat([outcomes(seed, vehicles=50, known=720) for seed in range(30)])
    return found.groupby("measure")["held"].mean()


@pytest.mark.slow
def test_ninety_percent_ranges_hold_that_often(held):
    assert held[["failures", "labour_hours", "cost"]].between(0.85, 0.95).all(), held


@pytest.mark.slow
def test_stock_meets_its_service_level(held):
    assert 0.95 <= held["stock"] <= 0.99


def test_whole_kits_suffice_about_as_often_as_promised(held):
    assert held["kit"] >= 0.91  # 0.95, less two standard errors of 120 kits
