"""An options class as the options of a command."""

import math
import typing
from typing import Any

import click

from fleet_reliability.analysis.options import Named, Option, Settable
from fleet_reliability.cli.options import Decorator, together
from fleet_reliability.errors import FleetError
from fleet_reliability.files.typed import parse_number


def options_of(options: type[Settable]) -> Decorator:
    """Add the class's options to a command. One that was not given arrives as None or empty."""
    return together(*map(_click_option, options.declared()))


def _click_option(option: Option) -> Decorator:
    settings: dict[str, Any] = {"multiple": option.repeatable, "metavar": option.metavar or None}
    if option.type is bool:
        settings = {"is_flag": True}
    elif option.choices:
        settings["type"] = click.Choice(option.choices)
    elif option.type == Named:
        settings["callback"] = lambda _context, _flag, texts: [
            _named(option, each) for each in texts
        ]
    elif not option.convert:
        settings["type"] = typing.get_args(option.type) or option.type
    return click.option(option.flag, option.name, help=option.description, **settings)


def _named(option: Option, text: str) -> Named:
    name, _, value = text.rpartition("=")
    number = None
    if name.strip():
        try:
            number = float(value.strip().removesuffix("%"))
        except ValueError:
            number = parse_number(value)  # such as 1,5
    if number is None or not math.isfinite(number):
        raise FleetError(f"{option.flag} takes {option.metavar}, with a number, not '{text}'.")
    return name, number
