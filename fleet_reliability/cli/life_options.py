"""The options that `analyse reliability` and `fit` share."""

import click

from fleet_reliability.cli.options import together
from fleet_reliability.stats.life.families import ALL_FAMILIES

life_options = together(
    click.option(
        "--family",
        "families",
        type=click.Choice(ALL_FAMILIES),
        multiple=True,
        help="Fit only this family. Repeatable. Default: all six.",
    ),
    click.option(
        "--percent",
        "percents",
        type=float,
        multiple=True,
        help="Also give the life that this percentage reaches: 90 is B10. Repeatable.",
    ),
    click.option(
        "--at",
        "ages",
        type=float,
        multiple=True,
        metavar="AGE",
        help="Give R, Q, f and the hazard at this age. Repeatable.",
    ),
    click.option(
        "--classes",
        default="10",
        metavar="N|EDGES",
        help="For the class table: how many equal classes, or lower edges as 0,2000,4000.",
    ),
    click.option("--trim", is_flag=True, help="Drop lives above mean + 3σ from the class table."),
    click.option("--bootstrap", is_flag=True, help="Simulate the Kolmogorov test's p-values."),
    click.option("--seed", type=click.IntRange(0), default=0, help="For --bootstrap."),
)
