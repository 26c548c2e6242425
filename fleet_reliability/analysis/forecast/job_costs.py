"""What a failure and a planned renewal cost, from the cards."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE, OVERHAUL, PREVENTIVE

_UNKNOWN = pd.Series(np.nan, ["cost", "labour_hours", "downtime_hours"])


def _card_costs(history: History, by_part: bool) -> dict[Hashable, pd.Series]:
    """The mean cost and hours of a failure and of a planned renewal, by system or by part."""
    coded, cards = history.coded, history.coded.cards
    failed = cards.kind == CORRECTIVE
    chosen = failed | (cards.kind == OVERHAUL) | ((cards.kind == PREVENTIVE) & cards.renewed)
    if by_part:  # one new part is no renewal of its whole system
        chosen[coded.parts.planned_rows] = True
        chosen &= cards.part >= 0
    rows = history.card_rows(chosen & (cards.system >= 0))
    visit = cards.visit[rows]
    keys = {"system": cards.system[rows]}
    if by_part:
        keys["part"] = coded.names("part", cards.part[rows]).codes
    keys["failed"] = failed[rows]
    hours = coded.visits.downtime_hours[visit] * coded.downtime_shares[rows]
    values = {"cost": cards.cost[rows], "labour_hours": cards.labour_hours[rows]}
    table = pd.DataFrame({**keys, "visit": visit, **values, "downtime_hours": hours}, copy=False)
    jobs = table.groupby([*keys, "visit"], sort=False).sum(min_count=1)
    # Exports write 0 for "not given".
    means = jobs.where(jobs > 0).groupby(level=[*keys]).mean()
    parts = coded.names("part", rows[:0]).categories
    found = zip(means.index, (row for _, row in means.iterrows()), strict=True)
    return {
        (history.systems[system], *(parts[each] for each in part), bool(is_failure)): row
        for (system, *part, is_failure), row in found
    }


def job_costs(
    history: History, system: str, part: str | None, hourly: float
) -> tuple[float, float]:
    """The cost of a planned renewal, then of a failure. Only the failure pays for waiting."""
    means = history.remember(_card_costs, bool(part))
    key = (system, part) if part else (system,)
    repair, renewal = (means.get((*key, failed), _UNKNOWN) for failed in (True, False))
    renewal = renewal.fillna(repair)
    lost = np.fmax(repair["downtime_hours"], repair["labour_hours"])
    worked = lost if pd.isna(renewal["labour_hours"]) else renewal["labour_hours"]
    worked, lost = np.nan_to_num([worked, lost])
    breakdown = history.settings.breakdown_cost or 0
    return renewal["cost"] + hourly * worked, repair["cost"] + hourly * lost + breakdown
