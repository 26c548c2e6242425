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


def accuracy(folder: Path) -> None:
    print("| Labels given | Precision asked | Coded | Right | Stated | Worst MTBF error |")
    print("|---|---|---|---|---|---|")
    for given, precision in ((0.2, 0.9), (0.2, 0.95), (0.05, 0.9)):
        found = [
            excavators.trial(folder / f"{given}-{precision}-{seed}", seed, given, precision)
            for seed in range(5)
        ]
        coded, right, stated, error = np.array(found).T
        print(
            f"| {given:.0%} | {precision:.0%} | {coded.mean():.1%} | {right.mean():.1%} | "
            f"{stated.mean():.1%} | {error.max():.0%} |",
            flush=True,
        )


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
        speed(Path(name), int(sys.argv[1]) if len(sys.argv) > 1 else 5_600)
