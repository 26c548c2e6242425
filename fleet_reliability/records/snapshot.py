"""Everything the analyses need, read in one transaction. Free text stays in the database."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records import bulk, fields, placements, schema, settings
from fleet_reliability.records.database import Database
from fleet_reliability.records.settings import Settings

Revision = tuple[int, str]
_LISTS = ("environments", "workshops", "systems", "parts", "mechanics")
_ORDER_FLAGS = ("opened_at_date_only", "closed_at_date_only", "odometer_doubtful")


@dataclass(frozen=True)
class Snapshot:
    """Rows in their stored form. Choices are codes: their place in `fields`, or -1."""

    revision: Revision
    settings: Settings
    unit: str
    lists: dict[str, pd.DataFrame]  # by table name, indexed by id
    vehicles: pd.DataFrame
    placements: pd.DataFrame
    readings: pd.DataFrame
    orders: pd.DataFrame
    cards: pd.DataFrame


def revision(db: Database) -> Revision:
    """Changes with every write to the fleet, from any process."""
    table = schema.revisions
    with db.read() as connection:
        row = connection.execute(table.select().order_by(table.c.id.desc()).limit(1)).first()
    return (row.id, row.token) if row else (0, "")


def is_empty(db: Database) -> bool:
    with db.read() as connection:
        return connection.scalar(sa.select(schema.vehicles.c.id).limit(1)) is None


def load(db: Database, earlier: Snapshot | None = None) -> Snapshot:
    """The records now. Given an earlier snapshot, only vehicles changed since are read again."""
    with db.read() as connection:
        stale = changed_vehicles(connection, earlier.revision) if earlier else None
        large = _read_large_tables(connection, stale)
        if earlier and stale is not None:
            large = _patched(earlier, large, stale)
        small = {
            name: bulk.read(connection, schema.metadata.tables[name].select().order_by("id"))
            for name in (*_LISTS, "vehicles")
        }
        return Snapshot(
            revision=revision(db),
            settings=settings.load(db),
            unit=settings.fleet_unit(db),
            lists={name: small[name].set_index("id") for name in _LISTS},
            vehicles=small["vehicles"],
            placements=placements.load(connection),
            **large,
        )


def changed_vehicles(connection: sa.Connection, since: Revision) -> list[int] | None:
    """None if anything wider changed, or if `since` is not in this database's past."""
    table = schema.revisions
    rows = connection.execute(table.select().where(table.c.id >= since[0]).order_by("id")).all()
    if not rows or (rows[0].id, rows[0].token) != since:
        return None
    changed = {row.vehicle_id for row in rows[1:]}
    return None if None in changed else sorted(changed)


def _code(column: Any, choices: tuple[str, ...]) -> Any:
    """The choice's place, or -1. Most optional choices are unknown, so that is tried first."""
    ranks: list[Any] = [
        (column == choice, sa.literal_column(str(rank))) for rank, choice in enumerate(choices)
    ]
    code = sa.case((column.is_(None), sa.literal_column("-1")), *ranks)
    return sa.type_coerce(code, sa.SmallInteger).label(column.name)


def _read_large_tables(connection: sa.Connection, vehicles: list[int] | None) -> dict[str, Any]:
    order, card, reading = schema.work_orders.c, schema.cards.c, schema.readings.c
    orders = sa.select(
        *order["id", "vehicle_id", "opened_at", "closed_at", "odometer", "downtime_hours"],
        *order["workshop_id", "service_plan_id", *_ORDER_FLAGS],
        _code(order.status, fields.STATUSES),
    )
    cards = sa.select(
        *card["id", "work_order_id", "system_id", "part_id", "mechanic_id", "quantity", "renewed"],
        *card["labour_hours", "labour_cost", "parts_cost", "cost", "voided"],
        _code(card.kind, fields.KINDS),
        _code(card.cause, fields.CAUSES),
        _code(card.repeat_verdict, schema.REPEAT_VERDICTS),
    )
    readings = sa.select(
        *reading["id", "vehicle_id", "read_on", "odometer", "old_odometer", "fuel", "oil"]
    )
    if vehicles is not None:
        theirs = order.vehicle_id.in_(vehicles)
        orders, readings = orders.where(theirs), readings.where(reading.vehicle_id.in_(vehicles))
        cards = cards.where(card.work_order_id.in_(sa.select(order.id).where(theirs)))
    queries = {"orders": orders, "cards": cards, "readings": readings}
    return {name: bulk.read(connection, query.order_by("id")) for name, query in queries.items()}


def _patched(earlier: Snapshot, fresh: dict[str, Any], stale: list[int]) -> dict[str, Any]:
    gone = earlier.orders["vehicle_id"].isin(stale)
    kept = {
        "orders": earlier.orders[~gone],
        "cards": earlier.cards[~earlier.cards["work_order_id"].isin(earlier.orders["id"][gone])],
        "readings": earlier.readings[~earlier.readings["vehicle_id"].isin(stale)],
    }
    return {
        name: pd.concat([rows, fresh[name]]).sort_values("id", kind="stable", ignore_index=True)
        for name, rows in kept.items()
    }
