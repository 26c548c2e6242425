"""One week of two vehicles and a workshop of two bays, open 08:00 to 16:00 on weekdays.

A  Mon 08 to Tue 12  28 h  Brakes 3 h, Doors 1 h  queue 2, work 2, parts 22, work 2
B  Wed 09 to Wed 13   4 h  Engine service 3 h     no status history
B  Thu 14 to Thu 20   6 h  Brakes 2 h             queue 1, work 2, approval 3
"""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.charts.workshop import charts
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.jobs import status_history

WEEK = {"since": date(2024, 5, 6), "as_of": date(2024, 5, 12)}
NORTH = {
    "name": "North",
    "bays": 2,
    "open_days": "12345",
    "opens_minute": 480,
    "closes_minute": 960,
}
CHANGES = [
    ("A", "1", "open", "2024-05-06 08:00"),
    ("A", "1", "in_progress", "2024-05-06 10:00"),
    ("A", "1", "waiting_for_parts", "2024-05-06 12:00"),
    ("A", "1", "in_progress", "2024-05-07 10:00"),
    ("A", "1", "done", "2024-05-07 12:00"),
    ("B", "3", "open", "2024-05-09 14:00"),
    ("B", "3", "in_progress", "2024-05-09 15:00"),
    ("B", "3", "waiting_for_approval", "2024-05-09 17:00"),
    ("B", "3", "done", "2024-05-09 20:00"),
]


@pytest.fixture
def week(fleet):
    catalogue.save_entry(fleet.db, "workshops", None, NORTH)
    fleet.new_vehicle("A", "2024-01-01", model="X")
    fleet.new_vehicle("B", "2024-01-01", model="Y")
    columns = [
        "vehicle",
        "work_order",
        "opened_at",
        "closed_at",
        "system",
        "kind",
        "labour_hours",
        "cost",
    ]
    cards = [
        ("A", "1", "2024-05-06 08:00", "2024-05-07 12:00", "Brakes", "corrective", 3, 100),
        ("A", "1", "2024-05-06 08:00", "2024-05-07 12:00", "Doors", "corrective", 1, 50),
        ("B", "2", "2024-05-08 09:00", "2024-05-08 13:00", "Engine", "preventive", 3, 80),
        ("B", "3", "2024-05-09 14:00", "2024-05-09 20:00", "Brakes", "corrective", 2, 250),
    ]
    fleet.store("cards", pd.DataFrame(cards, columns=columns).assign(workshop="North"))
    changes = pd.DataFrame(CHANGES, columns=["vehicle", "work_order", "status", "changed_at"])
    status_history.store(fleet.db, changes.astype({"changed_at": "datetime64[s]"}))
    return fleet


def answer(fleet, system=None, **filters):
    return analyse.run(fleet.history(**WEEK | filters), system=system)


def totals(result, *names):
    return [result.tables["totals"].at[0, name] for name in names]


def column(result, table, name):
    rows = result.tables[table]
    return dict(zip(rows.iloc[:, 0], rows[name], strict=True))


def noted(result, start):
    return next(note for note in map(str, result.notes) if note.startswith(start)).rpartition(": ")[
        2
    ]


def test_totals(week):
    expected = {
        "labour_hours": 9,
        "downtime_hours": 38,
        "labour_share": 9 / 38,
        "mttr_hours": (28 + 6) / 2,
        "operational_availability": 298 / (298 + 34),
        "real_availability": 298 / 336,
        "planned_labour_share": 3 / 9,
        "cost_per_repair": (150 + 250) / 2,
        "downtime_opening_hours": 12 + 4 + 2,
    }
    assert totals(answer(week), *expected) == approx(list(expected.values()))


def test_stages_and_the_largest_loss(week):
    result = answer(week)
    assert list(result.tables["stages"]["hours"]) == approx([3, 6, 22, 3, 4])
    assert list(result.tables["stages"]["opening_hours"]) == approx([3, 5, 6, 0, 4])
    assert result.summary.startswith(
        "The largest loss is waiting for parts: 22.0 h, or 65% of the 89%"
    )
    assert "73% of it outside opening hours" in result.summary
    worst = result.tables["worst_visits"]
    assert list(worst["lost_hours"]) == approx([24, 4, 1])
    assert list(worst["mostly"][:2]) == ["waiting_for_parts", "waiting_for_approval"]


def test_labour_against_downtime(week):
    result = analyse.run(week.history(**WEEK), class_hours=3)
    figures = result.tables["labour_and_downtime"].iloc[:, 1:].to_numpy()
    assert figures == approx(
        np.array([[3, 3, 1, 4, 1 / 3], [3, 38 / 3, (532 / 3) ** 0.5, 28, 3 / 38]])
    )
    assert list(result.tables["classes"]["labour_visits"]) == [1, 2, 0, 0, 0, 0, 0, 0, 0, 0]
    assert list(result.tables["classes"]["downtime_visits"]) == [0, 1, 1, 0, 0, 0, 0, 0, 0, 1]
    shares = {
        name: column(result, f"labour_by_{name}", "labour_share")
        for name in ("workshop", "system", "model", "month")
    }
    assert shares["system"] == approx({"Doors": 1 / 7, "Brakes": 5 / 27, "Engine": 3 / 4})
    assert shares["model"] == approx({"X": 4 / 28, "Y": 5 / 10})
    assert [*shares["workshop"].values(), *shares["month"].values()] == approx([9 / 38] * 2)
    with pytest.raises(FleetError, match="above 0"):
        analyse.run(week.history(), class_hours=0)


def test_repair_times_and_each_systems_share(week):
    result = answer(week)
    assert result.tables["repair_times"].to_numpy().tolist() == [
        ["Repairs", 6, 0.5],
        ["Repairs", 28, 1],
        ["Planned visits", 4, 1],
    ]
    assert column(result, "systems", "share") == approx(
        {"Brakes": 27 / 38, "Doors": 7 / 38, "Engine": 4 / 38}
    )
    assert column(result, "systems", "operational_availability") == approx(
        {"Brakes": 298 / 325, "Doors": 298 / 305, "Engine": 1}
    )
    brakes = totals(
        answer(week, "brakes"), "labour_hours", "downtime_hours", "mttr_hours", "cost_per_repair"
    )
    assert brakes == approx([5, 27, (21 + 6) / 2, (100 + 250) / 2])


def test_bays(week):
    result = answer(week)
    assert column(result, "workshops", "occupancy") == approx({"North": (10 + 4 + 1) / (2 * 40)})
    days = result.tables["bays_over_time"]
    assert list(days["occupancy"]) == approx([6 / 16, 4 / 16, 4 / 16, 1 / 16, 0])
    assert list(days["queue"]) == approx([2 / 8, 0, 0, 1 / 8, 0])
    hours = result.tables["bays_by_hour"]
    assert list(np.flatnonzero(hours["in_bay"])) == [*range(10, 36), *range(57, 61), *range(87, 92)]
    assert hours["occupancy"].max() == approx(0.5) and hours["open"].sum() == 40


def test_a_visit_across_the_periods_edge_is_split(week):
    after, before = answer(week, since=date(2024, 5, 7)), answer(week, as_of=date(2024, 5, 6))
    assert totals(after, "downtime_hours", "labour_share", "mttr_hours") == approx([22, 0.5, 6])
    assert totals(after, "operational_availability") == approx([266 / (266 + 18)])
    assert column(after, "systems", "downtime_hours")["Doors"] == approx(3)
    assert list(before.tables["stages"]["hours"]) == approx([2, 2, 12, 0])
    assert noted(after, "Across an edge") == noted(before, "Across an edge") == "1 visit."


def test_overlapping_visits_count_once(week):
    week.card("2024-05-07 09:00", closed_at="2024-05-07 15:00", labour_hours=2, workshop="North")
    figures = totals(answer(week), "visits", "downtime_hours", "labour_hours", "mttr_hours")
    assert figures == approx([3, 41, 11, (31 + 6) / 2])


def test_an_open_order_is_downtime_but_no_repair_time(week):
    week.card("2024-05-12 12:00", status="in_progress", labour_hours=1, cost=9_000)
    week.reading("2024-05-14", 100, vehicle="B")
    result = answer(week)
    figures = totals(result, "downtime_hours", "mttr_hours", "labour_share", "cost_per_repair")
    assert figures == approx([38 + 12, 17, 9 / 38, 200])
    assert noted(result, "Still open") == "1 visit."


@pytest.mark.slow
@pytest.mark.parametrize(
    "times",
    [
        {"opened_at": "2024-05-10"},
        {"opened_at": "2024-05-10", "closed_at": "2024-05-10"},
        {"opened_at": "2024-05-10 09:00", "closed_at": "2024-05-10 09:00"},
    ],
)
def test_a_visit_of_unknown_length_is_left_out_and_said_to_be(week, times):
    week.card(**times, labour_hours=5)
    result = answer(week)
    figures = totals(result, "labour_hours", "downtime_hours", "mttr_hours", "labour_share")
    assert figures == approx([14, 38, 17, 9 / 38])
    assert noted(result, "Of unknown length") == "1 closed visit."
    assert noted(result, "Availability is an upper limit").startswith("it leaves out 1 of 4")


def test_hours_on_a_dated_card_are_downtime_but_fill_no_bay_at_midnight(week):
    week.card("2024-05-10", downtime_hours=3, labour_hours=0, workshop="North")
    result = answer(week)
    assert totals(result, "downtime_hours", "downtime_opening_hours", "labour_share") == approx(
        [41, 18, 9 / 38]
    )
    assert result.tables["bays_by_hour"]["in_bay"].sum() == approx(35)
    assert noted(result, "With dates but no") == "1 work order."
    assert noted(result, "With zero labour") == "1 visit."


def test_without_any_known_downtime_nothing_is_zero_or_perfect(fleet):
    fleet.new_vehicle()
    fleet.card("2020-03-01", labour_hours=2)
    result = analyse.run(fleet.history())
    row = json.loads(result.to_json())["tables"]["totals"][0]
    unknown = (
        "downtime_hours",
        "labour_share",
        "mttr_hours",
        "operational_availability",
        "real_availability",
    )
    assert row["labour_hours"] == 2 and [row[name] for name in unknown] == [None] * 5
    assert "no downtime is known" in result.summary and charts(result) == []


def test_a_first_visit_alone_is_not_an_availability_of_zero(fleet):
    fleet.card("2020-03-01 08:00", closed_at="2020-03-01 13:00")
    result = analyse.run(fleet.history())
    assert totals(result, "downtime_hours") == [5]
    assert np.isnan(totals(result, "operational_availability", "real_availability")).all()
    assert any("no time in service" in note for note in map(str, result.notes))


def test_one_timed_visit_among_many_gives_no_availability(fleet):
    fleet.new_vehicle()
    fleet.store("cards", [{"vehicle": "A", "opened_at": f"2020-03-{day}"} for day in range(10, 22)])
    fleet.card("2020-04-01 08:00", closed_at="2020-04-01 10:00")
    result = analyse.run(fleet.history())
    assert np.isnan(totals(result, "operational_availability", "real_availability")).all()
    assert result.summary.startswith("Downtime is known for only 1 of 13 visits")


def test_a_quiet_period_and_an_empty_one(week):
    quiet = answer(week, since=date(2024, 3, 1), as_of=date(2024, 3, 31))
    assert quiet.summary == "No vehicle was in a workshop in this selection."
    assert totals(quiet, "downtime_hours", "real_availability") == [0, 1]
    assert np.isnan(totals(quiet, "mttr_hours", "labour_share", "cost_per_repair")).all()
    empty = answer(week, since=date(2001, 1, 1), as_of=date(2001, 1, 31))
    assert empty.tables["totals"].isna().all(axis=None)
    assert charts(quiet) == charts(empty) == []
