"""Databases and backups made by an earlier commit must open whole in the working tree.

    bash -c 'source .ci/postgres && python -m benchmarks.upgrade_trial COMMIT'

That commit's code makes the demo fleet, an account and an import, and a backup of them, on SQLite
and on the PostgreSQL server that FLEET_TEST_POSTGRES names. Exits with 1 if anything is lost.
"""

import json
import os
import secrets
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from fleet_reliability.records.storage import engines

_ROOT = Path(__file__).resolve().parents[1]
_PASSING = ("alembic_version", "revisions", "counters", "audit")  # a restore adds to these
_CARDS = """Vehicle;Date;Odometer (mi);System;Part;Cost;Description
Van 1;03.05.2024;12 400;Brakes;Brake lining;1 204,50;Synthetic card
Van 1;24.06.2024;15 010;Doors;;80,00;Drzwi się zacinają
00175;24.06.2024;;Brakes;Brake drum;;
"""
_Rows = dict[str, list[dict[str, Any]]]


def _command(tree: Path, target: str, *arguments: object) -> str:
    """Python puts its working folder first on the path, so this runs that tree's code."""
    command = [sys.executable, "-m", "fleet_reliability", "--db", target, *map(str, arguments)]
    return subprocess.check_output(command, cwd=tree, text=True, input=secrets.token_hex(8))


def _rows(target: str) -> _Rows:
    engine, tables = engines.create_engine(target), sa.MetaData()
    with engine.connect() as connection:
        tables.reflect(connection)
        found = {
            name: list(map(dict, connection.execute(table.select().order_by(*table.c)).mappings()))
            for name, table in tables.tables.items()
            if name not in _PASSING
        }
    engine.dispose()
    return found


def _lost(before: _Rows, after: _Rows) -> list[str]:
    """The tables whose rows differ in the columns that they had."""
    return [
        name
        for name, rows in before.items()
        if len(rows) != len(after[name])
        or any(old.items() - new.items() for old, new in zip(rows, after[name], strict=True))
    ]


def _new_target(folder: Path, server: str | None) -> str:
    name = f"trial_{secrets.token_hex(4)}"
    if not server:
        return str(folder / f"{name}.db")
    with engines.create_engine(server).begin() as connection:
        connection.exec_driver_sql(f"CREATE SCHEMA {name}")
    url = sa.make_url(server).update_query_dict({"options": f"-csearch_path={name}"})
    return url.render_as_string(hide_password=False)


def _trial(release: Path, folder: Path, server: str | None) -> bool:
    made, restored = _new_target(folder, server), _new_target(folder, server)
    cards, backup = folder / "cards.csv", folder / f"{secrets.token_hex(4)}.db"
    cards.write_text(_CARDS, encoding="utf-8")
    _command(release, made, "demo", "--vehicles", 20)
    _command(release, made, "user", "add", "Manager 01", "--password-stdin")
    _command(release, made, "import", "cards", cards)
    _command(release, made, "backup", backup)
    before, whole = _rows(made), True
    _command(_ROOT, restored, "restore", backup)
    for label, target in (("database", made), ("backup", restored)):
        _command(_ROOT, target, "analyse", "overview")
        lost = _lost(before, _rows(target))
        again = json.loads(_command(_ROOT, target, "import", "cards", cards, "--json"))
        whole &= not lost and again["unchanged"] == len(_CARDS.splitlines()) - 1
        print(
            f"{'PostgreSQL' if server else 'SQLite'} {label}: {sum(map(len, before.values())):,} "
            f"rows; tables that differ: {lost or 'none'}; {again['unchanged']} rows unchanged"
        )
    return whole


def main() -> int:
    if len(sys.argv) != 2 or "FLEET_TEST_POSTGRES" not in os.environ:
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder, release = Path(name), Path(name, "release")
        os.environ["FLEET_BACKUPS"] = name
        subprocess.run(["git", "clone", "-q", "--no-checkout", _ROOT, release], check=True)
        subprocess.run(["git", "checkout", "-q", sys.argv[1]], cwd=release, check=True)
        servers = (None, os.environ["FLEET_TEST_POSTGRES"])
        return int(sum(not _trial(release, folder, server) for server in servers) > 0)


if __name__ == "__main__":
    sys.exit(main())
