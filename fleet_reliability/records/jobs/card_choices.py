"""What the card form offers, and what it asks about before it saves."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records import exporting
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.records.jobs.card_entry import Values
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.text.spelling import in_order

_ORDERS, _CARDS = schema.work_orders.c, schema.cards.c
_LATEST_CARDS = 5_000  # so that the form is as quick in any fleet
_MOST_TEXTS, _LONGEST_TEXT = 100, 60
TEXTS = ("position", "failure_mode", "remedy")
_COMPARED = ("system", "part", "kind", "position", "description")
_COMPARED_NUMBERS = ("labour_hours", "quantity", "parts_cost", "cost")


@dataclass(frozen=True)
class Choices:
    systems: dict[str, str | None]  # codes by name, in name order
    parts: dict[str | None, list[str]]  # by system, the most used first
    part_codes: dict[str, str]  # by name, unless two systems' parts of that name differ in it
    texts: dict[str, list[str]]  # by field of `TEXTS`, the most used first


def load(db: Database) -> Choices:
    systems, parts = schema.systems.c, schema.parts.c
    listed = sa.select(parts.id, parts.name, parts.code, systems.name.label("system"))
    with db.read() as connection:
        codes = {row.name: row.code for row in connection.execute(schema.systems.select())}
        rows = connection.execute(listed.outerjoin_from(schema.parts, schema.systems)).all()
        uses = dict(_most_used(connection, "part_id"))
        texts = {field: _texts(_most_used(connection, field)) for field in TEXTS}
    by_system: dict[str | None, list[str]] = {}
    part_codes: dict[str, set[str]] = {}
    for row in sorted(rows, key=lambda row: (-uses.get(row.id, 0), row.name.casefold())):
        by_system.setdefault(row.system, []).append(row.name)
        if row.code:
            part_codes.setdefault(row.name, set()).add(row.code)
    return Choices(
        {name: codes[name] for name in in_order(codes)},
        by_system,
        {name: min(found) for name, found in part_codes.items() if len(found) == 1},
        texts,
    )


def _most_used(connection: sa.Connection, column: str) -> list[tuple[object, int]]:
    newest = connection.scalar(sa.select(sa.func.max(_CARDS.id))) or 0
    query = (
        sa.select(_CARDS[column], sa.func.count())
        .where(_CARDS.id > newest - _LATEST_CARDS, _CARDS[column].is_not(None), ~_CARDS.voided)
        .group_by(_CARDS[column])
        .order_by(sa.func.count().desc(), _CARDS[column])
    )
    return [(value, count) for value, count in connection.execute(query)]


def _texts(used: list[tuple[object, int]]) -> list[str]:
    """The commonest spelling of each. A whole sentence is nothing to choose from a list."""
    spellings: dict[str, str] = {}
    for text, _ in used:
        if len(str(text)) <= _LONGEST_TEXT:
            spellings.setdefault(names.name_key(str(text)), str(text))
    return list(spellings.values())[:_MOST_TEXTS]


def mechanics(db: Database) -> list[str]:
    """Those on record, and those with an account: an order is theirs only under that spelling."""
    accounts, listed = schema.users.c, schema.mechanics.c
    with db.read() as connection:
        found = [
            *connection.scalars(sa.select(accounts.name).where(accounts.role == "mechanic")),
            *connection.scalars(sa.select(listed.name)),
        ]
    return in_order({names.name_key(name): name for name in found}.values())


def twin(db: Database, vehicle_id: int, day: date, jobs: Sequence[Values]) -> str | None:
    """The reference of an order of that vehicle and day that already has all these cards."""
    start = encoding.seconds_of(day)
    stored = exporting.cards(
        db,
        (_ORDERS.vehicle_id == int(vehicle_id))
        & _ORDERS.opened_at.between(start, start + DAY - 1)
        & (_ORDERS.status != "cancelled")
        & ~_CARDS.voided,
    )
    wanted = Counter(map(_likeness, jobs))
    for _, cards in stored.groupby("order_id"):
        if wanted <= Counter(_likeness(dict(card)) for _, card in cards.iterrows()):
            return str(cards["work_order"].iloc[0])
    return None


def _likeness(card: Values) -> tuple[object, ...]:
    known = {name: value for name, value in card.items() if not pd.isna(value)}
    known.setdefault("system", WHOLE_VEHICLE)
    return (
        *(names.name_key(known.get(name, "")) for name in _COMPARED),
        *(round(known.get(name, 0), 3) for name in _COMPARED_NUMBERS),
    )


def retired_on(db: Database, vehicle_id: int) -> date | None:
    table = schema.vehicles.c
    with db.read() as connection:
        seconds = connection.scalar(sa.select(table.retired_on).where(table.id == int(vehicle_id)))
    return None if seconds is None else encoding.moment_of(seconds).date()
