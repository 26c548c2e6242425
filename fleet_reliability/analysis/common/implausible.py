"""Columns whose values, taken together, cannot be what they claim."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History

_ENOUGH_CARDS = 20
_MOST_HOURS = 500  # on one job: three months of one mechanic


@dataclass(frozen=True)
class ImplausibleColumn:
    column: str
    finding: str
    card_ids: np.ndarray


def doubts(history: History) -> list[ImplausibleColumn]:
    cards = history.card_columns("id", "labour_hours", "labour_cost", "cost")
    ids, found = cards["id"].to_numpy(), []
    hours, paid = cards["labour_hours"], cards["labour_cost"] > 0
    for column, words in (("labour_hours", "labour hours"), ("cost", "costs")):
        zero, known = cards[column] == 0, int(cards[column].notna().sum())
        beside_pay = int((zero & paid).sum()) if column == "labour_hours" else 0
        if known >= _ENOUGH_CARDS and (zero.sum() > known / 2 or beside_pay > known / 20):
            finding = f"{wording.percent(zero.sum() / known)} of the {words} are zero"
            finding += f", {beside_pay:,} of them beside a labour cost." if beside_pay else "."
            found.append(ImplausibleColumn(column, finding, ids[zero]))
    if (huge := hours > _MOST_HOURS).any():
        finding = f"Over {_MOST_HOURS} labour hours: {wording.count(int(huge.sum()), 'card')}."
        found.append(ImplausibleColumn("labour_hours", finding, ids[huge]))
    return found
