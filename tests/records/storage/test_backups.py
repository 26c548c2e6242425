import errno
import threading
from pathlib import Path

import pytest

from fleet_reliability.analysis.history import load_history
from fleet_reliability.errors import FleetError, StorageError
from fleet_reliability.records.accounts import sign_ins, users
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.fleet import vehicles
from fleet_reliability.records.storage import audit, backups, schema, table_copy
from fleet_reliability.records.storage.database import open_database
from tests.real_fleets import command
from tests.records.storage.helpers import PASSWORD, contents, run_sql, wreck_table


@pytest.fixture
def stocked(db, fleet):
    """Awkward values of each type that the schema has."""
    fleet.new_vehicle("00175", environment="Łódź 🚌")
    text = "tab\there\nback\\slash \\N 'quoted'"
    fleet.card("2024-03-01", 0.1 + 0.2, vehicle="00175", description=text, cost=-9e10, renewed=True)
    with db.write(Permission.MANAGE) as transaction:
        trace = {"environment_id": 1, "name": "", "samples": 1, "channels": bytes(range(256))}
        transaction.insert(schema.traces, trace)
    return db


@pytest.fixture
def backup(stocked, tmp_path):
    return backups.back_up(stocked, tmp_path / "out" / "copy.db")


def contents_of(target):
    db = open_database(target)
    found = contents(db)
    db.close()
    return found


def test_a_backup_is_one_private_sqlite_file_without_sign_ins(stocked, tmp_path):
    users.add(stocked, "Manager 01", "manager", PASSWORD)
    sign_ins.start(stocked, "Manager 01", PASSWORD, "127.0.0.1")
    path = backups.back_up(stocked, tmp_path / "out" / "copy.db")
    assert list(path.parent.iterdir()) == [path]
    assert path.stat().st_mode & 0o077 == 0
    assert run_sql(path, "PRAGMA journal_mode") == [("delete",)]
    assert run_sql(path, "SELECT count(*) FROM sign_ins") == [(0,)]
    assert contents_of(path) == contents(stocked)


def test_a_restore_brings_every_row_back_and_keeps_what_it_replaces(stocked, fleet, backup):
    then, untouched = contents(stocked), backup.read_bytes()
    fleet.card("2024-04-01", vehicle="Later")
    now = contents(stocked)
    restored = backups.restore(stocked, backup)
    assert (contents(stocked), str(restored)) == (then, "1 vehicle and 1 card")
    assert backup.read_bytes() == untouched
    assert [each.path for each in backups.kept(stocked)] == [restored.replaced]
    backups.restore(stocked, restored.replaced)
    assert contents(stocked) == now


def test_a_restore_says_who_made_it(db, backup):
    backups.restore(db.acting_as(Actor("Manager 01", "manager")), backup)
    (entry,) = audit.trail(db, "revisions", 0)
    assert (entry.actor, entry.action, entry.changes[0].new) == ("Manager 01", "restore", "copy.db")


def test_a_running_server_sees_a_restore_at_once(db, db_target, fleet, backup):
    fleet.card("2024-04-01", vehicle="00175")
    assert len(load_history(db).cards) == 2
    assert command(db_target, "restore", backup)[0] == 0
    assert len(load_history(db).cards) == 1


def test_no_id_is_given_out_twice_across_a_restore(db, backup):
    lost = vehicles.add(db, {"vehicle": "Later"})
    backups.restore(db, backup)
    assert vehicles.add(db, {"vehicle": "Later still"}) > lost


def test_an_old_backup_does_not_switch_sign_in_off(db, backup):
    users.add(db, "Manager 01", "manager", PASSWORD)
    token = sign_ins.start(db, "Manager 01", PASSWORD, "127.0.0.1")
    backups.restore(db, backup)
    assert sign_ins.actor_of(db, token).name == "Manager 01"


def test_a_new_machine_takes_the_accounts_of_the_backup(stocked, tmp_path):
    users.add(stocked, "Manager 01", "manager", PASSWORD)
    path = backups.back_up(stocked)
    opened_before, never_opened = tmp_path / "a.db", tmp_path / "new" / "b.db"
    open_database(opened_before).close()
    for target in (opened_before, never_opened):
        assert command(target, "restore", path)[0] == 0
        assert contents_of(target) == contents(stocked)


def test_a_save_during_a_restore_is_in_the_fleet_or_in_the_kept_copy(db, backup):
    saved, started, done = [], threading.Event(), threading.Event()

    def keep_saving():
        while not done.wait(0.005):
            vehicles.add(db, {"vehicle": (name := f"V{len(saved)}")})
            saved.append(name)
            started.set()

    writer = threading.Thread(target=keep_saving)
    writer.start()
    try:
        assert started.wait(60)
        replaced = backups.restore(db, backup).replaced
    finally:
        done.set()
        writer.join()
    found = [row[1] for side in (contents(db), contents_of(replaced)) for row in side["vehicles"]]
    assert sorted(name for name in found if name != "00175") == sorted(saved)


def test_a_restore_that_fails_half_way_changes_nothing(db, fleet, backup, monkeypatch):
    fleet.card("2024-04-01", vehicle="Later")
    before, copy = contents(db), table_copy.copy

    def fail_after_copying(source, target, tables):
        copy(source, target, tables)
        if target.engine is db.engine:
            raise StorageError("The disk is full.")

    monkeypatch.setattr(table_copy, "copy", fail_after_copying)
    with pytest.raises(StorageError, match="full"):
        backups.restore(db, backup)
    assert contents(db) == before


SPOILERS = {
    "no file": (Path.unlink, "There is no file"),
    "empty": (lambda path: path.write_bytes(b""), "is empty"),
    "text": (lambda path: path.write_text("vehicle,opened_at\n" * 99), "is not a backup"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:50_000]), "is damaged"),
    "bad page": (lambda path: wreck_table(path, "cards"), "is damaged"),
    "orphans": (lambda path: run_sql(path, "DELETE FROM work_orders"), "missing row"),
    "foreign": (lambda path: run_sql(path, "DROP TABLE alembic_version"), "another program"),
    "newer": (
        lambda path: run_sql(path, "UPDATE alembic_version SET version_num = 'fleet_9999'"),
        "newer",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("spoiler", SPOILERS)
def test_a_bad_backup_is_refused(db, db_target, backup, spoiler):
    spoil, cause = SPOILERS[spoiler]
    before = contents(db)
    spoil(backup)
    code, _, errors = command(db_target, "restore", backup)
    assert (code, cause in errors) == (1, True), errors
    assert contents(db) == before
    assert not list(backups.folder(db).glob("*"))


@pytest.mark.sqlite_only
@pytest.mark.parametrize("spoiler", ["text", "cut short", "bad page"])
def test_a_damaged_database_can_be_restored_and_is_kept(db, db_target, backup, spoiler):
    before, file = contents(db), Path(db_target)
    db.close()
    SPOILERS[spoiler][0](file)
    damaged = file.read_bytes()
    assert command(db_target, "backup", backup, "--overwrite")[0] == 1
    code, output, _ = command(db_target, "restore", backup)
    assert (code, contents(db)) == (0, before)
    assert Path(output.split("kept in ")[1].strip()).read_bytes() == damaged


@pytest.mark.sqlite_only
def test_a_running_server_follows_a_file_that_was_replaced(db, db_target, backup, tmp_path):
    for part in tmp_path.glob("fleet.db*"):
        part.rename(tmp_path / f"old-{part.name}")
    assert command(db_target, "restore", backup)[0] == 0
    vehicles.add(db, {"vehicle": "Later"})
    assert run_sql(db_target, "SELECT name FROM vehicles ORDER BY id") == [("00175",), ("Later",)]


@pytest.mark.sqlite_only
def test_a_backup_overwrites_nothing_unasked_and_never_the_database(db_target, backup, tmp_path):
    assert "already exists" in command(db_target, "backup", backup)[2]
    assert command(db_target, "backup", backup, "--overwrite")[0] == 0
    for own in (db_target, f"{db_target}-wal"):
        assert "database itself" in command(db_target, "backup", own, "--overwrite")[2]
    assert "database itself" in command(db_target, "restore", db_target)[2]
    for _ in range(2):
        assert command(db_target, "backup", backup.parent)[0] == 0
    assert len(list(backup.parent.iterdir())) == 3
    assert "no database at" in command(tmp_path / "slip.db", "backup", tmp_path / "x.db")[2]


def test_a_backup_that_fails_leaves_the_earlier_one(db, backup, monkeypatch):
    def full(_connection):
        raise OSError(errno.ENOSPC, "No space left on device")

    earlier = backup.read_bytes()
    monkeypatch.setattr("fleet_reliability.records.storage.integrity.check_everything", full)
    with pytest.raises(StorageError, match="No space left"):
        backups.back_up(db, backup, overwrite=True)
    assert [each.read_bytes() for each in backup.parent.iterdir()] == [earlier]


@pytest.mark.sqlite_only
def test_one_command_moves_a_fleet_to_postgresql(stocked, db_target, postgres_target):
    users.add(stocked, "Manager 01", "manager", PASSWORD)
    assert "Copied 1 vehicle and 1 card" in command(db_target, "copy-to", postgres_target)[1]
    moved = open_database(postgres_target)
    assert contents(moved) == contents(stocked)
    assert vehicles.add(moved, {"vehicle": "Next"}) == 2
    assert sign_ins.start(moved, "Manager 01", PASSWORD, "127.0.0.1")
    moved.close()


def test_a_copy_goes_only_into_an_empty_database(stocked, db_target, tmp_path):
    other = str(tmp_path / "other.db")
    backups.copy_to(stocked, other)
    assert contents_of(other) == contents(stocked)
    for taken in (other, db_target):
        with pytest.raises(FleetError, match="not empty"):
            backups.copy_to(stocked, taken)
