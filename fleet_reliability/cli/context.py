"""The database that `--db` names."""

import click

from fleet_reliability.records.storage.database import Database, configured_target, open_database


def target() -> str:
    return str(click.get_current_context().find_root().obj or configured_target())


def is_default() -> bool:
    return not click.get_current_context().find_root().obj


def database() -> Database:
    """Open it until the command ends. Check the input first: this creates a new database."""
    root = click.get_current_context().find_root()
    if __name__ not in root.meta:
        root.meta[__name__] = open_database(target())
        root.call_on_close(root.meta[__name__].close)
    db: Database = root.meta[__name__]
    return db
