"""A backup holds the fleet that it was meant to, and the server makes one by itself."""

import os
import sqlite3
import time
from pathlib import Path

import pytest

from fleet_reliability.errors import StorageError
from fleet_reliability.records.storage import (
    backup_files,
    backups,
    daily_backups,
    engines,
    migration,
)
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.ui import schedule
from tests.fleets import Fleet
from tests.pages import open_app, words
from tests.real_fleets import command
from tests.records.storage.helpers import run_sql, wreck_table

as_root = pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root may chown")


def age(path, days):
    then = time.time() - days * 86_400
    os.utime(path, (then, then))
    return path


def test_a_backup_names_its_source_and_counts(fleet, db, db_target, tmp_path):
    fleet.card("2024-03-01")
    code, output, _ = command(db_target, "backup", f"{tmp_path}/new/")
    (made,) = (tmp_path / "new").iterdir()
    assert code == 0 and made.name.endswith("-backup.db")
    assert f"1 vehicle and 1 card from {engines.address(db.engine)}" in output
    assert (db.engine.url.password or "no password") not in output


def test_an_empty_fleet_is_not_backed_up(db, db_target, tmp_path):
    code, _, errors = command(db_target, "backup", tmp_path / "copy.db")
    assert code == 1 and "has no vehicles" in errors and not (tmp_path / "copy.db").exists()


@pytest.mark.parametrize("touched", [False, True])
def test_the_database_to_back_up_is_never_created(db_target, tmp_path, touched):
    engine = engines.create_engine(db_target)
    if touched and (file := engines.file_of(engine)):
        file.touch()
    code, _, errors = command(db_target, "backup", tmp_path / "copy.db")
    assert code == 1 and "There is no database at" in errors
    assert migration.examine(engine) is None
    engine.dispose()


def test_a_daily_backup_is_made_once_and_only_its_like_are_pruned(fleet, db, tmp_path, monkeypatch):
    monkeypatch.setenv("FLEET_DAILY_BACKUPS", "2")
    assert daily_backups.make_if_due(db) is None  # nothing to keep yet
    fleet.card("2024-03-01")
    by_hand = age(backups.back_up(db), 90)
    first = daily_backups.make_if_due(db)
    assert run_sql(first, "SELECT count(*) FROM cards") == [(1,)]
    assert daily_backups.make_if_due(db) is None
    anothers = age(backup_files.keep(db.engine, "daily-000000"), 90)
    age(first, 2)
    second = age(daily_backups.make_if_due(db), 1.01)
    third = daily_backups.make_if_due(db)
    assert {each.path for each in backups.kept(db)} == {by_hand, anothers, second, third}
    monkeypatch.setenv("FLEET_DAILY_BACKUPS", "0")
    age(third, 3)
    assert daily_backups.make_if_due(db) is None


@pytest.mark.sqlite_only
def test_a_failed_or_old_backup_is_shown_and_prunes_nothing(fleet, db, db_target, monkeypatch):
    monkeypatch.setenv("FLEET_DB", db_target)
    monkeypatch.setenv("FLEET_DAILY_BACKUPS", "1")
    monkeypatch.setattr(schedule, "BACKUP", schedule.Task(daily_backups.make_if_due))
    fleet.card("2024-03-01")
    good = daily_backups.make_if_due(db)
    assert "backup" not in words(open_app(db_target))
    age(good, 3)
    assert "The last good backup is from" in words(open_app(db_target))

    def full(*_):
        raise StorageError("The disk is full.")

    monkeypatch.setattr(backup_files, "write", full)
    schedule.BACKUP.attempt()
    assert "The daily one failed: The disk is full." in words(open_app(db_target))
    assert good.exists()


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_a_running_server_makes_a_backup_by_default(fleet, db, db_target, start_app):
    fleet.card("2024-03-01")
    start_app(db_target)
    for _ in range(300):
        if backups.kept(db):
            break
        time.sleep(0.2)
    assert [backups.contents_of(each.path).cards for each in backups.kept(db)] == [1]


@pytest.mark.parametrize("owner", [None, pytest.param(4_321, marks=as_root)])
def test_a_restore_over_a_damaged_file_keeps_its_owner_and_mode(tmp_path, owner):
    file = tmp_path / "fleet.db"
    db = open_database(file)
    Fleet(db).card("2024-03-01")
    backup = backups.back_up(db, tmp_path / "copy.db")
    db.close()
    wreck_table(file, "cards")
    file.chmod(0o664)
    if owner:
        os.chown(file, owner, owner)
    before = file.stat()
    restored = backups.restore_to(str(file), backup)
    assert restored.replaced.suffix == ".broken"
    after, folder = file.stat(), restored.replaced.parent.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (
        before.st_mode,
        before.st_uid,
        before.st_gid,
    )
    assert folder.st_uid == before.st_uid


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "typed", ["postgresql:/fleet", "postgres//u:secret@127.0.0.1/x", "dbname=fleet"]
)
def test_a_mistyped_address_is_not_taken_for_a_file(fleet, db_target, tmp_path, monkeypatch, typed):
    fleet.card("2024-03-01")
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    code, _, errors = command(db_target, "copy-to", typed)
    assert code == 1 and "two slashes" in errors and "secret" not in errors
    assert not list(Path().iterdir())


def test_too_old_a_sqlite_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(StorageError, match=r"needs 3\.35\.0 or newer"):
        open_database(tmp_path / "fleet.db")
