from pathlib import Path
from typing import Any

import click

from fleet_reliability.cli.analyse import analysis_command
from fleet_reliability.errors import FleetError


def _conditions(_context: Any, _option: Any, texts: tuple[str, ...]) -> dict[str, float] | None:
    from fleet_reliability.files.typed import parse_number

    given = {}
    for text in texts:
        name, _, value = text.rpartition("=")
        if not name.strip() or (number := parse_number(value)) is None:
            raise FleetError(f"--predict takes VARIABLE=VALUE, like roughness=180: {text}")
        given[name] = number
    return given or None


def _routes(_context: Any, _option: Any, file: Path | None) -> list[dict[str, Any]] | None:
    from fleet_reliability.files.routes import read_routes

    return None if file is None else read_routes(file).to_dict("records")


command = analysis_command(
    "conditions",
    click.option("--cap", type=float, help="The overhaul distance: no mean life counts as longer."),
    click.option(
        "--rule",
        type=click.Choice(["guarded", "published"]),
        help="How readily later terms are added. Default: guarded.",
    ),
    click.option(
        "--variable",
        "variables",
        multiple=True,
        metavar="NAME",
        help="Search only these conditions. Choose them before you see a result.",
    ),
    click.option(
        "--predict",
        multiple=True,
        metavar="VARIABLE=VALUE",
        callback=_conditions,
        help="A condition of a new environment to predict lives for.",
    ),
    click.option(
        "--routes",
        type=click.Path(path_type=Path),
        callback=_routes,
        help="Choose routes to measure from this table of route, section, length and runs.",
    ),
    click.option(
        "--leave-out",
        type=float,
        metavar="SHARE",
        help="The share of the routes' weight that may go unmeasured. Default: 0.1.",
    ),
)
