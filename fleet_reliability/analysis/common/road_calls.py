"""Breakdowns on the road."""

import numpy as np

from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.estimate import UNKNOWN, Estimate


def run_between(history: History, system: str = WHOLE_VEHICLE) -> Estimate:
    """Unknown where no card has the mark, as the fleet may not record it."""
    cards = history.coded.cards
    marked = cards.road_call & history.counted_visits[cards.visit]
    if not marked.any():
        return UNKNOWN
    if system != WHOLE_VEHICLE:
        marked &= cards.system == history.systems.index(system)
    return history.mtbf(len(np.unique(cards.visit[marked])), system)
