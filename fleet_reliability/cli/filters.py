"""The filters that `analyse`, `report` and `export lives` share."""

from datetime import datetime
from typing import Any

import click

from fleet_reliability.analysis.history import History, Selection, load_history
from fleet_reliability.cli import context
from fleet_reliability.cli.options import together

_DATE: dict[str, Any] = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD"}

filter_options = together(
    click.option(
        "--environment",
        multiple=True,
        help="Only the time that vehicles spent in this environment; repeatable.",
    ),
    click.option("--model", multiple=True, help="Only vehicles of this model; repeatable."),
    click.option(
        "--class", "vehicle_class", multiple=True, help="Only vehicles of this class; repeatable."
    ),
    click.option("--since", **_DATE, help="The first day of the period."),
    click.option("--as-of", **_DATE, help="The last day. Default: the latest date in the records."),
    click.option(
        "--axis",
        type=click.Choice(["distance", "days"]),
        help="Default: distance, or days if most failures have no odometer.",
    ),
)
system_option = click.option("--system", help="One system, or 'Whole vehicle'.")


def selection(options: dict[str, Any]) -> Selection:
    """Take the filters out of a command's options."""
    since, as_of = (options.pop(name) for name in ("since", "as_of"))
    return Selection(
        since=since and datetime.date(since),
        as_of=as_of and datetime.date(as_of),
        **{name: options.pop(name) for name in ("environment", "model", "vehicle_class", "axis")},
    )


def selected_history(options: dict[str, Any]) -> History:
    chosen = selection(options)
    return load_history(context.database(), chosen)
