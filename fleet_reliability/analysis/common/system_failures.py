"""The failures of all systems in one pass."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.text.messages import Message

MOST_SYSTEMS = 200


def system_failures(history: History) -> pd.DataFrame:
    """One row for each failure of each system: the first corrective card it has in a visit."""
    visit, system = failing_visits(history)
    return history.at_visits(visit).assign(system=history.coded.names("system", system))


def failing_visits(history: History, counted: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """The visit and the system's code of each of those, or of those that count in rates."""
    cards, rows = history.coded.cards, history.coded.system_failures
    wanted = history.counted_visits if counted else history.stay_of_visit >= 0
    rows = rows.compress(wanted[cards.visit[rows]])
    return cards.visit[rows], cards.system[rows]


def vehicle_failures(history: History) -> pd.DataFrame:
    """The same for the whole vehicle."""
    failing = history.coded.visits.failure & (history.stay_of_visit >= 0)
    return history.at_visits(np.flatnonzero(failing))


def ranks_systems(history: History) -> bool:
    """Whether enough repairs name their system for the systems to be set against each other."""
    return history.named_share >= 0.5


def unnamed(history: History) -> list[Message]:
    """Why no system is ranked, where some are named."""
    if ranks_systems(history) or not history.named_share:
        return []
    kind, system = history.card_columns("kind", "system").to_numpy().T
    repairs = system[kind == CORRECTIVE]
    return [Shared.FEW_NAMED(named=(repairs >= 0).sum(), cards=len(repairs))]


def main_systems(history: History) -> dict[str, None]:
    """The systems to analyse one by one, as an ordered set: all, unless they are very many."""
    if len(history.systems) <= MOST_SYSTEMS:
        return dict.fromkeys(history.systems)
    failures = failing_visits(history)[1]
    counts = np.bincount(failures, minlength=len(history.systems))
    most = np.sort(np.argsort(-counts, kind="stable")[:MOST_SYSTEMS])
    return dict.fromkeys(history.systems[code] for code in most)


def minor_systems(history: History) -> list[Message]:
    """The note on those that `main_systems` leaves out."""
    count = len(history.systems) - MOST_SYSTEMS
    return [Shared.MINOR_SYSTEMS(most=MOST_SYSTEMS, count=count)] if count > 0 else []
