"""Stored records as import fields."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records import rules
from fleet_reliability.records.fields import FIELDS, RecordKind
from fleet_reliability.records.fleet import placements, settings, vehicles
from fleet_reliability.records.jobs import card_rows
from fleet_reliability.records.storage import bulk, encoding, packed, schema
from fleet_reliability.records.storage.database import Database

# The `work_order` that an export gives the cards of one visit that has no number of its own.
UNNUMBERED = r"#\d+"
_METERS = ("odometer", "last_done_odometer", "due_odometer")
_CARDS_A_PART = 20_000
_Part = TypeVar("_Part")


def rows(db: Database, kind: RecordKind) -> pd.DataFrame:
    """A completed, typed frame, oldest first, with its units. Voided cards are left out."""
    return pd.concat(in_parts(db, kind, lambda part: part), ignore_index=True)


def in_parts(
    db: Database, kind: RecordKind, convert: Callable[[pd.DataFrame], _Part]
) -> list[_Part]:
    """As `rows`, converted a part at a time, so that a million cards are never all in memory."""
    with db.read() as connection:
        parts: Iterable[pd.DataFrame]
        if kind == "cards":
            parts = _live_cards(db, connection)
        elif kind in ("vehicles", "parts"):
            parts = [_vehicles(db) if kind == "vehicles" else _parts(connection)]
        else:
            parts = [
                _conditions(connection) if kind == "conditions" else _of_vehicles(connection, kind)
            ]
        with_units = _stating_units(db, connection, kind)
        return [convert(with_units(rules.complete(kind, part))) for part in parts]


def _stating_units(
    db: Database, connection: sa.Connection, kind: RecordKind
) -> Callable[[pd.DataFrame], pd.DataFrame]:
    """What the settings say here must be in the file, as another fleet's may differ."""
    chosen, unit = settings.load(db), settings.fleet_unit(db)
    # Kilometres that nobody chose were only assumed, and another import says so again.
    fleet_unit, currency = unit if chosen.unit or unit != "km" else np.nan, chosen.currency
    vehicle = schema.vehicles.c
    units = bulk.read(connection, sa.select(vehicle.name, vehicle.unit)).set_index("name")["unit"]

    def stated(part: pd.DataFrame) -> pd.DataFrame:
        if kind == "vehicles":
            part = part.assign(unit=part["unit"].fillna(fleet_unit))
        for name in (each for each in _METERS if each in part):
            unit = part["vehicle"].map(units).astype("str").fillna(fleet_unit)
            part = part.assign(**{f"{name}_unit": unit.where(part[name].notna())})
        if currency and any(field.type == "money" for field in FIELDS[kind]):
            part = part.assign(currency=pd.Series(currency, part.index, dtype="str"))
        return part

    return stated


def _live_cards(db: Database, connection: sa.Connection) -> Iterator[pd.DataFrame]:
    card, order = schema.cards.c, schema.work_orders.c
    live = packed.read(connection, [card.id, card.work_order_id], {}, ~card.voided)
    opened = packed.read(connection, [order.id, order.opened_at], {}).set_index("id")["opened_at"]
    live["shared"] = live["work_order_id"].duplicated(keep=False)
    live = live.iloc[np.argsort(opened[live["work_order_id"]].to_numpy(), kind="stable")]
    for start in range(0, max(len(live), 1), _CARDS_A_PART):
        part = live.iloc[start : start + _CARDS_A_PART]
        found = cards_by_id(db, part["id"].tolist()).loc[part["id"]]
        shared = found["order_id"][part["shared"].to_numpy()]
        yield found.assign(work_order=found["work_order"].fillna("#" + shared.astype("str")))


def count(db: Database, kind: RecordKind) -> int:
    """How many rows `rows` would give."""
    query = sa.select(sa.func.count()).select_from(schema.metadata.tables[kind])
    with db.read() as connection:
        return (
            connection.scalar(query.where(~schema.cards.c.voided) if kind == "cards" else query)
            or 0
        )


def cards(db: Database, *conditions: Any, newest: int | None = None) -> pd.DataFrame:
    """Cards by id, with their import fields, `order_id`, `vehicle_id` and what an edit needs."""
    card, order = schema.cards, schema.work_orders
    query = (
        sa.select(
            *card.c["id", *card_rows.CARD_COLUMNS, "voided", "void_reason", "version"],
            order.c.id.label("order_id"),
            order.c.version.label("order_version"),
            *order.c[*card_rows.ORDER_COLUMNS],
        )
        .join_from(order, card)
        .where(*conditions)
    )
    if newest is not None:
        query = query.order_by(order.c.opened_at.desc(), card.c.id.desc()).limit(newest)
    with db.read() as connection:
        found = bulk.read(connection, query).set_index("id")
        found["environment_id"] = placements.environment_at(
            placements.load(connection, found["vehicle_id"].unique()),
            found["vehicle_id"],
            found["opened_at"],
        )
        for field in (field for field in FIELDS["cards"] if field.listed):
            table = schema.metadata.tables[f"{field.name}s"]
            found[field.name] = _names(connection, table, found[field.column])
    renamed = {field.stored_as: field.name for field in FIELDS["cards"] if field.stored_as}
    return encoding.decoded("cards", found.rename(columns=renamed))


def cards_by_id(db: Database, card_ids: list[int]) -> pd.DataFrame:
    """As `cards`, for up to some twenty thousand ids."""
    return cards(db, schema.cards.c.id.in_([int(each) for each in card_ids]))


def _names(connection: sa.Connection, table: sa.Table, ids: pd.Series) -> pd.Series:
    query = sa.select(table.c.id, table.c.name)
    known = bulk.read_where(connection, query, table.c.id, ids.dropna().unique())
    return known.set_index("id")["name"].reindex(ids).set_axis(ids.index)


def _vehicles(db: Database) -> pd.DataFrame:
    with db.read() as connection:
        found, moves = vehicles.listing(db), placements.load(connection)
    # The listing hides the date of a first placement, which an import back must not lose.
    since = moves.groupby("vehicle_id")["since"].last().reindex(found.index)
    return found.assign(environment_since=encoding.to_moments(since.where(np.isfinite(since))))


def _of_vehicles(connection: sa.Connection, kind: RecordKind) -> pd.DataFrame:
    order = ("read_on", "id") if kind == "readings" else ("id",)
    found = bulk.read(connection, schema.metadata.tables[kind].select().order_by(*order))
    vehicle = _names(connection, schema.vehicles, found["vehicle_id"])
    return encoding.decoded(kind, found).assign(vehicle=vehicle)


def _conditions(connection: sa.Connection) -> pd.DataFrame:
    found = bulk.read(connection, schema.conditions.select().order_by("id"))
    return encoding.decoded("conditions", found).assign(
        environment=_names(connection, schema.environments, found["environment_id"])
    )


def _parts(connection: sa.Connection) -> pd.DataFrame:
    parts, systems = schema.parts, schema.systems.c
    columns = (parts.c.name.label("part"), parts.c.code, parts.c.fitted)
    query = sa.select(*columns, systems.name.label("system"), systems.code.label("system_code"))
    return bulk.read(connection, query.outerjoin_from(parts, schema.systems).order_by(parts.c.id))
