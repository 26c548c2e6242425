"""Every row from one database into another of the same revision, SQLite or PostgreSQL."""

from collections.abc import Iterable

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import StorageError
from fleet_reliability.records.storage import bulk

# A copy must not let anyone in on the strength of a sign-in to the original.
NEVER_COPIED = ("sign_ins", "sign_in_attempts")
_ROWS_AT_ONCE, _FILES_AT_ONCE = 50_000, 20


def tables_of(connection: sa.Connection) -> list[sa.Table]:
    """The tables worth copying, parents first, as they are at whatever revision this is."""
    found = sa.MetaData()
    found.reflect(connection)
    left_out = ("alembic_version", *NEVER_COPIED)
    return [table for table in found.sorted_tables if table.name not in left_out]


def copy(source: sa.Connection, target: sa.Connection, tables: Iterable[sa.Table]) -> None:
    """Fill the target's empty tables, and see that each has as many rows as the source's."""
    for table in tables:
        # Untyped, so that values pass as the driver gives them.
        query = sa.select(sa.table(table.name, *map(sa.column, table.c.keys())))
        has_files = any(isinstance(column.type, sa.LargeBinary) for column in table.c)
        at_once = _FILES_AT_ONCE if has_files else _ROWS_AT_ONCE
        with source.execute(query.execution_options(yield_per=at_once)) as result:
            for rows in result.partitions():
                frame = pd.DataFrame(map(tuple, rows), columns=table.c.keys(), dtype=object)
                bulk.insert(target, table, frame)
        if count(source, table) != count(target, table):
            raise StorageError(f"The copy of {table.name} is incomplete. Nothing was saved.")
        if target.dialect.name == "postgresql":
            target.exec_driver_sql(f"ANALYZE {table.name}")


def count(connection: sa.Connection, table: sa.Table) -> int:
    return int(connection.scalar(sa.select(sa.func.count()).select_from(table)) or 0)
