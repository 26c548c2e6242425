"""Optional cells that cannot be read, or cannot be true. They become unknown, and keep their text.

A row whose cells have slipped into the next columns is not let through that way.
"""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.files.cells import DATE_SHAPE, matches, quoted, tidy
from fleet_reliability.files.columns import NUMERIC, Cells, Converted
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import DATED
from fleet_reliability.records.importing.notes import Assumed, LeftOut

_NUMBER_SHAPE = r"^\s*[-($€£]{0,2}\d[\d.,' ]*\)?\s*$"
_NO_JOB_TAKES = 10_000  # labour hours
_LONG_JOB = 200
_LONGEST_KEPT = 1_000  # characters of a cell
# What is typed when a form insists on a number.
_ALL_NINES = {"number": 999_999, "hours": 9_999, "money": 999_999}


def shifted(columns: list[Cells], table: Table) -> np.ndarray:
    """Rows with an unreadable number or date that seems to be there through a slip of columns."""
    found = np.zeros(len(table.rows), dtype=bool)
    for cells in columns:
        if not cells.faults or cells.field.type not in (*NUMERIC, *DATED):
            continue
        rows, shape = np.flatnonzero(cells.faulty), _shape_of(cells)
        slipped = np.isin(table.rows[rows], list(table.short))
        if cells.heading in table.columns:
            own = table.columns[cells.heading].cells.take(rows)
            slipped |= matches(own, DATE_SHAPE) & (shape != DATE_SHAPE)
            place = table.headings.index(cells.heading)
            beside = table.headings[max(place - 1, 0) : place] + table.headings[place + 1 :][:1]
            # The cell is one of a neighbour's values, as an order type under Cost is.
            theirs = [text for heading in beside for text in table.contents(heading).texts]
            borrowed = pc.is_in(tidy(own), pa.array(theirs, pa.string())).to_numpy(False)
            for heading in beside:
                # What belongs here stands next door, where words do or the others have moved to.
                wordy = table.contents(heading).matching(r"^\pL{2}") >= 0.5
                next_door = matches(table.columns[heading].cells.take(rows), shape)
                slipped |= next_door & (borrowed | wordy)
        found[rows[slipped]] = True
    return found


def _shape_of(cells: Cells) -> str:
    return DATE_SHAPE if cells.field.type in DATED else _NUMBER_SHAPE


def make_unknown(
    every: dict[str, Cells], table: Table, good: np.ndarray, keeps_text: bool, into: Converted
) -> None:
    """Blank such cells in the `good` rows. With `keeps_text` they end the row's description."""
    kept: list[pd.Series] = []
    for name, cells in every.items():
        if cells.field.required or name not in into.values or cells.heading not in table.columns:
            continue
        unknown, first = np.zeros(len(good), dtype=bool), ""
        for rows, complaint in _faults(cells, into):
            if (rows := rows & good & ~unknown).any():
                if not unknown.any() or rows.argmax() < unknown.argmax():
                    text = table.columns[cells.heading].cells[int(rows.argmax())].as_py()
                    first = (
                        f"{quoted(text)} {complaint}" if complaint else cells.fault(rows.argmax())
                    )
                unknown |= rows
        returned = _returns(cells, table, good & ~unknown, into)
        if unknown.any():
            if cells.field.type in NUMERIC:
                into.values[name] = np.where(unknown, np.nan, into.values[name])
            elif cells.field.type in DATED:
                into.values[name][unknown] = np.datetime64("NaT", "s")
            row = table.row_name(int(unknown.argmax()))
            into.notes.append(
                LeftOut.UNREADABLE(
                    field=name, count=int(unknown.sum()), kept=keeps_text, row=row, fault=first
                )
            )
        if keeps_text and (unknown | returned).any():
            kept.append(_as_written(cells, table, np.flatnonzero(unknown | returned)))
    if kept:
        texts = pd.Series(into.values.get("description", [None] * len(good)), dtype="str")
        for added in kept:
            texts[added.index] = (texts[added.index] + " ").fillna("") + added
        into.values["description"] = texts.array


def _faults(cells: Cells, into: Converted) -> Iterator[tuple[np.ndarray, str]]:
    """Rows and what is wrong with their cell; "" where the cell's own fault says it."""
    if cells.faults:
        yield cells.faulty, ""
    name, values = cells.field.name, into.values[cells.field.name]
    if name == "closed_at" and not cells.is_certain and "opened_at" in into.values:
        whole_day = into.values["closed_at_date_only"] * np.timedelta64(86_399, "s")
        yield values + whole_day < into.values["opened_at"], "is before the opening."
    if cells.field.type not in NUMERIC or cells.field.signed:
        return
    yield all_nines(values, cells.field.type), "stands for unknown."
    if cells.field.type != "money" and name != "quantity":
        yield values < 0, "cannot be negative."
    if name == "year":
        yield (values < 1900) | (values > 2100) | (values % 1 > 0), "is not a year."
    if name == "labour_hours":
        yield values >= _NO_JOB_TAKES, "is more labour than any job takes."
    if cells.field.type == "hours" and (long := np.flatnonzero(values >= _LONG_JOB)).size:
        for other in ("vehicle", "work_order", "odometer"):
            if other in into.values:
                theirs = pd.to_numeric(pd.Series(into.values[other][long]), errors="coerce")
                copied = np.zeros(len(values), dtype=bool)
                copied[long] = theirs.to_numpy(float, na_value=np.nan) == values[long]
                yield copied, f"is the row's {other.replace('_', ' ')}, in the wrong column."


def all_nines(values: np.ndarray, field_type: str) -> np.ndarray:
    found = values >= _ALL_NINES[field_type]
    following = np.floor(values[found]) + 1
    found[found] = following == 10 ** np.round(np.log10(following))
    return np.asarray(found)


def _returns(cells: Cells, table: Table, among: np.ndarray, into: Converted) -> np.ndarray:
    """Parts sent back. None of them was used, so their quantity is 0."""
    if cells.field.name != "quantity":
        return np.zeros(len(among), dtype=bool)
    returned = among & (into.values["quantity"] < 0)
    if returned.any():
        into.values["quantity"] = np.where(returned, 0.0, into.values["quantity"])
        row = table.row_name(int(returned.argmax()))
        into.notes.append(Assumed.RETURNS(count=int(returned.sum()), row=row))
    return np.asarray(returned)


def _as_written(cells: Cells, table: Table, rows: np.ndarray) -> pd.Series:
    """`[Total: warranty]` for each row, in the form that `fields.KEPT_TEXT` finds again."""
    texts = pc.utf8_slice_codeunits(
        tidy(table.columns[cells.heading].cells.take(rows)), 0, _LONGEST_KEPT
    )
    for old, new in ("[(", "])"):
        texts = pc.replace_substring(texts, old, new)
    heading = re.sub(r"[\[\]:]", "", cells.heading) or cells.field.name
    joined = pc.binary_join_element_wise(f"[{heading}: ", texts, "]", pa.scalar("", texts.type))
    return pd.Series(pd.array(joined, "str"), rows)
