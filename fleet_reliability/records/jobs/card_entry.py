"""A form's fields as checked rows of `work_orders` and `cards`, each with its audit entry."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records import rules
from fleet_reliability.records.fleet import names, settings
from fleet_reliability.records.jobs import card_rows
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import tr

Values = Mapping[str, Any]
_Row = dict[str, Any]


def stored_rows(
    transaction: Transaction, vehicle_id: int, visit: Values, jobs: Sequence[Values]
) -> tuple[_Row, list[_Row]]:
    """The order and its cards in their stored form, from the import fields of each."""
    name = transaction.get(schema.vehicles, vehicle_id)["name"]
    frame = rules.checked("cards", [{**visit, **job, "vehicle": name} for job in jobs])
    for field, _ in names.too_long(frame, transaction.connection):
        raise FleetError(
            tr(
                "{field}: give at most {most} characters.",
                field=translated(field.capitalize()),
                most=names.LONGEST,
            )
        )
    # Looking the vehicle up by name would read the whole fleet's.
    frame["vehicle"] = np.nan
    rows = card_rows.stored_form(transaction, frame).assign(vehicle_id=vehicle_id)
    rows = rows.fillna(card_rows.ORDER_DEFAULTS | card_rows.CARD_DEFAULTS)
    order = bulk.mappings(schema.work_orders, rows[card_rows.ORDER_COLUMNS].head(1))[0]
    return order, bulk.mappings(schema.cards, rows[card_rows.CARD_COLUMNS])


def refuse_future(order: Values) -> None:
    """Refuse a date over a day ahead: the server may be a time zone behind the workshop."""
    for field in ("opened_at", "closed_at"):
        if order.get(field) is not None and order[field] > encoding.now() + encoding.DAY:
            day = encoding.moment_of(order[field])
            raise FleetError(tr("{day} is in the future. Correct the date.", day=day))


def priced(db: Database, jobs: Sequence[Values]) -> list[Values]:
    """The jobs, with the fleet's labour rate applied to those that name no cost of their own."""
    rate = settings.load(db).labour_rate
    return [
        {**job, "labour_cost": job["labour_hours"] * rate}
        if rate is not None
        and job.get("labour_hours")
        and job.get("labour_cost") is None
        and job.get("cost") is None
        else job
        for job in jobs
    ]


def with_total(cards: list[_Row], total: float | None) -> list[_Row]:
    """One job's cards, with costs that add up to its total. The first takes the remainder."""
    if total is None:
        return cards
    first, *others = cards
    costs = [card.get("cost") or card.get("parts_cost") or 0.0 for card in others]
    itemised = sum(costs) + (first.get("parts_cost") or 0) + (first.get("labour_cost") or 0)
    if 0 <= total < itemised - 0.005:
        raise FleetError(
            tr(
                "The total cost is below the {itemised:fixed2} of its parts and labour.",
                itemised=itemised,
            )
        )
    shares = [round(total - sum(costs), 4), *costs]
    return [card | {"cost": cost} for card, cost in zip(cards, shares, strict=True)]


def insert_order(transaction: Transaction, order: Values) -> int:
    table = schema.work_orders
    order_id = int(transaction.new_ids(table, 1)[0])
    row = {**order, "reference": new_reference(transaction, order["vehicle_id"], order_id)}
    transaction.connection.execute(table.insert().values(id=order_id, **row))
    transaction.log("add", table, order_id, None, _known(row))
    return order_id


def insert_cards(transaction: Transaction, order_id: int, cards: Sequence[Values]) -> None:
    for card in cards:
        transaction.insert(schema.cards, {"work_order_id": order_id, **_known(card)})


def new_reference(
    transaction: Transaction, vehicle_id: int, order_id: int, wanted: str | None = None
) -> str:
    """A reference that no other order of the vehicle has: an export would make the two one."""
    orders = schema.work_orders.c
    stem = wanted or f"WO-{order_id}"
    others = sa.select(orders.reference).where(
        orders.vehicle_id == vehicle_id, orders.id != order_id, orders.reference.is_not(None)
    )
    taken = {each.lower() for each in transaction.connection.scalars(others)}
    reference, attempt = stem, 1
    while reference.lower() in taken:
        attempt += 1
        reference = f"{stem}-{attempt}"
    return reference


def submitted(db: Database, token: str | None) -> int | None:
    """The order that this form has already saved, if it has."""
    if not token:
        return None
    table = schema.submissions
    with db.read() as connection:
        return connection.scalar(sa.select(table.c.work_order_id).where(table.c.token == token))


def note_submission(transaction: Transaction, token: str | None, order_id: int) -> None:
    if token:
        row = {"token": token, "work_order_id": order_id}
        transaction.connection.execute(schema.submissions.insert().values(row))


def _known(row: Values) -> _Row:
    return {name: value for name, value in row.items() if value is not None}
