"""Brings a database to this release's schema, or refuses it untouched."""

import threading

import sqlalchemy as sa

from fleet_reliability.errors import StorageError
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import engines

# Every migration, oldest first. Listed here so that opening a current database needs no Alembic.
REVISIONS = ("fleet_0001",)
_alembic_lock = threading.Lock()  # Alembic keeps its context in module globals


def prepare(engine: sa.Engine) -> None:
    with engine.connect() as connection:
        engines.begin_read(connection)
        current = stored_revision(connection)
    engines.use_write_ahead_log(engine)
    if current == REVISIONS[-1]:
        return
    with _alembic_lock, engine.connect() as connection:
        engines.begin_write(connection)
        _upgrade(connection)
        connection.commit()


def stored_revision(connection: sa.Connection) -> str | None:
    """The schema's revision, or None for an empty database."""
    tables = sa.inspect(connection).get_table_names()
    if not tables:
        return None
    revision = None
    if "alembic_version" in tables:
        revision = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if revision in REVISIONS:
        return str(revision)
    if str(revision).startswith("fleet_"):
        raise StorageError("A newer Fleet Reliability made this database. Upgrade to open it.")
    raise StorageError("This database belongs to another program. It was left untouched.")


def _upgrade(connection: sa.Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    location = str(APP_ROOT / "db" / "migrations")
    config.set_main_option("script_location", location.replace("%", "%%"))
    command.upgrade(config, "head")
