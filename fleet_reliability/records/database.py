"""An open fleet database, and who is acting on it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from pathlib import Path

import sqlalchemy as sa

from fleet_reliability import locations
from fleet_reliability.records import engines, migration
from fleet_reliability.records.roles import OWNER, Actor, Permission
from fleet_reliability.records.transaction import Transaction

_running: ContextVar[Transaction | None] = ContextVar("transaction", default=None)
_reading: ContextVar[sa.Connection | None] = ContextVar("connection", default=None)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn the driver's exceptions into refusals that a user can act on."""
    try:
        yield
    except (sa.exc.DBAPIError, sqlite3.Error) as error:
        raise engines.storage_error(error) from error


@dataclass(frozen=True)
class Database:
    engine: sa.Engine
    actor: Actor = OWNER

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
            engines.begin_write(connection)
            transaction = Transaction(connection, self.actor)
            transaction.enter(changes_fleet)
            token = _running.set(transaction)
            try:
                yield transaction
            finally:
                _running.reset(token)
            transaction.finish()

    def close(self) -> None:
        self.engine.dispose()

    def _running(self) -> Transaction | None:
        running = _running.get()
        return running if running and running.connection.engine is self.engine else None


def configured_target() -> str:
    return os.environ.get("FLEET_DB") or str(locations.default_database())


def open_database(target: str | Path | None = None) -> Database:
    """Open a file path or URL (default: `FLEET_DB`, else the user's file), creating it if new."""
    engine = engines.create_engine(target or configured_target())
    try:
        with plain_errors():
            migration.prepare(engine)
    except BaseException:
        engine.dispose()
        raise
    return Database(engine)
