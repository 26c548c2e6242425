"""A manager's word on whether a failure repeats the repair before it."""

from collections.abc import Iterable

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database


def set_verdict(db: Database, card_ids: Iterable[int], verdict: str | None) -> None:
    """Confirm or dismiss the cards as repeats; None takes a verdict back."""
    if verdict not in (None, *schema.REPEAT_VERDICTS):
        raise FleetError(f"A repeat is confirmed or dismissed, not '{verdict}'.")
    with db.write(Permission.MANAGE) as transaction:
        vehicles = set()
        for card_id in card_ids:
            order_id = transaction.get(schema.cards, card_id)["work_order_id"]
            vehicles.add(transaction.get(schema.work_orders, order_id)["vehicle_id"])
            transaction.update(schema.cards, card_id, {"repeat_verdict": verdict}, action="review")
        if len(vehicles) == 1:
            transaction.confine(vehicles.pop())
