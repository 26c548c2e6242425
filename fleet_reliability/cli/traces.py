"""`import-trace`: a telematics export into the database."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from fleet_reliability.analysis.conditions import trace_import
from fleet_reliability.cli import context
from fleet_reliability.cli.file_options import file_options, read_options
from fleet_reliability.cli.options import json_option
from fleet_reliability.files.options import DATE_ORDERS
from fleet_reliability.files.traces import SPEED_UNITS, TIME_UNITS, read_traces
from fleet_reliability.stats.conditions.variables import UNITS
from fleet_reliability.text import formats


@click.command("import-trace")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--environment", required=True, help="Where the trace was driven.")
@click.option("--name", help="What to call the trace. Default: the file's name.")
@file_options
@click.option(
    "--speed-unit", type=click.Choice(list(SPEED_UNITS)), help="Default: the file's, else km/h."
)
@click.option(
    "--time-unit",
    type=click.Choice(list(TIME_UNITS)),
    help="Of a time that is a number. Default: the file's, else s.",
)
@click.option("--date-order", type=click.Choice(DATE_ORDERS), help="For dates like 03/11/2024.")
@click.option("--skip-bad-rows", is_flag=True, help="Leave out the rows that cannot be read.")
@click.option("--dry-run", is_flag=True, help="Say what would happen, and store nothing.")
@json_option
def command(
    file: Path, environment: str, name: str | None, dry_run: bool, as_json: bool, **given: Any
) -> None:
    """Import a driving trace. Its means become the environment's conditions."""
    options = replace(read_options(given), date_order=given.pop("date_order"))
    found = read_traces(file, options, **given)
    named, warnings = trace_import.usable(name or click.format_filename(file.stem), found.traces)
    report = trace_import.add_traces(context.database(), environment, named, dry_run=dry_run)
    report.warnings.extend(found.warnings + warnings)
    if as_json:
        click.echo(report.to_json())
        return
    click.echo("Dry run: nothing was stored.\n" * dry_run + report.summary)
    for variable, mean in report.conditions.items():
        click.echo(f"  {variable:<16}{formats.number(mean):>8} {UNITS[variable]}")
    for warning in report.warnings:
        click.echo(f"- {warning}")
