"""An open fleet database, and who is acting on it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from fleet_reliability import locations
from fleet_reliability.errors import StorageError
from fleet_reliability.records.accounts.roles import OWNER, Actor, Permission
from fleet_reliability.records.storage import backup_files, engines, migration
from fleet_reliability.records.storage.faults import plain_errors
from fleet_reliability.records.storage.transaction import Transaction

_running: ContextVar[Transaction | None] = ContextVar("transaction", default=None)
_reading: ContextVar[sa.Connection | None] = ContextVar("connection", default=None)


@dataclass(frozen=True)
class Database:
    engine: sa.Engine
    actor: Actor = OWNER
    timeout: float = engines.BUSY_SECONDS  # seconds that a write waits for the lock

    def acting_as(self, actor: Actor) -> "Database":
        return replace(self, actor=actor)

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        """One consistent view. Inside another read or a write, it is that one's view."""
        if running := self._running():
            yield running.connection
            return
        if (outer := _reading.get()) and outer.engine is self.engine:
            yield outer
            return
        with plain_errors(), self.engine.connect() as connection:
            engines.begin_read(connection)
            token = _reading.set(connection)
            try:
                yield connection
            finally:
                _reading.reset(token)

    @contextmanager
    def write(self, permission: Permission, *, changes_fleet: bool = True) -> Iterator[Transaction]:
        """All or nothing, if the actor's role allows it. Nested blocks join the outermost one.

        `changes_fleet=False` is for writes that no analysis reads, and keeps results cached.
        """
        self.actor.require(permission)
        if running := self._running():
            running.enter(changes_fleet)
            yield running
            return
        with plain_errors(), self.engine.connect() as connection:
            engines.begin_write(connection, self.timeout)
            migration.require_current(connection)
            transaction = Transaction(connection, self.actor)
            transaction.enter(changes_fleet)
            token = _running.set(transaction)
            try:
                yield transaction
            finally:
                _running.reset(token)
            transaction.finish()

    @property
    def is_writing(self) -> bool:
        return self._running() is not None

    def close(self) -> None:
        self.engine.dispose()

    def _running(self) -> Transaction | None:
        running = _running.get()
        return running if running and running.connection.engine is self.engine else None


def configured_target() -> str:
    return os.environ.get("FLEET_DB") or str(locations.default_database())


def open_database(target: str | Path | None = None, *, thorough: bool = False) -> Database:
    """Open a file path or URL (default: `FLEET_DB`, else the user's file), creating it if new.

    A small file is always checked for damage; `thorough` checks one of any size.
    """
    engine = engines.create_engine(target or configured_target())
    try:
        if file := engines.file_of(engine):
            _make_folder(file.parent)
        with plain_errors():
            migration.prepare(
                engine, partial(backup_files.keep, occasion="before-upgrade"), thorough
            )
    except BaseException:
        engine.dispose()
        raise
    return Database(engine)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"Cannot make the folder {folder}: {error.strerror}.") from None
