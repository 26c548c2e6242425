"""A whole import against the least that could be done with the same file.

    python -m benchmarks.importing [VEHICLES]

The default is about a million synthetic cards. Each step runs in a process of its own, and times
are CPU seconds. An import should take at most three times `pandas.read_csv` plus `to_sql`.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

TARGET = 3
_WRITE = """
import sys, pathlib
from fleet_reliability.demo.generator import generate
from fleet_reliability.files.export import to_csv
cards = generate(vehicles=int(sys.argv[2])).cards
pathlib.Path(sys.argv[1]).write_bytes(to_csv(cards))
print(f"{len(cards):,} cards", file=sys.stderr)
"""
_BASELINE = """
import sys, sqlite3, pandas
pandas.read_csv(sys.argv[1]).to_sql("cards", sqlite3.connect(sys.argv[2]), index=False)
"""


def measure(*arguments: str | Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes of one Python process."""
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("A step failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cards = folder / "cards.csv"
        measure("-c", _WRITE, cards, sys.argv[1] if len(sys.argv) > 1 else "5600")
        fleet = ("-m", "fleet_reliability", "--db", folder / "fleet.db")
        steps = {
            "read_csv and to_sql": measure("-c", _BASELINE, cards, folder / "plain.db"),
            "import": measure(*fleet, "import", "cards", cards),
            "the same file again": measure(*fleet, "import", "cards", cards),
            "export": measure(*fleet, "export", "cards", "--out", folder / "out.csv"),
        }
    baseline = steps["read_csv and to_sql"][0]
    for step, (seconds, megabytes) in steps.items():
        print(f"{step:22}{seconds:6.1f} s{seconds / baseline:6.2f}×{megabytes:8,.0f} MB")
    return int(steps["import"][0] > TARGET * baseline)


if __name__ == "__main__":
    sys.exit(main())
