"""One column on its way to a field. Each distinct cell is read once."""

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files import keywords, numbered_names, units
from fleet_reliability.files.cells import (
    UNKNOWN_TEXT,
    UNKNOWN_VALUE,
    blank_out,
    matches,
    present,
    quoted,
    tidy,
    unguard,
)
from fleet_reliability.files.companions import DATE_PARTS, Companion, Role
from fleet_reliability.files.dates import NO_DATE, month_number
from fleet_reliability.files.grid import Column
from fleet_reliability.files.options import ANY_OTHER_VALUE, Options, Question
from fleet_reliability.files.table import Table
from fleet_reliability.files.units import Unit
from fleet_reliability.records.fields import DATED, Field
from fleet_reliability.text.messages import Message
from fleet_reliability.text.spelling import PLACEHOLDER

NUMERIC = ("number", "hours", "money")
_UNITS = {
    "meter": 'km, mi, h or "thousand km"',
    "hours": "h, min, s, days or weeks",
    "money": 'a currency such as EUR, "thousand EUR" or cents',
    "number": "one such as l or kg",
}


@dataclasses.dataclass
class Converted:
    """Frame columns by name, and what came up on the way."""

    values: dict[str, Any] = dataclasses.field(default_factory=dict)
    questions: list[Question] = dataclasses.field(default_factory=list)
    notes: list[Message] = dataclasses.field(default_factory=list)
    currency: str = ""

    def ask(self, question: Question) -> None:
        if all(asked.topic != question.topic for asked in self.questions):
            self.questions.append(question)


@dataclasses.dataclass
class Cells:
    """A column as `distinct[codes]`, null where unknown. `faults` are by distinct cell."""

    field: Field
    heading: str
    distinct: pa.Array
    codes: np.ndarray
    # `distinct` as the file has it, before the user's replacements.
    written: pa.Array
    # A workbook's real numbers, by row; their cells are null in `distinct`.
    numbers: np.ndarray | None = None
    unit: Unit = dataclasses.field(default_factory=Unit)
    is_constant: bool = False
    is_certain: bool = True  # not read from a column that was only guessed
    faults: dict[int, str] = dataclasses.field(default_factory=dict)
    # The faults that spoil their row even in an optional field, as a second currency does.
    final: set[int] = dataclasses.field(default_factory=set)
    # `distinct` before names such as 101.0 were made whole numbers, if any was.
    formatted: pa.Array | None = None

    @property
    def is_meter(self) -> bool:
        return is_meter(self.field)

    @property
    def is_large(self) -> bool:
        return self.is_meter or self.field.type == "money"

    def text(self, position: int) -> str:
        return self.distinct[position].as_py()

    def first_row(self, marked: np.ndarray) -> int:
        """The position of the first row whose distinct cell is marked."""
        return int(marked[self.codes].argmax())

    def blame(self, marked: np.ndarray, complaint: str, *, final: bool = False) -> None:
        positions = np.flatnonzero(marked & present(self.distinct))
        texts = self.distinct.take(positions).to_pylist()
        for position, text in zip(positions.tolist(), texts, strict=True):
            self.faults.setdefault(position, f"{quoted(text)} {complaint}")
        if final:
            self.final.update(positions.tolist())

    def fault(self, row: int | np.integer) -> str:
        return self.faults[self.codes[row]]

    def forget(self, marked: np.ndarray) -> None:
        self.distinct = blank_out(self.distinct, marked)

    def rows_of(self, positions: Iterable[int]) -> np.ndarray:
        marked = np.zeros(len(self.distinct), dtype=bool)
        marked[list(positions)] = True
        return marked[self.codes]

    @property
    def faulty(self) -> np.ndarray:
        return self.rows_of(self.faults)

    @property
    def blank(self) -> np.ndarray:
        unknown = ~present(self.distinct)[self.codes]
        return unknown if self.numbers is None else unknown & np.isnan(self.numbers)

    def strings(self, values: pa.Array) -> pd.api.extensions.ExtensionArray:
        return pd.array(values.take(self.codes), dtype="str")


def is_meter(target: Field) -> bool:
    return target.type == "number" and "odometer" in target.name


def gather(
    table: Table, target: Field, heading: str | None, options: Options, placeholders: bool
) -> Cells:
    """A column's cells, tidied, with the user's replacements and constant put in.

    With `placeholders`, text such as 0 or None is unknown. Without, a group may have such a name.
    """
    column = table.columns[heading] if heading else Column(pa.repeat("", len(table.rows)))
    replacements = options.values.get(target.name, {})
    cells, numbers = column.cells, None
    if target.type in NUMERIC and column.numbers is not None and not replacements:
        numbers = column.numbers
        cells = pc.if_else(np.isnan(numbers), cells, "")
    if target.type in NUMERIC and column.merged is not None and target.name != "odometer":
        # A cost merged down three rows was spent once.
        cells = pc.if_else(column.merged, "", cells)
        numbers = None if numbers is None else np.where(column.merged, np.nan, numbers)
    encoded = cells.dictionary_encode()
    written = tidy(
        encoded.dictionary, plain_digits=target.type != "text" or isinstance(target, Companion)
    )
    distinct = (
        written if table.verbatim else unguard(_without_unknown(written, target, placeholders))
    )
    if target.name == "quantity":
        # Ledgers write a part sent back as 1- or (1).
        distinct = pc.replace_substring_regex(distinct, r"^([\d.,]+)-$|^\(([\d.,]+)\)$", r"-\1\2")
    is_name = target.name in numbered_names.FIELDS and not table.verbatim
    whole = numbered_names.whole(distinct, target.name) if is_name else None
    distinct, formatted = _as_told(written, distinct, target, options), None
    if whole is not None:
        # The user may name a vehicle as the file has it, or as it is read.
        whole = _replaced(whole, whole, target, replacements)
        distinct, formatted = _as_told(written, whole, target, options), distinct
    unit = _unit(table, target, heading or "", options) if target.type in NUMERIC else Unit()
    codes = encoded.indices.to_numpy()
    name = heading or target.name
    return Cells(
        target, name, distinct, codes, written, numbers, unit, not heading, formatted=formatted
    )


def _as_told(written: pa.Array, distinct: pa.Array, target: Field, options: Options) -> pa.Array:
    if replacements := options.values.get(target.name):
        distinct = _replaced(written, distinct, target, replacements)
    if target.name in options.constants:
        constant = tidy(pa.array([options.constants[target.name]], pa.string()))
        distinct = pc.coalesce(distinct, constant[0])
    return distinct


def from_parts(target: Field, parts: Mapping[Role, Cells]) -> Cells:
    """One column of dates from the columns of their day, month and year."""
    given = [parts[role] for role in DATE_PARTS if role in parts]
    combined = np.ravel_multi_index(
        [cells.codes for cells in given], [max(len(cells.distinct), 1) for cells in given]
    )
    _, rows, codes = np.unique(combined, return_index=True, return_inverse=True)
    texts = {
        role: cells.distinct.take(cells.codes[rows]).to_pylist() for role, cells in parts.items()
    }
    dates = [_date_text({role: texts[role][at] for role in texts}) for at in range(len(rows))]
    distinct = pa.array(dates, pa.string())
    return Cells(target, " + ".join(cells.heading for cells in given), distinct, codes, distinct)


def _date_text(parts: Mapping[Role, str | None]) -> str | None:
    if not any(parts.values()):
        return None
    day, month, year = ((parts.get(role) or "?").removesuffix(".0") for role in DATE_PARTS)
    if len(year) == 2 and year.isdecimal():
        year = f"{20 if year < '69' else 19}{year}"
    if "month" not in parts:
        return f"{day} {year}"  # a day such as 14 March has its month with it
    return "-".join([year, str(month_number(month) or month), *([day] if "day" in parts else [])])


def unit_above(heading: str, unit_row: str, target: Field) -> Unit:
    """A column's unit, by its heading or else by the row of units under it."""
    unit = units.in_heading(heading, target.type, meter=is_meter(target))
    below = units.unit_of(unit_row, target.type)
    # "Labour hours" above "min" is in minutes.
    return dataclasses.replace(unit, name=below) if below else unit


def _unit(table: Table, target: Field, heading: str, options: Options) -> Unit:
    if stated := options.units.get(target.name):
        unit = units.in_heading(stated, target.type, meter=is_meter(target))
        unit = dataclasses.replace(unit, name=unit.name or units.unit_of(stated, target.type) or "")
        if unit == Unit() or (is_meter(target) and unit.name not in ("", *units.METER_UNITS)):
            known = _UNITS["meter" if is_meter(target) else target.type]
            raise FleetError(f"{quoted(stated)} is not a unit of {target.name}. Use {known}.")
        return unit
    unit = unit_above(heading, table.units.get(heading, ""), target)
    if is_meter(target) and not unit.name:
        return dataclasses.replace(unit, name=options.odometer_unit or "")
    return unit


def _without_unknown(cells: pa.Array, target: Field, placeholders: bool) -> pa.Array:
    if target.type != "text":
        unknown = matches(cells, f"(?i)^(?:{UNKNOWN_VALUE})$")
        if target.type == "flag" and unknown.any():
            unknown &= [not each for each in keywords.translate(cells.to_pylist(), target)]
        elif target.type == "choice" or target.name == "year":
            unknown |= matches(cells, "^0+$") & ~matches(cells, "^0*1$").any()
        return blank_out(
            cells, unknown | matches(cells, NO_DATE) if target.type in DATED else unknown
        )
    unknown = matches(cells, f"(?i)^(?:{UNKNOWN_TEXT}{f'|{PLACEHOLDER}' * placeholders})$")
    if unknown.any():
        others = cells.filter(~unknown).drop_null()
        if len(others) and matches(others, "^[A-Z]{2}$").all():
            # Among IE, PN and HA, NA is one more code.
            unknown &= ~matches(cells, "^NA$")
        # So is 0 where the numbers go on with 1, and FALSE beside TRUE.
        for zeros in cells.filter(unknown & matches(cells, "^0+$")).to_pylist():
            if isinstance(target, Companion) or matches(others, f"^{zeros[1:]}1$").any():
                unknown &= ~matches(cells, f"^{zeros}$")
        if matches(others, "(?i)^true$").any():
            unknown &= ~matches(cells, "(?i)^false$")
    return blank_out(cells, unknown)


def _replaced(
    written: pa.Array, distinct: pa.Array, target: Field, replacements: Mapping[str, str]
) -> pa.Array:
    choices = keywords.choices_of(target)
    for value in replacements.values():
        if choices and value and not keywords.translate([value], target)[0]:
            raise FleetError(
                f"{quoted(value)} is not a value of {target.name}. Use {', '.join(choices)}."
            )
    old = tidy(pa.array(list(replacements), pa.string()), plain_digits=target.type != "text")
    new = tidy(pa.array(list(replacements.values()), pa.string()))
    found = pc.index_in(pc.utf8_lower(written), pc.utf8_lower(old))
    distinct = pc.if_else(found.is_valid(), new.take(found), distinct)
    if choices and ANY_OTHER_VALUE in replacements:
        meanings = keywords.translate(distinct.to_pylist(), target)
        unknown = present(distinct) & np.array([not each for each in meanings], dtype=bool)
        distinct = pc.if_else(unknown, new[list(replacements).index(ANY_OTHER_VALUE)], distinct)
    return distinct
