"""What a Weibull shape or a trend must exceed in a fleet, before it counts as found."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.stats.estimate import SIGNIFICANCE, TAIL, Estimate
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.rounding import shape_by_rounding

# For all systems together. A fleet is asked several questions, and they share one chance in twenty.
FLEET_LEVEL = 0.004
# With thousands of failures any shape differs from 1; within this range it makes no difference.
AS_GOOD_AS_RANDOM = (0.87, 1.15)
# "Random" is a finding too: the interval must rule out a marked pattern either way.
MARKED = (0.6, 1.6)


@dataclass(frozen=True)
class Allowance:
    level: float = SIGNIFICANCE
    rounding: float = 1.0  # the shape that rounded dates alone would give
    month: bool = False

    def widened(self, shape: Estimate) -> Estimate:
        """With its 95% limits moved out to this level."""
        stretch = ndtri(self.level / 2) / ndtri(TAIL)
        low, high = (
            shape.value * (end / shape.value) ** stretch for end in (shape.low, shape.high)
        )
        return Estimate(shape.value, low, high)

    def corrected(self, shape: Estimate) -> Estimate:
        """Widened, and with the effect of rounding taken out."""
        wide = self.widened(shape)
        return Estimate(*(each / self.rounding for each in (wide.value, wide.low, wide.high)))


def level(history: History) -> float:
    """For one test, where every system with enough failures gets it."""
    return FLEET_LEVEL / max(history.remember(_systems_tested), 1)


def of(history: History, lives: pd.DataFrame) -> Allowance:
    """For the shape of these lives."""
    step, rounding = history.remember(date_step), 1.0
    if step and (run := (lives["length"] - lives["entry"]).sum()):
        days = (history.stays["end"] - history.stays["start"]).dt.total_seconds().sum() / DAY
        daily = 1.0 if history.axis == "days" else history.exposure / days
        rounding = shape_by_rounding(step * daily * lives["failed"].sum() / run)
    return Allowance(history.remember(level), rounding, history.month_only)


def date_step(history: History) -> float:
    """The days to which lives are rounded. An odometer on the card is exact, whatever its date."""
    if not history.date_step or history.axis == "days":
        return history.date_step
    visits = history.coded.visits
    estimated = visits.interpolated[(history.stay_of_visit >= 0) & visits.failure]
    return history.date_step * bool(4 * estimated.sum() > len(estimated))


def _systems_tested(history: History) -> int:
    cards = history.coded.cards
    failed = cards.system[history.card_rows((cards.kind == CORRECTIVE) & (cards.system >= 0))]
    return int((np.bincount(failed) >= FEWEST_FAILURES).sum())
