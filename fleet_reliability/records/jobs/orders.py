"""Opening a work order, and moving it from status to status."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sqlalchemy as sa

from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES, STATUSES
from fleet_reliability.records.jobs import visits
from fleet_reliability.records.jobs.card_entry import Values
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import tr

FORGOTTEN_DAYS = 30  # untouched for longer, an order's close is tidying up and not an event
_Change = tuple[str, int]


def open_order(
    db: Database,
    vehicle_id: int,
    *,
    description: str | None,
    kind: str = "corrective",
    system: str | None = None,
    service_plan_id: int | None = None,
    token: str | None = None,
    odometer: float | None = None,
    odometer_doubtful: bool = False,
    workshop: str | None = None,
    bay: str | None = None,
    priority: str = "normal",
    mechanic: str | None = None,
    road_call: bool | None = None,
    service_plans: str | None = None,
) -> int:
    """Open an order now, with one card for the work asked for, and return its id.

    The vehicle counts as off the road from now. The same `token` twice opens one order.
    """
    visit = {
        "opened_at": encoding.moment_of(encoding.now()),
        "status": "open",
        "odometer": odometer,
        "odometer_doubtful": odometer_doubtful,
        "workshop": workshop,
        "bay": bay,
        "priority": priority,
    }
    job = {"description": description, "kind": kind, "system": system, "mechanic": mechanic}
    return visits.enter(
        db,
        vehicle_id,
        visit,
        [job | {"road_call": road_call, "service_plans": service_plans}],
        token=token,
        assignee=mechanic,
        service_plan_id=service_plan_id,
    )


def move(db: Database, order_id: int, status: str, *, seen: str | None = None) -> None:
    """Change an order's status now. `seen` is the status that the user was looking at."""
    if status not in STATUSES:
        raise FleetError(f"'{status}' is not a status. Choose from {', '.join(STATUSES)}.")
    with db.write(Permission.WORKSHOP) as transaction:
        order = dict(transaction.get(schema.work_orders, order_id))
        transaction.confine(order["vehicle_id"])
        if order["status"] == status:  # a double tap, or two people of one mind
            return
        if seen not in (None, order["status"]):
            raise ConflictError(
                tr(
                    "Someone else has set this order to '{status}'. Nothing was changed.",
                    status=translated(order["status"].replace("_", " ")),
                )
            )
        past = changes(db, order["id"])
        now = max(encoding.now(), order["opened_at"], *(moment for _, moment in past))
        was_open, is_open = order["status"] in OPEN_STATUSES, status in OPEN_STATUSES
        times: Values = {}
        if was_open and not is_open:
            times = _closing(order, past, now)
        elif is_open and not was_open:
            times = {"closed_at": None, "closed_at_date_only": False}
            times |= {"downtime_hours": _hours_so_far(order)}
            if not past or past[-1][0] in OPEN_STATUSES:  # so that the reopening shows as one
                last = past[-1][1] if past else order["opened_at"]
                closed = min(max(order["closed_at"] or now, last), now)
                _note(transaction, order["id"], order["status"], closed)
        transaction.update(schema.work_orders, order["id"], {"status": status, **times})
        _note(transaction, order["id"], status, now)


def changes(db: Database, order_id: int) -> list[_Change]:
    """Each status that the order has had and when it began, oldest first."""
    table = schema.status_changes.c
    query = sa.select(table.status, table.changed_at).where(table.work_order_id == int(order_id))
    with db.read() as connection:
        rows = connection.execute(query.order_by(table.changed_at, table.id))
        return [(status, moment) for status, moment in rows]


def _note(transaction: Transaction, order_id: int, status: str, moment: int) -> None:
    change = {"work_order_id": order_id, "status": status, "changed_at": moment}
    transaction.insert(schema.status_changes, change, audit=False)


def _closing(order: Values, past: Sequence[_Change], now: int) -> dict[str, Any]:
    """The times of an order that ends now. What cannot be known stays empty."""
    touched = past[-1][1] if past else order["opened_at"]
    if order["closed_at"] is not None or now - touched > FORGOTTEN_DAYS * DAY:
        return {}
    closed = {"closed_at": now, "closed_at_date_only": False}
    reopenings = [
        moment
        for (before, _), (after, moment) in pairwise(past)
        if before not in OPEN_STATUSES and after in OPEN_STATUSES
    ]
    if not reopenings:
        return closed
    if order["downtime_hours"] is None:
        return {}
    # The vehicle was in service between its spells, so its hours are stated and not left to dates.
    return closed | {"downtime_hours": order["downtime_hours"] + (now - reopenings[-1]) / 3600}


def _hours_so_far(order: Values) -> float | None:
    if order["downtime_hours"] is not None or order["closed_at"] is None:
        return order["downtime_hours"]
    whole_days = order["opened_at_date_only"] or order["closed_at_date_only"]
    if whole_days and order["closed_at"] // DAY == order["opened_at"] // DAY:
        return None
    return float(order["closed_at"] - order["opened_at"]) / 3600
