"""Puts a synthetic fleet into an empty database, by the same rules as an import."""

from fleet_reliability.demo import study
from fleet_reliability.demo.conditions import add_conditions
from fleet_reliability.demo.generator import SyntheticFleet
from fleet_reliability.errors import FleetError
from fleet_reliability.records import importing
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, service_plans, settings
from fleet_reliability.records.jobs import status_history
from fleet_reliability.records.storage import snapshot
from fleet_reliability.records.storage.database import Database

_SOURCE = "Synthetic demo fleet"
# The routine services of `jobs` follow its distance.
_PLAN = service_plans.ServicePlan(
    "Routine service", study.SERVICE_INTERVAL_KM, every_days=120, system="Lubrication"
)


def _require_empty(db: Database) -> None:
    if not snapshot.is_empty(db):
        raise FleetError(
            "This database already has vehicles, and the demo would mix with them. "
            "Give the demo a new file with --db."
        )


def fill(db: Database, fleet: SyntheticFleet) -> None:
    with db.write(Permission.MANAGE):
        _require_empty(db)
        settings.save(
            db,
            synthetic=True,
            unit="km",
            currency="EUR",
            labour_rate=study.LABOUR_RATE,
            downtime_cost=study.DOWNTIME_COST,
            fuel_price=study.FUEL_PRICE,
            oil_price=study.OIL_PRICE,
            budget=study.BUDGET_A_BUS * len(fleet.truth.proneness),
        )
        catalogue.install_starter(db, "bus")
        listed = catalogue.entries(db, "workshops")
        known = dict(zip(listed["name"], listed.index, strict=True))
        for _, workshop in fleet.workshops.astype(object).iterrows():
            catalogue.save_entry(db, "workshops", known.get(workshop["name"]), dict(workshop))
        importing.store(db, "vehicles", fleet.vehicles, source=_SOURCE)
        importing.store(db, "vehicles", fleet.transfers, source=_SOURCE)
        importing.store(db, "readings", fleet.readings, source=_SOURCE)
        importing.store(db, "cards", fleet.cards, source=_SOURCE)
        status_history.store(db, fleet.status_changes)
        service_plans.save_plan(db, _PLAN)
        add_conditions(db, fleet.seed)
