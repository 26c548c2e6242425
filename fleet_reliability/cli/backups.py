"""`backup`, `restore` and `copy-to`."""

import os
from contextlib import closing
from pathlib import Path

import click

from fleet_reliability.cli import context
from fleet_reliability.records.storage import backups, engines


@click.command("backup")
@click.argument("file", type=click.Path(), required=False)
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
def backup(file: str | None, overwrite: bool) -> None:
    """Write a checked copy of the database, even while others work.

    If FILE is a folder, or ends in a slash, the copy gets a dated name there. Without FILE it goes
    to the folder that Settings shows. A fleet with no vehicles is refused.
    """
    with closing(backups.open_existing(context.target())) as db:
        into_folder = bool(file and file.endswith(("/", os.sep)))
        made = backups.back_up(
            db, Path(file) if file else None, overwrite=overwrite, into_folder=into_folder
        )
        source = engines.address(db.engine)
    click.echo(f"Copied {backups.contents_of(made)} from {source}.")
    if context.is_default():
        click.echo("That is the default database, as neither --db nor FLEET_DB names one.")
    click.echo(f"Backed up to {made}")


@click.command("restore")
@click.argument("file", type=click.Path(path_type=Path))
def restore(file: Path) -> None:
    """Replace the records with a backup's, keeping a copy of them."""
    restored = backups.restore_to(context.target(), file)
    click.echo(f"Restored {restored}.")
    if restored.replaced:
        click.echo(f"What was there before is kept in {restored.replaced}")


@click.command("copy-to")
@click.argument("destination", metavar="PATH_OR_URL")
def copy_to(destination: str) -> None:
    """Copy the whole fleet into an empty database, such as PostgreSQL."""
    with closing(backups.open_existing(context.target())) as db:
        copied = backups.copy_to(db, destination)
    click.echo(
        f"Copied {copied}, with the accounts and the audit trail. Point FLEET_DB at the new "
        "database and restart the app: nothing saved to the old one from now on is carried over."
    )
