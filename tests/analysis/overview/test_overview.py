"""The Overview's figures, on a fleet worked out on paper."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.analysis.overview.answer import analyse
from fleet_reliability.analysis.overview.rises import rises
from tests.pages import open_app, words


@pytest.fixture
def two_months(fleet):
    """100 km a day. January has 5 failures of 2 h and 100; February has 10 of 3 h and 50."""
    fleet.new_vehicle(on="2020-01-02")
    rows = [(pd.Timestamp(2020, 1, day), "Brakes", 2, 100) for day in range(5, 30, 5)]
    rows += [(pd.Timestamp(2020, 2, day), "Doors", 3, 50) for day in range(2, 22, 2)]
    cards = [
        {"vehicle": "A", "opened_at": f"{day:%F}", "system": system}
        | {"downtime_hours": hours, "cost": cost}
        for day, system, hours, cost in rows
    ]
    fleet.store("cards", cards)
    fleet.reading("2020-03-02", 6_000)
    return fleet


def figures(history):
    return analyse.run(history).tables["figures"].set_index("figure")


def test_each_figure_stands_against_the_period_before(two_months):
    found = figures(two_months.history(since=date(2020, 2, 1), as_of=date(2020, 3, 1)))
    columns = ["value", "previous", "change"]
    assert list(found.loc["mtbf", columns]) == pytest.approx([300, 600, -0.5])
    assert list(found.loc["cost_rate", columns]) == pytest.approx([1 / 6, 1 / 6, 0])
    assert list(found.loc["downtime_hours", columns]) == pytest.approx([30, 10, 2])


def test_without_an_earlier_period_there_is_no_change(two_months):
    found = figures(two_months.history())
    assert found.at["mtbf", "value"] == 400
    assert found["change"].isna().all()


def test_months_and_systems_add_up(two_months):
    tables = analyse.run(two_months.history()).tables
    assert list(tables["months"]["failures"]) == [5, 10, 0]
    assert list(tables["months"]["exposure"]) == pytest.approx([3_000, 2_900, 100])
    ranked = tables["systems"][["system", "failures", "downtime_hours", "cost"]]
    assert ranked.to_numpy().tolist() == [["Doors", 10, 30, 500], ["Brakes", 5, 10, 500]]


def test_unknown_cost_and_downtime_are_not_zero(fleet):
    fleet.card("2020-01-01")
    fleet.card("2020-02-01")
    found = figures(fleet.history())
    assert found.loc[["cost_rate", "downtime_hours"], "value"].isna().all()


def test_a_total_from_few_of_the_visits_is_shown_as_a_least_value(two_months, db_target):
    days = pd.date_range("2020-02-22", periods=5).strftime("%F")
    two_months.store("cards", [{"vehicle": "A", "opened_at": day} for day in days])
    found = figures(two_months.history(since=date(2020, 2, 1), as_of=date(2020, 3, 1)))
    assert found.loc[["cost_rate", "downtime_hours"], "change"].isna().all()
    shown = words(open_app(db_target))
    assert "Downtime At least 40.0\N{NO-BREAK SPACE}h" in shown
    assert "Known for 75% of visits." in shown


def test_orders_open_at_the_end_count_however_old(fleet):
    fleet.card("2020-01-01", status="open")
    fleet.card("2020-01-20", vehicle="B", closed_at="2020-02-10")
    fleet.card("2020-03-01", vehicle="B")
    assert figures(fleet.history(since=date(2020, 2, 15))).at["open_orders", "value"] == 1
    assert figures(fleet.history(as_of=date(2020, 1, 31))).at["open_orders", "value"] == 2


def test_a_rise_is_named_and_steady_systems_with_unequal_vehicles_are_not(fleet):
    random = np.random.default_rng(3)
    cards = []
    for vehicle, rate in enumerate(random.gamma(2, 0.5, 40)):
        for system in range(12):
            days = random.uniform(0, 500, random.poisson(5 * rate))
            if system == 4:
                days = np.r_[days, random.uniform(410, 500, random.poisson(2 * rate))]
            opened = pd.Timestamp(2020, 1, 1) + pd.to_timedelta(days.astype(int), "D")
            row = {"vehicle": str(vehicle), "system": f"S{system}"}
            cards += [row | {"opened_at": f"{day:%F}"} for day in opened]
    fleet.store("cards", cards)
    assert [each.values["system"] for each in rises(fleet.history())] == ["S4"]


@pytest.mark.slow
def test_a_new_database_opens_on_the_welcome_and_the_demo_is_kept_apart(db_target, db):
    app = open_app(db_target)
    labels = [button.label for button in app.main.button]
    assert labels == ["Look at the demo", "Import a file", "Add a vehicle"]
    app.main.button[0].click().run()
    assert "synthetic" in words(app)
    assert "110 vehicles" in words(app)
    next(button for button in app.button if button.label == "Back to my fleet").click().run()
    assert "Welcome" in words(app)
    assert "Demo fleet" not in words(app)


def test_a_mean_of_few_failures_comes_with_its_limits(two_months):
    """R's poisson.test(15) gives 8.395 to 24.74 failures, here in 6,000 km."""
    assert "about 400 km between them (240 to 710)." in analyse.run(two_months.history()).summary


def test_systems_that_tie_are_both_named(fleet):
    fleet.new_vehicle()
    for month, system in enumerate(["Brakes", "Doors"] * 3, 2):
        fleet.card(f"2020-{month:02}-01", 1_000 * month, system)
    assert "Most failures: Brakes and Doors." in analyse.run(fleet.history()).summary


def test_too_few_is_said_of_the_failures_that_count(fleet):
    """Each vehicle's first card opens its record, so only A's second follows known running."""
    for vehicle in "ABCDEF":
        fleet.card("2020-01-01", 10_000, vehicle=vehicle)
    fleet.card("2020-06-01", 14_000)
    assert (
        "had 7 failures. Only 1 followed recorded running." in analyse.run(fleet.history()).summary
    )


def test_a_last_year_with_one_failure_does_not_stand_for_the_fleet(fleet):
    fleet.new_vehicle(on="2020-01-01")
    for day, odometer in (("2020-03-01", 8_000), ("2020-06-01", 20_000), ("2022-12-21", 36_000)):
        fleet.card(day, odometer)
    row = analyse.run(fleet.history()).figures.iloc[0]
    assert (row["recent"], row["recent_from"]) == (12_000, pd.Timestamp("2020-01-01"))
