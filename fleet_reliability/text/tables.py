"""A table's headings and cells as text."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Self

import numpy as np
import pandas as pd

from fleet_reliability.text import formats
from fleet_reliability.text.columns import LEVEL, Column, Kind, Unit, lookup
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import tr


@dataclass(frozen=True)
class Context:
    """What a result is about: all that its headings and charts need beside the figures."""

    scope: str = ""  # the filters, in words
    unit: str = ""  # of use, such as km or days
    currency: str = ""
    distance_unit: str = ""
    # Every name of its kind, so that each keeps one colour on all pages.
    systems: Sequence[str] = ()
    environments: Sequence[str] = ()
    # For a column whose meaning depends on the options: the registered column that it is here.
    aliases: Mapping[str, str] = field(default_factory=dict)
    confidence: float = 0.95  # of the intervals that are not forecasts

    @property
    def level(self) -> str:
        return f"{formats.exact(100 * self.confidence)}%"

    def aliased(self, **aliases: str) -> Self:
        return replace(self, aliases={**self.aliases, **aliases})

    def narrowed(self, *details: object) -> Self:
        """With more said in the scope. Details that are empty or false are left out."""
        return replace(self, scope=" · ".join(map(str, filter(None, [self.scope, *details]))))

    def column(self, name: str, table: str = "") -> Column:
        found = lookup(self.aliases.get(name, name), table)
        if found.is_limit and self.level != LEVEL:
            return replace(found, label=found.label.replace(LEVEL, self.level))
        return found

    def heading(self, name: str, table: str = "") -> str:
        column = self.column(name, table)
        unit = "%" if column.kind is Kind.SHARE else self.unit_text(column.unit)
        label = translated(column.label, "column")
        return f"{label} ({unit})" if unit else label

    def unit_text(self, unit: Unit | str) -> str:
        use, one = (formats.unit_word(self.unit, singular=each) for each in (False, True))
        texts: dict[Unit | str, str] = {
            Unit.USE: use,
            Unit.PER_USE: use and f"per {one}",
            Unit.PER_THOUSAND: use and f"per {formats.integer(1_000)} {use}",
            Unit.DISTANCE: formats.unit_word(self.distance_unit),
            Unit.MONEY: self.currency,
            Unit.MONEY_PER_USE: f"{self.currency} per {one}".strip(),
            Unit.PER_HUNDRED: f"per 100 {use}",
        }
        return texts.get(unit, str(unit))


def readable(rows: pd.DataFrame, context: Context, table: str) -> pd.DataFrame:
    """A table as text, with its headings and the digits a reader needs."""
    columns = []
    for name in map(str, rows.columns):
        cells = [cell_text(value, context.column(name, table)) for value in rows[name]]
        columns.append(pd.Series(cells, name=context.heading(name, table), dtype="str"))
    return pd.concat(columns, axis=1) if columns else pd.DataFrame()


def cell_text(value: Any, column: Column) -> str:
    value, scale = plain(value), 100 if column.kind is Kind.SHARE else 1
    if value is None:
        return formats.UNKNOWN
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, int):
        return str(value) if column.kind is Kind.IDENTIFIER else formats.integer(value * scale)
    if isinstance(value, float):
        return formats.number(value * scale, column.digits)
    if isinstance(value, dict):
        return ", ".join(f"{name} {cell_text(each, column)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(cell_text(each, column) for each in value)
    return str(value)


def plain(value: Any) -> Any:
    """JSON's own types; what is unknown or infinite is None."""
    if isinstance(value, Mapping):
        return {str(name): plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(each) for each in value]
    if pd.isna(value):
        return None
    if isinstance(value, date | np.datetime64):
        return pd.Timestamp(value).isoformat().removesuffix("T00:00:00").removesuffix(":00")
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and math.isinf(value) else value
