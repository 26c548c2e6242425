"""The recorded conditions as a grid, and the part of it that a regression can use."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from fleet_reliability.analysis.conditions.messages import Note
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text.messages import Message

# A patchily known variable is given up sooner than a fifth of the environments.
_ENVIRONMENTS_KEPT = 0.8
# The candidate terms grow with the square of the variables.
MOST_VARIABLES = 60


@dataclass(frozen=True)
class Conditions:
    """The recorded conditions. `grid` has a row an environment and a column a variable."""

    rows: pd.DataFrame = field(default_factory=pd.DataFrame)
    grid: pd.DataFrame = field(default_factory=pd.DataFrame)
    units: dict[str, list[str]] = field(default_factory=dict)

    def label(self, variable: str) -> str:
        return f"{variable} ({' or '.join(units)})" if (units := self.units[variable]) else variable

    def find(self, variable: str) -> str:
        return names.find(variable, list(self.grid.columns), "condition")


def load_conditions(db: Database) -> Conditions:
    rows = exporting.rows(db, "conditions")
    grid = rows.pivot_table("value", "environment", "variable", aggfunc="last", sort=False)
    units: dict[str, dict[str, str]] = {variable: {} for variable in rows["variable"]}
    for variable, unit in rows[["variable", "unit"]].dropna().itertuples(index=False):
        units[variable].setdefault(names.name_key(unit), unit)
    return Conditions(rows, grid, {name: list(found.values()) for name, found in units.items()})


def complete_grid(
    conditions: Conditions, environments: Sequence[str], variables: Sequence[str] = ()
) -> tuple[pd.DataFrame, list[Message]]:
    """The grid without holes for these environments, and notes on what that left out.

    The choice never looks at the lives, so it cannot favour a result.
    """
    wanted = list(dict.fromkeys(map(conditions.find, variables))) or list(conditions.grid.columns)
    notes = [
        Note.SEVERAL_UNITS(variable=name, units=units)
        for name in wanted
        if len(units := conditions.units[name]) > 1
    ]
    wanted = [name for name in wanted if len(conditions.units[name]) <= 1]
    grid = conditions.grid.reindex(index=list(environments), columns=wanted)
    known = grid.notna()
    complete, kept = known.any(axis=1), []
    for name in known.sum().sort_values(ascending=False, kind="stable").index:
        if (complete & known[name]).sum() > _ENVIRONMENTS_KEPT * known.sum().max():
            complete &= known[name]
            kept.append(name)
    if patchy := [name for name in wanted if name not in kept and known[name].any()]:
        notes.append(Note.PATCHY_VARIABLES(variables=patchy))
    if len(kept) > MOST_VARIABLES:
        notes.append(Note.TOO_MANY_VARIABLES(most=MOST_VARIABLES, variables=kept[MOST_VARIABLES:]))
    if kept and (lacking := list(grid.index[~complete])):
        notes.append(Note.INCOMPLETE_ENVIRONMENTS(environments=lacking))
    return grid.loc[complete, kept[:MOST_VARIABLES]], notes
