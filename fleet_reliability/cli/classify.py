"""`classify`: systems and kinds of work from what was written on the cards."""

from dataclasses import replace

import click

from fleet_reliability.classifying import suggestions
from fleet_reliability.classifying.messages import Finding
from fleet_reliability.classifying.review import review
from fleet_reliability.cli import context
from fleet_reliability.cli.output import print_result
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.jobs import card_texts
from fleet_reliability.text.messages import counted


@click.command("classify")
@click.option("--apply", is_flag=True, help="Store the sure suggestions, as one batch.")
@click.option(
    "--precision",
    type=float,
    default=suggestions.PRECISION,
    show_default=True,
    metavar="P",
    help="The share of the stored suggestions that should be right.",
)
@click.option(
    "--catalogue",
    "starter",
    type=click.Choice(list(catalogue.STARTERS)),
    help="First add this starter catalogue of systems, also without --apply.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(apply: bool, precision: float, starter: str | None, as_json: bool) -> None:
    """Suggest each card's system, part and kind of work from its text."""
    suggestions.check_precision(precision)
    db = context.database()
    added = catalogue.install_starter(db, starter) if starter else 0
    found = review(suggestions.suggest(db), precision)
    stored = 0
    said = [*found.findings, *counted([Finding.SYSTEMS_ADDED(count=added, starter=starter)])]
    if found.totals["cards"].item() and catalogue.entries(db, "systems").empty:
        said.append(Finding.NO_SYSTEMS(starter=suggestions.best_starter(db)))
    if len(found.sure):
        stored = card_texts.store(db, found.sure, confirmed=False) if apply else 0
        said.append(Finding.STORED(count=stored) if apply else Finding.NOT_STORED())
    print_result(replace(found, findings=said, totals=found.totals.assign(stored=stored)), as_json)
