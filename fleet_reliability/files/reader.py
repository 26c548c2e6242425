"""The one reader: a file and some fields in, the typed frame of `records.fields` out.

    frame = read_frame(path, fields)       # refuses a file with a question or a bad row
    reading = read(upload, fields, options)  # leaves both to the caller

An odometer whose cells or heading name a unit has a `<field>_unit` column beside it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from fleet_reliability.errors import FleetError
from fleet_reliability.files import keywords
from fleet_reliability.files.cells import matches, present, quoted
from fleet_reliability.files.columns import DATED, NUMERIC, Cells, gather
from fleet_reliability.files.formats import Converted, convert_dates, convert_numbers
from fleet_reliability.files.headings import Aliases
from fleet_reliability.files.mapping import map_columns
from fleet_reliability.files.options import Options, Question, UnansweredError
from fleet_reliability.files.table import Table, name_rows, read_table
from fleet_reliability.records.fields import Field
from fleet_reliability.text.formats import integer

_TOTAL_WORD = r"(?:grand |sub ?-?)?totals?|sum|average|razem|suma|ogółem|łącznie|summe|gesamt"
_TOTAL = rf"(?i)^\s*(?:(?:{_TOTAL_WORD})(?:[\s:].*)?|.*\s(?:{_TOTAL_WORD}):?)\s*$"
_FOOTNOTE = (
    r"(?i)^\s*(?:#\s|```|\(?\d+ (?:rows?|records?)\b|(?:page|strona) \d|end of report"
    r"|(?:report )?(?:generated|printed|exported|source|wygenerowano|wydrukowano|sporządził)[ :a])"
)
_MOST_VALUE_QUESTIONS = 200


def _no_bad_rows() -> pd.DataFrame:
    return pd.DataFrame({"row": pd.array([], "int64"), "reason": pd.array([], "str")})


@dataclass(frozen=True)
class Reading:
    """A file as read. `frame` has the good rows, and is complete once `questions` is empty.

    `bad_rows` has `row` and `reason`; rows with a value still asked about are among them.
    `columns` maps each field to its heading, and `values` each keyword to what it was read as.
    """

    table: Table
    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    bad_rows: pd.DataFrame = field(default_factory=_no_bad_rows)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)


def read(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
) -> Reading:
    """Read a CSV, TSV (either may be gzipped), xlsx, xls or ods file.

    `aliases` gives further headings for a field. `Options.answered` takes a question's answer.
    """
    try:
        table = read_table(source, fields, options, aliases)
    except UnansweredError as error:
        return Reading(Table({}, np.zeros(0, dtype=int)), questions=error.questions)
    return interpret(table, fields, options, aliases)


def read_frame(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: Options | None = None,
    aliases: Aliases | None = None,
) -> pd.DataFrame:
    """The whole file as a typed frame, or a `FleetError` that says what is in the way."""
    reading = read(source, fields, options, aliases)
    if reading.questions:
        raise UnansweredError(reading.questions)
    if len(reading.bad_rows):
        raise FleetError(describe_bad_rows(reading.bad_rows))
    return reading.frame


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
) -> Reading:
    """The second half of `read`, for a caller that keeps the table while the options change."""
    options = options or Options()
    headings, questions = map_columns(table, fields, options, aliases)
    columns = [
        gather(table, target, headings.get(target.name), options)
        for target in fields
        if target.name in headings or target.name in options.constants
    ]
    found = Converted()
    convert_numbers([each for each in columns if each.field.type in NUMERIC], table, options, found)
    convert_dates([each for each in columns if each.field.type in DATED], table, options, found)
    for cells in columns:
        if cells.field.type == "text":
            found.values[cells.field.name] = cells.strings(cells.distinct)
    reasons = _reasons(table, columns, headings)
    furniture = _totals_and_footnotes(table, columns, reasons != "")
    sound = (reasons == "") & ~furniture
    values = {
        cells.field.name: _convert_keywords(cells, table, sound, reasons, found)
        for cells in columns
        if cells.field.type in ("choice", "flag")
    }
    bad = (reasons != "") & ~furniture
    names = [name for cells in columns for name in found.values if _belongs(name, cells.field)]
    frame = pd.DataFrame(
        {name: found.values[name] for name in names}, pd.Index(table.rows, name="row"), copy=False
    )
    warnings = [*table.warnings, *found.warnings]
    if furniture.any():
        warnings.append(f"Left out as totals or footnotes: {name_rows(table.rows[furniture])}.")
    if unused := [quoted(each) for each in table.headings if each not in headings.values()]:
        warnings.append(f"Columns not read: {', '.join(unused)}.")
    return Reading(
        table,
        frame[~bad & ~furniture] if (bad | furniture).any() else frame,
        pd.DataFrame({"row": table.rows[bad], "reason": pd.array(reasons[bad], "str")}),
        warnings,
        [*questions, *found.questions],
        headings,
        values,
    )


def _belongs(name: str, target: Field) -> bool:
    return name in (target.name, f"{target.name}_date_only", f"{target.name}_unit")


def _reasons(table: Table, columns: list[Cells], headings: dict[str, str]) -> np.ndarray:
    """Each row's first fault, or ""."""
    reasons = np.full(len(table.rows), "", dtype=object)
    for cells in reversed(columns):
        name = cells.field.name
        if cells.faults and name not in headings:
            raise FleetError(f"The value set for {name}: {next(iter(cells.faults.values()))}")
        _add_faults(cells, reasons, np.ones(len(reasons), dtype=bool))
        if cells.field.required:
            reasons[cells.blank] = f"{name}: it is empty, and every row needs one."
    for row, extra in table.overflow.items():
        reasons[np.searchsorted(table.rows, row)] = (
            f"cells: there are more than the header has, ending in {quoted(' '.join(extra))}. "
            "A stray separator shifts the columns: remove it, or put its cell in quotes."
        )
    return reasons


def _add_faults(cells: Cells, reasons: np.ndarray, among: np.ndarray) -> None:
    if cells.faults:
        texts = np.full(len(cells.distinct), "", dtype=object)
        texts[list(cells.faults)] = [f"{cells.field.name}: {why}" for why in cells.faults.values()]
        rows = cells.faulty & among
        reasons[rows] = texts[cells.codes[rows]]


def _totals_and_footnotes(table: Table, columns: list[Cells], faulty: np.ndarray) -> np.ndarray:
    """Rows labelled as a total or a footnote that hold no date. A dated row is always a record."""
    dated = [cells for cells in columns if cells.field.type in DATED and cells.field.required]
    suspect = faulty.copy()
    suspect[-3:] |= not dated
    for cells in dated:
        if cells.heading in table.columns:
            suspect &= cells.blank | cells.faulty
    rows = np.flatnonzero(suspect)
    bare_total, total, footnote = np.zeros((3, len(rows)), dtype=bool)
    filled, worded = np.zeros((2, len(rows)), dtype=int)
    for column in table.columns.values():
        texts = column.cells.take(rows)
        bare_total |= matches(texts, rf"(?i)^\s*(?:{_TOTAL_WORD}):?\s*$")
        total |= matches(texts, _TOTAL) & (filled == 0)
        footnote |= matches(texts, _FOOTNOTE)
        filled += matches(texts, r"\S")
        worded += matches(texts, r"^\s*\pL") & ~matches(texts, r"^\s*\pL{3} ?[\d.,]+$")
    furniture = np.zeros(len(faulty), dtype=bool)
    # A bare "Total" may stand beside the name of the group that it sums.
    furniture[rows] = (
        (total & (worded <= 1))
        | (bare_total & (worded <= 1 + faulty[rows]))
        | (footnote & (filled == 1))
    )
    return furniture


def _convert_keywords(
    cells: Cells, table: Table, sound: np.ndarray, reasons: np.ndarray, into: Converted
) -> dict[str, str]:
    """Translate a choice column. Unknown words are asked about, unless only bad rows have them."""
    target, choices = cells.field, keywords.choices_of(cells.field)
    texts = cells.distinct.to_pylist()
    meanings = pa.array(keywords.translate(texts, target), pa.string())
    unknown = present(cells.distinct) & ~present(meanings)
    cells.blame(unknown, f"is not one of {', '.join(choices)}.")
    if cells.faults and cells.heading not in table.columns:
        raise FleetError(f"The value set for {target.name}: {next(iter(cells.faults.values()))}")
    _add_faults(cells, reasons, sound)
    asked = np.flatnonzero(unknown[cells.codes] & sound)
    spelt = pd.Series(np.array(texts, dtype=object)[cells.codes[asked]], table.rows[asked], "str")
    groups = (
        spelt.reset_index()
        .set_axis(["row", "text"], axis=1)
        .groupby(spelt.str.lower().reset_index(drop=True))
    )
    summary = groups.agg(text=("text", "first"), row=("row", "first"), rows=("row", "size"))
    for text, row, rows in summary.nlargest(_MOST_VALUE_QUESTIONS, "rows").to_numpy().tolist():
        where = f"row {row}" + (f" and {integer(rows - 1)} more" if rows > 1 else "")
        into.questions.append(
            Question(
                "value",
                f"Which {keywords.label(target.name)} is {quoted(text)} ({where})?",
                {choice: keywords.label(choice) for choice in choices},
                target.name,
                text,
                rows,
            )
        )
    column = cells.strings(meanings)
    if target.type == "flag":
        column = pd.arrays.BooleanArray(np.asarray(column == "yes"), np.asarray(column.isna()))
    into.values[target.name] = column
    written = cells.distinct if cells.written is None else cells.written
    triples = zip(written.to_pylist(), meanings.to_pylist(), unknown, strict=True)
    return {text: meaning or "" for text, meaning, asked in triples if text and not asked}
