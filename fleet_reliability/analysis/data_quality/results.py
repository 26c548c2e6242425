"""What the checks find."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.common.implausible import ImplausibleColumn
from fleet_reliability.analysis.result import Result, table


class Check(StrEnum):
    """Each is also the name of its table."""

    ODOMETERS = "odometers"
    DUPLICATES = "duplicates"
    FUTURE_DATES = "future_dates"
    STALE_ORDERS = "stale_orders"
    SILENT_VEHICLES = "silent_vehicles"
    CARDS_WITHOUT_SYSTEM = "cards_without_system"
    COLUMNS = "columns"
    SPELLINGS = "spellings"
    GAPS = "gaps"


@dataclass(frozen=True, eq=False, kw_only=True)
class DataQuality(Result):
    checks: pd.DataFrame = table()
    gaps: pd.DataFrame = table()
    odometers: pd.DataFrame = table()
    duplicates: pd.DataFrame = table()
    future_dates: pd.DataFrame = table()
    stale_orders: pd.DataFrame = table()
    silent_vehicles: pd.DataFrame = table()
    cards_without_system: pd.DataFrame = table()
    columns: pd.DataFrame = table()
    spellings: pd.DataFrame = table()
    # Every row of each check, for the remedies: the tables are cut short.
    found: Mapping[Check, pd.DataFrame] = field(default_factory=dict)
    implausible: Sequence[ImplausibleColumn] = ()
