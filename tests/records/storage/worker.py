"""One job in a process of its own.

`python -m tests.records.storage.worker JOB TARGET [ARGUMENT ...]`."""

import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.cli.main import run
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.jobs import visits
from fleet_reliability.records.storage import migration
from fleet_reliability.records.storage.database import open_database


def wait_for_the_start():
    print("ready", flush=True)
    sys.stdin.readline()


def write_cards(target, cards_a_save, *writers):
    """Each writer saves 100 cards, and taps twice on every fifth save."""
    db, size = open_database(target), int(cards_a_save)

    def write(writer):
        own = db.acting_as(Actor(f"Mechanic {writer}", "mechanic"))
        for save in range(100 // size):
            jobs = [{"description": f"{writer}/{save * size + job}"} for job in range(size)]
            visit = {"opened_at": pd.Timestamp("2024-01-01") + pd.Timedelta(days=save)}
            for _ in range(1 if save % 5 else 2):
                visits.enter(own, 1 + int(writer) % 3, visit, jobs, token=f"{writer}/{save}")

    wait_for_the_start()
    with ThreadPoolExecutor(len(writers)) as pool:
        list(pool.map(write, writers))


def import_file(target, path):
    import alembic.command  # noqa: F401  (loaded first, so that the processes really collide)

    import fleet_reliability.cli.import_  # noqa: F401

    wait_for_the_start()
    sys.exit(run(["--db", target, "import", "cards", path]))


def die_during(target, job, statement, *arguments):
    """Do a job, and be killed just after the first statement that starts like this."""

    @sa.event.listens_for(sa.Engine, "after_cursor_execute")
    def die(connection, _cursor, text, *_):
        if connection.dialect.name == "sqlite":  # so that uncommitted pages reach the disk
            connection.connection.dbapi_connection.execute("PRAGMA cache_size = 1")
        if text.strip().startswith(statement):
            os.kill(os.getpid(), signal.SIGKILL)

    if job == "command":
        run(["--db", target, *arguments])
    elif job == "save":
        visits.enter(open_database(target), 1, {"opened_at": "2024-06-01"}, [{}, {}], token="tap")
    elif job == "upgrade":
        migration._SCRIPTS = Path(arguments[0])
        migration.REVISIONS += (arguments[1],)
        open_database(target)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
