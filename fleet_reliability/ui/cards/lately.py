"""What was done on a vehicle lately, for whoever is about to write its next card."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.jobs import board, card_search
from fleet_reliability.text import formats
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.cards import views, words
from fleet_reliability.ui.text import literal

_REPEAT_DAYS = 7
_SHOWN = 3


@dataclass(frozen=True)
class Lately:
    vehicle_id: int
    day: date
    cards: pd.DataFrame

    @property
    def workshop(self) -> str | None:
        return next(iter(self.cards["workshop"].dropna()), None)

    def repairs(self) -> None:
        lines = [
            words.shortened(words.joined(card.opened_at.date(), _work(card), card.description), 52)
            for card in each_row(self.cards.head(_SHOWN))
        ]
        show.caption("\n".join(["Its latest cards:", *lines]) if lines else "No earlier cards.")

    def open_orders(self, *, on_board: bool = False) -> None:
        orders = board.open_orders(session.database(), self.vehicle_id)
        for order in each_row(orders[~orders["forgotten"]].head(_SHOWN)):
            label = f"{order.work_order} is still open: add this work to it"
            if on_board:
                views.link(literal(label), "order", order.Index)
            else:
                navigation.link("work_orders", literal(label), order=str(order.Index))

    def repeat(self, system: str, kind: str) -> None:
        """Point out a repair of the same system in the last days."""
        cards = self.cards
        same = cards[
            cards["lately"] & (cards["system"] == system) & (cards["kind"] == "corrective")
        ]
        if kind != "corrective" or same.empty:
            return
        card = same.iloc[0]
        if card["status"] in OPEN_STATUSES:
            show.warning(f"{system} is already on an open work order of this vehicle.")
            return
        done = card["opened_at"] if pd.isna(card["closed_at"]) else card["closed_at"]
        days = (self.day - done.date()).days
        when = f"{formats.count(days, 'day')} before" if days > 0 else "on the same day"
        show.warning(
            f"{system}: already repaired {when} ({formats.day(done)}). If that repair did not "
            "hold, "
            f"give '{words.CAUSES['repair_error']}' as the cause."
        )


def of(vehicle_id: int | None, day: date | None) -> Lately | None:
    if vehicle_id is None or day is None:
        return None
    cards = card_search.recent(session.database(), vehicle_id, day, _REPEAT_DAYS, _SHOWN)
    return Lately(vehicle_id, day, cards)


def _work(card: Any) -> str:
    system = words.known(card.system)
    return (
        system
        if system and card.kind == "corrective"
        else words.joined(system, words.KINDS[card.kind])
    )
