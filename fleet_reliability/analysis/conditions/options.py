"""What a user can ask of this analysis."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import pandas as pd

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions.stepwise import Rule
from fleet_reliability.text.messages import Message

LEAVE_OUT = 0.1


class View(Enum):
    LIVES = auto()
    TRACES = auto()


class RouteSection(NamedTuple):
    route: str
    section: str
    length: float
    runs: float


@dataclass(frozen=True)
class RouteTable:
    sections: tuple[RouteSection, ...]
    notes: tuple[Message, ...] = ()  # from reading its file


def route_sections(rows: Any) -> RouteTable:
    """From a data frame, or a list of rows by column name."""
    try:
        table = pd.DataFrame(rows)[list(RouteSection._fields)].astype(
            {"length": float, "runs": float}
        )
    except (KeyError, TypeError, ValueError):
        raise FleetError("The routes are a table of route, section, length and runs.") from None
    if table.empty:
        raise FleetError("The table of routes has no rows.")
    sections = tuple(RouteSection(*row) for row in table.itertuples(index=False))
    return RouteTable(sections, getattr(rows, "attrs", {}).get("notes", ()))


@dataclass(frozen=True, kw_only=True)
class Options(base.Options):
    cap: float | None = option(
        None, "The overhaul distance: no MTBF counts as longer.", metavar="N"
    )
    rule: Rule = option("guarded", "How readily terms after the first are added.")
    variable: tuple[str, ...] = option(
        (), "Search only these conditions. Choose them before you see a result.", metavar="NAME"
    )
    predict: tuple[base.Named, ...] = option(
        (), "A condition of a new environment to predict lives for.", metavar="VARIABLE=VALUE"
    )
    routes: RouteTable | None = option(
        None,
        "Choose routes to measure from this table of route, section, length and runs.",
        metavar="FILE",
        convert=route_sections,
    )
    leave_out: float = option(
        LEAVE_OUT, "The share of the routes' weight that may go unmeasured.", metavar="SHARE"
    )
    view: tuple[View, ...] = (View.LIVES, View.TRACES)
    trace_id: int | None = None  # to be checked beside each environment's longest traces
