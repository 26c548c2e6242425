"""Spend adds up to the cards, and the economic life is the one that was planted."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.costs.answer import analyse
from fleet_reliability.analysis.costs.messages import Finding, Note
from fleet_reliability.analysis.costs.results import Verdict
from fleet_reliability.analysis.history import load_history
from fleet_reliability.demo.spoiling import Flaw
from fleet_reliability.errors import FleetError
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import settings
from fleet_reliability.stats.economic_life import AGES, annual_cost, best_years
from tests.analysis.costs.ageing_fleets import END, YEAR, ageing_fleet
from tests.steady_fleets import steady_fleet, stored

TABLES = (
    "months",
    "vehicles",
    "models",
    "classes",
    "environments",
    "systems",
    "workshops",
    "kinds",
)


def life(records, **options):
    with stored(records) as db:
        return analyse.run(load_history(db), view="replace", **options)


def test_spend_by_hand(fleet):
    fleet.new_vehicle("A", "2024-01-01", environment="North", **{"class": "Van"})
    fleet.new_vehicle("B", "2024-01-01", environment="South", **{"class": "Lorry"})
    fleet.card("2024-02-10", 2_000, labour_cost=100, parts_cost=50)
    fleet.card("2024-03-10", 4_000, "Engine", cost=400, kind="preventive")
    fleet.card("2024-03-20", 5_000, "Engine", "B", cost=-50)
    fleet.card("2024-03-25", 6_000, None, "B")
    for name in "AB":
        fleet.reading("2024-04-30", 10_000, name)
    result = analyse(fleet.history())
    totals = result.totals.iloc[0]
    assert (totals["cost"], totals["exposure"], totals["cost_per_unit"]) == (500, 20_000, 0.025)
    assert list(result.months["cost"]) == [0, 150, 350, 0]
    assert result.vehicles.set_index("vehicle")["cost_per_unit"].to_dict() == {
        "A": 0.055,
        "B": -0.005,
    }
    assert result.kinds.set_index("kind")["cost"].to_dict() == {
        "preventive": 400,
        "corrective": 100,
    }
    assert result.says(Finding.PARTLY_KNOWN)
    assert analyse(fleet.history(vehicle_class="van")).totals["cost"].item() == 550
    assert analyse.run(fleet.history(), system="Engine").totals["cost"].item() == 350
    assert (
        analyse(fleet.history(since=date(2024, 3, 1), as_of=date(2024, 3, 10)))
        .totals["cost"]
        .item()
        == 400
    )


@pytest.mark.parametrize(
    "flaws",
    [(), (Flaw.NO_READINGS, Flaw.NO_VEHICLE_LIST, Flaw.BACKLOG, Flaw.LATE_CARD, Flaw.NO_SYSTEMS)],
)
def test_every_table_adds_up_to_the_cards(flaws):
    with stored(steady_fleet({"Brakes": 2, "Doors": 2}, vehicles=60, sold=0.1), *flaws) as db:
        result, total = analyse(load_history(db)), exporting.rows(db, "cards")["cost"].sum()
    for name in ("totals", *TABLES):
        assert result.tables[name]["cost"].sum() == approx(total), name
    assert result.says(Note.NOT_IN_RATES) == bool(flaws)


def test_a_card_from_before_observation_is_spend_but_in_no_rate(fleet):
    fleet.new_vehicle(on="2024-01-01")
    fleet.card("2023-06-01", cost=1_000)
    fleet.card("2024-02-01", 5_000, cost=100)
    fleet.reading("2024-03-01", 10_000)
    totals = analyse(fleet.history()).totals.iloc[0]
    assert (totals["cost"], totals["cost_per_unit"]) == (1_100, 0.01)


def test_inflation_raises_old_amounts_to_the_last_day(fleet):
    fleet.card("2020-01-01", cost=100)
    fleet.card("2024-01-01", cost=100)
    history = fleet.history(as_of=date(2023, 12, 31))
    assert analyse.run(history, inflation=0.1).totals["cost"].item() == approx(100 * 1.1**4)
    with pytest.raises(FleetError, match="a share a year"):
        analyse.run(history, inflation=3)


@pytest.mark.parametrize(
    ("budget", "verdict"),
    [
        (100_000, Finding.OVER_BUDGET),
        (150_000, Finding.NEAR_BUDGET),
        (250_000, Finding.WITHIN_BUDGET),
    ],
)
def test_the_year_is_forecast_and_set_against_the_budget(budget, verdict):
    """120 vehicles fail 4 times a year at a mean of 313: 150,000."""
    records = steady_fleet({"Brakes": 4}, vehicles=120, years=3, ends_on=date(2024, 9, 30))
    with stored(records) as db:
        settings.save(db, budget=budget, year_starts=4)
        result = analyse.run(load_history(db), view="budget")
    row, cards = result.budget.iloc[0], records.cards
    assert (row["from"], row["to"]) == (pd.Timestamp("2024-04-01"), pd.Timestamp("2025-03-31"))
    assert row["spent"] == cards["cost"][cards["opened_at"] >= "2024-04-01"].sum()
    assert row["year_end_low"] < row["spent"] + 75_000 < row["year_end_high"]
    assert result.says(verdict)


def test_the_closed_form_of_the_economic_life():
    annual = annual_cost(400 * AGES, 20_000, 0, 0)
    assert (best_years(annual), annual.min()) == (10, approx(4_000))
    assert best_years(annual_cost(400 * AGES, 20_000, 7_200, 0)) == 8  # √(2 · 12,800 / 400)


def test_with_discounting_the_least_annual_cost_equals_the_running_cost_then():
    annual = annual_cost(400 * AGES, 20_000, 0, 0.08)
    assert best_years(annual) > 10
    assert annual.min() == approx(400 * best_years(annual), rel=0.01)


def test_the_planted_life_is_found_with_the_vehicles_past_it():
    records = ageing_fleet(1)
    result = life(records)
    row = result.economic_life.iloc[0]
    assert row["years_low"] < 10 < row["years_high"] < 11
    assert row["annual_cost"] == approx(4_000, rel=0.03)
    age = (END - records.vehicles["in_service_on"]).dt.days / YEAR
    past = result.past_economic_life.set_index("vehicle")["excess"]
    assert set(past.index) == set(records.vehicles["vehicle"][age > row["years"]])
    assert past.max() == approx(400 * (age.max() + 0.5) - 4_000, rel=0.15)
    assert result.replacements["vehicles"].sum() == len(age)
    assert result.replacements["outlay"].sum() == 20_000 * len(age)


@pytest.mark.slow
def test_selling_the_dear_ones_first_does_not_lengthen_the_life():
    options = {"vehicles": 200, "scatter": 0.5, "sell_dear": True, "recorded": 5}
    found = pd.concat(life(ageing_fleet(seed, **options)).economic_life for seed in range(10))
    assert found["years"].mean() == approx(10, rel=0.04)
    assert ((found["years_low"] <= 10) & (found["years_high"] >= 10)).sum() >= 8


def test_rising_prices_are_not_taken_for_age():
    records = ageing_fleet(2)
    for rows, day, money in (
        (records.cards, "opened_at", "cost"),
        (records.vehicles, "in_service_on", "purchase_price"),
    ):
        rows[money] *= 1.08 ** ((rows[day] - END).dt.days / YEAR)
    assert life(records, inflation=0.08).economic_life["years"].item() == approx(10, abs=0.4)


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ({"oldest": 4, "recorded": 4}, Verdict.TOO_SHORT),
        ({"slope": 0}, Verdict.NO_GROWTH),
        ({"vehicles": 2}, Verdict.TOO_FEW),
    ],
)
def test_records_that_show_no_minimum_get_a_sentence(options, verdict):
    result = life(ageing_fleet(3, **options))
    assert result.economic_life["verdict"].item() == verdict
    assert np.isnan(result.economic_life["years"].item())
    assert result.says(Finding[verdict.name])
    assert result.past_economic_life.empty
