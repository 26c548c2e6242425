"""Correcting a card or its visit, and voiding a card."""

import math
from typing import Any

from fleet_reliability.errors import FleetError
from fleet_reliability.records import rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import INFERABLE, OPEN_STATUSES
from fleet_reliability.records.fleet import names, settings
from fleet_reliability.records.jobs import card_entry
from fleet_reliability.records.jobs.card_entry import Values
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import tr

_MOMENTS = ("opened_at", "closed_at")


def correct_card(
    db: Database, card_id: int, changes: Values, *, version: int | None = None
) -> None:
    """Change the given import fields of a card; None clears one."""
    with db.write(Permission.WORKSHOP) as transaction:
        card = dict(transaction.get(schema.cards, card_id))
        order = transaction.get(schema.work_orders, card["work_order_id"])
        transaction.confine(order["vehicle_id"])
        job = _with_labour_cost(db, card, changes)
        if "system" in job or "part" in job:  # a part belongs to its system
            job = {name: _name(transaction, name, card) for name in ("system", "part")} | job
        visit = {"opened_at": encoding.moment_of(order["opened_at"])}
        _, (row,) = card_entry.stored_rows(transaction, order["vehicle_id"], visit, [job])
        entered = {f"{name}_inferred": False for name in INFERABLE if name in job}
        transaction.update(schema.cards, card_id, _columns(row, job) | entered, version=version)


def correct_visit(
    db: Database, order_id: int, changes: Values, *, version: int | None = None
) -> None:
    """Change the given import fields of a work order, its `assignee` or its `vehicle_id`."""
    with db.write(Permission.WORKSHOP) as transaction:
        order = transaction.get(schema.work_orders, order_id)
        given = dict(changes)
        vehicle_id = int(given.pop("vehicle_id", order["vehicle_id"]))
        if "status" in given or "work_order" in given:
            raise FleetError(tr("An order's status changes on the board, and its reference stays."))
        values: dict[str, Any] = {}
        if "assignee" in given:
            assignee = given.pop("assignee")
            values["assignee_id"] = names.resolve_one(transaction, schema.mechanics, assignee)
        times = {}
        for name in _MOMENTS:
            times[name] = None if order[name] is None else encoding.moment_of(order[name])
            times[f"{name}_date_only"] = order[f"{name}_date_only"]
            if name in given:
                given.setdefault(f"{name}_date_only", False)
        if "odometer" in given:
            given.setdefault("odometer_doubtful", False)
        row, _ = card_entry.stored_rows(transaction, vehicle_id, times | given, [{}])
        values |= _columns(row, given)
        card_entry.refuse_future(values)
        if order["status"] in OPEN_STATUSES and values.get("closed_at") is not None:
            raise FleetError(tr("This order is still open. Mark it done, then correct its times."))
        if vehicle_id == order["vehicle_id"]:
            transaction.confine(vehicle_id)
        else:
            values["vehicle_id"] = vehicle_id
            if reference := order["reference"]:
                values["reference"] = card_entry.new_reference(
                    transaction, vehicle_id, order["id"], reference
                )
        transaction.update(schema.work_orders, order_id, values, version=version)


def void(db: Database, card_id: int, reason: str | None) -> None:
    """Take a card out of every figure. It stays on record, and can be restored."""
    reason = (reason or "").replace("\0", "").strip()
    if not reason or len(reason) > rules.LONGEST_TEXT:
        raise FleetError(tr("Say in a few words why the card is void."))
    _mark(db, card_id, {"voided": True, "void_reason": reason}, "void")


def restore(db: Database, card_id: int) -> None:
    _mark(db, card_id, {"voided": False, "void_reason": None}, "restore")


def _mark(db: Database, card_id: int, values: Values, action: str) -> None:
    with db.write(Permission.WORKSHOP) as transaction:
        card = transaction.get(schema.cards, card_id)
        order = transaction.get(schema.work_orders, card["work_order_id"])
        transaction.confine(order["vehicle_id"])
        if card["voided"] != values["voided"]:
            transaction.update(schema.cards, card_id, values, action=action)


def _columns(row: Values, given: Values) -> dict[str, Any]:
    """The stored columns of the fields that were given."""
    return {name: value for name, value in row.items() if name.removesuffix("_id") in given}


def _name(transaction: Transaction, field: str, card: Values) -> str | None:
    row_id = card[f"{field}_id"]
    table = schema.metadata.tables[f"{field}s"]
    return None if row_id is None else str(transaction.get(table, row_id)["name"])


def _with_labour_cost(db: Database, card: Values, changes: Values) -> dict[str, Any]:
    """The changes, with a labour cost from the rate following the hours. A typed one stays."""
    rate, job = settings.load(db).labour_rate, dict(changes)
    if rate is None or "labour_hours" not in job or "labour_cost" in job:
        return job
    hours, cost = card["labour_hours"], card["labour_cost"]
    unpriced = not hours and cost is None
    by_rate = (
        hours is not None
        and cost is not None
        and math.isclose(cost / encoding.MONEY_SCALE, hours * rate, abs_tol=0.005)
    )
    if (unpriced or by_rate) and job.get("cost", card["cost"]) is None:
        job["labour_cost"] = None if job["labour_hours"] is None else job["labour_hours"] * rate
    return job
