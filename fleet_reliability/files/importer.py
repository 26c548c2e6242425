"""From a reading to stored records: the steps that the command line and the page share."""

import shlex
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.files import companions, keyword_columns, order_totals, units, words
from fleet_reliability.files.cells import UNKNOWN_TEXT, quoted
from fleet_reliability.files.columns import NUMERIC, gather
from fleet_reliability.files.export import with_iso_dates
from fleet_reliability.files.opening import read_table
from fleet_reliability.files.options import ANY_OTHER_VALUE, TOTALS, Options, UnansweredError
from fleet_reliability.files.reader import Reading, interpret
from fleet_reliability.files.table import Table
from fleet_reliability.records import exporting, importing
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import FIELDS, VEHICLE_DETAILS, Field, RecordKind
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.importing import (
    Checked,
    ImportReport,
    Rejection,
    as_written,
    import_mappings,
)
from fleet_reliability.records.importing.notes import Assumed, Doubt, LeftOut, Stored
from fleet_reliability.records.importing.tally import Progress
from fleet_reliability.records.jobs.card_rows import CARD_DEFAULTS, ORDER_DEFAULTS
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text.messages import Message
from fleet_reliability.text.spelling import PLACEHOLDER_WORD


@cache
def fields_of(kind: RecordKind) -> tuple[Field, ...]:
    """All that a column of such a file can be mapped to."""
    details = VEHICLE_DETAILS if kind in ("cards", "readings") else ()
    return (*FIELDS[kind], *details, *companions.for_fields(FIELDS[kind]))


def open_table(source: Path | str | bytes, kind: RecordKind, options: Options) -> Table:
    return read_table(source, fields_of(kind), options)


def read(table: Table, kind: RecordKind, options: Options) -> Reading:
    """A table as records of one kind, with a note on each guess that was made or passed over."""
    _check_options(kind, options)
    reading = _interpret(table, kind, options)
    frame, notes = reading.frame, _guesses(reading)
    if kind == "cards" and len(frame):
        frame, totals = order_totals.count_once(
            frame, reading.columns, options.totals, table.numbers
        )
        notes += totals + _what_counts(reading)
        if heading := reading.mapping.notes_column:
            frame = frame.assign(**{as_written.NOTES: _notes(table, heading, options)})
    if not len(table.rows):
        notes.append(LeftOut.NO_ROWS())
    # The list of columns not read stays last.
    return replace(reading, frame=frame, notes=[*notes, *reading.notes])


def _interpret(table: Table, kind: RecordKind, options: Options) -> Reading:
    """A file that needs no guess to go in is not held up by the format of a guessed column."""
    reading = interpret(table, fields_of(kind), options, lenient=True)
    certain = reading.mapping.certain
    if all(each.name in certain for each in FIELDS[kind] if each.required):
        for question in reading.questions:
            name = question.field
            if (
                question.topic in ("decimal", "date_order")
                and name in reading.columns.keys() - certain
            ):
                without = _interpret(
                    table, kind, replace(options, columns={**options.columns, name: ""})
                )
                without.mapping.offered[name] = reading.columns[name]
                return without
    return reading


def _notes(table: Table, heading: str, options: Options) -> pd.Series:
    (description,) = (each for each in FIELDS["cards"] if each.name == "description")
    cells = gather(table, description, heading, options, placeholders=True)
    return pd.Series(cells.strings(cells.distinct), table.rows)


def _check_options(kind: RecordKind, options: Options) -> None:
    for each in fields_of(kind):
        if each.name in options.units and each.type not in NUMERIC:
            raise FleetError(f"{each.name} is not a number, so it has no unit.")
    if options.totals not in (None, *TOTALS):
        raise FleetError(f"The totals are of an order or of a line, not {quoted(options.totals)}.")


def _guesses(reading: Reading) -> list[Message]:
    table, mapping, notes = reading.table, reading.mapping, []
    for name in (name for name in mapping.columns if name in mapping.guessed):
        heading, option = mapping.columns[name], f"--map {name}="
        column = {"heading": quoted(heading), "examples": table.shown(heading)}
        if name == "kind":
            failures = int((reading.frame["kind"].fillna("corrective") == "corrective").sum())
            rows = len(reading.frame)
            notes.append(Assumed.KIND_COLUMN(**column, failures=failures, rows=rows, option=option))
        else:
            notes.append(Assumed.COLUMN(**column, field=name, option=f"{option}COLUMN"))
    for name, heading in mapping.offered.items():
        notes.append(
            LeftOut.POSSIBLE_COLUMN(
                heading=quoted(heading),
                examples=table.shown(heading),
                field=name,
                option=f"--map {shlex.quote(f'{name}={heading}')}",
            )
        )
    return notes


def _what_counts(reading: Reading) -> list[Message]:
    """Say when rows count as failures only because nothing says otherwise."""
    table, frame, notes = reading.table, reading.frame, []
    if "kind" not in frame or frame["kind"].isna().all():
        option = "" if "kind" in reading.columns else "--map kind=COLUMN"
        notes.append(Assumed.ALL_FAILURES(option=option))
    fuel = [
        quoted(heading)
        for heading in table.headings
        if "fuel" in words.meanings(heading) and table.contents(heading).matching(r"^\d") > 0.5
    ]
    if fuel and not {"system", "part", "kind", "work_order"} & reading.columns.keys():
        notes.append(Doubt.FILL_UPS(headings=fuel[0]))
    return notes


def currency_notes(db: Database, currency: str) -> list[Message]:
    own = settings.load(db).currency
    known = units.unit_of(own, "money") or own.upper()
    differs = currency and own and not units.same_currency(currency, known)
    return [Doubt.CURRENCY(currency=currency, own=own)] if differs else []


def check(
    kind: RecordKind,
    reading: Reading,
    db: Database | None = None,
    *,
    skip_unknown_words: bool = False,
) -> Checked:
    """The reading under the record rules. An open question is a refusal, except that rows with an
    unknown word may be counted among the bad ones."""
    questions = [
        each for each in reading.questions if each.topic != "value" or not skip_unknown_words
    ]
    if questions:
        codes = [each.value for each in questions if each.guess]
        raise UnansweredError(questions, str(keyword_columns.usual_kinds(codes)) if codes else "")
    rows, reasons = (reading.bad_rows[name].tolist() for name in ("row", "reason"))
    checked = importing.check(kind, reading.frame, list(map(Rejection, rows, reasons)), db)
    return replace(checked, numbers=reading.table.numbers)


def store(
    db: Database,
    checked: Checked,
    headings: list[str],
    options: Options,
    *,
    source: str,
    dry_run: bool = False,
    progress: Progress | None = None,
    currency: str = "",
) -> ImportReport:
    """Store the good rows, and remember the mapping for files with the same headings."""
    if dry_run:
        return importing.store_checked(db, checked, source=source, dry_run=True, progress=progress)
    # Constants, formats and "any other value" hold for one file only, so they are not kept.
    values = {
        name: {text: value for text, value in said.items() if text != ANY_OTHER_VALUE}
        for name, said in options.values.items()
    }
    mapping = {"columns": dict(options.columns), "values": values, "units": dict(options.units)}
    with db.write(Permission.MANAGE, changes_fleet=False):
        if any(mapping.values()):
            import_mappings.remember(db, checked.kind, headings, mapping)
        # An export names its currency so, and a fleet that is moved must keep it.
        named = "currency" in headings and 0 < len(currency) <= settings.LONGEST_CURRENCY
        if adopted := named and not (settings.load(db).currency or exporting.count(db, "cards")):
            settings.save(db, currency=currency)
        report = importing.store_checked(db, checked, source=source, progress=progress)
    return replace(report, notes=[*report.notes, *[Stored.CURRENCY(currency=currency)] * adopted])


def with_remembered(db: Database, kind: RecordKind, table: Table, options: Options) -> Options:
    """`options` with the columns, values and units last used for a file with these headings."""
    kept = import_mappings.recall(db, kind, table.headings)
    columns = {
        name: heading
        for name, heading in kept.get("columns", {}).items()
        if name not in options.constants
    }
    stated = {**kept.get("units", {}), **options.units}
    if options.odometer_unit and "odometer" not in options.units:
        stated.pop("odometer", None)
    return replace(options, columns=columns, values=kept.get("values", {}), units=stated)


def preview(checked: Checked, rows: int = 50) -> pd.DataFrame:
    """The first good rows with the defaults filled in, without the fields that nothing has."""
    first = checked.frame.head(rows)
    if checked.kind == "cards":
        first = first.fillna({"kind": CARD_DEFAULTS["kind"], "status": ORDER_DEFAULTS["status"]})
    return with_iso_dates(first).dropna(axis="columns", how="all")


def bad_rows(table: Table, rejected: list[Rejection]) -> pd.DataFrame:
    """The rejected rows as the file has them, to be corrected and imported in their turn."""
    rows = [each.row for each in rejected]
    cells = table.text(rows)
    if table.headings[:2] == ["row", "reason"]:
        cells = cells.iloc[:, 2:]
    if not table.verbatim:
        # An export would protect "NA" as text, which here it never was.
        unknown = f"(?i){UNKNOWN_TEXT}|{PLACEHOLDER_WORD}"
        cells = cells.mask(cells.apply(lambda column: column.str.fullmatch(unknown)))
    cells.insert(0, "reason", [each.reason for each in rejected], allow_duplicates=True)
    cells.insert(
        0,
        "row",
        [table.numbers.name(row) for row in rows] if table.numbers.sheets else rows,
        allow_duplicates=True,
    )
    return cells.reset_index(drop=True)
