"""The list of actions, and what became of those that were taken."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.result import Result, table
from fleet_reliability.records.fleet.decisions import Subject
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.text.messages import Message

# The chance of a false action of one kind. Eight kinds are tested, and share one chance in twenty.
LEVEL = 0.004


class Kind(StrEnum):
    REPEAT_REPAIRS = "repeat_repairs"
    HARD_ENVIRONMENT = "hard_environment"
    PROBLEM_VEHICLE = "problem_vehicle"
    SLOW_WORKSHOP = "slow_workshop"
    RISING_FAILURES = "rising_failures"
    REPLACE_EARLY = "replace_early"
    REPLACE_VEHICLE = "replace_vehicle"
    CONSUMPTION = "consumption"
    OVERDUE = "overdue"
    RECORDS = "records"


class Overdue(StrEnum):
    """The topics of that kind."""

    SERVICES = "services"
    ORDERS = "orders"


class Verdict(StrEnum):
    WORKED = "worked"
    NO_EFFECT = "no effect"
    TOO_EARLY = "too early"
    NOT_MEASURED = "not measured"
    DISMISSED = "dismissed"


@dataclass(frozen=True)
class Stake:
    """The excess in a year."""

    money: Estimate = UNKNOWN
    hours: Estimate = UNKNOWN  # off the road
    failures: Estimate = UNKNOWN


@dataclass(frozen=True)
class Action:
    subject: Subject
    finding: Message
    advice: Message
    stake: Stake = Stake()
    since: date | None = None  # the first day of what was found
    place: str | None = None  # a mechanic's usual workshop


@dataclass(frozen=True, eq=False, kw_only=True)
class Actions(Result):
    actions: pd.DataFrame = table()
    outcomes: pd.DataFrame = table()
    dearest_vehicles: pd.DataFrame = table()
    listed: Sequence[Action] = ()  # the facts behind the rows of `actions`
    stakes: Sequence[Message | None] = ()  # and each one's stake in words
    certain: Sequence[Message] = ()  # the findings that need no test
