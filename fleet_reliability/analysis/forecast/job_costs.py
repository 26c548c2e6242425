"""What a failure and a planned renewal cost, from the cards."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE, OVERHAUL, PREVENTIVE

_MEASURES = pd.Index(["cost", "labour_hours", "downtime_hours"])


def mean_costs(history: History, by_part: bool) -> dict[Hashable, list[float]]:
    """The mean cost and hours of a failure and of a planned renewal, by system or by part."""
    coded, cards = history.coded, history.coded.cards
    failed = cards.kind == CORRECTIVE
    chosen = failed | (cards.kind == OVERHAUL) | ((cards.kind == PREVENTIVE) & cards.renewed)
    if by_part:  # one new part is no renewal of its whole system
        chosen[coded.parts.planned_rows] = True
        chosen &= cards.part >= 0
    rows = history.card_rows(chosen & (cards.system >= 0))
    visit = cards.visit[rows]
    parts = coded.names("part", cards.part[rows])
    shape = len(history.systems), len(parts.categories) if by_part else 1, 2
    key = np.ravel_multi_index((cards.system[rows], parts.codes * by_part, failed[rows]), shape)
    item, items = pd.factorize(key)
    # Cards come in order of visit, which leaves a merging sort little to do.
    jobs = visit * len(items) + item
    order = np.argsort(jobs, kind="stable")
    first, rows, visit = arrays.starts(jobs[order]), rows[order], visit[order]
    job, item = np.cumsum(first) - 1, item[order[first]]
    hours = coded.visits.downtime_hours[visit] * coded.downtime_shares[rows]
    means = []
    for values in (cards.cost[rows], cards.labour_hours[rows], hours):
        sums = np.bincount(job, np.where(np.isnan(values), 0, values))
        given = sums > 0  # exports write 0 for "not given"
        total, count = (np.bincount(item, each) for each in (sums * given, given))
        means.append(total / np.where(count > 0, count, np.nan))
    found = zip(*np.unravel_index(items, shape), *means, strict=True)
    return {
        (
            history.systems[system],
            parts.categories[part] if by_part else None,
            bool(is_failure),
        ): row
        for system, part, is_failure, *row in found
    }


def job_costs(
    history: History, system: str, part: str | None, hourly: float
) -> tuple[float, float]:
    """The cost of a planned renewal, then of a failure. Only the failure pays for waiting."""
    means = history.remember(mean_costs, bool(part))
    repair, renewal = (
        pd.Series(means.get((system, part or None, failed), np.nan), _MEASURES)
        for failed in (True, False)
    )
    renewal = renewal.fillna(repair)
    lost = np.fmax(repair["downtime_hours"], repair["labour_hours"])
    worked = lost if pd.isna(renewal["labour_hours"]) else renewal["labour_hours"]
    worked, lost = np.nan_to_num([worked, lost])
    breakdown = history.settings.breakdown_cost or 0
    return renewal["cost"] + hourly * worked, repair["cost"] + hourly * lost + breakdown
