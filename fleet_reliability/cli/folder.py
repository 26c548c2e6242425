"""`--out` and the looks of the plots in it, for `analyse` and `fit`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fleet_reliability.analysis.result import Result
from fleet_reliability.cli.options import together
from fleet_reliability.reports.analyses import Entry


def _size(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (sides := re.fullmatch(r"(\d+)[x×](\d+)", text.lower())):
        raise click.BadParameter("give width and height in pixels, such as 1600x900.")
    return int(sides[1]), int(sides[2])


folder_options = together(
    click.option(
        "--out",
        type=click.Path(file_okay=False, path_type=Path),
        help="Also write every table and plot into this folder.",
    ),
    click.option(
        "--plot-format",
        type=click.Choice(["png", "svg", "pdf", "html"]),
        multiple=True,
        help="With --out; repeatable. Default: all four, or html without Chrome.",
    ),
    click.option(
        "--plot-size",
        callback=_size,
        metavar="WxH",
        help="In pixels. Default: 900 wide, and as tall as each plot needs.",
    ),
    click.option("--print-theme", is_flag=True, help="Plots in black and white."),
)


def folder_writer(options: dict[str, Any]) -> Callable[[Entry[Any], Result], None]:
    """Take these options out of a command's, and return what saves an analysis's result."""
    out, *looks = (options.pop(key) for key in ("out", "plot_format", "plot_size", "print_theme"))

    def write(entry: Entry[Any], result: Result) -> None:
        if out:
            from fleet_reliability.reports.folder import write_folder  # Kaleido is slow to import

            for message in write_folder(result, entry.charts(result), out, *looks):
                click.echo(message, err=True)

    return write
