"""`fit`: a life table fitted without any database."""

from pathlib import Path
from typing import Any

import click

from fleet_reliability.analysis.reliability.life_table import LifeTable, analyse
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.cli import folder, output
from fleet_reliability.cli.file_options import file_options, read_options
from fleet_reliability.cli.options import json_option
from fleet_reliability.cli.typed_options import options_of
from fleet_reliability.errors import FleetError
from fleet_reliability.files import life_table
from fleet_reliability.files.options import UnansweredError
from fleet_reliability.files.reader import describe_bad_rows, read
from fleet_reliability.reports.analyses import ANALYSES


@click.command("fit")
@click.argument("file", type=click.Path(path_type=Path))
@options_of(FitOptions)
@file_options
@click.option("--unit", default="", help="What the times count, such as hours: a label only.")
@folder.folder_options
@json_option
def command(file: Path, unit: str, as_json: bool, **given: Any) -> None:
    """Fit a table of lives, and compare its groups.

    The columns are time and failed (1 or 0), and optionally count, entry, working_at, mode
    and group.
    """
    write_folder = folder.folder_writer(given)
    options = read_options(given)
    asked = FitOptions.read(given, "The fit")
    reading = read(file, life_table.FIELDS, options, life_table.ALIASES)
    if reading.questions:
        raise UnansweredError(reading.questions)
    if len(reading.bad_rows):
        raise FleetError(describe_bad_rows(reading.bad_rows))
    unit, name = unit or life_table.unit_of(reading), click.format_filename(file.name)
    table = LifeTable.of(reading.frame, unit, name, asked.family, asked.confidence)
    result = analyse(table, asked, reading.warnings)
    write_folder(ANALYSES["reliability"], result)
    output.print_result(result, as_json)
