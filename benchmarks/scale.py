"""Import, analysis and pages at 10,000, 100,000 and a million cards, beside plain pandas.

    python -m benchmarks.scale [VEHICLES ...]

Every step is a process of its own, timed by the clock, so the machine should be otherwise idle.
Exits with 1 if a target is missed.
"""

import json
import os
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from benchmarks.processes import median_run, run

_SIZES = (56, 560, 5_600)  # buses, at about 180 cards each
_GENERATE = """
import sys, pathlib
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.files.export import to_csv
from fleet_reliability.records.database import open_database
fleet = generate(vehicles=int(sys.argv[1]))
pathlib.Path(sys.argv[2]).write_bytes(to_csv(fleet.cards))
db = open_database(sys.argv[3])
fill(db, fleet)
db.close()
print(len(fleet.cards))
"""
_PLAIN_IMPORT = """
import sys, sqlite3, pandas
pandas.read_csv(sys.argv[1]).to_sql("cards", sqlite3.connect(sys.argv[2]), index=False)
"""
_PLAIN_READ = """
import sys, sqlite3, pandas
pandas.read_sql(f"SELECT {sys.argv[2]} FROM cards", sqlite3.connect(sys.argv[1]))
"""
_TEN_COLUMNS = (
    "vehicle, opened_at, closed_at, odometer, system, kind, labour_hours, parts_cost, cause, part"
)


def _measure(vehicles: int, folder: Path) -> tuple[dict[str, float], dict[str, float]]:
    """Seconds by step, and peak megabytes of our own steps."""
    cards, full, plain = folder / "cards.csv", folder / "full.db", folder / "plain.db"
    count = int(run("-c", _GENERATE, vehicles, cards, full).output)
    print(f"\n{count:,} cards", flush=True)
    app = ("-m", "fleet_reliability", "--db")
    runs = {
        "read_csv and to_sql": run("-c", _PLAIN_IMPORT, cards, plain),
        "import": run(*app, folder / "new.db", "import", "cards", cards),
        "import again": run(*app, folder / "new.db", "import", "cards", cards),
        "read_sql": median_run("-c", _PLAIN_READ, plain, "*"),
        "read_sql, ten columns": median_run("-c", _PLAIN_READ, plain, _TEN_COLUMNS),
        "reliability": median_run(*app, full, "analyse", "reliability", "--json"),
    }
    server = run("-m", "benchmarks.pages", full)
    pages = json.loads(server.output)
    seconds = {name: each.seconds for name, each in runs.items()}
    seconds |= {
        f"{how} {page}": each
        for how in ("cold", "open", "filter")
        for page, each in pages[how].items()
    }
    seconds |= {"save a card": pages["save"], "overview after a save": pages["after a save"]}
    memory = {name: runs[name].megabytes for name in ("import", "import again", "reliability")}
    for name, each in seconds.items():
        print(f"  {name:28}{each:7.2f} s", flush=True)
    return seconds, memory | {"server": server.megabytes}


def main() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    measured = []
    for vehicles in [int(each) for each in sys.argv[1:]] or _SIZES:
        with tempfile.TemporaryDirectory() as folder:
            seconds, memory = _measure(vehicles, Path(folder))
        measured.append(seconds)
    small, large = measured[0], measured[-1]
    slowest = max(
        (name for name in large if name.startswith(("open", "filter"))), key=large.__getitem__
    )
    growth = [
        (after[name] / before[name], name)
        for before, after in pairwise(measured)
        for name in after
        if not name.startswith("read_")
    ]
    checks = [
        ("import / read_csv and to_sql", large["import"] / large["read_csv and to_sql"], 3),
        ("reliability / read_sql", large["reliability"] / large["read_sql"], 2),
        (f"{slowest} / read_sql", large[slowest] / large["read_sql"], 0.25),
        ("save a card, largest / smallest", large["save a card"] / small["save a card"], 2),
        *((f"growth from size to size: {name}", most, 12) for most, name in sorted(growth)[-1:]),
        *((f"peak memory of {name}, GB", each / 1024, 2) for name, each in memory.items()),
    ]
    print()
    for name, value, target in checks:
        print(f"{name:52}{value:6.2f}  target {target:<5g}{'' if value <= target else 'MISSED'}")
    return int(any(value > target for _, value, target in checks))


if __name__ == "__main__":
    sys.exit(main())
