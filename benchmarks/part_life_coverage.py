"""How often the intervals for inspected lives, assumed shapes, modes and mixtures hold the truth.

python -m benchmarks.part_life_coverage [SAMPLES]
"""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from tests.stats.life import part_life_trials as trials

CASES: dict[str, Callable[[np.random.Generator], dict[str, bool]]] = {
    "20 inspected lives": partial(trials.inspected, size=20),
    "60 inspected lives": trials.inspected,
    "300 inspected lives": partial(trials.inspected, size=300),
    "60 inspected lives, at 80%": partial(trials.inspected, confidence=0.8),
    "Assumed shape": trials.assumed_shape,
    "Two modes": trials.two_modes,
    "A mixture": trials.mixture,
    "No mixture": trials.no_mixture,
}

if __name__ == "__main__":
    samples = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000
    for name, trial in CASES.items():
        rng = np.random.default_rng(1)
        shares = pd.DataFrame(trial(rng) for _ in range(samples)).astype(float).mean()
        print(
            f"{name}:", ", ".join(f"{key} {share:.1%}" for key, share in shares.items()), flush=True
        )
