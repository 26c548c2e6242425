import click

from fleet_reliability.analysis.forecast.answer import VIEWS
from fleet_reliability.cli.analyse import analysis_command

command = analysis_command(
    "forecast",
    click.option("--view", type=click.Choice(list(VIEWS)), help="The answer. Default: forecast."),
    click.option(
        "--days",
        type=int,
        help="Days ahead. Default: 90 (forecast, backtest), 30 (risk), 14 (services).",
    ),
    click.option("--distance", type=float, help="forecast, kit: the distance a vehicle will run."),
    click.option("--vehicles", type=int, help="forecast: the planned size of the fleet."),
    click.option("--periods", type=int, help="backtest: how many periods to hide. Default: 4."),
    click.option("--lead-days", type=int, help="spares: days to deliver. Default: 14."),
    click.option("--order-days", type=int, help="spares: days between orders. Default: 30."),
    click.option(
        "--service-level",
        type=float,
        help="spares, kit: the chance of not running out. Default: 0.95.",
    ),
    click.option("--vehicle", multiple=True, help="kit: a vehicle on the mission. Repeatable."),
    click.option("--part", help="replacement: one part of --system."),
    click.option("--planned-cost", type=float, help="replacement: of a planned replacement."),
    click.option("--failure-cost", type=float, help="replacement: of a failure, all told."),
    click.option("--downtime-cost", type=float, help="replacement: of an hour off the road."),
)
