"""The answers on steady synthetic fleets whose records are spoilt.

python -m benchmarks.spoilt_fleets [FLEETS_A_ROW]
"""

import sys
from collections import Counter

import numpy as np

from tests.analysis.spoilt_trials import CASES, trial

if __name__ == "__main__":
    fleets, claims = int(sys.argv[1]) if len(sys.argv) > 1 else 40, Counter[str]()
    print("| Records | MTBF over true | Interval held | Forecast over true | False finding |")
    print("|---|---|---|---|---|")
    for number, case in enumerate(CASES):
        found = [trial(case, 1_000 * number + seed) for seed in range(fleets)]
        mtbf, forecast = np.array([(each.mtbf, each.forecast) for each in found]).T
        held, wrong = np.array([(each.held, bool(each.claims)) for each in found]).sum(axis=0)
        claims.update(claim for each in found for claim in set(each.claims))
        print(
            f"| {case} | {mtbf.mean():.2f} ± {mtbf.std():.2f} | {held} of {fleets} | "
            f"{forecast.mean():.2f} ± {forecast.std():.2f} | {wrong} of {fleets} |",
            flush=True,
        )
    print(f"\nFalse findings: {dict(claims.most_common())}")
