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
    cards, found = history.coded.cards, []
    for column in ("labour_hours", "cost"):
        values = getattr(cards, column)
        zero, known = history.card_rows(values == 0), len(history.card_rows(~np.isnan(values)))
        paid = np.count_nonzero(cards.labour_cost[zero] > 0) if column == "labour_hours" else 0
        if known >= _ENOUGH_CARDS and (len(zero) > known / 2 or paid > known / 20):
            share = len(zero) / known
            finding = (
                Shared.ZERO_COSTS(share=share)
                if column == "cost"
                else Shared.ZERO_HOURS(share=share, paid=paid)
            )
            found.append(ImplausibleColumn(column, finding, cards.id[zero]))
    if len(huge := history.card_rows(cards.labour_hours > _MOST_HOURS)):
        finding = Shared.HUGE_HOURS(most=_MOST_HOURS, count=len(huge))
        found.append(ImplausibleColumn("labour_hours", finding, cards.id[huge]))
    return found
