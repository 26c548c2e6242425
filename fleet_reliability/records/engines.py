"""Connections to SQLite and PostgreSQL that behave alike."""

import sqlite3
import time
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from fleet_reliability.errors import StorageError

BUSY_SECONDS = 60
_WRITE_LOCK = 0x464C4545  # any number that all processes share


def create_engine(target: str | Path) -> sa.Engine:
    """An engine for a file path or a database URL."""
    text = str(target)
    if "://" not in text:
        return _sqlite_engine(Path(text))
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise StorageError("The database address is not a valid URL.") from None
    if url.get_backend_name() == "sqlite" and url.database:
        return _sqlite_engine(Path(url.database))
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise StorageError("The database must be a file path or a postgresql:// address.")
    try:
        return sa.create_engine(
            url.set(drivername="postgresql+psycopg"), pool_pre_ping=True, max_overflow=-1
        )
    except ImportError:
        raise StorageError(
            "PostgreSQL needs the psycopg package: install this app with its 'postgres' extra."
        ) from None


def _sqlite_engine(path: Path) -> sa.Engine:
    path = path.expanduser().resolve()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"Cannot make the folder {path.parent}: {error.strerror}.") from None
    engine = sa.create_engine(
        sa.URL.create("sqlite", database=str(path)),
        connect_args={"timeout": BUSY_SECONDS, "isolation_level": None},
        max_overflow=-1,
    )
    sa.event.listen(engine, "connect", _configure_sqlite)
    return engine


def _configure_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA cache_size = -65536")
    # SQLite's own lower() knows ASCII only.
    connection.create_function("lower", 1, _lower, deterministic=True)


def _lower(text: str | None) -> str | None:
    return text and text.lower()


def use_write_ahead_log(engine: sa.Engine) -> None:
    """Let readers work beside a writer. This writes to the file, so it waits for the checks."""
    if engine.dialect.name != "sqlite":
        return
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            with engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            return
        except sa.exc.OperationalError as error:
            # Changing the journal mode ignores the busy timeout.
            if "locked" not in str(error.orig) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def begin_read(connection: sa.Connection) -> None:
    """Start a transaction that sees one state of the database throughout."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN")
    else:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")


def begin_write(connection: sa.Connection) -> None:
    """Start a transaction as the only writer, so that what it reads stays true until it ends."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{BUSY_SECONDS}s'")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")


def storage_error(error: Exception) -> StorageError:
    """The driver's complaint in the user's words."""
    cause = str(getattr(error, "orig", None) or error).strip().splitlines()[0]
    if "locked" in cause or "lock timeout" in cause:
        return StorageError("The database is busy with other work. Nothing was saved: try again.")
    if "full" in cause or "No space" in cause:
        return StorageError("The disk is full. Nothing was saved: free some space and try again.")
    if "not a database" in cause or "malformed" in cause:
        return StorageError(f"The file is damaged or is not a database ({cause}).")
    return StorageError(f"The database failed: {cause}. Nothing was saved.")
