"""A backup is one SQLite file, whichever database it was made from."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from fleet_reliability import locations
from fleet_reliability.errors import FleetError, StorageError
from fleet_reliability.records.storage import engines, faults, integrity, migration, table_copy

PARTIAL = ".partial-"


def folder(engine: sa.Engine) -> Path:
    """Where the app keeps the backups that it names itself: a folder for each database."""
    file, url = engines.file_of(engine), engine.url
    server = f"{url.host or 'local'}-{url.database}"
    name = file.name if file else re.sub(r"[^\w.-]", "_", server)
    usual = file.parent if file else locations.data_folder()
    return Path(os.environ.get("FLEET_BACKUPS") or usual).expanduser() / f"{name}-backups"


def new_name(place: Path, occasion: str) -> Path:
    stem = f"{datetime.now():%Y-%m-%d-%H%M%S}-{occasion}"
    names = (f"{stem}-{attempt}.db" if attempt > 1 else f"{stem}.db" for attempt in count(1))
    return next(place / name for name in names if not (place / name).exists())


def make_folder(engine: sa.Engine) -> Path:
    place = folder(engine)
    if not place.is_dir():
        with file_errors(place):
            place.mkdir(parents=True, exist_ok=True)
        give_to_owner_of(engines.file_of(engine), place)
    return place


def give_to_owner_of(model: Path | None, path: Path) -> None:
    """What root makes must stay usable by the account that runs the app."""
    if model and hasattr(os, "chown"):
        like = model.stat()
        for owner in ((-1, like.st_gid), (like.st_uid, -1)):
            with suppress(OSError):  # only root may give a file away
                os.chown(path, *owner)


def keep(engine: sa.Engine, occasion: str) -> Path:
    path = new_name(make_folder(engine), occasion)
    write(engine, path)
    give_to_owner_of(engines.file_of(engine), path)
    return path


def write(engine: sa.Engine, path: Path) -> None:
    """Copy one committed state. Others go on writing, and `path` appears only whole and checked."""
    with file_errors(path), faults.plain_errors(), scratch(path.parent) as copy:
        with engine.connect() as source, copy.connect() as target:
            engines.begin_read(source)
            _fill(source, target)
            integrity.check_everything(target)
        copy.dispose()
        Path(str(copy.url.database)).replace(path)


@contextmanager
def opened(path: Path, place: Path) -> Iterator[sa.Engine]:
    """A checked copy of a backup, made in `place` and brought up to this release's schema."""
    if not path.is_file():
        raise FleetError(f"There is no file {path}.")
    original = engines.create_engine(path)
    with file_errors(place), scratch(place) as copy:
        try:
            with faults.plain_errors():
                if not migration.examine(original):
                    raise StorageError("The file is empty.")
                write(original, Path(str(copy.url.database)))
                migration.prepare(copy, before_upgrade=lambda _engine: None)
        except faults.DamagedError as damage:
            raise StorageError(
                f"{path.name} is damaged or is not a backup ({damage.cause}). Nothing was restored."
            ) from damage
        except StorageError as refusal:
            raise StorageError(f"{path.name} cannot be restored. {refusal}") from refusal
        finally:
            original.dispose()
        yield copy


@contextmanager
def scratch(place: Path) -> Iterator[sa.Engine]:
    """An empty database that only its owner can read, gone at the end unless it was moved."""
    place.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=PARTIAL, dir=place) as name:
        file = Path(name) / "copy"
        file.touch(0o600)
        engine = engines.create_engine(file)
        try:
            yield engine
        finally:
            engine.dispose()


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(f"Cannot write {path}: {error.strerror}. Nothing was changed.") from None


def _fill(source: sa.Connection, target: sa.Connection) -> None:
    revision = migration.stored_revision(source)
    if revision is None:
        raise StorageError("The database is empty, so there is nothing to back up.")
    if source.dialect.name == "sqlite":
        pages: Any = source.connection.driver_connection
        pages.backup(target.connection.driver_connection)
        target.exec_driver_sql("PRAGMA journal_mode = DELETE")  # one file, readable anywhere
        for name in table_copy.NEVER_COPIED:
            target.exec_driver_sql(f"DELETE FROM {name}")
    else:
        engines.begin_write(target)
        migration.upgrade(target, revision)
        table_copy.copy(source, target, table_copy.tables_of(target))
    target.commit()
