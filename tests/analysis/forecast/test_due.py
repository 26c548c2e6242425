"""What is due: which card clears what, entered dates, and fixed dates."""

from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet_reliability.analysis.forecast import service_matching, services
from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import Options, View
from fleet_reliability.records.fleet import reminders
from fleet_reliability.records.fleet.service_plans import NO_PLAN, ServicePlan, save_plan
from fleet_reliability.records.importing import batches
from fleet_reliability.records.jobs import work_requests
from tests.real_fleets import command, json_of

pytestmark = pytest.mark.storage
TODAY = date(2024, 6, 1)
PLANS = ["Oil service", "MOT", "Service A", "Full service", "Timing belt"]


@pytest.fixture(autouse=True)
def today(set_clock):
    set_clock(f"{TODAY} 10:00")


def due(fleet):
    """By vehicle and plan: the status and the day. The card's own reckoning must agree."""
    rows = analyse(fleet.history(), Options(view=View.SERVICES, days=3_000, today=TODAY)).due
    for vehicle_id, own in rows.groupby("vehicle_id"):
        alone = services.of_vehicle(fleet.db, vehicle_id, TODAY)
        pd.testing.assert_frame_equal(
            *(each.set_index("plan").sort_index()[["status", "due_on"]] for each in (alone, own))
        )
    days = rows["due_on"].dt.strftime("%F").fillna("")
    return {
        (row.vehicle, row.plan): f"{row.status} {day}".strip()
        for row, day in zip(rows.itertuples(), days, strict=True)
    }


def service(fleet, on, description, odometer=None, **fields):
    fleet.card(on, odometer, None, kind="preventive", description=description, **fields)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("MOT", {"mot"}),
        ("Annual MOT test, passed", {"mot"}),
        ("oil and filter change", {"oil service"}),
        ("MOT + oil service", {"mot", "oil service"}),
        ("A service", {"service a"}),
        ("Full service", {"full service"}),
        ("Timing belt and water pump replaced", {"timing belt"}),
        ("Oil service; MOT failed", {"oil service"}),
        *(
            (text, set())
            for text in (
                *("MOT failed", "MOT, failed", "Pre-MOT check", "Wipers for MOT", "MOT due soon"),
                *("Gearbox oil", "Oil top-up", "Oil leak", "Fitted a bulb at the service"),
                *("Starter motor", "Service", ""),
            )
        ),
    ],
)
def test_a_text_names_a_plan_only_beyond_doubt(text, named):
    assert service_matching.read(text, PLANS).named == named


@given(st.text(max_size=60), st.lists(st.text(min_size=1, max_size=12), max_size=4))
def test_no_text_clears_a_plan_after_saying_it_was_not_done(text, plans):
    text = " ".join(filter(str.isalnum, text.split()))
    assert not service_matching.read(f"cancelled {text}", [f"x{each}" for each in plans]).named


def test_an_mot_clears_the_mot_and_not_the_oil_service(db, fleet):
    for name, days in (("Oil service", 180), ("MOT", 365)):
        save_plan(db, ServicePlan(name, every_days=days))
    service(fleet, "2023-05-01", "MOT")
    service(fleet, "2023-10-01", "Service")
    service(fleet, "2024-05-01", "MOT")
    service(fleet, "2024-05-20", "Wiper blades")
    service(fleet, "2024-05-25", "Oil service", service_plans=NO_PLAN)
    assert due(fleet) == {
        ("A", "Oil service"): "overdue 2024-03-29",
        ("A", "MOT"): "due soon 2025-05-01",
    }
    fleet.card("2024-05-30", description="Clutch", service_plans="oil service; MOT")
    assert set(due(fleet).values()) == {"due soon 2024-11-26", "due soon 2025-05-30"}


def test_no_vehicle_drops_out_and_no_date_is_made_up(db, fleet):
    save_plan(db, ServicePlan("Oil service", 10_000, 365))
    for name in "ABC":
        fleet.vehicle(name)
    assert set(due(fleet).values()) == {"unknown"} and len(due(fleet)) == 3
    fleet.vehicle("Sold", retired_on="2024-01-01")
    for on, meter in (("2024-02-22", 50_000), ("2024-06-01", 60_000)):  # 100 km a day
        fleet.card(on, meter)
    assert set(due(fleet).values()) == {"unknown"} and len(due(fleet)) == 3
    last = {"reminder": "oil service", "last_done_on": date(2024, 1, 1)}
    reminders.save(db, 1, last | {"last_done_odometer": 52_050})
    reminders.save(db, 2, last)
    reminders.save(db, 3, {"reminder": "Oil service", "due_on": date(2024, 5, 1)})
    assert due(fleet) == {
        ("A", "Oil service"): "due soon 2024-06-21",
        ("B", "Oil service"): "due soon 2024-12-31",
        ("C", "Oil service"): "overdue 2024-05-01",
    }
    reminders.save(db, 1, {"reminder": "Oil service", "due_odometer": 59_000})
    assert due(fleet)["A", "Oil service"].startswith("overdue 2024-05-2")
    service(fleet, "2024-06-01", "Oil service", 60_000)
    assert due(fleet)["A", "Oil service"] == "due soon 2024-09-09"


@pytest.mark.parametrize(
    ("done", "months", "then"),
    [
        ("2023-05-10", 12, "overdue 2024-05-15"),  # last year's
        ("2024-04-20", 12, "due soon 2025-05-15"),
        ("2024-05-31", 12, "due soon 2025-05-31"),
        ("2024-05-31", None, "unknown"),
    ],
)
def test_a_fixed_date_keeps_its_anniversary_unless_it_was_missed(db, fleet, done, months, then):
    service(fleet, done, "Inspection")
    fields = {"reminder": "Inspection", "due_on": date(2024, 5, 15), "every_months": months}
    reminders.save(db, 1, fields)
    assert due(fleet) == {("A", "Inspection"): then}
    if done > "2024":
        fleet.vehicle("B")
        reminders.save(db, 2, fields)
        for _ in "12":
            reminders.mark_done(db, 2, "Inspection", date.fromisoformat(done))
            assert due(fleet)["B", "Inspection"] == then


def test_a_booking_stands_for_the_work_until_its_day_has_passed(db, fleet, set_clock):
    fleet.vehicle()
    reminders.save(db, 1, {"reminder": "MOT", "due_on": date(2024, 5, 1)})
    set_clock("2024-05-20")
    booking = work_requests.report(db, 1, "MOT", service_plan="MOT", booked_on=date(2024, 5, 30))
    assert due(fleet)["A", "MOT"] == "overdue 2024-05-01"
    work_requests.book(db, booking, TODAY)
    assert due(fleet)["A", "MOT"] == "booked 2024-05-01"


def test_dates_are_imported_in_each_vehicles_unit_exported_and_undone(db, fleet, shell, tmp_path):
    fleet.vehicle(unit="km")
    text = (
        "Van,Reminder,Last done,Due date,Due mileage,Months / A,Tax,,2024-05-01,,12"
        " / A,Oil,2023-01-01,,, / A,Oil,2024-01-01,,10000 mi,"
    )
    assert shell.counts(text, kind="reminders") == (2, 0, 1)
    assert shell.counts(text, kind="reminders") == (0, 0, 3)
    assert shell.column("due_odometer", "reminders") == [None, 16_093.4]
    assert due(fleet)["A", "Tax"] == "overdue 2024-05-01"
    command(shell.target, "export", "reminders", "--out", tmp_path / "out.csv")
    json_of(tmp_path / "copy.db", "import", "reminders", tmp_path / "out.csv")
    assert json_of(tmp_path / "copy.db", "export", "reminders") == shell.rows("reminders")
    assert "every_months: it must be" in shell.refusal(text.replace(",12", ",0"), kind="reminders")
    assert batches.undo(db, int(batches.listing(db).index[0])).removed == 2
    assert not shell.rows("reminders")
