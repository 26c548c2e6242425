"""What the overview finds."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.result import Result, table
from fleet_reliability.text.messages import Message


class Headline(StrEnum):
    MTBF = "mtbf"
    COST_RATE = "cost_rate"
    DOWNTIME = "downtime_hours"
    OPEN_ORDERS = "open_orders"


@dataclass(frozen=True, eq=False, kw_only=True)
class Overview(Result):
    figures: pd.DataFrame = table()
    attention: pd.DataFrame = table()
    systems: pd.DataFrame = table()
    months: pd.DataFrame = table()
    alerts: Sequence[Message] = ()  # the facts behind the rows of `attention`
    gaps: Sequence[tuple[pd.Timestamp, pd.Timestamp]] = ()  # in the records, to mark on a chart
    ranked: bool = True  # False if too few repairs name a system
