import click

from fleet_reliability.analysis.common.grouping import GROUPINGS
from fleet_reliability.analysis.environments.comparison import BASES
from fleet_reliability.cli.analyse import analysis_command
from fleet_reliability.errors import FleetError


def _duty(
    _context: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> tuple[tuple[str, float], ...]:
    return tuple(_share(text) for text in given)


def _share(text: str) -> tuple[str, float]:
    name, _, share = text.rpartition("=")
    try:
        if name.strip():
            return name, float(share.strip().removesuffix("%"))
    except ValueError:
        pass
    raise FleetError(f"--duty takes NAME=SHARE, such as North=60, not '{text}'.")


command = analysis_command(
    "environments",
    click.option(
        "--by",
        type=click.Choice(GROUPINGS),
        help="What to compare. A year is that of entering service. Default: environment.",
    ),
    click.option(
        "--cap",
        type=float,
        metavar="N",
        help="The run to overhaul, in the unit of the results. No mean life counts for more.",
    ),
    click.option(
        "--basis",
        type=click.Choice(BASES),
        help="Exposure per failure (the default), or the mean of each cell's best-fitting family.",
    ),
    click.option(
        "--adjust",
        is_flag=True,
        help="Allow for model and age; by model or year, for environment and age.",
    ),
    click.option("--reference", metavar="NAME", help="The group that coefficients refer to."),
    click.option(
        "--duty",
        multiple=True,
        metavar="NAME=SHARE",
        callback=_duty,
        help="A group's share of a mixed duty. Repeatable. Default: the fleet's own mix.",
    ),
)
