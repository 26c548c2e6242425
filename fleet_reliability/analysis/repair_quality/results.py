"""Which repairs did not hold."""

from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.repair_quality.repairs import Judgement
from fleet_reliability.analysis.result import Result, table


class Verdict(StrEnum):
    """On a workshop, a mechanic or a month."""

    WORSE = "More repeats"
    BETTER = "Fewer repeats"
    USUAL = "As expected"
    TOO_FEW = "Too few repairs"


class Review(StrEnum):
    """How far a manager has been through a chain."""

    CONFIRMED = "Confirmed"
    DISMISSED = "Dismissed"
    PARTLY_CONFIRMED = "Partly confirmed"
    PARTLY_REVIEWED = "Partly reviewed"
    NOT_REVIEWED = "Not reviewed"


@dataclass(frozen=True, eq=False, kw_only=True)
class RepairQuality(Result):
    systems: pd.DataFrame = table()
    workshops: pd.DataFrame = table()
    mechanics: pd.DataFrame = table()
    months: pd.DataFrame = table()
    causes: pd.DataFrame = table()
    up_times: pd.DataFrame = table()
    window_search: pd.DataFrame = table()
    chains: pd.DataFrame = table()
    judgement: Judgement
    all_chains: pd.DataFrame  # `chains` has the newest only
    stored_causes: tuple[str, ...] = ()  # for each row of `causes`; "" where none is recorded
