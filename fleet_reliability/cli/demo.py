"""`demo`: the synthetic fleet."""

from datetime import date, timedelta

import click

from fleet_reliability.cli import context
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.demo.spoiling import Flaw
from fleet_reliability.text.formats import count


@click.command("demo")
@click.option("--vehicles", type=int, default=110, show_default=True, help="How many buses.")
@click.option("--years", type=float, default=4, show_default=True, help="How long a history.")
@click.option("--seed", type=int, default=1, show_default=True, help="One seed gives one fleet.")
@click.option(
    "--spoil",
    type=click.Choice([flaw.value for flaw in Flaw]),
    multiple=True,
    help="Give the records a flaw that real ones have. Repeatable.",
)
def command(vehicles: int, years: float, seed: int, spoil: tuple[str, ...]) -> None:
    """Fill an empty database with a synthetic bus fleet."""
    flaws = set(map(Flaw, spoil))
    # Dates after the last record must have passed, or they would be set aside as in the future.
    earlier = date.today() - timedelta(800) if flaws & {Flaw.LATE_CARD, Flaw.BOOKED_AHEAD} else None
    fleet = generate(vehicles, years, seed, earlier).spoilt(flaws)
    fill(context.database(), fleet)
    click.echo(
        f"Stored a synthetic fleet: {count(vehicles, 'bus', 'buses')} and "
        f"{count(len(fleet.cards), 'card')}, {fleet.truth.starts_on} to {fleet.truth.ends_on}."
    )
