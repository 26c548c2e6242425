"""`report`: findings, charts, method and caveats in one file."""

from pathlib import Path
from typing import Any

import click

from fleet_reliability.cli import filters
from fleet_reliability.reports.analyses import CHAPTERS


@click.command("report")
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="An .html or .pdf file.",
)
@click.option(
    "--analysis",
    "names",
    multiple=True,
    type=click.Choice(list(CHAPTERS)),
    help="Only these analyses; repeatable. Default: those for managers.",
)
@click.option(
    "--diagnostics", is_flag=True, help="Add an appendix with every other chart and note."
)
@filters.system_option
@filters.filter_options
def command(
    out: Path, names: tuple[str, ...], system: str | None, diagnostics: bool, **options: Any
) -> None:
    """Write one self-contained HTML or PDF report."""
    from fleet_reliability.reports import document

    document.write(filters.selected_history(options), out, names, system, diagnostics=diagnostics)
    click.echo(f"Wrote {click.format_filename(out)}.")
