"""`--out` and the looks of the plots in it, for `analyse` and `fit`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fleet_reliability.analysis.result import Result
from fleet_reliability.charts.look import SIZE, Look, Size
from fleet_reliability.cli.options import together
from fleet_reliability.reports.analyses import Entry


def _size(_context: click.Context, _option: click.Parameter, text: str | None) -> Size | None:
    if text is not None and not SIZE.fullmatch(text.strip().lower()):
        raise click.BadParameter(
            "give width and height in pixels or millimetres, such as 1600x900 or 85x60mm."
        )
    return None if text is None else Size.parse(text)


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
        help="In pixels, or in millimetres as 85x60mm. Default: 900 pixels wide, and as tall as "
        "each plot needs.",
    ),
    click.option(
        "--dpi",
        type=int,
        help="The resolution of a PNG. Default: 300 for a size in millimetres, else 96.",
    ),
    click.option("--no-title", is_flag=True, help="Plots without their title and filters."),
    click.option("--print-theme", is_flag=True, help="Plots in black and white."),
)


def folder_writer(options: dict[str, Any]) -> Callable[[Entry[Any], Result], None]:
    """Take these options out of a command's, and return what saves an analysis's result."""
    out, forms = options.pop("out"), options.pop("plot_format")
    size, for_print, dpi = (options.pop(key) for key in ("plot_size", "print_theme", "dpi"))
    look = Look(size, for_print, dpi, title=not options.pop("no_title"))

    def write(entry: Entry[Any], result: Result) -> None:
        if out:
            from fleet_reliability.reports.folder import write_folder  # Kaleido is slow to import

            for message in write_folder(result, entry.charts(result), out, forms, look):
                click.echo(message, err=True)

    return write
