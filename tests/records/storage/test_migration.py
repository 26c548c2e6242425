import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from fleet_reliability.analysis.history import load_history
from fleet_reliability.errors import StorageError
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts import sign_ins
from fleet_reliability.records.fleet import vehicles
from fleet_reliability.records.storage import backups, engines, migration, schema
from fleet_reliability.records.storage.database import open_database
from tests.real_fleets import command
from tests.records.storage.helpers import (
    FIXTURES,
    PASSWORD,
    add_migration,
    contents,
    run_sql,
    wreck_table,
)

# SQLite has to build this table anew, and others point to it.
ALTER_VEHICLES = """
    with op.batch_alter_table("vehicles") as table:
        table.add_column(sa.Column("seats", sa.Integer))
        table.create_check_constraint("ck_vehicles_seats", "seats > 0")
"""


def described(connection):
    """All that the database says about its tables."""
    inspector = sa.inspect(connection)
    aspects = ("columns", "foreign_keys", "indexes", "unique_constraints", "check_constraints")
    return {
        (table, aspect): sorted(map(repr, getattr(inspector, f"get_{aspect}")(table)))
        for table in set(inspector.get_table_names()) - {"alembic_version"}
        for aspect in aspects
    }


@pytest.fixture
def later_release(tmp_path, monkeypatch):
    def install(body):
        revision = add_migration(tmp_path / "migrations", body)
        monkeypatch.setattr(migration, "_SCRIPTS", tmp_path / "migrations")
        monkeypatch.setattr(migration, "REVISIONS", (*migration.REVISIONS, revision))

    return install


def test_the_migrations_make_the_schema_that_the_code_expects(db):
    with db.engine.connect() as connection:
        engines.begin_write(connection)
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, schema.metadata) == []
        migrated = described(connection)  # Alembic overlooks CHECK constraints
        schema.metadata.drop_all(connection)
        schema.metadata.create_all(connection)
        assert described(connection) == migrated


def test_the_list_of_revisions_is_the_migrations():
    scripts = ScriptDirectory(str(APP_ROOT / "db" / "migrations")).walk_revisions()
    assert tuple(each.revision for each in scripts)[::-1] == migration.REVISIONS


@pytest.mark.parametrize("revision", migration.REVISIONS)
def test_a_database_of_each_release_opens_with_all_its_records(db, tmp_path, revision):
    path = tmp_path / "old.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((FIXTURES / f"{revision}.sql").read_text("utf-8"))
    tables = [
        name for (name,) in run_sql(path, "SELECT name FROM sqlite_master WHERE type = 'table'")
    ]
    assert all(run_sql(path, f"SELECT 1 FROM {name}") for name in tables)
    backups.restore(db, path)
    with closing(open_database(path)) as old, closing(open_database(tmp_path / "new.db")) as new:
        assert contents(old) == contents(db)
        with old.read() as upgraded, new.read() as fresh:
            assert described(upgraded) == described(fresh)
    card = exporting.rows(db, "cards").iloc[0]
    assert card[["vehicle", "part", "odometer", "cost"]].tolist() == ["A", "Pad", 10_000, 120.25]
    assert str(card["opened_at"]) == "2024-03-01 08:30:00"
    assert len(load_history(db).vehicles) == 2
    assert sign_ins.start(db, "Analyst 01", PASSWORD, "127.0.0.1")


def test_a_backup_is_made_before_a_migration(db, db_target, fleet, later_release):
    fleet.card("2024-03-01")
    before, released = contents(db), migration.REVISIONS[-1]
    assert not backups.kept(db)
    later_release(ALTER_VEHICLES)
    for _ in range(2):
        open_database(db_target).close()
    (backup,) = backups.kept(db)
    assert backup.path.name.endswith("before-upgrade.db")
    assert run_sql(backup.path, "SELECT * FROM alembic_version") == [(released,)]
    assert contents(db) == before
    vehicles.add(db, {"vehicle": "Later"})
    backups.restore(db, backup.path)
    assert contents(db) == before


def test_without_room_for_its_backup_nothing_is_migrated(
    db, db_target, later_release, tmp_path, monkeypatch
):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("FLEET_BACKUPS", str(tmp_path / "a file"))
    later_release(ALTER_VEHICLES)
    with pytest.raises(StorageError, match="Cannot write"):
        open_database(db_target)
    with db.read() as connection:
        assert migration.stored_revision(connection) == migration.REVISIONS[-2]


def test_a_process_of_an_older_release_stops_writing_after_an_upgrade(db, db_target):
    with db.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = 'fleet_9000'")
    with pytest.raises(StorageError, match="upgrade and restart"):
        vehicles.add(db, {"vehicle": "A"})
    with pytest.raises(StorageError, match="A newer Fleet Reliability"):
        open_database(db_target)


def test_another_program_s_database_gets_no_tables(db_target):
    engine = engines.create_engine(db_target)
    with engine.begin() as connection:
        connection.exec_driver_sql("CREATE TABLE vehicles (plate TEXT)")
    with pytest.raises(StorageError, match="another program"):
        open_database(db_target)
    assert sa.inspect(engine).get_table_names() == ["vehicles"]
    engine.dispose()


FAULTS = {
    "newer": lambda path: run_sql(path, "UPDATE alembic_version SET version_num = 'fleet_9000'"),
    "another program": lambda path: run_sql(
        path, "PRAGMA journal_mode = DELETE", "UPDATE alembic_version SET version_num = 'a1b2c3'"
    ),
    "table readings is missing": lambda path: run_sql(path, "DROP TABLE readings"),
    "damaged": lambda path: wreck_table(path, "audit"),
    "malformed": lambda path: path.write_bytes(path.read_bytes()[:100_000]),
    "not a database": lambda path: path.write_text("vehicle,opened_at\n" * 99),
    "too short": lambda path: path.write_text("x"),
}


@pytest.mark.sqlite_only
@pytest.mark.parametrize("cause", FAULTS)
def test_a_newer_foreign_or_damaged_file_is_refused_untouched(db, db_target, tmp_path, cause):
    db.close()
    FAULTS[cause](file := Path(db_target))
    before = file.read_bytes()
    code, output, errors = command(db_target, "user", "list")
    assert (code, output) == (1, "")
    assert cause in errors and "left untouched" in errors
    assert file.read_bytes() == before
    assert list(tmp_path.iterdir()) == [file]
