"""Brings a database to this release's schema, or refuses it untouched."""

import threading
from collections.abc import Callable

import sqlalchemy as sa

from fleet_reliability.errors import StorageError
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.storage import engines, integrity, schema
from fleet_reliability.records.storage.faults import DamagedError

# Every migration, oldest first. Listed here so that opening a current database needs no Alembic.
REVISIONS: tuple[str, ...] = ("fleet_0001", "fleet_0002", "fleet_0003", "fleet_0004")
_SCRIPTS = APP_ROOT / "db" / "migrations"
_NEWER = "A newer Fleet Reliability made this database. It was left untouched: upgrade to open it."
_CHECKED_ON_EVERY_OPENING = 50_000_000  # bytes; a larger file would slow each command down
_SMALLEST_DATABASE = 512
_alembic_lock = threading.Lock()  # Alembic keeps its context in module globals


def prepare(
    engine: sa.Engine, before_upgrade: Callable[[sa.Engine], object], thorough: bool = False
) -> None:
    """Create or upgrade the schema. `before_upgrade` runs under the write lock, if data exist."""
    current = examine(engine, thorough)
    engines.use_write_ahead_log(engine)
    if current == REVISIONS[-1]:
        return
    with engine.connect() as connection:
        connection.detach()  # its settings must not return to the pool
        if engine.dialect.name == "sqlite":
            # SQLite alters a table by building it anew, which foreign keys would forbid.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        engines.begin_write(connection)
        current = stored_revision(connection)  # another process may have been quicker
        if current == REVISIONS[-1]:
            return
        if current:
            before_upgrade(engine)
        upgrade(connection, REVISIONS[-1])
        integrity.check_links(connection)
        connection.commit()


def examine(engine: sa.Engine, thorough: bool = False) -> str | None:
    """The revision of a database that is ours and looks whole. This writes nothing."""
    file = engines.file_of(engine)
    size = file.stat().st_size if file and file.is_file() else 0
    if 0 < size < _SMALLEST_DATABASE:  # SQLite takes some of these for empty, and overwrites them
        raise DamagedError("the file is too short")
    with engine.connect() as connection:
        engines.begin_read(connection)
        revision = stored_revision(connection)
        if thorough or size < _CHECKED_ON_EVERY_OPENING:
            integrity.check_pages(connection)
    return revision


def stored_revision(connection: sa.Connection) -> str | None:
    """The schema's revision, or None for an empty database."""
    inspector = sa.inspect(connection)
    tables = inspector.get_table_names()
    if not tables and not inspector.get_view_names():
        return None
    revision = _revision(connection) if "alembic_version" in tables else None
    if revision == REVISIONS[-1] and (missing := set(schema.metadata.tables) - set(tables)):
        raise DamagedError(f"the table {min(missing)} is missing")
    if revision in REVISIONS:
        return revision
    if str(revision).startswith("fleet_"):
        raise StorageError(_NEWER)
    raise StorageError("This database belongs to another program. It was left untouched.")


def require_current(connection: sa.Connection) -> None:
    """Refuse to write if another release has upgraded the database meanwhile."""
    if _revision(connection) != REVISIONS[-1]:
        raise StorageError(
            "Another release of Fleet Reliability has changed this database. Nothing was saved: "
            "upgrade and restart this one."
        )


def _revision(connection: sa.Connection) -> str | None:
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()


def upgrade(connection: sa.Connection, revision: str) -> None:
    """Run the migrations up to `revision` inside the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
    with _alembic_lock:
        command.upgrade(config, revision)
