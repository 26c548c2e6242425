"""Import, analysis and pages at 10,000, 100,000 and a million cards, beside plain pandas.

    python -m benchmarks.scale [--lean] [VEHICLES ...]

Every step is a process of its own, timed by the clock, so the machine should be otherwise idle.
Exits with 1 if a target is missed.
"""

import argparse
import json
import os
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from statistics import median

from benchmarks.processes import Run, run

SIZES = (56, 560, 5_600)  # buses, at about 180 cards each
_GENERATE = """
import sys, pathlib
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.files.export import to_csv
from fleet_reliability.records.storage.database import open_database
fleet = generate(vehicles=int(sys.argv[1]))
pathlib.Path(sys.argv[2]).write_bytes(to_csv(fleet.cards[sys.argv[4:] or fleet.cards.columns]))
if sys.argv[3]:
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
pandas.read_sql("SELECT * FROM cards", sqlite3.connect(sys.argv[1]))
"""
_LEAN = (
    *("vehicle", "opened_at", "closed_at", "odometer", "system"),
    *("kind", "labour_hours", "parts_cost", "cause", "part"),
)
_APP = ("-m", "fleet_reliability", "--db")
_ROUNDS = 3


def generate(vehicles: int, cards: Path, fleet: Path | None = None, lean: bool = False) -> int:
    """Write a synthetic fleet's cards as CSV, and all of it to `fleet`. Says how many cards."""
    return int(run("-c", _GENERATE, vehicles, cards, fleet or "", *_LEAN * lean).output)


def _commands(cards: Path, fleet: Path | None, folder: Path) -> dict[str, Run]:
    """One round, in which each command runs next to the one that it is compared with."""
    plain, new = folder / "plain.db", folder / "new.db"
    for file in (plain, new):
        file.unlink(missing_ok=True)
    return {
        "read_csv and to_sql": run("-c", _PLAIN_IMPORT, cards, plain),
        "import": run(*_APP, new, "import", "cards", cards),
        "import again": run(*_APP, new, "import", "cards", cards),
        "read_sql": run("-c", _PLAIN_READ, plain),
        "reliability": run(*_APP, fleet or new, "analyse", "reliability", "--json"),
    }


def _measure(vehicles: int, lean: bool, folder: Path) -> tuple[dict[str, float], dict[str, float]]:
    """Seconds by step, and peak megabytes of our own steps."""
    cards, full = folder / "cards.csv", None if lean else folder / "full.db"
    count = generate(vehicles, cards, full, lean)
    print(f"\n{count:,} cards", flush=True)
    rounds = [_commands(cards, full, folder) for _ in range(_ROUNDS)]
    server = run("-m", "benchmarks.pages", full or folder / "new.db")
    seconds = {name: median(each[name].seconds for each in rounds) for name in rounds[0]}
    seconds |= json.loads(server.output)
    for name, each in seconds.items():
        print(f"  {name:52}{each:7.2f} s", flush=True)
    ours = ("import", "import again", "reliability")
    memory = {name: max(each[name].megabytes for each in rounds) for name in ours}
    return seconds, memory | {"server": server.megabytes}


def main() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vehicles", type=int, nargs="*", default=SIZES)
    parser.add_argument("--lean", action="store_true", help="cards of ten columns, and no more")
    options, measured = parser.parse_args(), []
    for vehicles in options.vehicles:
        with tempfile.TemporaryDirectory() as folder:
            seconds, memory = _measure(vehicles, options.lean, Path(folder))
        measured.append(seconds)
    small, large = measured[0], measured[-1]
    pages = [name for name in large if name.startswith(("open", "filter"))]
    slowest = max(pages, key=large.__getitem__)
    growth = [
        (after[name] / before[name], name)
        for before, after in pairwise(measured)
        for name in after.keys() & before.keys()
        if not name.startswith("read_")
    ]
    checks = [
        ("import / read_csv and to_sql", large["import"] / large["read_csv and to_sql"], 3),
        ("reliability / read_sql", large["reliability"] / large["read_sql"], 2),
        *(
            (f"{name} / read_sql", large[name] / large["read_sql"], 0.25)
            for name in (slowest, "actions", *(name for name in large if name.startswith("after")))
        ),
        (
            "after a save, overview / the first overview",
            large["after a save, overview"] / (large["first read"] + large["open overview"]),
            0.2,
        ),
        ("save a card, largest / smallest", large["save a card"] / small["save a card"], 2),
        *((f"growth from size to size: {name}", most, 12) for most, name in sorted(growth)[-1:]),
        *((f"peak memory of {name}, GB", each / 1024, 2) for name, each in memory.items()),
    ]
    print()
    for name, value, target in checks:
        print(f"{name:64}{value:6.2f}  target {target:<5g}{'' if value <= target else 'MISSED'}")
    return int(any(value > target for _, value, target in checks))


if __name__ == "__main__":
    sys.exit(main())
