import click

from fleet_reliability.analysis.reliability.systems import LIVES
from fleet_reliability.cli.analyse import analysis_command
from fleet_reliability.cli.life_options import life_options

command = analysis_command(
    "reliability",
    click.option("--part", help="One part of the --system."),
    click.option(
        "--lives",
        type=click.Choice(list(LIVES)),
        help="Fit lives from new (first), after a repair (later), or both (all, the default).",
    ),
    life_options,
)
