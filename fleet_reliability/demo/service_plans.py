"""The plan that the synthetic fleet's routine services follow."""

from fleet_reliability.demo import study
from fleet_reliability.records import service_plans
from fleet_reliability.records.database import Database

_AT_LEAST_EVERY_DAYS = 120


def add_service_plans(db: Database) -> None:
    plan = service_plans.ServicePlan(
        "Routine service", study.SERVICE_INTERVAL_KM, _AT_LEAST_EVERY_DAYS, system="Lubrication"
    )
    service_plans.save_plan(db, plan)
