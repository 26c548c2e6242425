"""Where a test's database lives: in SQLite, and for tests of storage also in PostgreSQL.

Those are the tests under `records/` and the ones marked `storage`.
`FLEET_TEST_POSTGRES` holds the server's URL; `source .ci/postgres` starts one and sets it.
"""

import os
import secrets
from pathlib import Path

import pytest
import sqlalchemy as sa

from fleet_reliability.records.storage import engines

_RECORDS = Path(__file__).with_name("records")
SERVER = os.environ.get("FLEET_TEST_POSTGRES")


def pytest_generate_tests(metafunc):
    marked = metafunc.definition.get_closest_marker
    storage = marked("storage") or metafunc.definition.path.is_relative_to(_RECORDS)
    once = marked("browser") or marked("sqlite_only")
    if SERVER and storage and not once and "db_target" in metafunc.fixturenames:
        metafunc.parametrize("db_target", ["sqlite", "postgresql"], indirect=True)


@pytest.fixture
def db_target(request, tmp_path):
    """A path or URL with no database yet, fit for `--db` and `FLEET_DB`."""
    if getattr(request, "param", None) == "postgresql":
        return request.getfixturevalue("postgres_target")
    return str(tmp_path / "fleet.db")


@pytest.fixture(scope="session")
def postgres_server():
    if not SERVER:
        pytest.skip("FLEET_TEST_POSTGRES names no server")
    engine = engines.create_engine(SERVER)
    yield engine.execution_options(isolation_level="AUTOCOMMIT")
    engine.dispose()


@pytest.fixture
def postgres_target(postgres_server):
    """The URL of an empty schema of its own, which is far cheaper than a database."""
    name = f"test_{secrets.token_hex(8)}"
    with postgres_server.connect() as connection:
        connection.exec_driver_sql(f"CREATE SCHEMA {name}")
    settings = {"options": f"-csearch_path={name}", "application_name": name}
    yield sa.make_url(SERVER).update_query_dict(settings).render_as_string(hide_password=False)
    with postgres_server.connect() as connection:
        # Pages keep their connections for the life of the process.
        left_open = f"pg_stat_activity WHERE application_name = '{name}'"
        connection.exec_driver_sql(f"SELECT pg_terminate_backend(pid) FROM {left_open}")
        connection.exec_driver_sql(f"DROP SCHEMA {name} CASCADE")
