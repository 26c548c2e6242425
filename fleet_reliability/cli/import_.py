"""`import`: a file's vehicles, cards, readings or conditions into the database."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from fleet_reliability.cli import context
from fleet_reliability.cli.file_options import file_options, pairs, read_options
from fleet_reliability.cli.options import json_option
from fleet_reliability.errors import FleetError
from fleet_reliability.files import importer, receipt
from fleet_reliability.files.export import write_table
from fleet_reliability.files.options import DATE_ORDERS, TOTALS
from fleet_reliability.files.receipt import Summary
from fleet_reliability.records.fields import FIELDS, UNITS, RecordKind
from fleet_reliability.records.importing import ImportReport
from fleet_reliability.records.importing.notes import Assumed
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.text import formats

_REJECTED_SHOWN = 20


@click.command("import")
@click.argument("kind", type=click.Choice(list(FIELDS)))
@click.argument("file", type=click.Path(path_type=Path))
@file_options
@click.option("--date-order", type=click.Choice(DATE_ORDERS), help="For dates like 03/11/2024.")
@click.option(
    "--odometer-unit",
    type=click.Choice(UNITS),
    help="For odometers that name none. Default: each vehicle's own.",
)
@click.option(
    "--unit",
    "units",
    multiple=True,
    metavar="FIELD=UNIT",
    help="The unit of a field's column, such as downtime_hours=min.",
)
@click.option(
    "--totals",
    type=click.Choice(TOTALS),
    help="Whose amount an order's lines repeat. Default: found from the file.",
)
@click.option("--fresh", is_flag=True, help="Ignore the mapping remembered for these headings.")
@click.option("--skip-bad-rows", is_flag=True, help="Import the good rows, and list the rest.")
@click.option(
    "--bad-rows",
    "bad_rows_file",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the bad rows, with row number and reason, to this file.",
)
@click.option("--dry-run", is_flag=True, help="Say what would happen, and store nothing.")
@json_option
def command(
    kind: RecordKind,
    file: Path,
    fresh: bool,
    skip_bad_rows: bool,
    bad_rows_file: Path | None,
    dry_run: bool,
    as_json: bool,
    **given: Any,
) -> None:
    """Import a CSV, TSV, xlsx, xls, ods or Parquet file, all or nothing."""
    given["units"] = pairs(given["units"], "--unit takes FIELD=UNIT, like downtime_hours=min")
    options, notes = replace(read_options(given), **given), []
    if bad_rows_file and bad_rows_file.resolve() == file.resolve():
        raise FleetError("--bad-rows would overwrite the file being imported. Name another.")
    table = importer.open_table(file, kind, options)
    if not (fresh or options.columns or options.values) and _database_exists():
        remembered = importer.with_remembered(context.database(), kind, table, options)
        if remembered != options:
            notes.append(Assumed.MAPPING(option="--fresh"))
        options = remembered
    reading = importer.read(table, kind, options)
    existing = context.database() if _database_exists() else None
    checked = importer.check(kind, reading, existing, skip_unknown_words=skip_bad_rows)
    if bad_rows_file and checked.rejected:
        write_table(importer.bad_rows(table, checked.rejected), bad_rows_file, "Bad rows")
    if not skip_bad_rows:
        checked.refuse_bad_rows()
    notes += reading.notes + importer.currency_notes(context.database(), reading.currency)
    headings, columns, currency = table.headings, reading.columns, reading.currency
    del table, reading  # the file's text is as large as the records made from it
    report = importer.store(
        context.database(),
        checked,
        headings,
        options,
        currency=currency,
        source=click.format_filename(file.name),
        dry_run=dry_run,
    )
    report = replace(report, notes=notes + report.notes)
    made = receipt.make(columns, checked, report.notes)
    if receipt.has_uncoded_text(checked):
        made.answers.append(Summary.CLASSIFY())
    if as_json:
        click.echo(json.dumps(_as_json(report, checked.numbers, columns, made)))
    else:
        click.echo("\n".join(_lines(kind, report, checked.numbers, made, dry_run)))


def _database_exists() -> bool:
    """Check without opening: that would create a database for a file that may be refused."""
    target = context.target()
    return "://" in target or Path(target).expanduser().exists()


def _as_json(
    report: ImportReport, numbers: RowNumbers, columns: dict[str, str], made: receipt.Receipt
) -> dict[str, Any]:
    rejected = []
    for each in report.rejected:
        sheet, row = numbers.locate(each.row)
        rejected.append({"row": row, "reason": each.reason} | ({"sheet": sheet} if sheet else {}))
    return {
        "added": report.added,
        "updated": report.updated,
        "unchanged": report.unchanged,
        "rejected": rejected,
        "warnings": report.warnings,
        "batch": report.batch,
        "columns": columns,
        "receipt": {name: list(map(str, notes)) for name, notes in made.parts().items()},
    }


def _lines(
    kind: RecordKind,
    report: ImportReport,
    numbers: RowNumbers,
    made: receipt.Receipt,
    dry_run: bool,
) -> Iterator[str]:
    if dry_run:
        yield "Dry run: nothing was stored."
    yield (
        f"{kind.capitalize()}: {formats.integer(report.added)} added, "
        f"{formats.integer(report.updated)} updated, "
        f"{formats.integer(report.unchanged)} unchanged, {formats.integer(len(report.rejected))} "
        "rejected."
    )
    for each in report.rejected[:_REJECTED_SHOWN]:
        yield f"Row {numbers.name(each.row)}, {each.reason}"
    if len(report.rejected) > _REJECTED_SHOWN:
        yield "--bad-rows FILE writes all the rejected rows."
    for name, notes in made.parts().items():
        if notes:
            yield f"\n{receipt.HEADINGS[name]}"
            yield from (f"- {note}" for note in notes)
