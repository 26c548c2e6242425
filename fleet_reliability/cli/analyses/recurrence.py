import click

from fleet_reliability.analysis.common.grouping import GROUPINGS
from fleet_reliability.analysis.recurrence.answer import SECTIONS
from fleet_reliability.cli.analyse import analysis_command

command = analysis_command(
    "recurrence",
    click.option(
        "--show",
        multiple=True,
        type=click.Choice([*SECTIONS, "all"]),
        help="A part of the answer. Repeatable. Default: trend and problem-vehicles.",
    ),
    click.option(
        "--by", type=click.Choice(GROUPINGS), help="Also give the cumulative function by group."
    ),
    click.option(
        "--between",
        type=(float, float),
        metavar="AGE AGE",
        help="Also give the mean failure intensity between two ages, in the unit of the results.",
    ),
)
