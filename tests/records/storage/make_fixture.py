"""`python -m tests.records.storage.make_fixture`

Stores a small synthetic fleet at the latest revision.

Run it once for each new migration, and keep the earlier files: the tests upgrade every one.
"""

import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts import sign_ins
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.storage import migration
from fleet_reliability.records.storage.database import open_database
from tests.records.accounts.writes import stock
from tests.records.storage.helpers import FIXTURES, PASSWORD


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "fleet.db"
        with closing(open_database(path)) as db:
            stock(db)
            settings.save(db, synthetic=True, currency="EUR")
            sign_ins.start(db, "Manager 01", PASSWORD, "127.0.0.1")
            with suppress(FleetError):
                sign_ins.start(db, "Manager 01", "a wrong guess", "127.0.0.1")
        with closing(sqlite3.connect(path)) as connection:
            script = "\n".join(connection.iterdump())
    header = "-- A synthetic fleet, made by tests/records/storage/make_fixture.py. Do not edit."
    (FIXTURES / f"{migration.REVISIONS[-1]}.sql").write_text(f"{header}\n{script}\n", "utf-8")


if __name__ == "__main__":
    main()
