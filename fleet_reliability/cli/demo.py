"""`demo`: the synthetic fleet."""

import click

from fleet_reliability.cli import context
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.text.formats import count


@click.command("demo")
@click.option("--vehicles", type=int, default=110, show_default=True, help="How many buses.")
@click.option("--years", type=float, default=4, show_default=True, help="How long a history.")
@click.option("--seed", type=int, default=1, show_default=True, help="One seed gives one fleet.")
def command(vehicles: int, years: float, seed: int) -> None:
    """Fill an empty database with a synthetic bus fleet."""
    fleet = generate(vehicles, years, seed)
    fill(context.database(), fleet)
    click.echo(
        f"Stored a synthetic fleet: {count(vehicles, 'bus', 'buses')} and "
        f"{count(len(fleet.cards), 'card')}, {fleet.truth.starts_on} to {fleet.truth.ends_on}."
    )
