"""How well systems are read from the excavators' text, and how fast a large fleet is coded.

python -m benchmarks.classifying [VEHICLES]
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from fleet_reliability.demo.generator import generate
from tests.classifying import excavators
from tests.real_fleets import json_of

FIRST_SEED = 1000  # no setting of the classifier was chosen on these draws
AIM = 0.15
# The source's column that is learnt, the share of it given, the precision asked, and the draws.
TRIALS = (
    ("MajorSystem", 0.2, 0.9, 40),
    ("MajorSystem", 0.5, 0.9, 10),
    ("MajorSystem", 0.2, 0.95, 10),
    ("MajorSystem", 0.05, 0.9, 10),
    ("Part", 0.2, 0.9, 10),
)
# The systems of which no card is labelled, one at a time.
UNKNOWN = (None, "Hydraulic System", "Engine", "Bucket", "Superstructure", "Hydraulic Cylinders")


def accuracy(folder: Path) -> None:
    true, ratios = excavators.true_mtbf(folder / "true"), {}
    print("| Labels | Given | Precision asked | Draws | Coded | Right | Stated |")
    print("|---" * 7 + "|")
    for number, (labels, given, precision, draws) in enumerate(TRIALS):
        found = [
            excavators.trial(folder / f"{number}-{seed}", seed, given, precision, labels)
            for seed in range(FIRST_SEED, FIRST_SEED + draws)
        ]
        shares = np.array([each[:3] for each in found]).T
        cells = (f"{each.mean():.1%} ({each.min():.1%} to {each.max():.1%})" for each in shares)
        print(f"| {labels} | {given:.0%} | {precision:.0%} | {draws} | {' | '.join(cells)} |")
        if labels == "MajorSystem":
            mtbfs = pd.DataFrame([each.mtbf.reindex(true.index) for each in found])
            ratios[f"{given:.0%} at {precision:.0%}"] = (mtbfs / true).fillna(np.inf)
    print(f"\n| System | {' | '.join(ratios)} |\n|---|{'---|' * len(ratios)}")
    for system in true.index:
        columns = (each[system] for each in ratios.values())
        cells = (f"{each.mean():.2f} ({each.min():.2f} to {each.max():.2f})" for each in columns)
        print(f"| {system} | {' | '.join(cells)} |")
    single = true.index[~true.index.str.contains("_")]
    for name, five in (("five single systems", single), ("five largest labels", true.index[:5])):
        met = (((each[five] - 1).abs() <= AIM).all(axis=1) for each in ratios.values())
        cells = (f"{each.sum()} of {len(each)}" for each in met)
        print(f"| Draws with the {name} within {AIM:.0%} | {' | '.join(cells)} |")


def strays(folder: Path) -> None:
    print("\n| Cards of no known system | Given one | Others coded | Right | Stated |")
    print("|---" * 5 + "|")
    for number, unknown in enumerate(UNKNOWN):
        seeds = range(FIRST_SEED, FIRST_SEED + 10)
        found = [excavators.strays(folder / f"s{number}-{seed}", seed, unknown) for seed in seeds]
        coded, right, stated, forced = np.mean(found, axis=0)
        cells = (f"{each:.1%}" for each in (forced, coded, right, stated))
        print(f"| {unknown or 'Unlabelled in the source'} | {' | '.join(cells)} |")


def speed(folder: Path, vehicles: int) -> None:
    """One card in fifty keeps its system, none its kind, and no two descriptions are the same."""
    cards = generate(vehicles).cards
    numbers = pd.Series(cards.index, dtype="str")
    cards = cards.assign(
        system=cards["system"].where(cards.index % 50 == 0),
        description="ref " + numbers + " " + cards["description"],
    )
    flags = [name for name in cards if str(name).endswith("_date_only")]
    cards.drop(columns=["kind", "part", "failure_mode", *flags]).to_csv(
        folder / "cards.csv", index=False
    )
    del cards
    target, seconds = folder / "large.db", []
    for arguments in (
        ["import", "cards", str(folder / "cards.csv")],
        ["classify", "--catalogue", "bus", "--apply"],
    ):
        began = time.perf_counter()
        answer = json_of(target, *arguments)
        seconds.append(time.perf_counter() - began)
    totals, peak = answer["tables"]["totals"][0], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(
        f"\n{len(numbers):,} cards: import {seconds[0]:.1f} s, classify {seconds[1]:.1f} s, "
        f"ratio {seconds[1] / seconds[0]:.2f}; {totals['stored']:,} stored; "
        f"peak {peak / 1e6:.2f} GB"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        accuracy(Path(name))
        strays(Path(name))
        speed(Path(name), int(sys.argv[1]) if len(sys.argv) > 1 else 5_600)
