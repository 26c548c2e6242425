"""Columns of dates: each one's order decided from all its values, and its time of day added.

A column that does not settle its own order follows the other columns, if they agree.
"""

import numpy as np
import pandas as pd

from fleet_reliability import _threads
from fleet_reliability.files.cells import matches, present, quoted
from fleet_reliability.files.columns import Cells, Converted
from fleet_reliability.files.dates import Dates, read_clocks, read_dates
from fleet_reliability.files.options import DATE_ORDERS, Options, Question
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import DATED
from fleet_reliability.records.importing.notes import Assumed, Doubt, LeftOut

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_NO_MOMENT = np.datetime64("NaT", "s")
_DAY = np.timedelta64(1, "D")
# The first or last day of some program's calendar, which it writes where there is no date.
_EPOCHS = np.array(
    [
        "1900-01-01",
        "1901-01-01",
        "1904-01-01",
        "1969-12-31",
        "1970-01-01",
        "2099-12-31",
        "2100-01-01",
    ],
    "datetime64[D]",
)
_NEAR_EPOCH = 5 * 365 * _DAY


def convert(every: dict[str, Cells], table: Table, options: Options, into: Converted) -> None:
    columns = [cells for cells in every.values() if cells.field.type in DATED]
    read = _threads.side_by_side(
        lambda cells: read_dates(cells.distinct, options.date_order), columns
    )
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
        moments[disputed] = _NO_MOMENT
        _drop_epochs(cells, moments)
        chosen.append(moments)
        _note_forms(cells, dates, table, into)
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
            if clocks := every.get(f"{name}_time"):
                _add_clocks(name, clocks, table, into)
    if "closed_at_time" in every and "closed_at" not in every and "opened_at" in every:
        _close_on_the_day(every["closed_at_time"], table, into)
    offsets = {
        cells.field.name: dates.offsets[cells.codes]
        for cells, dates in zip(columns, read, strict=True)
        if dates.zoned
    }
    if {"opened_at", "closed_at"} <= offsets.keys():
        _close_by_one_clock(offsets["closed_at"] - offsets["opened_at"], table, into)


def _time_of_day(moments: np.ndarray) -> np.ndarray:
    return moments[~np.isnat(moments)].view("int64") % 86400


def _drop_epochs(cells: Cells, moments: np.ndarray) -> None:
    """Make a day such as 1970-01-01 unknown, unless the column has real days around it."""
    days = moments.astype("datetime64[D]")
    suspect = np.isin(days.view("int64"), _EPOCHS.view("int64"))
    for epoch in np.unique(days[suspect]):
        if not (np.abs(days[~suspect] - epoch) < _NEAR_EPOCH).any():
            moments[days == epoch] = _NO_MOMENT
            cells.forget(days == epoch)


def _add_clocks(name: str, clocks: Cells, table: Table, into: Converted) -> None:
    """Give dates the times in a column of their own. There, midnight is a time left empty."""
    seconds = read_clocks(clocks.distinct)
    if (unread := np.isnan(seconds) & present(clocks.distinct)).any():
        row = clocks.first_row(unread)
        into.notes.append(
            LeftOut.UNREADABLE_TIMES(
                heading=quoted(clocks.heading),
                count=int(unread[clocks.codes].sum()),
                text=quoted(clocks.text(clocks.codes[row])),
                row=table.row_name(row),
            )
        )
    moments, date_only = into.values[name], into.values[f"{name}_date_only"]
    at_midnight = ~np.isnat(moments) & (moments.view("int64") % 86400 == 0)
    timed = at_midnight & (seconds > 0)[clocks.codes]
    moments[timed] += seconds[clocks.codes][timed].astype("timedelta64[s]")
    date_only[timed] = False


def _close_on_the_day(clocks: Cells, table: Table, into: Converted) -> None:
    """A log with one date and two times: an end before its start is on the next day."""
    opened = into.values["opened_at"]
    closed = opened.astype("datetime64[D]").astype("datetime64[s]")
    into.values |= {"closed_at": closed, "closed_at_date_only": np.zeros(len(closed), dtype=bool)}
    _add_clocks("closed_at", clocks, table, into)
    seconds = read_clocks(clocks.distinct)[clocks.codes]
    closed[np.isnan(seconds) | into.values["opened_at_date_only"]] = _NO_MOMENT
    closed[closed < opened] += _DAY


def _close_by_one_clock(gained: np.ndarray, table: Table, into: Converted) -> None:
    """Times are stored as a wall clock's, so both ends of a visit must be read from the same."""
    changed = (np.abs(gained) > 0) & ~np.isnat(into.values["closed_at"])
    if changed.any():
        into.values["closed_at"][changed] -= gained[changed].astype("timedelta64[s]")
        row = table.row_name(int(changed.argmax()))
        into.notes.append(Assumed.CLOCK_CHANGE(count=int(changed.sum()), row=row))


def _order_question(
    cells: Cells, dates: Dates, orders: list[str], conflicting: bool, table: Table
) -> Question:
    def example(marked: np.ndarray) -> tuple[int, str]:
        row = cells.first_row(marked)
        text = quoted(cells.text(cells.codes[row]))
        return cells.codes[row], f"{text} in row {table.row_name(row)}"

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


def _note_forms(cells: Cells, dates: Dates, table: Table, into: Converted) -> None:
    name = cells.field.name
    if dates.serial.any():
        into.notes.append(Assumed.DAY_NUMBERS(field=name))
    if dates.months:
        into.notes.append(Assumed.MONTHS(field=name))
    if dates.zoned:
        into.notes.append(Assumed.TIME_ZONE(field=name))
    if table.sheet and matches(cells.distinct, r"^\d{4}-").any() and dates.depends_on_order.any():
        into.notes.append(Doubt.MIXED_DATES(field=name))
