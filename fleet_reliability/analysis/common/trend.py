"""Whether a system's lives drift, which would make one distribution for all of them wrong."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import allowance
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import named
from fleet_reliability.stats.trend import LifeOrder, order_of_lives
from fleet_reliability.text.messages import Message

FEWEST_LIVES = 10
_WORTH_SAYING = 1.15  # a big fleet makes any slight drift significant


def trend_warning(history: History, system: str | None = None) -> Message | None:
    """A sentence for beside a life fit, if a trend in the failures invalidates it."""
    if history.is_empty:
        return None
    system = history.find_system(system)
    return warning_for(history, history.lives(system, by_position=True), system)


def warning_for(history: History, lives: pd.DataFrame, name: str) -> Message | None:
    """The same for a system or part whose `History.lives` are at hand, all of them."""
    if lives.attrs.get("positions"):  # the lives of several positions do not follow each other
        return None
    order = life_order(lives)
    return (
        Shared.TREND_SPOILS_FIT(trend=describe(order, name))
        if is_trend(order, history.remember(allowance.level))
        else None
    )


def life_order(lives: pd.DataFrame) -> LifeOrder:
    complete = np.flatnonzero(lives["failed"].to_numpy() & (lives["entry"].to_numpy() == 0))
    vehicle = lives["vehicle"].cat.codes.to_numpy()
    length = lives["length"].to_numpy()
    return order_of_lives(length[complete], runs(lives)[complete], vehicle[complete])


def runs(lives: pd.DataFrame) -> np.ndarray:
    """Numbers the unbroken chains of lives. A renewal or a move ends one."""
    vehicle = lives["vehicle"].cat.codes.to_numpy()
    after_failure = np.roll(lives["failed"].to_numpy(), 1) & ~arrays.starts(vehicle)
    same_place = ~arrays.starts(lives["environment"].cat.codes.to_numpy())
    return np.cumsum(~(after_failure & same_place & (lives["entry"].to_numpy() == 0))) - 1


def is_trend(order: LifeOrder, level: float) -> bool:
    if order.lives < FEWEST_LIVES or not order.test.p_value < level:
        return False
    ratio = order.ratio if order.test.statistic < 0 else 1 / order.ratio
    return bool(ratio >= _WORTH_SAYING)


def describe(order: LifeOrder, system: str) -> Message:
    code = Shared.FAILING_FASTER if order.ratio < 1 else Shared.FAILING_SLOWER
    return code(system=named(system), change=abs(order.ratio - 1))
