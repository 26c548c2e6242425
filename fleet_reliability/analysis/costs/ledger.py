"""Every card that the filters take in, with its cost. Unlike a rate, this leaves none out."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.prices import to_last_day
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE

AMOUNTS = ("cost", "labour_cost", "parts_cost")


def ledger(
    history: History, system: str = WHOLE_VEHICLE, inflation: float | None = None
) -> pd.DataFrame:
    """Names are codes and times are seconds. A card is `counted` if there is running behind it."""
    orders, cards = history.coded.orders, history.coded.cards
    environment = history.environment_at(orders.vehicle, orders.opened)
    chosen = environment[cards.order] >= 0
    if system != WHOLE_VEHICLE:
        chosen &= cards.system == history.systems.index(system)
    rows = np.flatnonzero(chosen)
    order = cards.order[rows]
    factor = to_last_day(history, orders.opened[order], inflation)
    return pd.DataFrame(
        {
            "time": orders.opened[order],
            "vehicle": orders.vehicle[order],
            "environment": environment[order],
            "workshop": orders.workshop[order],
            **{name: getattr(cards, name)[rows] for name in ("id", "visit", "system", "kind")},
            **{name: getattr(cards, name)[rows] * factor for name in AMOUNTS},
            "counted": history.counted_visits[cards.visit[rows]],
        },
        copy=False,
    )
