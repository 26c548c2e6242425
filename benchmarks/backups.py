"""Backup and restore against the least that SQLite needs to copy and check the same file.

    python -m benchmarks.backups DATABASE [EMPTY_POSTGRESQL_URL]

It works on a copy of the database. The machine should be otherwise idle.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.processes import run

_BASELINE = """
import sys, sqlite3
copy = sqlite3.connect(sys.argv[2])
sqlite3.connect(sys.argv[1]).backup(copy)
copy.execute("PRAGMA integrity_check").fetchall()
"""


def main(database: str, server: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file, backup = shutil.copy(database, folder / "fleet.db"), folder / "backup.db"
        fleet = ("-m", "fleet_reliability", "--db")
        steps = {
            "copy and check": run("-c", _BASELINE, file, folder / "plain.db"),
            "backup": run(*fleet, file, "backup", backup),
            "restore": run(*fleet, file, "restore", backup),
        }
        if server:
            steps["copy-to PostgreSQL"] = run(*fleet, file, "copy-to", server)
            steps["backup of PostgreSQL"] = run(*fleet, server, "backup", folder / "server.db")
    baseline = steps["copy and check"].seconds
    for step, done in steps.items():
        seconds, megabytes = done.seconds, done.megabytes
        print(f"{step:22}{seconds:6.1f} s{seconds / baseline:6.2f}×{megabytes:8,.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
