"""Work that is reported or booked. It counts in no figure until its vehicle comes in."""

from datetime import date

import pandas as pd
import sqlalchemy as sa

from fleet_reliability._frames import each_row
from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records import rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import names, service_plans
from fleet_reliability.records.jobs import orders
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import tr

_TABLE = schema.work_requests


def waiting(db: Database, vehicle_id: int | None = None) -> pd.DataFrame:
    """By id: the reported ones, oldest first, and then the booked by their day."""
    query = (
        sa.select(_TABLE, schema.vehicles.c.name.label("vehicle"))
        .join_from(_TABLE, schema.vehicles)
        .where(_TABLE.c.work_order_id.is_(None), ~_TABLE.c.dismissed)
        .order_by(sa.func.coalesce(_TABLE.c.booked_on, 0), _TABLE.c.id)
    )
    if vehicle_id is not None:
        query = query.where(_TABLE.c.vehicle_id == int(vehicle_id))
    with db.read() as connection:
        found = bulk.read(connection, query).set_index("id")
    times = {name: encoding.to_moments(found[name]) for name in ("reported_at", "booked_on")}
    return found.assign(**times)


def submitted(db: Database, token: str | None) -> int | None:
    """The request that this form has already saved, if it has."""
    with db.read() as connection:
        return connection.scalar(sa.select(_TABLE.c.id).filter_by(token=token)) if token else None


def report(
    db: Database,
    vehicle_id: int,
    description: str | None,
    *,
    booked_on: date | None = None,
    service_plan: str | None = None,
    token: str | None = None,
) -> int:
    """Note a defect or book work, and return its id. The same `token` twice notes it once."""
    needed = Permission.WORKSHOP if booked_on or service_plan else Permission.REPORT
    with db.write(needed) as transaction:
        transaction.confine(vehicle_id)
        if earlier := submitted(db, token):
            return earlier
        name, now = transaction.get(schema.vehicles, vehicle_id)["name"], encoding.now()
        if not (description or "").strip():
            raise FleetError(tr("Say what is wrong."))
        card = {"vehicle": name, "opened_at": encoding.moment_of(now), "description": description}
        row = {
            "vehicle_id": int(vehicle_id),
            "description": rules.checked("cards", [card])["description"].iloc[0],
            "service_plan": service_plan,
            "reported_at": now,
            "reported_by": db.actor.name,
            "booked_on": _day(booked_on),
            "token": token,
        }
        return transaction.insert(_TABLE, row)


def book(db: Database, request_id: int, on: date | None) -> None:
    with db.write(Permission.WORKSHOP) as transaction:
        _still_waiting(transaction, request_id)
        transaction.update(_TABLE, request_id, {"booked_on": _day(on)})


def dismiss(db: Database, request_id: int) -> None:
    """Nothing needs doing. Its photos go to the vehicle."""
    with db.write(Permission.WORKSHOP) as transaction:
        request = _still_waiting(transaction, request_id)
        transaction.update(_TABLE, request_id, {"dismissed": True}, action="dismiss")
        _move_attachments(transaction, request_id, vehicle_id=request["vehicle_id"])


def bring_in(db: Database, request_id: int) -> int:
    """The vehicle has come: open its order now, with the photos. Returns the order's id."""
    with db.write(Permission.WORKSHOP) as transaction:
        request = transaction.get(_TABLE, request_id)
        if request["work_order_id"]:  # a double tap
            transaction.confine(request["vehicle_id"])
            return int(request["work_order_id"])
        _still_waiting(transaction, request_id)
        order_id = orders.open_order(
            db,
            request["vehicle_id"],
            description=request["description"],
            kind="preventive" if request["service_plan"] else "corrective",
            service_plans=request["service_plan"],
        )
        transaction.update(_TABLE, request_id, {"work_order_id": order_id})
        _move_attachments(transaction, request_id, work_order_id=order_id)
        return order_id


def settle(db: Database, order_id: int, plans: str) -> None:
    """A card has fulfilled these plans, so its vehicle's bookings for them wait no longer."""
    with db.write(Permission.WORKSHOP) as transaction:
        order, done = transaction.get(schema.work_orders, order_id), service_plans.named_in(plans)
        transaction.confine(order["vehicle_id"])
        for request in each_row(waiting(db, order["vehicle_id"]).dropna(subset="service_plan")):
            later = order["opened_at"] // DAY >= encoding.seconds_of(request.reported_at) // DAY
            if later and names.name_key(request.service_plan) in done:
                transaction.update(_TABLE, request.Index, {"work_order_id": order["id"]})
                _move_attachments(transaction, request.Index, work_order_id=order["id"])


def _still_waiting(transaction: Transaction, request_id: int) -> sa.RowMapping:
    request = transaction.get(_TABLE, request_id)
    transaction.confine(request["vehicle_id"])
    if request["work_order_id"] or request["dismissed"]:
        raise ConflictError(tr("Someone else has dealt with this. Nothing was changed."))
    return request


def _day(on: date | None) -> int | None:
    if on and on < encoding.moment_of(encoding.now()).date():
        raise FleetError(tr("Book it for today or a later day."))
    return encoding.seconds_of(on) if on else None


def _move_attachments(transaction: Transaction, request_id: int, **owner: int) -> None:
    theirs = schema.attachments.update().filter_by(work_request_id=int(request_id))
    transaction.connection.execute(theirs.values(work_request_id=None, **owner))
