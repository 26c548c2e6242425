"""The recorded conditions as a grid, and the part of it that a regression can use."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage.database import Database

# A patchily known variable is given up sooner than a fifth of the environments.
_ENVIRONMENTS_KEPT = 0.8
# The candidate terms grow with the square of the variables.
MOST_VARIABLES = 60


@dataclass(frozen=True)
class Conditions:
    """`grid` has a row for each environment and a column for each variable."""

    rows: pd.DataFrame
    grid: pd.DataFrame
    units: dict[str, list[str]]

    def label(self, variable: str) -> str:
        return f"{variable} ({' or '.join(units)})" if (units := self.units[variable]) else variable

    def find(self, variable: str) -> str:
        return names.find(variable, list(self.grid), "condition")


def load_conditions(db: Database) -> Conditions:
    rows = exporting.rows(db, "conditions")
    grid = rows.pivot_table("value", "environment", "variable", aggfunc="last", sort=False)
    units: dict[str, dict[str, str]] = {variable: {} for variable in rows["variable"]}
    for variable, unit in rows[["variable", "unit"]].dropna().itertuples(index=False):
        units[variable].setdefault(names.name_key(unit), unit)
    return Conditions(rows, grid, {name: list(found.values()) for name, found in units.items()})


def complete_grid(
    conditions: Conditions, environments: Sequence[str], variables: Sequence[str] = ()
) -> tuple[pd.DataFrame, list[str]]:
    """The grid without holes for these environments, and notes on what that left out.

    The choice never looks at the lives, so it cannot favour a result.
    """
    wanted = list(dict.fromkeys(map(conditions.find, variables))) or list(conditions.grid)
    notes = [
        f"{name} is left out: it is given in {wording.listing(units)}. Use one unit."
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
        notes.append(f"Left out, as too few environments have a value: {some(patchy)}.")
    if len(kept) > MOST_VARIABLES:
        notes.append(
            f"Only {MOST_VARIABLES} conditions are searched, not {some(kept[MOST_VARIABLES:])}."
        )
    if kept and (lacking := list(grid.index[~complete])):
        notes.append(f"Left out, as conditions are missing there: {some(lacking)}.")
    return grid.loc[complete, kept[:MOST_VARIABLES]], notes


def some(names: Sequence[str]) -> str:
    return wording.listing(names, most=6)
