import click

from fleet_reliability.cli.analyse import analysis_command

command = analysis_command(
    "workshop",
    click.option("--workshop", help="Give the bay occupancy of this workshop, not of all."),
    click.option(
        "--class-hours", type=float, help="The width of a class of labour and downtime, in hours."
    ),
)
