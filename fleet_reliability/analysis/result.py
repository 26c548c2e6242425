"""The one shape of an answer, which pages, the command line and the report all show."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording


@dataclass(frozen=True)
class Result:
    """A summary in plain words, named tables, and notes on what was left out or assumed."""

    title: str
    summary: str
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    scope: str = ""  # the filters, in words
    unit: str = ""
    currency: str = ""
    # Headings by column name. One that ends in "(%)" marks a fraction to be shown as a percentage.
    labels: Mapping[str, str] = field(default_factory=dict, repr=False)
    # Private, like `labels`: what the charts and the page need beyond the tables.
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def to_json(self) -> str:
        tables = {name: json_rows(table) for name, table in self.tables.items()}
        answer = {"summary": self.summary, "tables": tables, "notes": self.notes}
        return json.dumps(answer | {"unit": self.unit or None}, allow_nan=False)


def interval_labels(*names: str, percent: bool = False) -> dict[str, str]:
    """Headings for each name's `_low` and `_high`; with no name, for `low` and `high`."""
    ends = {"low": "95% from", "high": "95% to"}
    ends = {end: f"{words} (%)" for end, words in ends.items()} if percent else ends
    return {f"{name}_{end}".lstrip("_"): ends[end] for name in names or [""] for end in ends}


def heading(column: str, labels: Mapping[str, str]) -> str:
    return labels.get(column) or (column[:1].upper() + column[1:]).replace("_", " ")


def readable(table: pd.DataFrame, labels: Mapping[str, str]) -> pd.DataFrame:
    """A table as text, with its headings and the digits a reader needs."""
    columns = []
    for name in table.columns:
        title = heading(str(name), labels)
        scale = 100 if title.endswith("(%)") else 1
        cells = [cell_text(value, scale) for value in table[name]]
        columns.append(pd.Series(cells, name=title, dtype="str"))
    return pd.concat(columns, axis=1) if columns else pd.DataFrame()


def cell_text(value: Any, scale: int = 1) -> str:
    value = _plain(value)
    if value is None:
        return wording.UNKNOWN
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value * scale:,}"
    if isinstance(value, float):
        return wording.number(value * scale, 4 if scale == 1 else 3)
    if isinstance(value, dict):
        return ", ".join(f"{name} {cell_text(each)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(cell_text(each) for each in value)
    return str(value)


def json_rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    return [_plain(row) for row in table.to_dict("records")]


def _plain(value: Any) -> Any:
    """JSON's own types; what is unknown or infinite is None."""
    if isinstance(value, Mapping):
        return {str(name): _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(each) for each in value]
    if pd.isna(value):
        return None
    if isinstance(value, date | np.datetime64):
        return pd.Timestamp(value).isoformat().removesuffix("T00:00:00").removesuffix(":00")
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and math.isinf(value) else value
