"""Backing a fleet up, restoring it, and moving it to another database."""

import shutil
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import (
    backup_files,
    engines,
    faults,
    migration,
    schema,
    table_copy,
)
from fleet_reliability.records.storage.database import Database, open_database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import formats

RESTORES = (schema.revisions, 0)  # stands for the whole database in the audit trail
_SIDE_FILES = ("", "-wal", "-shm", "-journal")
_BOOKKEEPING = ("counters", "revisions")


@dataclass(frozen=True)
class Kept:
    path: Path
    made_at: datetime
    size: int


@dataclass(frozen=True)
class Copied:
    vehicles: int
    cards: int
    replaced: Path | None = None  # the copy of what was there before

    def __str__(self) -> str:
        counts = {"vehicle": self.vehicles, "card": self.cards}
        return " and ".join(
            f"{formats.integer(size)} {name}{'s' * (size != 1)}" for name, size in counts.items()
        )


def open_existing(target: str) -> Database:
    """Open a database without creating it, so that a mistyped address is refused."""
    engine = engines.create_engine(target)
    file = engines.file_of(engine)
    try:
        with faults.plain_errors():
            if (file and not file.exists()) or not migration.examine(engine):
                raise FleetError(f"There is no database at {engines.address(engine)}.")
    finally:
        engine.dispose()
    return open_database(target)


def contents(db: Database) -> Copied:
    with db.read() as connection:
        return _copied(connection)


def contents_of(backup: Path) -> Copied:
    with closing(Database(engines.create_engine(backup))) as db:
        return contents(db)


def folder(db: Database) -> Path:
    return backup_files.folder(db.engine)


def kept(db: Database) -> list[Kept]:
    """The backups in the app's own folder, newest first."""
    db.actor.require(Permission.MANAGE)
    files = ((path, path.stat()) for path in folder(db).glob("*.db"))
    found = [Kept(path, datetime.fromtimestamp(at.st_mtime), at.st_size) for path, at in files]
    return sorted(found, key=lambda each: each.made_at, reverse=True)


def back_up(
    db: Database, path: Path | None = None, *, overwrite: bool = False, into_folder: bool = False
) -> Path:
    """Write a checked backup to a file, or under a dated name in a folder (default: the app's)."""
    db.actor.require(Permission.MANAGE)  # it holds the password hashes
    if not contents(db).vehicles:
        raise FleetError(
            f"{engines.address(db.engine)} has no vehicles, so nothing was backed up. "
            "Is it the right database?"
        )
    if path is None:
        return backup_files.keep(db.engine, "backup")
    if into_folder or path.is_dir():
        path = backup_files.new_name(path, "backup")
    _refuse_own_file(db.engine, path)
    if not overwrite and path.is_file() and path.stat().st_size:
        raise FleetError(f"{path} already exists. Choose another name, or give --overwrite.")
    if path.exists() and not path.is_file():
        raise FleetError(f"{path} is not an ordinary file. Choose another name.")
    if Path(f"{path}-wal").exists():
        raise FleetError(f"{path} is a database in use. Choose another name.")
    backup_files.write(db.engine, path.resolve())
    return path


def restore(db: Database, path: Path) -> Copied:
    """Replace the records with a backup's, in one transaction, and keep a copy of them.

    Accounts stay as they are, so that an old backup revives no old password and switches no
    sign-in off. Only a database without accounts takes the backup's.
    """
    db.actor.require(Permission.MANAGE)
    _refuse_own_file(db.engine, path)
    with (
        backup_files.opened(path, folder(db)) as backup,
        Database(backup).read() as source,
        db.write(Permission.MANAGE) as transaction,
    ):
        # Made while holding the write lock, so that no card falls between the copy and the swap.
        replaced = backup_files.keep(db.engine, "before-restore")
        _replace_rows(source, transaction)
        transaction.log("restore", *RESTORES, None, {"from": path.name})
        return _copied(transaction.connection, replaced)


def restore_to(target: str, path: Path) -> Copied:
    """As `restore`, onto a database that may be missing, or too damaged to open."""
    engine = engines.create_engine(target)
    file = engines.file_of(engine)
    _refuse_own_file(engine, path)
    try:
        if file and not file.exists():
            return _replace_file(engine, file, path)
        db = open_database(target)
        try:
            return restore(db, path)
        finally:
            db.close()
    except faults.DamagedError:
        if file is None:
            raise
        return _replace_file(engine, file, path)


def copy_to(db: Database, target: str) -> Copied:
    """Copy the fleet, with its accounts and audit trail, into an empty database."""
    db.actor.require(Permission.MANAGE)
    other = open_database(target)
    try:
        with db.read() as source, other.write(Permission.MANAGE) as transaction:
            for table in _fleet_tables():
                if table_copy.count(transaction.connection, table):
                    raise FleetError(
                        f"The other database is not empty: it has {table.name.replace('_', ' ')}. "
                        "Nothing was copied. To replace its records, use backup and restore."
                    )
            _replace_rows(source, transaction)
            return _copied(transaction.connection)
    finally:
        other.close()


def _fleet_tables() -> list[sa.Table]:
    left_out = (*_BOOKKEEPING, *table_copy.NEVER_COPIED)
    return [table for table in schema.metadata.sorted_tables if table.name not in left_out]


def _replace_rows(source: sa.Connection, transaction: Transaction) -> None:
    """Replace all rows but the revisions, whose next entry tells readers to start afresh."""
    target, tables = transaction.connection, _fleet_tables()
    if table_copy.count(target, schema.users):
        tables.remove(schema.users)
    for table in reversed(tables):
        target.execute(table.delete())
    table_copy.copy(source, target, tables)
    # No id is given out twice: a form left open must not come to mean another record.
    last_ids: dict[str, int] = {}
    for side in (source, target):
        for name, last_id in side.execute(schema.counters.select()):
            last_ids[name] = max(last_id, last_ids.get(name, 0))
    target.execute(schema.counters.delete())
    for name, last_id in last_ids.items():
        target.execute(schema.counters.insert().values(name=name, last_id=last_id))


def _replace_file(engine: sa.Engine, file: Path, path: Path) -> Copied:
    with backup_files.opened(path, file.parent) as backup:
        with Database(backup).write(Permission.MANAGE) as transaction:
            aside = None
            if file.exists():
                aside = backup_files.new_name(backup_files.folder(engine), "damaged")
                aside = aside.with_suffix(".broken")  # and so never offered as a backup
                backup_files.make_folder(engine)
            copied = _copied(transaction.connection, aside)
        backup.dispose()
        mended = Path(str(backup.url.database))
        backup_files.give_to_owner_of(file if file.exists() else file.parent, mended)
        if file.exists():
            shutil.copymode(file, mended)
        for ending in _SIDE_FILES:
            if (part := Path(f"{file}{ending}")).exists():
                # A log left behind would be played into the new file.
                shutil.move(part, f"{aside or f'{file}.orphaned'}{ending}")
        mended.replace(file)
    return copied


def _copied(connection: sa.Connection, replaced: Path | None = None) -> Copied:
    vehicles, cards = (
        table_copy.count(connection, each) for each in (schema.vehicles, schema.cards)
    )
    return Copied(vehicles, cards, replaced)


def _refuse_own_file(engine: sa.Engine, path: Path) -> None:
    file = engines.file_of(engine)
    if file and str(path.resolve()) in (f"{file}{ending}" for ending in _SIDE_FILES):
        raise FleetError(f"{path} is the database itself. Name another file.")
