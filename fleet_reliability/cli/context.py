"""The database that `--db` names."""

import click

from fleet_reliability.records.storage.database import Database, configured_target, open_database


def target() -> str:
    return str(click.get_current_context().find_root().obj or configured_target())


def database() -> Database:
    """Open it until the command ends. Check the input first: this creates a new database."""
    db = open_database(target())
    click.get_current_context().call_on_close(db.close)
    return db
