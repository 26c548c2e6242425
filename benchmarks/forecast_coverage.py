"""How often the 90% ranges hold, and the stock suffices, on synthetic fleets.

python -m benchmarks.forecast_coverage [FLEETS]
"""

import sys

import pandas as pd

from tests.analysis.forecast.trials import outcomes

CASES = {
    "80 vehicles, 30 days": {"vehicles": 80, "days": 30},
    "80 vehicles, 90 days": {"vehicles": 80, "days": 90},
    "80 vehicles, 365 days": {"vehicles": 80, "days": 365},
    "80 vehicles, 90 days, 1 year known": {"vehicles": 80, "days": 90, "known": 365},
    "15 vehicles, 90 days": {"vehicles": 15, "days": 90},
}

if __name__ == "__main__":
    fleets = int(sys.argv[1]) if len(sys.argv) > 1 else 40
    print(f"Share that held, over {fleets} synthetic fleets each. Stock and kit aim at 0.95.")
    for title, case in CASES.items():
        found = pd.concat([outcomes(seed, **case) for seed in range(2_000, 2_000 + fleets)])
        print(f"\n{title}")
        for rows, key in ((found, "measure"), (found[found["measure"] == "failures"], "item")):
            shares = rows.groupby(key)["held"].mean()
            print(
                "  " + ", ".join(f"{name} {share:.3f}" for name, share in shares.items()),
                flush=True,
            )
