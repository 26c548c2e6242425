"""Connections to SQLite and PostgreSQL that behave alike."""

import re
import sqlite3
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from fleet_reliability.errors import StorageError
from fleet_reliability.records.storage import faults

BUSY_SECONDS = 60
_OLDEST_SQLITE = (3, 35, 0)  # the first with RETURNING
_MISTYPED_ADDRESS = re.compile(
    r"(?i)\s*((postgres(ql)?|pg|psql|sqlite3?|mysql|mariadb)(\+\w+)?(:|;/|//)|(host|dbname)=)"
)
# One lock a schema, so that two fleets on one server do not wait for each other.
_LOCK_CLASS = 0x464C4545
_SCHEMA = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema())"
_LOCK_HOLDER = (
    "SELECT virtualtransaction FROM pg_locks "
    f"WHERE locktype = 'advisory' AND granted AND classid = {_LOCK_CLASS} AND objid = {_SCHEMA}"
)


def create_engine(target: str | Path) -> sa.Engine:
    """An engine for a file path or a database URL. It connects on first use."""
    text = str(target)
    if "://" not in text:
        if _MISTYPED_ADDRESS.match(text) and not Path(text).exists():
            raise StorageError(
                "That looks like a mistyped database address. Write it as "
                "postgresql://USER@HOST/NAME, with a colon and two slashes."
            )
        return _sqlite_engine(Path(text))
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise StorageError("The database address is not a valid URL.") from None
    if url.get_backend_name() == "sqlite" and url.database:
        return _sqlite_engine(Path(url.database))
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise StorageError("The database must be a file path or a postgresql:// address.")
    settings = {"connect_timeout": "10", **url.query, "client_encoding": "utf8"}
    try:
        return sa.create_engine(
            url.set(drivername="postgresql+psycopg", query=settings),
            pool_pre_ping=True,
            max_overflow=-1,
            hide_parameters=True,
        )
    except ImportError:
        raise StorageError(
            "PostgreSQL needs the psycopg package: install this app with its 'postgres' extra."
        ) from None


def file_of(engine: sa.Engine) -> Path | None:
    """The database's file; None for a server.

    Leave the file's opening to SQLite: closing any other handle drops this process's locks.
    """
    return Path(str(engine.url.database)) if engine.dialect.name == "sqlite" else None


def address(engine: sa.Engine) -> str:
    """Which database it is, for a message: without a password."""
    url = engine.url
    wanted = {name: value for name, value in url.query.items() if name in ("host", "options")}
    shown = sa.URL.create(
        "postgresql", url.username, None, url.host, url.port, url.database, wanted
    )
    return str(file_of(engine) or shown)


def _sqlite_engine(path: Path) -> sa.Engine:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise StorageError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and Fleet Reliability needs "
            f"{'.'.join(map(str, _OLDEST_SQLITE))} or newer. Install a newer Python."
        )
    path = path.expanduser().resolve()
    engine = sa.create_engine(
        sa.URL.create("sqlite", database=str(path)),
        connect_args={"timeout": BUSY_SECONDS, "isolation_level": None},
        max_overflow=-1,
        hide_parameters=True,
    )

    def follow_a_replaced_file(_connection: Any, record: Any, _proxy: Any) -> None:
        # An open handle would go on writing to the file that was moved away.
        inode = path.stat().st_ino if path.exists() else None
        if record.info.setdefault("inode", inode) != inode:
            raise sa.exc.DisconnectionError

    sa.event.listen(engine, "connect", _configure_sqlite)
    sa.event.listen(engine, "checkout", follow_a_replaced_file)
    sa.event.listen(engine, "checkin", _free_page_cache)
    return engine


def _configure_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA cache_size = -65536")
    # Some builds default to losing the last commits in a power cut.
    connection.execute("PRAGMA synchronous = FULL")
    # The log would otherwise stay as large as the largest import.
    connection.execute("PRAGMA journal_size_limit = 33554432")
    # SQLite's own lower() knows ASCII only.
    connection.create_function("lower", 1, _lower, deterministic=True)


def _free_page_cache(connection: sqlite3.Connection | None, _record: Any) -> None:
    """Or each idle connection would keep 64 MB after a large read or import."""
    if connection is not None:
        with suppress(sqlite3.Error):  # a damaged file has had its own message
            connection.execute("PRAGMA shrink_memory")


def _lower(text: str | None) -> str | None:
    return text and text.lower()


def use_write_ahead_log(engine: sa.Engine) -> None:
    """Let readers work beside a writer. This writes to the file, so it waits for the checks."""
    if engine.dialect.name == "sqlite":
        with engine.connect() as connection:
            _retry_while_busy(connection, "PRAGMA journal_mode = WAL", BUSY_SECONDS)


def begin_read(connection: sa.Connection) -> None:
    """Start a transaction that sees one state of the database throughout."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN")
    else:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")


def begin_write(connection: sa.Connection, timeout: float = BUSY_SECONDS) -> None:
    """Start a transaction as the only writer, so that what it reads stays true until it ends.

    It waits for as long as the queue moves, and for `timeout` seconds behind any one write.
    """
    if connection.dialect.name == "sqlite":
        _retry_while_busy(connection, "BEGIN IMMEDIATE", timeout)
    else:
        _lock_postgresql(connection, timeout)


def _lock_postgresql(connection: sa.Connection, timeout: float) -> None:
    while True:
        # A stricter default on the server would fix the view before the lock is won. And a plan
        # for checking foreign keys, kept from when a table was small, would scan a large one.
        connection.exec_driver_sql(
            "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; DISCARD PLANS; "
            f"SET LOCAL lock_timeout = {round(timeout * 1000)}"
        )
        holder = connection.exec_driver_sql(_LOCK_HOLDER).scalar()
        try:
            connection.exec_driver_sql(
                f"SELECT pg_advisory_xact_lock({_LOCK_CLASS}, {_SCHEMA}::int)"
            )
            return
        except sa.exc.OperationalError as error:
            connection.rollback()
            if not faults.is_busy(error):
                raise
            if connection.exec_driver_sql(_LOCK_HOLDER).scalar() == holder:
                raise
            connection.rollback()


def _retry_while_busy(connection: sa.Connection, statement: str, timeout: float) -> None:
    """Try at a steady pace. SQLite's own wait backs off, so newcomers starve the longest waiter."""
    driver: Any = connection.connection.dbapi_connection
    commits, deadline = None, time.monotonic() + timeout
    driver.execute("PRAGMA busy_timeout = 0")
    try:
        while True:
            try:
                connection.exec_driver_sql(statement)
                return
            except sa.exc.OperationalError as error:
                if not faults.is_busy(error):
                    raise
                with suppress(sqlite3.OperationalError):  # it can be locked against reading too
                    if (latest := driver.execute("PRAGMA data_version").fetchall()) != commits:
                        commits, deadline = latest, time.monotonic() + timeout
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
    finally:
        driver.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}")
