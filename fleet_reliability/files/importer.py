"""From a reading to stored records: the steps that the command line and the page share."""

from dataclasses import replace

import pandas as pd

from fleet_reliability.files.cells import UNKNOWN_TEXT
from fleet_reliability.files.export import with_iso_dates
from fleet_reliability.files.options import ANY_OTHER_VALUE, Options, UnansweredError
from fleet_reliability.files.reader import Reading
from fleet_reliability.files.table import Table
from fleet_reliability.records import importing
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.importing import Checked, ImportReport, Rejection, import_mappings
from fleet_reliability.records.importing.tally import Progress
from fleet_reliability.records.jobs.card_rows import CARD_DEFAULTS, ORDER_DEFAULTS
from fleet_reliability.records.storage.database import Database


def check(kind: RecordKind, reading: Reading, *, skip_unknown_words: bool = False) -> Checked:
    """The reading under the record rules. An open question is a refusal, except that rows with an
    unknown word may be counted among the bad ones."""
    questions = [
        each for each in reading.questions if each.topic != "value" or not skip_unknown_words
    ]
    if questions:
        raise UnansweredError(questions)
    rows, reasons = (reading.bad_rows[name].tolist() for name in ("row", "reason"))
    return importing.check(kind, reading.frame, list(map(Rejection, rows, reasons)))


def store(
    db: Database,
    checked: Checked,
    headings: list[str],
    options: Options,
    *,
    source: str,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Store the good rows, and remember the mapping for files with the same headings."""
    if dry_run or not (options.columns or options.values):
        return importing.store_checked(
            db, checked, source=source, dry_run=dry_run, progress=progress
        )
    # Constants, formats and "any other value" hold for one file only, so they are not kept.
    values = {
        name: {text: value for text, value in words.items() if text != ANY_OTHER_VALUE}
        for name, words in options.values.items()
    }
    with db.write(Permission.MANAGE):
        mapping = {"columns": dict(options.columns), "values": values}
        import_mappings.remember(db, checked.kind, headings, mapping)
        return importing.store_checked(db, checked, source=source, progress=progress)


def with_remembered(db: Database, kind: RecordKind, table: Table, options: Options) -> Options:
    """`options` with the columns and values last used for a file with these headings."""
    kept = import_mappings.recall(db, kind, table.headings)
    columns = {
        name: heading
        for name, heading in kept.get("columns", {}).items()
        if name not in options.constants
    }
    return replace(options, columns=columns, values=kept.get("values", {})) if kept else options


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
        cells = cells.mask(cells.apply(lambda column: column.str.fullmatch(f"(?i){UNKNOWN_TEXT}")))
    cells.insert(0, "reason", [each.reason for each in rejected], allow_duplicates=True)
    cells.insert(0, "row", rows, allow_duplicates=True)
    return cells.reset_index(drop=True)
