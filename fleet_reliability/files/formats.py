"""Decide each column's decimal mark or date order from all of its values, or ask.

A column that does not settle its own format follows the other columns, if they agree.
"""

from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
import pandas as pd

from fleet_reliability.files.cells import matches, present, quoted
from fleet_reliability.files.columns import Cells
from fleet_reliability.files.dates import Dates, read_dates
from fleet_reliability.files.numbers import DecimalMark, Numbers, read_numbers
from fleet_reliability.files.options import DATE_ORDERS, Options, Question
from fleet_reliability.files.table import Table
from fleet_reliability.files.units import scale
from fleet_reliability.text.formats import integer

_MEANINGS = {"number": "a number", "hours": "a number of hours", "money": "an amount of money"}
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_METER_UNITS = {"km": "km", "mi": "mi", "h": "h", "thousand km": "km", "thousand mi": "mi"}


@dataclass
class Converted:
    """Frame columns by name, and what came up on the way."""

    values: dict[str, Any] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def ask(self, question: Question) -> None:
        if all(asked.topic != question.topic for asked in self.questions):
            self.questions.append(question)


def convert_numbers(columns: list[Cells], table: Table, options: Options, into: Converted) -> None:
    read = [read_numbers(cells.distinct, cells.field.type, cells.unit) for cells in columns]
    marks = [numbers.marks() for numbers in read]
    for position, (cells, numbers) in enumerate(zip(columns, read, strict=True)):
        elsewhere = set().union(*marks[:position], *marks[position + 1 :])
        mark = _decimal_mark(cells, numbers, elsewhere, table, options)
        if mark is None:
            into.ask(_decimal_question(cells, numbers, table))
        distinct = numbers.values(mark or "point")
        cells.blame(np.isnan(distinct), f"is not {_MEANINGS[cells.field.type]}.")
        if mark is None:
            distinct = np.where(numbers.two_ways, np.nan, distinct)
        values = distinct[cells.codes]
        if cells.numbers is not None:
            real = cells.numbers * scale(cells.unit, cells.field.type)
            values = np.where(np.isnan(real), values, real)
        into.values[cells.field.name] = values
        _note_units(cells, numbers, into)
        if cells.field.type == "money" and mark:
            _note_three_decimals(cells, numbers, distinct, table, into)


def _decimal_mark(
    cells: Cells, numbers: Numbers, elsewhere: set[DecimalMark], table: Table, options: Options
) -> DecimalMark | None:
    own = numbers.marks()
    large = cells.field.type == "money" or "odometer" in cells.field.name
    if len(own) == 1 and not (large and _rests_on_a_slip(cells, numbers, *own)):
        return own.pop()
    if options.decimal or not numbers.two_ways.any():
        return cast(DecimalMark, options.decimal or "point")
    if own:
        return None
    if elsewhere:
        return next(iter(elsewhere)) if len(elsewhere) == 1 else None
    # Between commas, 1.125 hours or litres is a decimal. Only meters and money run to thousands.
    dotted = not (numbers.two_ways & matches(cells.distinct, ",")).any()
    return "point" if table.separator == "," and dotted and not large else None


def _rests_on_a_slip(cells: Cells, numbers: Numbers, mark: DecimalMark) -> bool:
    """Whether a mark rests on a few typos: one "8,02" for "8,020" must not shrink a column."""
    shrunk = numbers.two_ways & (np.abs(numbers.values(mark)) < 1000)
    telling = np.isnan(numbers.point) != np.isnan(numbers.comma)
    return bool(shrunk[cells.codes].sum() > telling[cells.codes].sum())


def _decimal_question(cells: Cells, numbers: Numbers, table: Table) -> Question:
    row = cells.first_row(numbers.two_ways)
    position = cells.codes[row]
    point, comma = (
        f"{value:.0f}" if value.is_integer() else f"about {value:.1f}"
        for value in (numbers.point[position], numbers.comma[position])
    )
    return Question(
        "decimal",
        f"Row {table.rows[row]}, {cells.field.name}: {quoted(cells.text(position))} is {point} "
        f"with a decimal point and {comma} with a decimal comma. Which does the file use?",
        {"point": f"Decimal point: {point}", "comma": f"Decimal comma: {comma}"},
        cells.field.name,
    )


def _note_units(cells: Cells, numbers: Numbers, into: Converted) -> None:
    named = np.where(numbers.units == "", cells.unit, numbers.units)
    if cells.field.type == "hours" or not (named != "").any():
        return
    if "odometer" in cells.field.name:
        meter_units = pd.Series(named, dtype="str").map(_METER_UNITS)
        cells.blame((named != "") & meter_units.isna().to_numpy(), "is not in km, miles or hours.")
        into.values[f"{cells.field.name}_unit"] = meter_units.astype("str").array[cells.codes]
    elif cells.field.name != "value":
        # A table of conditions has one variable a row, so only there may units differ.
        by_row = pd.Series(named[cells.codes])
        usual = cells.unit or by_row[by_row != ""].value_counts().index[0]
        complaint = f"is not in {usual}, as the rest of the column is. Convert it."
        cells.blame((named != "") & (named != usual), complaint)


def _note_three_decimals(
    cells: Cells, numbers: Numbers, values: np.ndarray, table: Table, into: Converted
) -> None:
    as_decimals = numbers.two_ways & (np.abs(values) < 1000)
    if as_decimals.any():
        row = cells.first_row(as_decimals)
        into.warnings.append(
            f"{cells.field.name} has three decimals in {integer(as_decimals[cells.codes].sum())} "
            "of its "
            f"cells, such as {quoted(cells.text(cells.codes[row]))} in row {table.rows[row]}. "
            "If those are thousands, the costs are stored far too low."
        )


def convert_dates(columns: list[Cells], table: Table, options: Options, into: Converted) -> None:
    read = [read_dates(cells.distinct, options.date_order) for cells in columns]
    agreed = set(DATE_ORDERS).intersection(*(dates.orders() or DATE_ORDERS for dates in read))
    chosen = []
    for cells, dates in zip(columns, read, strict=True):
        orders = [options.date_order] if options.date_order else dates.orders()
        orders = [order for order in orders if order in agreed] or orders
        conflicting, orders = not orders, orders or ["dmy", "mdy"]
        moments = dates.by_order[orders[0]].copy()
        disputed = dates.disputed(orders)
        if disputed.any():
            into.ask(_order_question(cells, dates, orders, conflicting, table))
        unread = np.isnat(moments) & ~disputed
        cells.blame(unread & dates.depends_on_order, f"is not a date, {_ORDER_NAMES[orders[0]]}.")
        cells.blame(unread, "is not a date. Write it like 2024-05-31.")
        moments[disputed] = np.datetime64("NaT", "s")
        chosen.append(moments)
        _note_date_forms(cells, dates, table, into)
    # Databases export a plain date with a time of midnight; then no time in the file is real.
    clocked = any((_time_of_day(moments) > 0).any() for moments in chosen)
    for cells, dates, moments in zip(columns, read, chosen, strict=True):
        name = cells.field.name
        if cells.field.type == "date":
            moments = moments.astype("datetime64[D]").astype("datetime64[s]")
        into.values[name] = moments[cells.codes]
        if cells.field.type == "moment":
            date_only = ~(dates.timed & clocked) & ~np.isnat(moments)
            into.values[f"{name}_date_only"] = date_only[cells.codes]


def _time_of_day(moments: np.ndarray) -> np.ndarray:
    return moments[~np.isnat(moments)].view("int64") % 86400


def _order_question(
    cells: Cells, dates: Dates, orders: list[str], conflicting: bool, table: Table
) -> Question:
    def example(marked: np.ndarray) -> tuple[int, str]:
        row = cells.first_row(marked)
        return cells.codes[row], f"{quoted(cells.text(cells.codes[row]))} in row {table.rows[row]}"

    name = cells.field.name
    labels = {order: _ORDER_NAMES[order].capitalize() for order in orders}
    if conflicting:
        day_first, month_first = (~np.isnat(dates.by_order[order]) for order in orders)
        first, second = example(day_first & ~month_first), example(month_first & ~day_first)
        text = f"The dates of {name} are in no one order: {first[1]}, but {second[1]}."
    else:
        position, shown = example(dates.disputed(orders))
        days = [pd.Timestamp(dates.by_order[order][position]) for order in orders]
        spelt = [f"{day.day} {day.month_name()} {day.year}" for day in days]
        labels = {
            order: f"{labels[order]}: {day}" for order, day in zip(orders, spelt, strict=True)
        }
        text = f"The date {shown} ({name}) could be {' or '.join(spelt)}."
    return Question("date_order", f"{text} Which comes first in a date?", labels, name)


def zone_warning(name: str) -> str:
    return f"The times in {name} are kept as written, without their time zone."


def _note_date_forms(cells: Cells, dates: Dates, table: Table, into: Converted) -> None:
    name = cells.field.name
    if dates.serial.any():
        into.warnings.append(f"The numbers in {name} were read as spreadsheet day numbers.")
    if dates.zoned:
        into.warnings.append(zone_warning(name))
    real_dates = matches(cells.distinct, r"^\d{4}-") & present(cells.distinct)
    if table.sheet and real_dates.any() and dates.depends_on_order.any():
        into.warnings.append(
            f"{name} mixes real dates with dates left as text. A spreadsheet does that when it "
            "opens a file from another country, and swaps day and month in the real ones. "
            "Check them."
        )
