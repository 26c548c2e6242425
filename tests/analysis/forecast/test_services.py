from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import Options, View
from fleet_reliability.errors import FleetError, NotAllowedError
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.fleet.service_plans import (
    ServicePlan,
    archive_plan,
    plans,
    save_plan,
)
from fleet_reliability.records.jobs import orders
from tests.analysis.forecast.simulated import day

pytestmark = pytest.mark.storage


def services(history, **options):
    return analyse(history, Options(view=View.SERVICES, **options))


def drive(fleet, vehicle="A", daily=100, days=100, **fields):
    fleet.new_vehicle(vehicle, on=str(day(0)), **fields)
    fleet.reading(str(day(days)), daily * days, vehicle)


def service(fleet, number, vehicle="A", system="Engine"):
    fleet.card(str(day(number)), None, system, vehicle, kind="preventive")


def tables(fleet, **filters):
    return services(fleet.history(**filters), days=3_000).tables


def kept(fleet, **filters):
    return tables(fleet, **filters)["compliance"][["on_time", "late", "never_done"]].values.tolist()


def test_a_service_is_due_by_distance_or_date_whichever_comes_first(db, fleet):
    drive(fleet, "Busy", daily=200)
    drive(fleet, "Idle", daily=10)
    for vehicle in ("Busy", "Idle"):
        service(fleet, 80, vehicle)
    save_plan(db, ServicePlan("Oil", 10_100, 180))
    due = tables(fleet)["due"].set_index("vehicle")
    assert due["due_by"].to_dict() == {"Busy": "distance", "Idle": "date"}
    assert due["due_on"].dt.date.to_dict() == {"Busy": day(130), "Idle": day(260)}


def test_a_plan_in_kilometres_holds_for_a_vehicle_in_miles(db, fleet):
    drive(fleet, unit="mi")
    save_plan(db, ServicePlan("Oil", 16_093.44 + 80, distance_unit="km"))
    assert tables(fleet)["due"]["due_on"][0].date() == day(100)


def test_compliance_counts_the_services_never_done(db, fleet):
    drive(fleet, "A", days=1_000)
    drive(fleet, "Never", days=1_000)
    for number in (100, 205, 340, 640, 740):
        service(fleet, number)
    save_plan(db, ServicePlan("Check", every_days=100))
    # A: 340 and 640 are late, two fell between them, and two more since 740. The other missed nine.
    assert kept(fleet) == [[3, 2, 4 + 9]]
    assert kept(fleet, since=day(700)) == [[1, 0, 2 + 2]]


def test_a_plan_judges_nothing_before_it_starts_or_after_retirement(db, fleet):
    drive(fleet, "A", days=1_000)
    drive(fleet, "Gone", days=700, retired_on=str(day(750)))
    save_plan(db, ServicePlan("Check", every_days=100, starts_on=day(500)))
    assert kept(fleet) == [[0, 0, 4 + 2]]
    assert tables(fleet)["due"]["vehicle"].tolist() == ["A"]


def test_the_closest_plan_of_one_name_wins(db, fleet):
    drive(fleet, "A", model="Van", environment="Hills")
    drive(fleet, "B", model="Bus", environment="Hills")
    drive(fleet, "C", model="Bus", environment="Coast")
    save_plan(db, ServicePlan("Check", every_days=300))
    save_plan(db, ServicePlan("check", every_days=200, environment="hills"))
    save_plan(db, ServicePlan("Check", every_days=150, model="van"))
    due = tables(fleet)["due"]
    assert due["vehicle"].tolist() == ["A", "B", "C"]
    assert due["due_on"].dt.date.tolist() == [day(150), day(200), day(300)]


def test_an_oil_change_does_not_pass_for_the_yearly_inspection(db, fleet):
    drive(fleet)
    service(fleet, 90, system="Engine")
    service(fleet, 50, system=None)
    fleet.card(str(day(95)), system="Engine")
    save_plan(db, ServicePlan("Oil", every_days=100, system="Engine"))
    save_plan(db, ServicePlan("Walk-round", every_days=60))
    save_plan(db, ServicePlan("Inspection", every_days=365))
    last = tables(fleet)["due"].set_index("plan")["last_done"]
    assert [last[name].date() for name in ("Oil", "Walk-round")] == [day(90), day(50)]
    assert pd.isna(last["Inspection"])


def test_a_living_fleet_is_judged_today_and_not_at_its_last_card(db, fleet):
    drive(fleet)
    save_plan(db, ServicePlan("Check", every_days=120))
    assert services(fleet.history(), today=day(130)).tables["due"]["status"][0] == "overdue"
    assert services(fleet.history(as_of=day(100)), today=day(130)).tables["due"].empty


def test_a_plan_by_distance_has_no_date_without_odometers(db, fleet):
    fleet.card(str(day(1)))
    fleet.card(str(day(500)))
    save_plan(db, ServicePlan("Oil", 1_000))
    result = services(fleet.history())
    assert result.tables["due"]["status"].tolist() == ["unknown"]
    assert kept(fleet) == [[0, 0, 0]]
    assert "the date is unknown" in result.summary


def test_an_order_from_the_due_list_resets_the_plan_once_it_is_done(db, fleet):
    drive(fleet, days=(date.today() - day(3)).days)
    plan_id = save_plan(db, ServicePlan("Check", every_days=100))
    row = services(fleet.history()).tables["due"].iloc[0]
    order = orders.open_order(
        db, int(row["vehicle_id"]), description="Check", kind="preventive", service_plan_id=plan_id
    )
    assert services(fleet.history()).tables["due"]["status"].tolist() == ["order open"]
    orders.move(db, order, "done")
    assert services(fleet.history()).tables["due"].empty


def test_the_planted_share_of_missed_services_is_found(demo):
    row = services(demo[1]).tables["compliance"].iloc[0]
    assert row["never_done"] / row["due"] == pytest.approx(0.04, abs=0.015)


def test_a_plan_can_be_changed_and_ended(db, fleet):
    fleet.card("2020-01-01")
    plan = ServicePlan("Oil", 500.0, 30, "km", system="Brakes", starts_on=date(2020, 1, 1))
    plan_id = save_plan(db, plan)
    assert plans(db) == {plan_id: plan}
    save_plan(db, replace(plan, every_days=None), plan_id)
    assert plans(db)[plan_id].every_days is None
    archive_plan(db, plan_id)
    assert plans(db) == {}


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (ServicePlan(" ", 100), "name"),
        (ServicePlan("New"), "how often"),
        (ServicePlan("New", float("nan")), "distance between"),
        (ServicePlan("New", every_days=0), "days between"),
        (ServicePlan("New", 100, model="Tram"), "no model called"),
        (ServicePlan("New", 100, environment="Moon"), "no environment called"),
        (ServicePlan("OIL", 100), "already have a plan"),
    ],
)
def test_a_bad_plan_is_refused(db, plan, cause):
    save_plan(db, ServicePlan("Oil", 500))
    with pytest.raises(FleetError, match=cause):
        save_plan(db, plan)
    assert len(plans(db)) == 1


def test_only_a_manager_sets_plans(db):
    with pytest.raises(NotAllowedError):
        save_plan(db.acting_as(Actor("Mechanic 07", "mechanic")), ServicePlan("Oil", 500))
