"""What is due on one vehicle, what it costs, and how it compares with the others of its model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.costs.ledger import ledger
from fleet_reliability.analysis.costs.spend import last_year
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.forecast.options import LONGEST_DUE_DAYS, Options, View
from fleet_reliability.analysis.history import History
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES


@dataclass(frozen=True)
class Rates:
    """NaN where the records give none, as with too few failures for a firm MTBF."""

    vehicles: int
    mtbf: float
    cost_per_unit: float


@dataclass(frozen=True, eq=False)
class Standing:
    due: pd.DataFrame  # its next service under each plan, soonest first
    cost: float
    last_12_months: float
    own: Rates
    like: Rates  # the other vehicles of its model


def standing(history: History, vehicle_id: int) -> Standing:
    vehicles, cards = history.vehicles, ledger(history)
    own = (vehicles["id"] == vehicle_id).to_numpy()
    like = (vehicles["model"] == vehicles["model"][own].iloc[0]).to_numpy() & ~own
    due = forecast.analyse(history, Options(view=View.SERVICES, days=LONGEST_DUE_DAYS)).due
    its_cards = cards[own[cards["vehicle"]]]
    recent = its_cards if its_cards.empty else last_year(history, its_cards)
    return Standing(
        due[due["vehicle_id"] == vehicle_id] if len(due) else due,
        its_cards["cost"].sum(min_count=1),
        recent["cost"].sum(),
        _rates(history, cards, own),
        _rates(history, cards, like),
    )


def _rates(history: History, cards: pd.DataFrame, chosen: np.ndarray) -> Rates:
    exposure, visits = history.vehicles["exposure"].to_numpy()[chosen], history.coded.visits
    failures = (visits.failure & history.counted_visits & chosen[visits.vehicle]).sum()
    cost = cards["cost"][chosen[cards["vehicle"]] & cards["counted"]].sum(min_count=1)
    run = exposure.sum() or np.nan
    return Rates(
        int((exposure > 0).sum()),
        run / failures if failures >= FEWEST_FAILURES else np.nan,
        cost / run,
    )
