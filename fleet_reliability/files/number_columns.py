"""Columns of numbers: each one's decimal mark decided from all its values, and its unit applied.

A column that does not settle its own decimal mark follows the other columns, if they agree.
"""

from collections import Counter
from typing import cast

import numpy as np
import pandas as pd

from fleet_reliability import _threads
from fleet_reliability.errors import FleetError
from fleet_reliability.files import units
from fleet_reliability.files.cells import matches, present, quoted
from fleet_reliability.files.columns import NUMERIC, Cells, Converted
from fleet_reliability.files.numbers import DecimalMark, Numbers, read_numbers
from fleet_reliability.files.options import Options, Question
from fleet_reliability.files.table import Table
from fleet_reliability.records.importing.notes import Assumed, Doubt

_MEANINGS = {"number": "a number", "hours": "a number of hours", "money": "an amount of money"}
_CUT_SHORT = r"^[1-9]\d{0,2}[.,]\d\d?$"


def convert(every: dict[str, Cells], table: Table, options: Options, into: Converted) -> None:
    columns = [cells for cells in every.values() if cells.field.type in NUMERIC]
    read = _threads.side_by_side(
        lambda cells: read_numbers(
            cells.distinct, cells.field.type, meter=cells.is_meter, thousands=cells.is_large
        ),
        columns,
    )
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
        elif cells.is_large:
            distinct = _with_cut_zeros(cells, numbers, mark, table, into)
        values = distinct[cells.codes]
        if cells.numbers is not None:
            values = np.where(np.isnan(cells.numbers), values, cells.numbers)
        unit_column = every.get(f"{cells.field.name}_unit")
        into.values[cells.field.name] = _in_units(cells, numbers, values, unit_column, into)
        if cells.field.type == "money" and mark:
            _note_three_decimals(cells, numbers, distinct, table, into)
    amounts = [pair for pair in zip(columns, read, strict=True) if pair[0].field.type == "money"]
    _refuse_other_currencies(amounts, every.get("currency"), into)


def _decimal_mark(
    cells: Cells, numbers: Numbers, elsewhere: set[DecimalMark], table: Table, options: Options
) -> DecimalMark | None:
    own = numbers.marks()
    # No meter shows three decimals, so a stated mark that makes them thousands holds.
    overruled = cells.is_meter and options.decimal and numbers.two_ways.any()
    doubted = overruled or (
        len(own) == 1 and cells.is_large and _rests_on_a_slip(cells, numbers, *own)
    )
    if len(own) == 1 and not doubted:
        return own.pop()
    if options.decimal or not numbers.two_ways.any():
        return cast(DecimalMark, options.decimal or "point")
    if own:
        return None
    if elsewhere:
        return next(iter(elsewhere)) if len(elsewhere) == 1 else None
    # Between commas, 1.125 hours or litres is a decimal. Only meters and money run to thousands.
    dotted = not (numbers.two_ways & matches(cells.distinct, ",")).any()
    return "point" if table.separator == "," and dotted and not cells.is_large else None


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
        f"Row {table.row_name(row)}, {cells.field.name}: {quoted(cells.text(position))} is {point} "
        f"with a decimal point and {comma} with a decimal comma. Which does the file use?",
        {"point": f"Decimal point: {point}", "comma": f"Decimal comma: {comma}"},
        cells.field.name,
    )


def _with_cut_zeros(
    cells: Cells, numbers: Numbers, mark: DecimalMark, table: Table, into: Converted
) -> np.ndarray:
    """The values, with 64.25 as 64,250 where 61.875 is 61,875: a spreadsheet cuts such zeros."""
    values = numbers.values(mark)
    grouped = values[numbers.two_ways & (np.abs(values) >= 1000)]
    unread = np.isnan(numbers.point if mark == "point" else numbers.comma)
    if not len(grouped) or not (cut := unread & matches(cells.distinct, _CUT_SHORT)).any():
        return values
    whole = np.round(values * 1000)
    mended = cut & cells.is_meter & (whole >= grouped.min() / 2) & (whole <= grouped.max() * 2)
    complaint = (
        "may be thousands with their last zeros cut, as its mark groups thousands elsewhere."
    )
    cells.blame(cut & ~mended, f"{complaint} Write it in full.", final=True)
    if mended.any():
        row = cells.first_row(mended)
        into.notes.append(
            Assumed.TRIMMED_ZEROS(
                count=int(mended[cells.codes].sum()),
                text=quoted(cells.text(cells.codes[row])),
                row=table.row_name(row),
                value=int(whole[cells.codes[row]]),
            )
        )
    return np.where(mended, whole, values)


def _in_units(
    cells: Cells, numbers: Numbers, values: np.ndarray, unit_column: Cells | None, into: Converted
) -> np.ndarray:
    """Apply the unit of each number: its cell's, else its row's, else its column's."""
    kind, name, plain = cells.field.type, cells.field.name, numbers.units == ""
    # The units that rows may have, and each row's place among them.
    around, codes = [cells.unit.name], np.zeros(1, dtype=int)
    if unit_column is not None:
        around, codes = _units_of(unit_column, cells), unit_column.codes
    factors = np.array([units.scale(unit, kind) * cells.unit.times for unit in around])
    if (factors != 1).any():
        values = np.where(plain[cells.codes], values * factors[codes], values)
    if cells.is_meter:
        own = pd.Series(numbers.units, dtype="str").map(units.METER_UNITS).astype("str")
        others = pd.Series(around, dtype="str").map(units.METER_UNITS).astype("str")
        foreign = np.where(plain, bool(around[0]) and others.isna().all(), own.isna())
        cells.blame(foreign, "is not in km, miles or hours.")
        if own.notna().any() or others.notna().any():
            by_row = pd.Series(others.array[np.broadcast_to(codes, len(values))])
            by_row = by_row.where(plain[cells.codes], own.array[cells.codes])
            into.values[f"{name}_unit"] = by_row.mask(np.isnan(values)).array
    elif kind == "hours":
        unnamed = plain[cells.codes] & np.array([not unit for unit in around])[codes]
        if (unnamed & (values > 0)).any() and cells.heading != name:
            option = f"--unit {name}=min|days"
            into.notes.append(Assumed.HOURS(heading=quoted(cells.heading), option=option))
    # A table of conditions has one variable a row, so only there may units differ.
    elif kind == "number" and name != "value" and not plain.all():
        by_row = pd.Series(numbers.units[cells.codes])
        usual = cells.unit.name or by_row[by_row != ""].value_counts().index[0]
        complaint = f"is not in {usual}, as the rest of the column is. Convert it."
        cells.blame(~plain & (numbers.units != usual), complaint)
    return values


def _units_of(unit_column: Cells, cells: Cells) -> list[str]:
    """The unit that each distinct cell of a column of units names, else the heading's."""
    texts = unit_column.distinct.to_pylist()
    named = [units.in_cell(text or "", cells.field.type, meter=cells.is_meter) for text in texts]
    known = "km, mi or h" if cells.is_meter else "h, min, s or days"
    unknown = np.array([unit is None for unit in named], dtype=bool)
    unit_column.blame(unknown, f"is not a unit. Write {known}.", final=True)
    return [unit or cells.unit.name for unit in named] or [cells.unit.name]


def _refuse_other_currencies(
    amounts: list[tuple[Cells, Numbers]], column: Cells | None, into: Converted
) -> None:
    """Find the file's currency. A row in another is a bad row, as amounts are added up."""
    headed = [cells for cells, _ in amounts if cells.unit.name]
    for cells in headed:
        if not units.same_currency(cells.unit.name, headed[0].unit.name):
            raise FleetError(
                f"{quoted(headed[0].heading)} and {quoted(cells.heading)} are in different "
                "currencies, and cannot be added. Convert one, or leave it out."
            )
    named = [(cells, numbers.units) for cells, numbers in amounts if (numbers.units != "").any()]
    if column is not None:
        texts = [text or "" for text in column.distinct.to_pylist()]
        codes = [units.unit_of(text, "money") or text.upper() for text in texts]
        if not amounts or not all(cells.unit.name.isupper() for cells, _ in amounts):
            named.append((column, np.array(codes, dtype=object)))
        elif any(code and not units.same_currency(code, headed[0].unit.name) for code in codes):
            heading, given = quoted(column.heading), headed[0].unit.name
            into.notes.append(Assumed.CONVERTED_AMOUNTS(heading=heading, currency=given))
    votes: Counter[str] = Counter()
    for cells, currencies in named:
        counts = pd.Series(np.bincount(cells.codes, minlength=len(currencies)))
        for currency, count in counts.groupby(currencies, sort=False).sum().items():
            if currency:
                votes[str(currency)] += count
    commonest = [currency for currency, _ in votes.most_common()]
    usual = headed[0].unit.name if headed else next(iter(commonest), "")
    # Where $ is commonest, the commonest dollar is meant.
    codes = [each for each in commonest if each.isupper() and units.same_currency(each, usual)]
    into.currency = usual = usual if usual.isupper() else next(iter(codes), usual)
    foreign = [each for each in commonest if not units.same_currency(each, usual)]
    for cells, currencies in named if foreign else ():
        complaint = f"is in another currency than the rest of the file, {usual}. Convert the row."
        cells.blame(np.isin(currencies, foreign) & present(cells.distinct), complaint, final=True)


def _note_three_decimals(
    cells: Cells, numbers: Numbers, values: np.ndarray, table: Table, into: Converted
) -> None:
    as_decimals = numbers.two_ways & (np.abs(values) < 1000)
    if as_decimals.any() and cells.unit.times == 1:
        row = cells.first_row(as_decimals)
        into.notes.append(
            Doubt.THREE_DECIMALS(
                field=cells.field.name,
                count=int(as_decimals[cells.codes].sum()),
                text=quoted(cells.text(cells.codes[row])),
                row=table.row_name(row),
            )
        )
