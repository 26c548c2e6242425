"""What a failure and a planned renewal cost, from the cards."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History


def _card_costs(history: History) -> dict[str, pd.DataFrame]:
    """The mean cost and hours of a failure and of a planned renewal, by system and by part."""
    cards = history.cards
    failed = cards["kind"] == "corrective"
    planned = (cards["kind"] == "overhaul") | ((cards["kind"] == "preventive") & cards["renewed"])
    values = ["cost", "labour_hours", "downtime_hours"]
    rows = cards.loc[failed | planned, ["visit", "system", "part", *values]].assign(failed=failed)
    found = {}
    for level, keys in (("system", ["system"]), ("part", ["system", "part"])):
        jobs = rows.groupby([*keys, "failed", "visit"], sort=False)[values].sum(min_count=1)
        # Exports write 0 for "not given".
        found[level] = jobs.where(jobs > 0).groupby(level=[*keys, "failed"]).mean()
    return found


def job_costs(
    history: History, system: str, part: str | None, hourly: float
) -> tuple[float, float]:
    """The cost of a planned renewal, then of a failure. Only the failure pays for waiting."""
    means = history.remember(_card_costs)["part" if part else "system"]
    key = (system, part) if part else (system,)
    repair, renewal = (means.reindex([(*key, failed)]).iloc[0] for failed in (True, False))
    renewal = renewal.fillna(repair)
    lost = np.fmax(repair["downtime_hours"], repair["labour_hours"])
    worked = lost if pd.isna(renewal["labour_hours"]) else renewal["labour_hours"]
    worked, lost = np.nan_to_num([worked, lost])
    breakdown = history.settings.breakdown_cost or 0
    return renewal["cost"] + hourly * worked, repair["cost"] + hourly * lost + breakdown
