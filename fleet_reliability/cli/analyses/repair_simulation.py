import click

from fleet_reliability.cli.analyse import analysis_command
from fleet_reliability.cli.analyses.repair_quality import window_option

command = analysis_command(
    "repair-simulation",
    window_option,
    click.option("--seed", type=int, help="One seed gives one result. Default: 1."),
    click.option(
        "--cut",
        "cuts",
        type=float,
        multiple=True,
        help="A further share of the repeats to cut, such as 0.3. Repeatable.",
    ),
    click.option("--effectiveness", type=float, help="By hand: primary over all failures."),
    click.option("--primary-gap", type=float, help="By hand: mean days between primary failures."),
    click.option("--repeat-gap", type=float, help="By hand: mean days before a repeat."),
    click.option("--shape", type=float, help="By hand: the generalised gamma's p. Default: 1."),
    click.option("--power", type=float, help="By hand: the generalised gamma's v. Default: 1."),
    click.option(
        "--stages", type=int, help="By hand: Erlang stages of a repeat's gap. Default: 1."
    ),
)
