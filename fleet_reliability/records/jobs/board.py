"""What the work order board reads. Every query goes through an index."""

from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.fields import OPEN_STATUSES, PRIORITIES
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.jobs.orders import FORGOTTEN_DAYS
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY

_ORDERS, _CARDS, _CHANGES = schema.work_orders.c, schema.cards.c, schema.status_changes.c
_Job = tuple[str | None, str | None]
_RECENT_DAYS = 7
_RECENT_CHANGES = 500


def open_orders(db: Database, vehicle_id: int | None = None) -> pd.DataFrame:
    """Open orders by id: the urgent first, then the oldest, and those that seem forgotten last."""
    conditions: list[Any] = [_ORDERS.status.in_(OPEN_STATUSES), card_search.HAS_LIVE_CARD]
    if vehicle_id is not None:
        conditions.append(_ORDERS.vehicle_id == int(vehicle_id))
    found = _orders(db, *conditions)
    idle = encoding.moment_of(encoding.now()) - found["changed_at"].fillna(found["opened_at"])
    found["forgotten"] = idle > pd.Timedelta(days=FORGOTTEN_DAYS)
    found["rank"] = found["priority"].fillna("normal").map(PRIORITIES.index)
    return found.sort_values(
        ["forgotten", "rank", "opened_at", "id"], ascending=[True, False, True, True]
    )


def finished_orders(
    db: Database,
    status: str,
    most: int,
    *,
    vehicle_id: int | None = None,
    workshop_id: int | None = None,
) -> pd.DataFrame:
    """The latest that are done, or cancelled: of one vehicle, or of the fleet's last days."""
    changed = (
        sa.select(sa.func.max(_CHANGES.changed_at))
        .where(_CHANGES.work_order_id == _ORDERS.id)
        .scalar_subquery()
    )
    # Through `concat`, or the planner would walk the status index through every finished order.
    query = sa.select(_ORDERS.id).where(
        _ORDERS.status.concat("") == status, card_search.HAS_LIVE_CARD
    )
    if workshop_id is not None:
        query = query.where(_ORDERS.workshop_id == int(workshop_id))
    ended = sa.func.coalesce(changed, _ORDERS.closed_at, _ORDERS.opened_at)
    query = query.order_by(ended.desc(), _ORDERS.id.desc()).limit(most)
    with db.read() as connection:
        places: list[Any]
        if vehicle_id is not None:
            places = [_ORDERS.vehicle_id == int(vehicle_id)]
        elif status == "cancelled":
            places = [_ORDERS.status == status]
        else:
            since = (card_search.latest_opening(connection) or 0) - _RECENT_DAYS * DAY
            last_change = connection.scalar(sa.select(sa.func.max(_CHANGES.id))) or 0
            moved = sa.select(_CHANGES.work_order_id).where(
                _CHANGES.id > last_change - _RECENT_CHANGES
            )
            places = [card_search.ANY_VEHICLE & (_ORDERS.opened_at >= since), _ORDERS.id.in_(moved)]
        ids = [each for place in places for each in connection.scalars(query.where(place))]
        found = _orders(db, _ORDERS.id.in_(ids))
    found["ended_at"] = found["changed_at"].fillna(found["closed_at"]).fillna(found["opened_at"])
    return found.sort_values(["ended_at", "id"], ascending=False).head(most)


def order(db: Database, order_id: int) -> pd.Series | None:
    found = _orders(db, _ORDERS.id == int(order_id))
    return None if found.empty else found.iloc[0]


def work_asked(db: Database, order_ids: list[int]) -> dict[int, list[_Job]]:
    """The system and the description of each job of each order."""
    query = (
        sa.select(_CARDS.work_order_id, schema.systems.c.name, _CARDS.description)
        .outerjoin_from(schema.cards, schema.systems)
        .where(_CARDS.work_order_id.in_([int(each) for each in order_ids]), ~_CARDS.voided)
        .order_by(_CARDS.id)
    )
    lines: dict[int, list[_Job]] = {}
    with db.read() as connection:
        for order_id, system, text in connection.execute(query):
            if (system or text) and (system, text) not in lines.setdefault(order_id, []):
                lines[order_id].append((system, text))
    return lines


def _orders(db: Database, *conditions: Any) -> pd.DataFrame:
    """Rows of the board. `changed_at` is when the status began; `mechanic` may be a card's."""
    vehicles, workshops, mechanics = schema.vehicles, schema.workshops, schema.mechanics
    changed = sa.select(sa.func.max(_CHANGES.changed_at)).where(
        _CHANGES.work_order_id == _ORDERS.id
    )
    worker = mechanics.alias()
    on_cards = (
        sa.select(worker.c.name)
        .join_from(schema.cards, worker, worker.c.id == _CARDS.mechanic_id)
        .where(_CARDS.work_order_id == _ORDERS.id, ~_CARDS.voided)
        .order_by(_CARDS.id)
        .limit(1)
    )
    query = (
        sa.select(
            schema.work_orders,
            vehicles.c.name.label("vehicle"),
            *vehicles.c["registration", "model"],
            workshops.c.name.label("workshop"),
            mechanics.c.name.label("assignee"),
            sa.func.coalesce(mechanics.c.name, on_cards.scalar_subquery()).label("mechanic"),
            changed.scalar_subquery().label("changed_at"),
        )
        .outerjoin_from(schema.work_orders, vehicles, vehicles.c.id == _ORDERS.vehicle_id)
        .outerjoin(workshops, workshops.c.id == _ORDERS.workshop_id)
        .outerjoin(mechanics, mechanics.c.id == _ORDERS.assignee_id)
        .where(*conditions)
    )
    with db.read() as connection:
        found = bulk.read(connection, query).set_index("id")
    for name in ("opened_at", "closed_at", "changed_at"):
        found[name] = encoding.to_moments(found[name])
    found["work_order"] = found["reference"].fillna(
        "#" + found.index.astype("str").to_series(found.index)
    )
    return found
