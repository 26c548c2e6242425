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

from fleet_reliability.classifying.learning import Learner
from fleet_reliability.classifying.vocabulary import System, Vocabulary
from fleet_reliability.classifying.words import Texts
from fleet_reliability.demo.generator import generate
from tests.classifying import excavators
from tests.real_fleets import json_of

SEEDS = range(1000, 1010)  # no setting of the classifier was chosen on these
AIM = 0.15


def accuracy(folder: Path) -> None:
    true, ratios = excavators.true_mtbf(folder / "true"), {}
    print("| Labels given | Precision asked | Coded | Right | Stated |\n|---|---|---|---|---|")
    for given, precision in ((0.2, 0.9), (0.5, 0.9), (0.2, 0.95), (0.05, 0.9)):
        found = [
            excavators.trial(folder / f"{given}-{precision}-{seed}", seed, given, precision)
            for seed in SEEDS
        ]
        shares = np.array([each[:3] for each in found]).T
        cells = (f"{each.mean():.1%} ({each.min():.1%} to {each.max():.1%})" for each in shares)
        print(f"| {given:.0%} | {precision:.0%} | {' | '.join(cells)} |", flush=True)
        mtbfs = pd.DataFrame([each.mtbf.reindex(true.index) for each in found])
        ratios[f"{given:.0%} at {precision:.0%}"] = (mtbfs / true).fillna(np.inf)
    scaled, summed = zip(*map(_without_coding, SEEDS), strict=True)
    ratios |= {"Labels alone": pd.DataFrame(scaled), "Sum of chances": pd.DataFrame(summed)}
    print(f"\n| System | {' | '.join(ratios)} |\n|---|{'---|' * len(ratios)}")
    for system in true.index:
        columns = (each[system] for each in ratios.values())
        cells = (f"{each.mean():.2f} ({each.min():.2f} to {each.max():.2f})" for each in columns)
        print(f"| {system} | {' | '.join(cells)} |")
    single = true.index[~true.index.str.contains("_")]
    for name, five in (("five single systems", single), ("five largest labels", true.index[:5])):
        met = (((each[five] - 1).abs() <= AIM).all(axis=1).sum() for each in ratios.values())
        print(f"| Draws with the {name} within {AIM:.0%} | {' | '.join(map(str, met))} |")


def _without_coding(seed: int) -> tuple[pd.Series, pd.Series]:
    """The same ratios for two estimates of the counts from a fifth of the labels.

    Neither has to name any card's system, so they show the error that the draw itself brings.
    """
    cards, shown = excavators.draw(seed, 0.2)
    labels, repair = cards["system"], (cards["kind"] == "corrective").to_numpy()
    texts, rows = Texts.distinct(cards["description"].fillna(""))
    verdicts = Vocabulary([System(name) for name in labels[shown].unique()]).read(texts)
    learner = Learner(texts, verdicts, rows[shown], labels[shown].to_numpy(object), "system")
    hidden = np.unique(rows[repair & ~shown], return_counts=True)
    expected = pd.Series(learner.predict(texts, verdicts, *hidden).expected, learner.labels)
    true, seen = labels[repair].value_counts(), labels[repair & shown].value_counts()
    return true / (seen / shown[repair].mean()), true / (seen + expected)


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
