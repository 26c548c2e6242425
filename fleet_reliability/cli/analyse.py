"""`analyse NAME`: what every analysis command has in common."""

import inspect
from typing import Any

import click

from fleet_reliability.cli import filters, folder, output
from fleet_reliability.cli.lazy import LazyGroup
from fleet_reliability.cli.options import Decorator, json_option, together
from fleet_reliability.reports import analyses

_PLACES = {name: f"analyses.{analyses.module_name(name)}:command" for name in analyses.NAMES}


@click.group("analyse", cls=LazyGroup, places=_PLACES)
def command() -> None:
    """Answer one question from the records."""


def analysis_command(name: str, *own_options: Decorator) -> click.Command:
    """The command for an analysis. Its own options reach `analyse` as keywords, if given."""

    @together(*own_options)
    @filters.filter_options
    @filters.system_option
    @folder.folder_options
    @json_option
    def run(as_json: bool, **options: Any) -> None:
        write_folder = folder.folder_writer(options)
        history = filters.selected_history(options)
        given = {key: value for key, value in options.items() if value not in (None, ())}
        result = analyses.run(name, history, **given)
        write_folder(name, result)
        output.print_result(result, as_json)

    question = (inspect.getdoc(analyses.function(name)) or "").partition("\n\n")[0]
    return click.command(name, help=question)(run)
