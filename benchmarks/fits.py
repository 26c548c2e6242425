"""Life fits against R's survreg and surpyval, and on a large fleet's lives.

    python -m benchmarks.fits [--peer-python PYTHON_WITH_SURPYVAL]

Each contender fits four families to each group and gives every parameter's interval. Times are
CPU seconds, the best of three rounds, without start-up and file reading.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import ALL_FAMILIES, QUICK_FAMILIES
from fleet_reliability.stats.life.fitting import fit_families

PEERS = Path(__file__).parent / "peers"
ROUNDS = 3
CENSORED = 0.3
SAME_LIKELIHOOD = 1e-6

Group = tuple[np.ndarray, np.ndarray, np.ndarray]  # time, failed, working_at


def synthetic_groups(groups: int, lives: int, inspected: bool = False) -> list[Group]:
    """Weibull lives at odometer scale, censored at random.

    If `inspected`, each is looked at on a schedule of its own, so no two intervals are alike.
    """
    generator = np.random.default_rng(1)
    made = []
    for _ in range(groups):
        shape, scale = generator.uniform(0.8, 3.5), generator.uniform(2e4, 3e5)
        life, end = scale * generator.weibull(shape, (2, lives))
        end *= ((1 - CENSORED) / CENSORED) ** (1 / shape)
        times = working = np.minimum(life, end)
        if inspected:
            step = scale * generator.uniform(0.1, 0.5, lives)
            found = np.ceil(life / step) * step
            times, life = np.minimum(found, end), found
            working = np.where(found <= end, found - step, times)
        made.append((times, life <= end, working))
    return made


def fit_all(groups: list[Group], families: tuple[str, ...] = QUICK_FAMILIES) -> np.ndarray:
    heights = []
    for times, failed, working in groups:
        data = LifeData(times, failed, working_at=None if working is times else working)
        fits = {each.family: each for each in fit_families(data, families).fits}
        for family in families:
            fits[family].parameter_estimates()
            heights.append(fits[family].log_likelihood)
    return np.array(heights)


def best_seconds(work: Callable[[], object]) -> float:
    spent = []
    for _ in range(ROUNDS):
        started = time.process_time()
        work()
        spent.append(time.process_time() - started)
    return min(spent)


def run_peer(command: list[str], groups: list[Group]) -> tuple[float, np.ndarray] | str:
    """The peer's seconds and log-likelihoods, or why it did not run."""
    if shutil.which(command[0]) is None:
        return f"{command[0]} was not found"
    with tempfile.TemporaryDirectory() as folder:
        lives, heights = Path(folder, "lives.csv"), Path(folder, "heights.txt")
        rows = [
            np.column_stack([np.full(times.size, number), times, *rest])
            for number, (times, *rest) in enumerate(groups)
        ]
        np.savetxt(
            lives, np.vstack(rows), "%.17g", ",", header="group,time,failed,working_at", comments=""
        )
        done = subprocess.run(
            [*command, str(lives), str(heights), str(ROUNDS)], capture_output=True, text=True
        )
        if done.returncode:
            return done.stderr.strip().rpartition("\n")[2]
        return float(done.stdout), np.loadtxt(heights)


def compare(inspected: bool, peers: dict[str, tuple[list[str], int]]) -> bool:
    """Whether every peer that ran was so many times slower, at the same likelihoods."""
    groups = synthetic_groups(100, 500, inspected)
    censored = 1 - np.mean([each[1] for each in groups])
    ours, heights = best_seconds(lambda: fit_all(groups)), fit_all(groups)
    sort = "inspected lives" if inspected else "lives"
    print(f"100 groups of 500 {sort}, {censored:.0%} censored, four families with intervals")
    print(f"  ours      {ours:7.3f} s")
    missed = False
    for name, (command, target) in peers.items():
        answer = run_peer(command, groups)
        if isinstance(answer, str):
            print(f"  {name:9} not measured: {answer}")
            continue
        seconds, theirs = answer
        gap = np.abs(theirs / heights - 1).max()
        met = seconds / ours >= target and gap < SAME_LIKELIHOOD
        missed |= not met
        print(
            f"  {name:9} {seconds:7.3f} s  {seconds / ours:5.1f} times ours (target {target}), "
            f"log-likelihoods within {gap:.0e}: {'met' if met else 'MISSED'}"
        )
    return not missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-python", default=sys.executable)
    peer_python = parser.parse_args().peer_python
    survreg = ["Rscript", str(PEERS / "survreg.R")]
    surpyval = [peer_python, str(PEERS / "surpyval_fits.py")]
    met = compare(False, {"survreg": (survreg, 3), "surpyval": (surpyval, 30)})
    met &= compare(True, {"survreg": (survreg, 5)})
    fleet = synthetic_groups(22, 90_000)
    print("22 systems of 90,000 lives")
    print(f"  four families {best_seconds(lambda: fit_all(fleet)):7.3f} s")
    print(f"  six families  {best_seconds(lambda: fit_all(fleet, ALL_FAMILIES)):7.3f} s")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
