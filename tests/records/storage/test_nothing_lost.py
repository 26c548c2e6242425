"""Many processes on one database, and processes that die half way."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace

import pytest
import sqlalchemy as sa

from fleet_reliability.errors import StorageError
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import vehicles
from fleet_reliability.records.jobs import visits
from fleet_reliability.records.storage import backups, engines, integrity, snapshot
from fleet_reliability.records.storage.database import open_database
from tests.real_fleets import command
from tests.records.storage.helpers import add_migration, contents, run_sql

# A save for each card takes minutes, so only continuous integration does that.
CARDS_A_SAVE = 1 if os.environ.get("CI") else 10


@contextmanager
def started(*jobs):
    """A process for each job. All of them must have ended by the end of the block."""
    with ExitStack() as stack:
        processes = []
        for job in jobs:
            arguments = [sys.executable, "-m", "tests.records.storage.worker", *map(str, job)]
            process = subprocess.Popen(
                arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=APP_ROOT, text=True
            )
            processes.append(stack.enter_context(process))
            stack.callback(process.kill)
        yield processes


def release_together(processes):
    for process in processes:
        assert process.stdout.readline() == "ready\n"
    for process in processes:
        process.stdin.close()


def kill_during(target, *job):
    with started(("die_during", target, *job)) as (process,):
        assert process.wait(300) == -signal.SIGKILL


def whole_contents(target):
    with closing(open_database(target)) as db, db.read() as connection:
        integrity.check_everything(connection)
        return contents(db, leave_out=())


def cards_file(path, count, name):
    rows = (f"V{row % 50},2024-01-{1 + row % 28:02},Brakes,{name}/{row}" for row in range(count))
    path.write_text("\n".join(["vehicle,opened_at,system,description", *rows]))
    return path


@pytest.mark.slow
def test_twenty_writers_with_readers_beside_them_lose_and_double_nothing(db, db_target, fleet):
    fleet.store("vehicles", [{"vehicle": name} for name in "ABC"])
    jobs = [("write_cards", db_target, CARDS_A_SAVE, *range(first, 20, 4)) for first in range(4)]
    seen, read, backup = [], None, None
    with started(*jobs) as processes:
        release_together(processes)
        while any(process.poll() is None for process in processes):
            read = snapshot.load(db, read)
            assert len(read.cards) == CARDS_A_SAVE * len(read.orders)  # never half a visit
            seen.append(len(read.cards))
            backup = backup or (seen[-1] and backups.back_up(db))
            time.sleep(1)
        assert [process.returncode for process in processes] == [0] * 4
    assert seen == sorted(seen) and any(0 < count < 2_000 for count in seen)
    expected = Counter(f"{writer}/{card}" for writer in range(20) for card in range(100))
    assert Counter(exporting.rows(db, "cards")["description"]) == expected
    assert len(snapshot.load(db, read).cards) == 2_000
    authors = Counter(row[2] for row in whole_contents(db_target)["audit"] if row[4] == "cards")
    assert authors == {f"Mechanic {writer}": 100 for writer in range(20)}
    counts = "SELECT count(*) FROM cards UNION ALL SELECT count(*) FROM work_orders"
    (cards,), (orders,) = run_sql(backup, counts)
    assert cards == CARDS_A_SAVE * orders > 0


@pytest.mark.slow
def test_four_imports_started_at_once_on_a_new_database_all_land(db_target, tmp_path):
    files = [cards_file(tmp_path / f"{name}.csv", 500, name) for name in "abcd"]
    with started(*(("import_file", db_target, file) for file in files)) as processes:
        release_together(processes)
        assert [process.wait(300) for process in processes] == [0] * 4
    with closing(open_database(db_target)) as db:
        expected = Counter(f"{name}/{row}" for name in "abcd" for row in range(500))
        assert Counter(exporting.rows(db, "cards")["description"]) == expected
        assert len(vehicles.listing(db)) == 50


@pytest.mark.slow
def test_a_process_killed_during_an_import_leaves_none_of_it(db_target, fleet, tmp_path):
    fleet.card("2024-03-01")
    before, file = whole_contents(db_target), cards_file(tmp_path / "cards.csv", 3_000, "a")
    kill_during(db_target, "command", "UPDATE batches", "import", "cards", file)
    assert whole_contents(db_target) == before
    assert command(db_target, "import", "cards", file)[0] == 0
    assert len(whole_contents(db_target)["cards"]) == 3_001


def test_a_process_killed_during_a_save_leaves_none_of_it(db, db_target, fleet):
    fleet.vehicle()
    before = whole_contents(db_target)
    kill_during(db_target, "save", "INSERT INTO cards")
    assert whole_contents(db_target) == before
    visits.enter(db, 1, {"opened_at": "2024-06-01"}, [{}, {}], token="tap")
    assert len(contents(db)["cards"]) == 2


def test_a_process_killed_during_a_restore_leaves_the_old_records(db, db_target, fleet):
    fleet.vehicle("Other")
    backup = backups.back_up(db)
    fleet.card("2024-03-01")
    before = whole_contents(db_target)
    kill_during(db_target, "command", "DELETE FROM vehicles", "restore", backup)
    assert whole_contents(db_target) == before


@pytest.mark.slow
def test_a_process_killed_during_a_migration_leaves_the_old_schema(db_target, fleet, tmp_path):
    fleet.card("2024-03-01")
    before, scripts = whole_contents(db_target), tmp_path / "migrations"
    revision = add_migration(scripts, "op.execute('DELETE FROM cards'); op.drop_table('readings')")
    kill_during(db_target, "upgrade", "DROP TABLE readings", scripts, revision)
    assert whole_contents(db_target) == before


def test_a_process_killed_while_making_a_database_leaves_one_that_opens(db_target):
    kill_during(db_target, "command", "CREATE TABLE cards", "user", "list")
    assert whole_contents(db_target)["cards"] == []


def test_a_locked_database_refuses_a_write_in_plain_words_and_can_still_be_read(db):
    with db.engine.connect() as other:
        engines.begin_write(other)
        with pytest.raises(StorageError, match=r"busy with other work\. Nothing was saved"):
            vehicles.add(replace(db, timeout=0.05), {"vehicle": "A"})
        assert vehicles.listing(db).empty
    assert vehicles.add(db, {"vehicle": "A"}) == 1


@pytest.mark.slow
def test_a_write_waits_beyond_its_patience_while_the_queue_moves(db):
    def write_slowly(name):
        with db.write(Permission.MANAGE):
            writing.set()
            vehicles.add(db, {"vehicle": name})
            time.sleep(0.5)

    writing = threading.Event()
    with ThreadPoolExecutor(8) as pool:
        ahead = [pool.submit(write_slowly, name) for name in "ABCDEFGH"]
        assert writing.wait(60)
        vehicles.add(replace(db, timeout=3), {"vehicle": "Last"})
    assert [each.exception() for each in ahead] == [None] * 8
    assert len(vehicles.listing(db)) == 9


@pytest.mark.sqlite_only
def test_a_full_disk_refuses_a_write_in_plain_words(db, db_target, fleet):
    fleet.vehicle()
    before = whole_contents(db_target)
    sa.event.listen(db.engine, "checkout", lambda raw, *_: raw.execute("PRAGMA max_page_count = 1"))
    with pytest.raises(StorageError, match=r"disk is full\. Nothing was saved"):
        visits.enter(db, 1, {"opened_at": "2024-06-01"}, [{"description": "x" * 30_000}])
    assert whole_contents(db_target) == before
