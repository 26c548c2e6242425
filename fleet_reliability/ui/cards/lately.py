"""What was done on a vehicle lately, for whoever is about to write its next card."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.jobs import board, card_search
from fleet_reliability.text.messages import tr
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
        show.caption("\n".join(lines) or tr("No earlier cards."))

    def open_orders(self, *, on_board: bool = False) -> None:
        orders = session.read_if_up(board.open_orders, self.vehicle_id)
        if orders is None:
            return
        for order in each_row(orders[~orders["forgotten"]].head(_SHOWN)):
            label = tr("{order} is still open: add this work to it", order=order.work_order)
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
            show.warning(
                tr(
                    "{system} is already on an open work order of this vehicle.",
                    system=words.named(system),
                )
            )
            return
        done = card["opened_at"] if pd.isna(card["closed_at"]) else card["closed_at"]
        show.warning(
            tr(
                "{system}: already repaired {days:?{days:# day|# days} before|on the same day} "
                "({day}). If that repair did not hold, give '{cause}' as the cause.",
                system=words.named(system),
                days=max((self.day - done.date()).days, 0),
                day=done,
                cause=words.causes()["repair_error"],
            )
        )


def of(vehicle_id: int | None, day: date | None) -> Lately | None:
    if vehicle_id is None or day is None:
        return None
    cards = session.read_if_up(card_search.recent, vehicle_id, day, _REPEAT_DAYS, _SHOWN)
    return None if cards is None else Lately(vehicle_id, day, cards)


def _work(card: Any) -> str:
    system = words.named(card.system)
    return (
        system
        if system and card.kind == "corrective"
        else words.joined(system, words.kinds()[card.kind])
    )
