"""Columns whose values, taken together, cannot be what they claim."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.history import History
from fleet_reliability.text.messages import Message

_ENOUGH_CARDS = 20
_MOST_HOURS = 500  # on one job: three months of one mechanic


@dataclass(frozen=True)
class ImplausibleColumn:
    column: str
    finding: Message
    card_ids: np.ndarray


def implausible_columns(history: History) -> list[ImplausibleColumn]:
    cards = history.card_columns("id", "labour_hours", "labour_cost", "cost")
    ids, found = cards["id"].to_numpy(), []
    for column in ("labour_hours", "cost"):
        zero, known = cards[column] == 0, int(cards[column].notna().sum())
        paid = int((zero & (cards["labour_cost"] > 0)).sum()) if column == "labour_hours" else 0
        if known >= _ENOUGH_CARDS and (zero.sum() > known / 2 or paid > known / 20):
            share = zero.sum() / known
            finding = (
                Shared.ZERO_COSTS(share=share)
                if column == "cost"
                else Shared.ZERO_HOURS(share=share, paid=paid)
            )
            found.append(ImplausibleColumn(column, finding, ids[zero]))
    if (huge := cards["labour_hours"] > _MOST_HOURS).any():
        finding = Shared.HUGE_HOURS(most=_MOST_HOURS, count=huge.sum())
        found.append(ImplausibleColumn("labour_hours", finding, ids[huge]))
    return found
