"""`digest`: what is due, and the top actions."""

import json
from contextlib import closing
from pathlib import Path

import click

from fleet_reliability.analysis.history import load_history
from fleet_reliability.analysis.result import json_rows
from fleet_reliability.cli import context
from fleet_reliability.errors import FleetError
from fleet_reliability.files.writing import write_file
from fleet_reliability.records.storage import backups
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.reports import digest


@click.command("digest")
@click.option("--days", default=digest.USUAL_DAYS, show_default=True, help="How far to look ahead.")
@click.option("--send", is_flag=True, help="Mail it to FLEET_MAIL_TO, through FLEET_SMTP.")
@click.option(
    "--calendar",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write every next date to this .ics file.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON value.")
def command(days: int, send: bool, calendar: Path | None, as_json: bool) -> None:
    """Print what is due and the top actions, or mail them."""
    if calendar and calendar.suffix.lower() != ".ics":
        raise FleetError("The calendar's file name must end in .ics.")
    # Under cron, a missing database must not be mailed as a fleet with nothing due.
    with closing((backups.open_existing if send else open_database)(context.target())) as db:
        history = load_history(db)
        made = digest.make(history, days)
        if calendar:
            write_file(calendar, digest.calendar_file(history))
    recipients = digest.send(made) if send else []
    if as_json:
        tables = {name: json_rows(rows) for name, rows in made.tables.items()}
        click.echo(json.dumps({"summary": made.text, "tables": tables, "sent_to": recipients}))
    elif send:
        click.echo(f"Sent to {', '.join(recipients)}.")
    else:
        click.echo(made.text, nl=False)
