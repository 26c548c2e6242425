"""`analyse NAME`: a command for each analysis in the registry."""

from typing import Any

import click

from fleet_reliability.analysis.history import load_history
from fleet_reliability.cli import context, filters, folder, output
from fleet_reliability.cli.options import json_option
from fleet_reliability.cli.typed_options import options_of
from fleet_reliability.reports.analyses import ANALYSES, Entry


def _command_of(entry: Entry[Any]) -> click.Command:
    @click.command(entry.analysis.name, help=entry.analysis.question)
    @options_of(entry.analysis.options)
    @filters.filter_options
    @folder.folder_options
    @json_option
    def run(as_json: bool, **given: Any) -> None:
        write_folder, selection = folder.folder_writer(given), filters.selection(given)
        options = entry.read(given)
        result = entry.analysis(load_history(context.database(), selection), options)
        write_folder(entry, result)
        output.print_result(result, as_json)

    return run


class _InRegistryOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


command = _InRegistryOrder(
    "analyse",
    [_command_of(entry) for entry in ANALYSES.values()],
    help="Answer one question from the records.",
)
