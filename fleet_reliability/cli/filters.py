"""The filters that `analyse`, `report` and `export lives` share."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import click

from fleet_reliability.analysis.history import History, Selection, load_history
from fleet_reliability.cli import context

_DATE = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD"}
_OPTIONS: dict[str, dict[str, Any]] = {
    "--environment": {"help": "Only the time that vehicles spent in this environment."},
    "--model": {"help": "Only vehicles of this model."},
    "--since": {**_DATE, "help": "The first day of the period."},
    "--as-of": {**_DATE, "help": "The last day. Default: the latest date in the records."},
    "--axis": {
        "type": click.Choice(["distance", "days"]),
        "help": "Default: distance, or days if most failures have no odometer.",
    },
}


def filter_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, settings in reversed(_OPTIONS.items()):
        command = click.option(name, **settings)(command)
    return command


def selected_history(options: dict[str, Any]) -> History:
    """Take the filters out of a command's options, and load the history they select."""
    since, as_of = (options.pop(name) for name in ("since", "as_of"))
    selection = Selection(
        since=since and datetime.date(since),
        as_of=as_of and datetime.date(as_of),
        **{name: options.pop(name) for name in ("environment", "model", "axis")},
    )
    return load_history(context.database(), selection)
