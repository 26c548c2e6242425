"""Holds the JSON of every analysis to an earlier commit's, on the demo and the public fleets.

    python -m benchmarks.compare_release COMMIT

That commit's code makes the databases and gives its answers; the working tree then answers from
the same files. Prints the commands whose output differs, and exits with 1 if there is one.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from fleet_reliability.analysis.forecast.options import View
from fleet_reliability.reports.analyses import ANALYSES
from tests.shared_data import DATA

_ROOT = Path(__file__).resolve().parents[1]
# Each fleet, with a system that it has.
_FLEETS = {
    "demo": "Brakes",
    "madison": "Engine",
    "excavators": "Bucket",
    "cincinnati": "Whole vehicle",
}
_ANSWER = """
import json, pathlib, sys
from tests import real_fleets, shared_data
shared_data.DATA, folder = map(pathlib.Path, sys.argv[1:])
answers = []
for fleet, arguments in json.load(sys.stdin):
    target = folder / f"{fleet}.db"
    if not target.exists():
        fill = getattr(real_fleets, f"import_{fleet}", None)
        fill(target) if fill else real_fleets.command(target, "demo")
    answers.append(real_fleets.command(target, "analyse", *arguments, "--json")[:2])
print(json.dumps(answers))
"""


def _commands(system: str) -> list[list[str]]:
    return [
        *([name] for name in ANALYSES),
        *([name, "--system", system] for name in ANALYSES),
        *(["forecast", "--view", view] for view in View if view not in (View.FORECAST, View.KIT)),
        ["recurrence", "--show", "all", "--by", "model"],
        ["environments", "--by", "model", "--adjust"],
    ]


def _answers(tree: Path, databases: Path, commands: list[tuple[str, list[str]]]) -> list[object]:
    """Python puts its working folder first on the path, so this runs that tree's code."""
    arguments = [sys.executable, "-c", _ANSWER, str(DATA), str(databases)]
    return list(
        json.loads(
            subprocess.check_output(arguments, cwd=tree, input=json.dumps(commands), text=True)
        )
    )


def main() -> int:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    commands = [(fleet, each) for fleet, system in _FLEETS.items() for each in _commands(system)]
    with tempfile.TemporaryDirectory() as name:
        folder, release = Path(name), Path(name, "release")
        subprocess.run(["git", "clone", "-q", "--no-checkout", _ROOT, release], check=True)
        subprocess.run(["git", "checkout", "-q", sys.argv[1]], cwd=release, check=True)
        before, after = (_answers(tree, folder, commands) for tree in (release, _ROOT))
    differing = [each for each, old, new in zip(commands, before, after, strict=True) if old != new]
    for fleet, arguments in differing:
        print(f"{fleet}: analyse {' '.join(arguments)}")
    print(f"{len(differing)} of {len(commands)} answers differ from those of {sys.argv[1]}.")
    return int(bool(differing))


if __name__ == "__main__":
    sys.exit(main())
