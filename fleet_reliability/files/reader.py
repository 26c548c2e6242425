"""The one reader: a file and some fields in, the typed frame of `records.fields` out.

    reading = read_whole(path, fields)       # refuses a file with a question or a bad row
    reading = read(upload, fields, options)  # leaves both to the caller

An odometer whose cells or heading name a unit has a `<field>_unit` column beside it. Names that
were made whole numbers have `<field>_as_written`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from fleet_reliability import _threads
from fleet_reliability.errors import FleetError
from fleet_reliability.files import (
    date_columns,
    footers,
    keyword_columns,
    number_columns,
    numbered_names,
    unreadable,
)
from fleet_reliability.files.cells import UNKNOWN_TEXT, matches, present, quoted
from fleet_reliability.files.columns import NUMERIC, Cells, Converted, from_parts, gather
from fleet_reliability.files.companions import DATE_PARTS, Companion
from fleet_reliability.files.headings import Aliases
from fleet_reliability.files.mapping import Mapping, map_columns
from fleet_reliability.files.opening import read_table
from fleet_reliability.files.options import Options, Question, UnansweredError
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import Field
from fleet_reliability.records.importing import as_written
from fleet_reliability.records.importing.notes import Assumed, Doubt, LeftOut
from fleet_reliability.text.formats import integer, listing
from fleet_reliability.text.messages import Message

# Keywords that decide how a row counts, so that an unknown one is never merely blanked.
_DECISIVE = ("kind", "status", "unit")


def _no_bad_rows() -> pd.DataFrame:
    return pd.DataFrame({"row": pd.array([], "int64"), "reason": pd.array([], "str")})


@dataclass(frozen=True)
class Reading:
    """A file as read. `frame` has the good rows, and is complete once `questions` is empty.

    `bad_rows` has `row` and `reason`; rows with a value still asked about are among them.
    `mapping` has each field's heading, and `values` what each keyword was read as.
    """

    table: Table
    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    bad_rows: pd.DataFrame = field(default_factory=_no_bad_rows)
    notes: list[Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    mapping: Mapping = field(default_factory=Mapping)
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    currency: str = ""

    @property
    def columns(self) -> dict[str, str]:
        return self.mapping.columns

    @property
    def warnings(self) -> list[str]:
        return [str(note) for note in self.notes]


def read(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
) -> Reading:
    """Read a CSV, TSV (either may be gzipped), xlsx, xls, ods or Parquet file.

    `aliases` gives further headings for a field. `Options.answered` takes a question's answer.
    """
    try:
        table = read_table(source, fields, options, aliases)
    except UnansweredError as error:
        return Reading(Table({}, np.zeros(0, dtype=int)), questions=error.questions)
    return interpret(table, fields, options, aliases)


def read_whole(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
) -> Reading:
    """The whole file, or a `FleetError` that says what is in the way."""
    reading = read(source, fields, options, aliases)
    if reading.questions:
        raise UnansweredError(reading.questions)
    if len(reading.bad_rows):
        raise FleetError(describe_bad_rows(reading.bad_rows))
    return reading


def describe_bad_rows(bad_rows: pd.DataFrame, most: int = 10) -> str:
    shown = bad_rows.head(most)
    lines = [f"Row {row}, {why}" for row, why in zip(shown["row"], shown["reason"], strict=True)]
    if len(bad_rows) > most:
        lines.append(f"{integer(len(bad_rows) - most)} more rows have faults.")
    return "\n".join(lines)


def interpret(
    table: Table,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
    *,
    lenient: bool = False,
) -> Reading:
    """The second half of `read`, for a caller that keeps the table while the options change.

    With `lenient`, an optional cell that cannot be read is unknown, and does not spoil its row.
    """
    options = options or Options()
    mapping = map_columns(table, fields, options, aliases)
    every, found = _gather(table, fields, mapping, options, lenient), Converted()
    number_columns.convert(every, table, options, found)
    date_columns.convert(every, table, options, found)
    values = {}
    for name, cells in every.items():
        if cells.field.type in ("choice", "flag"):
            values[name] = keyword_columns.convert(cells, found)
        elif cells.field.type == "text" and not isinstance(cells.field, Companion):
            found.values[name] = cells.strings(cells.distinct)
            _whole_numbers(cells, found)
        if cells.faults and cells.is_constant:
            raise FleetError(f"The value set for {name}: {next(iter(cells.faults.values()))}")
    reasons = _reasons(
        table, [cells for name, cells in every.items() if name not in values], found, lenient
    )
    footer = footers.find(table, list(every.values()), reasons != "")
    footer[-1:] |= footers.bare_sum(list(every.values()), found.values)
    sound = (reasons == "") & ~footer
    for name in values:
        cells = every[name]
        if not lenient or (name in _DECISIVE and cells.is_certain):
            asked = keyword_columns.questions(cells, table, sound)
            found.questions += asked
            _add_faults(cells, reasons, cells.faulty & sound)
            for position in cells.faults:
                values[name].pop(cells.written[position].as_py(), None)
        elif name in ("kind", "status"):
            keyword_columns.pass_over(cells, sound, found)
    bad = (reasons != "") & ~footer
    good = ~bad & ~footer
    if lenient:
        unreadable.make_unknown(
            every, table, good, any(f.name == "description" for f in fields), found
        )
    names = [name for each in fields for name in found.values if _belongs(name, each)]
    frame = pd.DataFrame(
        {name: found.values[name] for name in names}, pd.Index(table.rows, name="row"), copy=False
    )
    notes = [*table.notes, *found.notes, *_placeholders(every, options, good)]
    if footer.any():
        rows = table.rows[footer]
        notes.append(LeftOut.TOTALS(count=len(rows), rows=table.numbers.names(rows)))
    if unused := [quoted(each) for each in table.headings if each not in mapping.columns.values()]:
        notes.append(LeftOut.COLUMNS(headings=", ".join(unused)))
    return Reading(
        table,
        frame if good.all() else frame[good],
        pd.DataFrame({"row": table.rows[bad], "reason": pd.array(reasons[bad], "str")}),
        notes,
        [*mapping.questions, *found.questions],
        mapping,
        values,
        found.currency,
    )


def _gather(
    table: Table, fields: Sequence[Field], mapping: Mapping, options: Options, lenient: bool
) -> dict[str, Cells]:
    """The cells of each field that has a column, columns for its parts, or a constant."""
    implied = {
        name: {**words, **options.values.get(name, {})} for name, words in mapping.implied.items()
    }
    options = replace(options, values={**options.values, **implied})
    given = [each for each in fields if each.name in {*mapping.columns, *options.constants}]
    columns = _threads.side_by_side(
        lambda each: gather(table, each, mapping.columns.get(each.name), options, lenient), given
    )
    found = {cells.field.name: cells for cells in columns}
    for each in fields:
        parts = {
            role: found.pop(name) for role in DATE_PARTS if (name := f"{each.name}_{role}") in found
        }
        if parts and "year" not in parts:
            raise FleetError(
                f"A date in parts needs its year. Give {each.name}_year a column or a value."
            )
        if parts:
            if "day" not in parts and each.name in found:
                parts["day"] = found[each.name]
            found[each.name] = from_parts(each, parts)
    for name, cells in found.items():
        cells.is_certain = {name, f"{name}_time"} & mapping.columns.keys() <= mapping.certain
    return {each.name: found[each.name] for each in fields if each.name in found}


def _whole_numbers(cells: Cells, into: Converted) -> None:
    if cells.formatted is None:
        return
    if cut := numbered_names.cut_short(cells.distinct):
        into.notes.append(Doubt.DIGITS_LOST(field=cells.field.name, text=quoted(cut[0])))
    pairs = zip(cells.formatted.to_pylist(), cells.distinct.to_pylist(), strict=True)
    if changed := next((pair for pair in pairs if pair[0] != pair[1] and all(pair)), None):
        name, (text, number) = cells.field.name, map(quoted, changed)
        into.values[f"{name}{as_written.SUFFIX}"] = cells.strings(cells.formatted)
        into.notes.append(Assumed.WHOLE_NUMBERS(field=name, text=text, number=number))


def _belongs(name: str, target: Field) -> bool:
    own = [f"{target.name}{end}" for end in ("", "_date_only", "_unit", as_written.SUFFIX)]
    return name in own and not isinstance(target, Companion)


def _reasons(table: Table, columns: list[Cells], found: Converted, lenient: bool) -> np.ndarray:
    """Each row's first fault, or ""."""
    reasons = np.full(len(table.rows), "", dtype=object)
    shifted = unreadable.shifted(columns, table) if lenient else True
    for cells in reversed(columns):
        name = cells.field.name
        if cells.faults:
            spoilt = cells.faulty & (shifted | cells.field.required)
            _add_faults(cells, reasons, spoilt | cells.rows_of(cells.final))
        if not cells.field.required:
            continue
        if lenient and cells.field.type in NUMERIC and not cells.field.signed:
            nines = unreadable.all_nines(found.values[name], cells.field.type)
            reasons[nines] = f"{name}: a row of nines stands for unknown, and every row needs one."
        blank = np.flatnonzero(cells.blank)
        texts = cells.written.take(cells.codes[blank]).to_pylist()
        reasons[blank] = [
            f"{name}: {f'{quoted(text)} stands for unknown' if text else 'it is empty'}, "
            "and every row needs one."
            for text in texts
        ]
    rows = np.searchsorted(table.rows, list(table.misplaced))
    reasons[rows] = list(table.misplaced.values())
    return reasons


def _add_faults(cells: Cells, reasons: np.ndarray, rows: np.ndarray) -> None:
    if cells.faults:
        texts = np.full(len(cells.distinct), "", dtype=object)
        texts[list(cells.faults)] = [f"{cells.field.name}: {why}" for why in cells.faults.values()]
        reasons[rows] = texts[cells.codes[rows]]


def _placeholders(every: dict[str, Cells], options: Options, good: np.ndarray) -> list[Message]:
    """Say which words and dates were taken for unknown. NA and its like need no saying."""
    notes = []
    for name, cells in every.items():
        dropped = present(cells.written) & ~present(cells.distinct)
        if not dropped.any() or name in options.values:
            continue
        dropped &= ~matches(cells.written, f"(?i)^(?:{UNKNOWN_TEXT})$")
        if (rows := dropped[cells.codes] & good).any():
            texts = cells.written.take(np.unique(cells.codes[rows])).unique().to_pylist()
            words = listing(map(quoted, texts), 3)
            notes.append(LeftOut.PLACEHOLDER(field=name, words=words, count=int(rows.sum())))
    return [LeftOut.PLACEHOLDERS(fields=notes)] if notes else []
