"""A result on the terminal."""

import textwrap

import click
import pandas as pd

from fleet_reliability.analysis.result import Result
from fleet_reliability.text import formats
from fleet_reliability.text.tables import readable

_ROWS_SHOWN = 40
_SENTENCE = 35  # characters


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
        click.echo(_text(readable(table.head(_ROWS_SHOWN), result.context, name)))
        if len(table) > _ROWS_SHOWN:
            click.echo(
                f"… and {formats.integer(len(table) - _ROWS_SHOWN)} more rows, which --json gives."
            )
    if result.notes:
        click.echo("\nNotes")
    for note in result.notes:
        click.echo(_bullet(str(note)))


def _text(cells: pd.DataFrame) -> str:
    """Rows that hold several sentences are too wide for a grid, and each gets a paragraph."""
    prose = (cells.map(len).max() > _SENTENCE).to_numpy()
    if prose.sum() < 2:
        return cells.to_string(index=False)
    paragraphs = []
    for _, row in cells.iterrows():
        rest = [f"{name}: {cell}" for name, cell in row[~prose].items() if cell != formats.UNKNOWN]
        paragraphs.append(_bullet(f"{' '.join(row[prose])} [{'; '.join(rest)}]"))
    return "\n".join(paragraphs)


def _bullet(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="- ", subsequent_indent="  ")
