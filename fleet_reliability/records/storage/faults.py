"""The drivers' exceptions as refusals that a user can act on."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from fleet_reliability.errors import StorageError
from fleet_reliability.text.messages import tr

# SQLite's result codes and PostgreSQL's SQLSTATEs, which stay the same in every language.
_BUSY = ("SQLITE_BUSY", "SQLITE_LOCKED", "55P03")
_FULL = ("SQLITE_FULL", "53100")
_UNWRITABLE = ("SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE", "SQLITE_IOERR_FSYNC")
_DAMAGED = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "XX001")
_READ_ONLY = ("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")


class DamagedError(StorageError):
    """The file cannot be trusted to hold what was written to it."""

    def __init__(self, cause: str) -> None:
        super().__init__(
            tr(
                "The database is damaged, or is not a database ({cause}). It was left untouched. "
                "To put a backup in its place, run 'fleet-reliability restore FILE'.",
                cause=cause,
            )
        )
        self.cause = cause


@contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except (sa.exc.DBAPIError, sqlite3.Error) as error:
        raise _storage_error(error) from error


def is_busy(error: Exception) -> bool:
    return _code(error).startswith(_BUSY)


def _code(error: Exception) -> str:
    original = getattr(error, "orig", error)
    return getattr(original, "sqlite_errorname", None) or getattr(original, "sqlstate", None) or ""


def _storage_error(error: Exception) -> StorageError:
    code = _code(error)
    cause = str(getattr(error, "orig", error)).strip().partition("\n")[0].rstrip(".")
    if is_busy(error):
        return StorageError(
            tr("The database is busy with other work. Nothing was saved: try again.")
        )
    if code.startswith(_FULL):
        return StorageError(
            tr("The disk is full. Nothing was saved: free some space and try again.")
        )
    if code.startswith(_UNWRITABLE):
        return StorageError(
            tr(
                "The disk refused the write; it may be full. Nothing was saved: check it and "
                "try again."
            )
        )
    if code.startswith(_DAMAGED):
        return DamagedError(cause)
    if code.startswith(_READ_ONLY):
        return StorageError(
            tr(
                "The database file cannot be used ({cause}). Check its path, and that you may "
                "write to it and to its folder.",
                cause=cause,
            )
        )
    if isinstance(error, sa.exc.OperationalError) and not code:
        return StorageError(tr("The database server cannot be reached ({cause}).", cause=cause))
    return StorageError(tr("The database failed: {cause}. Nothing was saved.", cause=cause))
