"""`import`: a file's vehicles, cards, readings or conditions into the database."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from fleet_reliability.cli import context
from fleet_reliability.cli.export import write_table
from fleet_reliability.cli.file_options import file_options, read_options
from fleet_reliability.cli.options import json_option
from fleet_reliability.errors import FleetError
from fleet_reliability.files import importer
from fleet_reliability.files.options import DATE_ORDERS
from fleet_reliability.files.reader import interpret
from fleet_reliability.files.table import Table, read_table
from fleet_reliability.records.fields import FIELDS, UNITS, RecordKind
from fleet_reliability.records.importing import ImportReport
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
    """Import a CSV, TSV, xlsx, xls or ods file, all or nothing."""
    options, notes = replace(read_options(given), **given), []
    if bad_rows_file and bad_rows_file.resolve() == file.resolve():
        raise FleetError("--bad-rows would overwrite the file being imported. Name another.")
    table = read_table(file, FIELDS[kind], options)
    if not (fresh or options.columns or options.values) and _database_exists():
        remembered = importer.with_remembered(context.database(), kind, table, options)
        if remembered != options:
            notes.append("The mapping of an earlier file was used; --fresh ignores it.")
        options = remembered
    reading = interpret(table, FIELDS[kind], options)
    checked = importer.check(kind, reading, skip_unknown_words=skip_bad_rows)
    if bad_rows_file and checked.rejected:
        write_table(importer.bad_rows(table, checked.rejected), bad_rows_file, "Bad rows")
    if not skip_bad_rows:
        checked.refuse_bad_rows()
    notes += reading.warnings + _empty_note(table)
    headings, columns = table.headings, reading.columns
    del table, reading  # the file's text is as large as the records made from it
    report = importer.store(
        context.database(),
        checked,
        headings,
        options,
        source=click.format_filename(file.name),
        dry_run=dry_run,
    )
    report = replace(report, warnings=notes + report.warnings)
    if as_json:
        click.echo(json.dumps(asdict(report) | {"columns": columns}))
    else:
        click.echo("\n".join(_lines(kind, report, columns, dry_run)))


def _database_exists() -> bool:
    """Check without opening: that would create a database for a file that may be refused."""
    target = context.target()
    return "://" in target or Path(target).expanduser().exists()


def _empty_note(table: Table) -> list[str]:
    return [] if len(table.rows) else ["The file has a header but no rows."]


def _lines(
    kind: RecordKind, report: ImportReport, columns: dict[str, str], dry_run: bool
) -> Iterator[str]:
    if dry_run:
        yield "Dry run: nothing was stored."
    yield (
        f"{kind.capitalize()}: {formats.integer(report.added)} added, "
        f"{formats.integer(report.updated)} updated, "
        f"{formats.integer(report.unchanged)} unchanged, {formats.integer(len(report.rejected))} "
        "rejected."
    )
    if renamed := [f"{heading} as {name}" for name, heading in columns.items() if heading != name]:
        yield f"Read {', '.join(renamed)}."
    for each in report.rejected[:_REJECTED_SHOWN]:
        yield f"Row {each.row}, {each.reason}"
    if len(report.rejected) > _REJECTED_SHOWN:
        yield "--bad-rows FILE writes all the rejected rows."
    for warning in report.warnings:
        yield f"- {warning}"
