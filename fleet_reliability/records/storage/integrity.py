"""Whether a SQLite file is whole. A PostgreSQL server looks after its own files."""

import sqlalchemy as sa

from fleet_reliability.records.storage.faults import DamagedError


def check_pages(connection: sa.Connection) -> None:
    """Every page is readable and in its place: some 3 ms a megabyte."""
    if connection.dialect.name != "sqlite":
        return
    connection.exec_driver_sql("PRAGMA ignore_check_constraints = ON")  # over half of the time
    try:
        _expect_ok(connection, "quick_check")
    finally:
        connection.exec_driver_sql("PRAGMA ignore_check_constraints = OFF")


def check_everything(connection: sa.Connection) -> None:
    """The pages, and also that indexes, constraints and links agree with the rows."""
    if connection.dialect.name == "sqlite":
        _expect_ok(connection, "integrity_check")
        check_links(connection)


def check_links(connection: sa.Connection) -> None:
    if connection.dialect.name != "sqlite":
        return
    if orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        raise DamagedError(f"a row of {orphan[0]} points to a missing row of {orphan[2]}")


def _expect_ok(connection: sa.Connection, pragma: str) -> None:
    verdict = str(connection.exec_driver_sql(f"PRAGMA {pragma}(1)").scalar())
    if verdict != "ok":
        raise DamagedError(verdict.splitlines()[-1])
