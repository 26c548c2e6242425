"""The vehicles, work orders and systems that a few typed letters may mean."""

import re
from dataclasses import dataclass

import sqlalchemy as sa

from fleet_reliability.records.fleet import vehicle_list
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database

_MOST = 6


@dataclass(frozen=True)
class Matches:
    vehicles: list[str]
    orders: dict[int, str]  # the reference, by id
    systems: list[str]


def matches(db: Database, typed: str) -> Matches:
    """Vehicles by part of a name or plate, systems by part of a name, orders by their reference."""
    wanted = _squeezed(typed)
    if not wanted:
        return Matches([], {}, [])
    vehicles = vehicle_list.load(db)
    names = vehicles["name"].map(_squeezed).astype("str")
    plates = vehicles["registration"].fillna("").map(_squeezed).astype("str")
    holds = names.str.contains(wanted, regex=False) | plates.str.contains(wanted, regex=False)
    exact = (names == wanted) | (plates == wanted)
    found = dict.fromkeys([*vehicles["name"][exact], *vehicles["name"][holds]])
    systems = [name for name in card_search.list_names(db, "systems") if wanted in _squeezed(name)]
    return Matches(list(found)[:_MOST], _orders(db, typed), systems[:_MOST])


def _squeezed(text: str) -> str:
    """A plate is typed with or without its spaces and dashes."""
    return re.sub(r"[\s-]", "", text).casefold()


def _orders(db: Database, typed: str) -> dict[int, str]:
    orders, text = schema.work_orders.c, typed.replace("\0", "").strip()
    named: sa.ColumnElement[bool] = orders.reference.in_([text, text.upper(), text.lower()])
    if number := card_search.OWN_REFERENCE.fullmatch(text):
        named |= (orders.id == int(number[1])) & orders.reference.is_(None)
    query = sa.select(orders.id, orders.reference).where(named).order_by(orders.id.desc())
    with db.read() as connection:
        return {
            row.id: row.reference or f"#{row.id}" for row in connection.execute(query.limit(_MOST))
        }
