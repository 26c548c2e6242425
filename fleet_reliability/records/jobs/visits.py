"""Entering a visit with its cards, and adding cards to it later."""

from collections.abc import Sequence

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.fleet import names
from fleet_reliability.records.jobs import card_entry
from fleet_reliability.records.jobs.card_entry import Values
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text.messages import tr

_JUST_NOW_SECONDS = 300


def enter(
    db: Database,
    vehicle_id: int,
    visit: Values,
    jobs: Sequence[Values],
    *,
    token: str | None = None,
    assignee: str | None = None,
    service_plan_id: int | None = None,
) -> int:
    """Store a work order with a card for each job, and return its id.

    `visit` and each job are import fields. A `token` that was used before saves nothing, and
    returns the order that it saved then.
    """
    vehicle_id = int(vehicle_id)
    with db.write(Permission.WORKSHOP) as transaction:
        transaction.confine(vehicle_id)
        if earlier := card_entry.submitted(db, token):
            return earlier
        _require(jobs)
        order, cards = card_entry.stored_rows(
            transaction, vehicle_id, visit, card_entry.priced(db, jobs)
        )
        card_entry.refuse_future(order)
        is_open = order["status"] in OPEN_STATUSES
        if is_open and order["closed_at"] is not None:
            raise FleetError(
                tr(
                    "The vehicle is still in the workshop, yet has a time back in service. "
                    "Clear one of the two."
                )
            )
        if service_plan_id is not None:
            order["service_plan_id"] = transaction.get(schema.service_plans, service_plan_id)["id"]
        order["assignee_id"] = names.resolve_one(transaction, schema.mechanics, assignee)
        order_id = card_entry.insert_order(transaction, order)
        card_entry.insert_cards(transaction, order_id, cards)
        if is_open:
            # What a vehicle that came in earlier has been doing until now is not known.
            now = encoding.now()
            since = order["opened_at"] if now - order["opened_at"] < _JUST_NOW_SECONDS else now
            change = {"work_order_id": order_id, "status": order["status"], "changed_at": since}
            transaction.insert(schema.status_changes, change, audit=False)
        card_entry.note_submission(transaction, token, order_id)
        return order_id


def add_cards(
    db: Database, order_id: int, jobs: Sequence[Values], *, token: str | None = None
) -> None:
    with db.write(Permission.WORKSHOP) as transaction:
        order = transaction.get(schema.work_orders, order_id)
        transaction.confine(order["vehicle_id"])
        if card_entry.submitted(db, token):
            return
        _require(jobs)
        if order["status"] == "cancelled":
            raise FleetError(
                tr("This order is cancelled, so its cards do not count. Reopen it first.")
            )
        visit = {"opened_at": encoding.moment_of(order["opened_at"])}
        _, cards = card_entry.stored_rows(
            transaction, order["vehicle_id"], visit, card_entry.priced(db, jobs)
        )
        if order["reference"] is None:  # or an export would make each card a visit of its own
            reference = card_entry.new_reference(transaction, order["vehicle_id"], order["id"])
            transaction.update(schema.work_orders, order["id"], {"reference": reference})
        card_entry.insert_cards(transaction, order["id"], cards)
        card_entry.note_submission(transaction, token, order["id"])


def _require(jobs: Sequence[Values]) -> None:
    if not jobs:
        raise FleetError(tr("Give at least one job."))
