"""The cards that a mark opens add up to the mark."""

from datetime import date

import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis import behind
from fleet_reliability.analysis.behind import Behind, Measure
from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.charts import environments_system, overview, workshop
from fleet_reliability.errors import FleetError
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.reports import analyses

FILTERS = [Selection(), Selection(date(2024, 3, 10), date(2025, 2, 20), ("North", "Harbour"))]
# The figure that a chart's marks show or give on hover, by the chart's name.
SHOWN = {
    ("overview", "systems-by-failures"): lambda trace: trace.x,
    ("overview", "systems-by-cost"): lambda trace: trace.x,
    ("overview", "systems-by-downtime_hours"): lambda trace: trace.x,
    ("overview", "monthly-trend"): lambda trace: trace.customdata,
    ("costs", "cost-by-month"): lambda trace: trace.y,
    **{
        ("costs", f"cost-by-{by}"): lambda trace: trace.x
        for by in ("system", "vehicle", "model", "environment", "workshop", "kind")
    },
    ("environments", "mean-life-by-group"): lambda trace: trace.customdata,
    ("reliability", "systems-by-mtbf"): lambda trace: trace.customdata[:, 2],
    ("workshop", "downtime-by-stage"): lambda trace: trace.x,
    ("workshop", "downtime-by-system"): lambda trace: trace.customdata,
    ("use", "availability"): lambda trace: trace.customdata,
    ("forecast", "forecast"): lambda trace: trace.y,
    ("repair-quality", "causes"): lambda trace: trace.customdata,
    ("repair-quality", "repairs-that-hold"): lambda trace: trace.customdata,
    ("repair-quality", "repeats-by-mechanic"): lambda trace: trace.customdata[:, 0],
    ("repair-quality", "repeats-by-month"): lambda trace: trace.customdata,
}


def total(history, address):
    return behind.cards(history, Behind.at(address))["amount"].sum()


@pytest.fixture(scope="module")
def demo_db(demo_file):
    db = open_database(demo_file)
    yield db
    db.close()


@pytest.mark.slow
@pytest.mark.parametrize("selection", FILTERS)
@pytest.mark.parametrize("analysis", sorted({analysis for analysis, _ in SHOWN}))
def test_every_mark_opens_cards_that_add_up_to_it(demo_db, selection, analysis):
    history, entry = load_history(demo_db, selection), analyses.find(analysis)
    charts = {chart.name: chart for chart in entry.charts(entry.analysis.run(history))}
    for (of, name), shown in SHOWN.items():
        if of == analysis:
            traces = [trace for trace in charts[name].figure.data if trace.ids is not None]
            assert traces, name
            for trace in traces:
                figures = pd.Series(shown(trace), dtype=float).fillna(0).tolist()
                assert [total(history, each) for each in trace.ids] == approx(figures), name


@pytest.mark.parametrize("by", ["environment", "model", "class", "year"])
def test_a_cell_of_the_heat_map_opens_its_failures(demo_db, by):
    history, entry = load_history(demo_db), analyses.find("environments")
    result = entry.analysis.run(history, by=by)
    cells = result.adaptation.set_index(["system", "environment"])["failures"]
    points = entry.charts(result)[0].figure.data[-1]
    places = list(zip(points.y, points.x, strict=True))[:15]
    assert [total(history, each) for each in points.ids[:15]] == cells[places].tolist()


@pytest.mark.parametrize("system", [None, "Brakes"])
@pytest.mark.parametrize("group", workshop.GROUPS)
def test_a_labour_share_opens_its_hours_of_labour(demo_db, system, group):
    history = load_history(demo_db, FILTERS[1])
    result = analyses.find("workshop").analysis.run(history, system=system)
    bars = workshop.labour_share(result, group, system).figure.data[0]
    assert [total(history, each) for each in bars.ids] == approx(list(bars.customdata[:, 2]))


def test_a_systems_own_charts_open_its_failures_alone(demo_db):
    history = load_history(demo_db, FILTERS[1])
    links = analyses.find("environments").analysis.run(history, system="Brakes")
    bars = [each for each in environments_system.parts(links).figure.data if each.ids is not None]
    assert bars
    for part in bars:
        assert [total(history, each) for each in part.ids] == list(part.customdata)
    entry = analyses.find("forecast")
    past = entry.charts(entry.analysis.run(history, system="Brakes"))[0].figure.data[0]
    assert [total(history, each) for each in past.ids] == list(past.y)


def test_a_stay_over_a_months_end_gives_each_month_its_hours(fleet):
    fleet.card("2020-01-31 18:00", closed_at="2020-02-01 10:00")
    fleet.card("2020-03-01")
    hours = [total(fleet.history(), f"measure=downtime&month=2020-0{month}") for month in (1, 2)]
    assert hours == [6, 10]


def test_two_cards_of_one_visit_are_listed_as_one_failure(fleet):
    fleet.new_vehicle()
    fleet.card("2020-02-01", 1_000, cost=30, part="Pad")
    fleet.card("2020-02-01", 1_000, cost=12, part="Disc")
    fleet.card("2020-03-01", 2_000, cost=100, kind="preventive")
    fleet.card("2020-04-01", 3_000, None, cost=7)
    history = fleet.history()
    failures = behind.cards(history, Behind.of(Measure.FAILURES, system="Brakes"))
    assert failures[["id", "amount"]].to_numpy().tolist() == [[1, 1], [2, 0]]
    assert total(history, "measure=cost&system=Brakes") == 142
    assert total(history, "measure=repair_cost&system=Brakes") == 42
    assert total(history, "measure=cost&month=2020-04&system=No+system") == 7


def test_a_name_with_the_marks_of_an_address_stays_one_name(fleet):
    fleet.card("2020-02-01", system="A&vehicle=B #1 %20", cost=5)
    fleet.card("2020-03-01", system="A", cost=1)
    result = analyses.find("overview").analysis.run(fleet.history())
    opens = overview.ranking(result, "cost").figure.data[0].ids
    assert [total(fleet.history(), each) for each in opens] == [5, 1]


@pytest.mark.parametrize(
    "address",
    [
        *("x", "measure=x", "measure=downtime&stage=x", "measure=cost&inflation=x"),
        *("measure=cost&month=x", "measure=failures&since=2020-01-01"),
    ],
)
def test_a_broken_address_is_refused(fleet, address):
    fleet.card("2020-02-01")
    with pytest.raises(FleetError, match="names no figure"):
        total(fleet.history(), address)


def test_a_point_of_the_scatter_opens_its_work_order(fleet):
    fleet.card("2020-01-01")
    fleet.card("2020-02-01 08:00", closed_at="2020-02-01 12:00", labour_hours=2)
    result = analyses.find("workshop").analysis.run(fleet.history())
    assert workshop.scatter(result).figure.data[0].ids == ("order=2",)
