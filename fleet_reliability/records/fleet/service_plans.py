"""Service plans: a job that falls due by distance or by date, whichever comes first."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import UNITS
from fleet_reliability.records.fleet import names, settings
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import formats
from fleet_reliability.text.spelling import in_order

NO_PLAN = "no plan"  # on a card that fulfils none, whatever its text says
_LONGEST_DISTANCE, _LONGEST_DAYS = 100_000_000, 36_500


@dataclass(frozen=True)
class ServicePlan:
    """A recurring service. Without a model or an environment it is for all of them."""

    name: str
    every_distance: float | None = None
    every_days: int | None = None
    distance_unit: str | None = None  # None: the fleet's unit
    model: str | None = None
    environment: str | None = None
    system: str | None = None
    starts_on: date | None = None


def plans(db: Database) -> dict[int, ServicePlan]:
    """The plans in force, by id, in name order."""
    table, environments, systems = schema.service_plans, schema.environments, schema.systems
    query = (
        sa.select(table, environments.c.name.label("environment"), systems.c.name.label("system"))
        .select_from(table.outerjoin(environments).outerjoin(systems))
        .where(~table.c.archived)
        .order_by(table.c.name, table.c.id)
    )
    with db.read() as connection:
        rows = connection.execute(query).all()
    return {
        row.id: ServicePlan(
            row.name,
            row.every_distance,
            row.every_days,
            row.distance_unit,
            row.model,
            row.environment,
            row.system,
            None if row.starts_on is None else encoding.moment_of(row.starts_on).date(),
        )
        for row in rows
    }


def job_keys(db: Database) -> pd.Series:
    """Each plan's name key by id, archived ones too. Plans of one name are one job."""
    table = schema.service_plans
    with db.read() as connection:
        found = bulk.read(connection, sa.select(table.c.id, table.c.name))
    return found.set_index("id")["name"].map(names.name_key)


def named_in(text: str) -> set[str]:
    """The name keys in a card's `service_plans`."""
    return {names.name_key(each) for each in (text, *text.split(";"), *re.split("[;,]", text))}


def save_plan(db: Database, plan: ServicePlan, plan_id: int | None = None) -> int:
    """Add a plan, or change the one with this id."""
    _check(plan)
    table = schema.service_plans
    with db.write(Permission.MANAGE) as transaction:
        connection = transaction.connection
        unit = plan.distance_unit or settings.fleet_unit(db)
        row: dict[str, Any] = {
            "name": plan.name.strip(),
            "model": _model(connection, plan.model),
            "environment_id": _entry(connection, schema.environments, plan.environment),
            "system_id": _entry(connection, schema.systems, plan.system),
            "every_distance": plan.every_distance and float(plan.every_distance),
            "distance_unit": unit if plan.every_distance else None,
            "every_days": plan.every_days and int(plan.every_days),
            "starts_on": plan.starts_on and encoding.seconds_of(plan.starts_on),
        }
        _refuse_twin(connection, row, plan_id)
        if plan_id is None:
            return transaction.insert(table, row)
        transaction.update(table, plan_id, row)
        return plan_id


def archive_plan(db: Database, plan_id: int) -> None:
    """End a plan. Its work orders keep their link to it."""
    with db.write(Permission.MANAGE) as transaction:
        transaction.update(schema.service_plans, plan_id, {"archived": True}, action="archive")


def _check(plan: ServicePlan) -> None:
    if not 0 < len(plan.name.strip()) <= names.LONGEST:
        raise FleetError(f"Give the plan a name of 1 to {names.LONGEST} characters.")
    if plan.every_distance is None and plan.every_days is None:
        raise FleetError("Say how often the service is due: a distance, a number of days, or both.")
    if plan.every_distance is not None and not 1 <= plan.every_distance <= _LONGEST_DISTANCE:
        raise FleetError(
            f"The distance between services must be from 1 to {formats.integer(_LONGEST_DISTANCE)}."
        )
    days = plan.every_days
    if days is not None and not (1 <= days <= _LONGEST_DAYS and days % 1 == 0):
        raise FleetError(
            f"The days between services must be whole, from 1 to {formats.integer(_LONGEST_DAYS)}."
        )
    if plan.distance_unit not in (None, *UNITS):
        raise FleetError(f"The unit must be one of {', '.join(UNITS)}.")


def _model(connection: sa.Connection, name: str | None) -> str | None:
    if not name:
        return None
    model = schema.vehicles.c.model
    known = connection.scalars(sa.select(model).where(model.is_not(None)).distinct())
    return names.find(name, in_order(known), "model")


def _entry(connection: sa.Connection, table: sa.Table, name: str | None) -> int | None:
    if not name:
        return None
    ids = {row.name: row.id for row in connection.execute(sa.select(table.c.name, table.c.id))}
    return int(ids[names.find(name, in_order(ids), table.name.removesuffix("s"))])


def _refuse_twin(connection: sa.Connection, row: dict[str, Any], plan_id: int | None) -> None:
    table = schema.service_plans
    others = sa.select(table.c.name).where(
        ~table.c.archived,
        table.c.id != (plan_id or 0),
        table.c.model == row["model"],
        table.c.environment_id == row["environment_id"],
    )
    if names.name_key(row["name"]) in map(names.name_key, connection.scalars(others).all()):
        raise FleetError(
            f"These vehicles already have a plan called '{row['name']}'. "
            "Change that one, or choose another name."
        )
