"""What a failure and a planned renewal cost, from the cards."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History

_UNKNOWN = pd.Series(np.nan, ["cost", "labour_hours", "downtime_hours"])


def _card_costs(history: History) -> dict[Hashable, pd.Series]:
    """The mean cost and hours of a failure and of a planned renewal, by system and by part."""
    cards = history.cards
    failed = cards["kind"] == "corrective"
    stored, parts = history.coded.cards, history.coded.parts
    replaced = cards["id"].isin(stored.id[parts.planned_replacements])
    planned = (cards["kind"] == "overhaul") | ((cards["kind"] == "preventive") & cards["renewed"])
    values = list(_UNKNOWN.index)
    found: dict[Hashable, pd.Series] = {}
    for level, keys in (("system", ["system"]), ("part", ["system", "part"])):
        # One new part is no renewal of its whole system.
        chosen = failed | planned | (replaced & (level == "part"))
        rows = cards.loc[chosen, ["visit", *keys, *values]].assign(failed=failed)
        jobs = rows.groupby([*keys, "failed", "visit"], sort=False)[values].sum(min_count=1)
        # Exports write 0 for "not given".
        means = jobs.where(jobs > 0).groupby(level=[*keys, "failed"]).mean()
        found |= dict(zip(means.index, (row for _, row in means.iterrows()), strict=True))
    return found


def job_costs(
    history: History, system: str, part: str | None, hourly: float
) -> tuple[float, float]:
    """The cost of a planned renewal, then of a failure. Only the failure pays for waiting."""
    means = history.remember(_card_costs)
    key = (system, part) if part else (system,)
    repair, renewal = (means.get((*key, failed), _UNKNOWN) for failed in (True, False))
    renewal = renewal.fillna(repair)
    lost = np.fmax(repair["downtime_hours"], repair["labour_hours"])
    worked = lost if pd.isna(renewal["labour_hours"]) else renewal["labour_hours"]
    worked, lost = np.nan_to_num([worked, lost])
    breakdown = history.settings.breakdown_cost or 0
    return renewal["cost"] + hourly * worked, repair["cost"] + hourly * lost + breakdown
