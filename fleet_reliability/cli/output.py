"""A result on the terminal."""

import textwrap

import click

from fleet_reliability.analysis.result import Result
from fleet_reliability.text import formats
from fleet_reliability.text.tables import readable

_ROWS_SHOWN = 40


def print_result(result: Result, as_json: bool) -> None:
    if as_json:
        click.echo(result.to_json())
        return
    click.echo(" · ".join(filter(None, [result.title, result.context.scope])))
    click.echo(f"\n{result.summary}")
    for name, table in result.tables.items():
        if table.empty:
            continue
        click.echo(f"\n{name.replace('_', ' ').capitalize()}")
        click.echo(readable(table.head(_ROWS_SHOWN), result.context, name).to_string(index=False))
        if len(table) > _ROWS_SHOWN:
            click.echo(
                f"… and {formats.integer(len(table) - _ROWS_SHOWN)} more rows, which --json gives."
            )
    if result.notes:
        click.echo("\nNotes")
    for note in result.notes:
        click.echo(textwrap.fill(str(note), 100, initial_indent="- ", subsequent_indent="  "))
