"""What the tests of a shared database have in common."""

import shutil
import sqlite3
import textwrap
from contextlib import closing
from pathlib import Path

from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.storage import migration, schema

FIXTURES = Path(__file__).with_name("fixtures")
PASSWORD = "spanner kettle lorry"
PASSING = ("counters", "revisions", "sign_ins", "sign_in_attempts")


def contents(db, leave_out=PASSING):
    """Every row of every table, but for a restore's note of itself."""
    with db.read() as connection:
        return {
            name: [
                tuple(row)
                for row in connection.execute(table.select().order_by(*table.primary_key))
                if (name, row._mapping.get("entity")) != ("audit", "revisions")
            ]
            for name, table in schema.metadata.tables.items()
            if name not in leave_out
        }


def run_sql(path, *statements):
    """The last statement's rows, read past the code under test."""
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return [connection.execute(each).fetchall() for each in statements][-1]


def wreck_table(path, table):
    """Overwrite the table's first page, as a failing disk might."""
    ((page, size),) = run_sql(
        path,
        f"SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = '{table}'",
    )
    with path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)


def add_migration(folder, body):
    """A copy of the migrations with one more, as a later release would have. Returns its name."""
    shutil.copytree(APP_ROOT / "db" / "migrations", folder)
    (folder / "versions" / "later.py").write_text(
        "import sqlalchemy as sa\nfrom alembic import op\n"
        f"revision, down_revision = 'fleet_9000', '{migration.REVISIONS[-1]}'\n"
        f"def upgrade():\n{textwrap.indent(textwrap.dedent(body), '    ')}\n"
    )
    return "fleet_9000"
