"""What the card page reads. Every query goes through an index, whatever the fleet's size."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records import exporting
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.text.spelling import in_order

_ORDERS, _CARDS = schema.work_orders.c, schema.cards.c
_LARGEST_ID = 2**31 - 1
_LOOK_BACK_DAYS = (1, 14, 180, 1_800, None)
OWN_REFERENCE = re.compile(r"(?:wo-|#)([0-9]{1,9})", re.IGNORECASE)
# Leads the planner to the index on vehicle and time, one seek a vehicle.
ANY_VEHICLE = _ORDERS.vehicle_id.in_(sa.select(schema.vehicles.c.id))
HAS_LIVE_CARD = (
    sa.exists()
    .where(_CARDS.work_order_id == _ORDERS.id, ~_CARDS.voided)
    .correlate(schema.work_orders)
)


@dataclass(frozen=True)
class Search:
    vehicle_id: int | None = None
    system_id: int | None = None
    since: date | None = None
    until: date | None = None
    words: str = ""  # in the reference, part, description, failure mode or remedy
    voided: bool = False  # the voided cards instead of the others
    environment_id: int | None = None  # where the vehicle ran at the time
    workshop_id: int | None = None
    mechanic_id: int | None = None
    kind: str | None = None
    least_cost: float | None = None  # a card's total, or else its labour and parts
    most_cost: float | None = None


def is_id(text: object) -> bool:
    """Whether something from a link could name a row."""
    return bool(re.fullmatch(r"[0-9]{1,10}", str(text))) and int(str(text)) <= _LARGEST_ID


def list_names(db: Database, kind: str, system: str | None = None) -> dict[str, int]:
    """The ids of a catalogue's names, in order. Parts are those of `system`."""
    table, systems = schema.metadata.tables[kind].c, schema.systems.c
    query = sa.select(table.name, table.id)
    if kind == "parts":
        owner = sa.select(systems.id).where(systems.name == system).scalar_subquery()
        query = query.where(table.system_id.is_not_distinct_from(owner))
    with db.read() as connection:
        ids = {row.name: row.id for row in connection.execute(query)}
    return {name: ids[name] for name in in_order(ids)}


def of_order(db: Database, order_id: int) -> pd.DataFrame:
    """An order's cards, the voided too, as `exporting.cards` gives them."""
    return exporting.cards(db, _ORDERS.id == int(order_id)).sort_index()


def recent(db: Database, vehicle_id: int, day: date, days: int, most: int) -> pd.DataFrame:
    """A vehicle's `most` latest cards to `day`, and any others of its last `days` (`lately`)."""
    systems = schema.systems.c
    query = (
        sa.select(
            *_CARDS["id", "kind", "description"],
            *_ORDERS["opened_at", "closed_at", "status"],
            _ORDERS.id.label("order_id"),
            systems.name.label("system"),
            schema.workshops.c.name.label("workshop"),
        )
        .join_from(schema.work_orders, schema.cards)
        .outerjoin(schema.systems, systems.id == _CARDS.system_id)
        .outerjoin(schema.workshops, schema.workshops.c.id == _ORDERS.workshop_id)
        .where(
            _ORDERS.vehicle_id == int(vehicle_id),
            _ORDERS.opened_at < encoding.seconds_of(day) + DAY,
            _ORDERS.status != "cancelled",
            ~_CARDS.voided,
        )
        .order_by(_ORDERS.opened_at.desc(), _CARDS.id.desc())
    )
    since = encoding.seconds_of(day) - days * DAY
    lately = (_ORDERS.opened_at >= since) | (_ORDERS.closed_at >= since)
    with db.read() as connection:
        parts = [bulk.read(connection, each) for each in (query.limit(most), query.where(lately))]
    found = pd.concat(parts).drop_duplicates("id").set_index("id")
    found["lately"] = found.index.isin(parts[1]["id"])
    for name in ("opened_at", "closed_at"):
        found[name] = encoding.to_moments(found[name])
    return found


def latest_opening(connection: sa.Connection) -> int | None:
    """When the newest order opened, slips into the future apart."""
    of_vehicle = (
        sa.select(sa.func.max(_ORDERS.opened_at))
        .where(_ORDERS.vehicle_id == schema.vehicles.c.id, _ORDERS.opened_at < encoding.now() + DAY)
        .scalar_subquery()
    )
    return connection.scalar(sa.select(sa.func.max(of_vehicle)).select_from(schema.vehicles))


def find(db: Database, search: Search, most: int) -> pd.DataFrame:
    """The newest cards that match, as `exporting.cards` gives them."""
    query = (
        sa.select(_CARDS.id)
        .join_from(schema.work_orders, schema.cards)
        .where(*_conditions(search, db.engine.dialect.name))
        .order_by(_ORDERS.opened_at.desc(), _CARDS.id.desc())
    )
    with db.read() as connection:
        ids = _numbered(connection, query, search.words)
        if not ids and search.vehicle_id is not None:
            ids = list(connection.scalars(query.limit(most)))
        elif not ids:
            latest = encoding.seconds_of(search.until) if search.until else None
            ids = _newest(connection, query, latest or latest_opening(connection) or 0, most)
        return exporting.cards_by_id(db, ids).loc[ids]


def _numbered(connection: sa.Connection, query: sa.Select[Any], words: str) -> list[int]:
    """Find by a reference that this app gave out, which holds its order's id."""
    number = OWN_REFERENCE.fullmatch(words.strip())
    return list(connection.scalars(query.where(_ORDERS.id == int(number[1])))) if number else []


def _newest(connection: sa.Connection, query: sa.Select[Any], latest: int, most: int) -> list[int]:
    """Look further and further back, and stop as soon as there are enough."""
    ids: list[int] = []
    searched: list[Any] = []
    for days in _LOOK_BACK_DAYS:
        since = -(2**62) if days is None else latest - days * DAY
        stretch = query.where(ANY_VEHICLE, _ORDERS.opened_at >= since, *searched)
        ids += connection.scalars(stretch.limit(most - len(ids)))
        if len(ids) == most:
            break
        searched = [_ORDERS.opened_at < since]
    return ids


def _conditions(search: Search, dialect: str) -> list[Any]:
    conditions: list[Any] = [_CARDS.voided if search.voided else ~_CARDS.voided]
    for column in (*_ORDERS["vehicle_id", "workshop_id"], *_CARDS["system_id", "mechanic_id"]):
        if (wanted_id := getattr(search, column.name)) is not None:
            conditions.append(column == int(wanted_id))
    if search.environment_id is not None:
        conditions.append(_environment_then() == int(search.environment_id))
    if search.kind:
        conditions.append(_CARDS.kind == search.kind)
    labour, material = _CARDS.labour_cost, _CARDS.parts_cost
    cost = sa.func.coalesce(_CARDS.cost, labour + material, labour, material)
    if search.least_cost is not None:
        conditions.append(cost >= round(search.least_cost * encoding.MONEY_SCALE))
    if search.most_cost is not None:
        conditions.append(cost <= round(search.most_cost * encoding.MONEY_SCALE))
    if search.since:
        conditions.append(_ORDERS.opened_at >= encoding.seconds_of(search.since))
    if search.until:
        conditions.append(_ORDERS.opened_at < encoding.seconds_of(search.until) + DAY)
    parts = schema.parts.c
    for word in search.words.replace("\0", " ").split()[:10]:
        wanted = word[:200].lower()
        reference = sa.func.coalesce(_ORDERS.reference, "#" + sa.cast(_ORDERS.id, sa.Text))
        texts = (reference, _CARDS.description, _CARDS.failure_mode, _CARDS.remedy)
        named = sa.select(parts.id).where(_holds(parts.name, wanted, dialect))
        conditions.append(
            sa.or_(_CARDS.part_id.in_(named), *(_holds(each, wanted, dialect) for each in texts))
        )
    return conditions


def _environment_then() -> Any:
    """That of the last move before the order, or else of the first, which reaches back."""
    moves = schema.placements.c
    since = sa.func.coalesce(moves.since, -(2**62))
    own = sa.select(moves.environment_id).where(moves.vehicle_id == _ORDERS.vehicle_id).limit(1)
    last = own.where(since <= _ORDERS.opened_at).order_by(since.desc(), moves.id.desc())
    first = own.order_by(since, moves.id)
    return sa.func.coalesce(
        *(each.correlate(schema.work_orders).scalar_subquery() for each in (last, first))
    )


def _holds(column: Any, word: str, dialect: str) -> Any:
    if dialect == "sqlite" and word.isascii():
        # Its LIKE ignores the case of these letters, without a call to Python for each cell.
        return column.contains(word, autoescape=True)
    return sa.func.lower(column).contains(word, autoescape=True)
