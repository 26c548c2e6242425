"""`analyse NAME`: what every analysis command has in common."""

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fleet_reliability.cli import filters, output
from fleet_reliability.cli.lazy import LazyGroup
from fleet_reliability.reports import analyses

_PLACES = {name: f"analyses.{analyses.module_name(name)}:command" for name in analyses.NAMES}


@click.group("analyse", cls=LazyGroup, places=_PLACES)
def command() -> None:
    """Answer one question from the records."""


def analysis_command(name: str, *own_options: Callable[..., Any]) -> click.Command:
    """The command for an analysis. Its own options reach `analyse` as keywords, if given."""

    @filters.filter_options
    @click.option("--system", help="One system, or 'Whole vehicle'.")
    @click.option(
        "--out",
        type=click.Path(file_okay=False, path_type=Path),
        help="Also write every table and plot into this folder.",
    )
    @click.option(
        "--plot-format",
        type=click.Choice(["png", "svg", "pdf", "html"]),
        multiple=True,
        help="With --out; repeatable. Default: all four, or html without Chrome.",
    )
    @click.option(
        "--plot-size",
        default="1000x600",
        show_default=True,
        callback=_size,
        metavar="WxH",
        help="In pixels.",
    )
    @click.option("--print-theme", is_flag=True, help="Plots in black and white.")
    @output.json_option
    def run(as_json: bool, out: Path | None, **options: Any) -> None:
        looks = [options.pop(key) for key in ("plot_format", "plot_size", "print_theme")]
        history = filters.selected_history(options)
        given = {key: value for key, value in options.items() if value not in (None, ())}
        result = analyses.run(name, history, **given)
        if out:
            from fleet_reliability.reports.folder import write_folder

            for message in write_folder(result, analyses.charts(name, result), out, *looks):
                click.echo(message, err=True)
        output.print_result(result, as_json)

    for option in own_options:
        option(run)
    question = (inspect.getdoc(analyses.function(name)) or "").partition("\n\n")[0]
    return click.command(name, help=question)(run)


def _size(_context: click.Context, _option: click.Parameter, text: str) -> tuple[int, int]:
    if not (sides := re.fullmatch(r"(\d+)[x×](\d+)", text.lower())):
        raise click.BadParameter("give width and height in pixels, such as 1600x900.")
    return int(sides[1]), int(sides[2])
