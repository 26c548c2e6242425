"""The list of actions, "did it work" and the economic life, on synthetic fleets of known truth.

python -m benchmarks.actions [--seeds 100] [--only false|outcomes|life|demo]
"""

import argparse
from collections import Counter
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.actions.answer import analyse
from fleet_reliability.analysis.costs import answer as costs
from fleet_reliability.analysis.history import load_history
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database
from tests.analysis.actions import trials
from tests.analysis.costs.ageing_fleets import ageing_fleet
from tests.steady_fleets import stored

OUTCOMES: dict[str, tuple[str, dict[str, float]]] = {
    "Worst vehicle, no effect": ("vehicle", {}),
    "The same, vehicles differ by 30%": ("vehicle", {"scatter": 0.3}),
    "Worst depot, no effect": ("environment", {"scatter": 0.3}),
    "Worst vehicle, failures cut by 60%": ("vehicle", {"scatter": 0.3, "cut": 0.6}),
    "Worst depot, failures cut by 30%": ("environment", {"scatter": 0.3, "cut": 0.3}),
}
LIVES: dict[str, dict[str, Any]] = {
    "60 vehicles, whole lives": {},
    "8 vehicles that differ by 40%": {"vehicles": 8, "scatter": 0.4},
    "150 that differ by 50%, the dear sold first": {
        "vehicles": 150,
        "scatter": 0.5,
        "sell_dear": True,
    },
    "The same, 5 years of records": {
        "vehicles": 200,
        "scatter": 0.5,
        "sell_dear": True,
        "recorded": 5,
    },
}


def false(seeds: range) -> None:
    for case in trials.SOUND:
        found = [trials.false_actions(case, seed) for seed in seeds]
        kinds = Counter(str(kind) for each in found for kind in set(each))
        print(f"{case}: {sum(map(bool, found))} of {len(found)} get an action", dict(kinds))


def outcomes(seeds: range) -> None:
    for case, (column, options) in OUTCOMES.items():
        verdicts = Counter(
            str(trials.outcome(column, seed, **options)["verdict"]) for seed in seeds
        )
        print(f"{case}:", dict(verdicts))


def life(seeds: range) -> None:
    for case, options in LIVES.items():
        rows = []
        for seed in seeds:
            with stored(ageing_fleet(seed, **options)) as db:
                rows.append(costs.analyse.run(load_history(db), view="replace").economic_life)
        table = pd.concat(rows)
        held = ((table["years_low"] <= 10) & ~(table["years_high"] < 10)).sum()
        print(
            f"{case}: found in {table['years'].count()}, mean {table['years'].mean():.2f} years, "
            f"{table['annual_cost'].mean():.0f} a year; the range held in {held} of {len(table)}"
        )


def demo(seeds: range) -> None:
    for seed in seeds[1:6]:
        fleet = generate(seed=seed, ends_on=date(2024, 6, 30))
        with TemporaryDirectory() as folder:
            db = open_database(Path(folder) / "demo.db")
            fill(db, fleet)
            listed = trials.listed_worth(analyse(load_history(db)).actions)
            db.close()
        planted = trials.planted_worth(fleet)
        top = [listed[key] / planted.get(key, np.nan) for key in list(listed)[:10]]
        missed = [key for key in planted if key not in listed and planted[key] > 5_000]
        print(
            f"Seed {seed}: {len(listed)} listed, the first ten at {min(top):.2f} to {max(top):.2f} "
            f"of their worth; not planted: {[key for key in listed if key not in planted]}; "
            f"missed above 5,000: {missed}"
        )


def main() -> None:
    parts = {each.__name__: each for each in (false, outcomes, life, demo)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--only", choices=parts)
    asked = parser.parse_args()
    for name in [asked.only] if asked.only else parts:
        parts[name](range(asked.seeds))


if __name__ == "__main__":
    main()
