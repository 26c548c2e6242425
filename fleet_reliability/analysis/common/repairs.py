"""How long a repair and a service take, and what they cost."""

from enum import StrEnum

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.work import COSTS, Work
from fleet_reliability.stats.skewed_mean import skewed_mean

_STEPS = 200


class VisitKind(StrEnum):
    REPAIR = "Repairs"
    PLANNED = "Planned visits"


def by_kind(work: Work) -> dict[VisitKind, pd.DataFrame]:
    """The closed visits for a failure, and those with planned work alone."""
    visits = work.amounts
    closed = ~visits["is_open"]
    columns = ["downtime_hours", "labour_hours", *COSTS]
    kinds = {
        VisitKind.REPAIR: closed & visits["repair"],
        VisitKind.PLANNED: closed & ~visits["unplanned"],
    }
    return {kind: visits[columns].take(np.flatnonzero(own)) for kind, own in kinds.items()}


def repair_hours(work: Work) -> pd.Series:
    """The downtime alone of `by_kind`'s repairs."""
    visits = work.lengths
    return visits["downtime_hours"].take(np.flatnonzero(visits["repair"] & ~visits["is_open"]))


def means(kinds: dict[VisitKind, pd.DataFrame]) -> pd.DataFrame:
    """Mean length, labour and cost by kind of visit, each over the visits that have it."""
    rows = []
    for kind, visits in kinds.items():
        hours = visits["downtime_hours"].dropna().to_numpy()
        mean = skewed_mean(hours)
        median, long = np.quantile(hours, [0.5, 0.9]) if len(hours) else (np.nan, np.nan)
        rows.append(
            {"kind": kind, "visits": len(visits), "timed_visits": len(hours)}
            | {"mean_hours": mean.value, "mean_low": mean.low, "mean_high": mean.high}
            | {"median_hours": median, "p90_hours": long}
            | {f"mean_{name}": visits[name].mean() for name in ("labour_hours", *COSTS)}
        )
    return pd.DataFrame(rows)


def distributions(kinds: dict[VisitKind, pd.DataFrame]) -> pd.DataFrame:
    """G(t): the share of visits over within so many hours, at up to 200 of their lengths."""
    parts = []
    for kind, visits in kinds.items():
        hours = np.sort(visits["downtime_hours"].dropna().to_numpy())
        rows = np.linspace(0, len(hours) - 1, min(len(hours), _STEPS)).round().astype(int)
        steps = np.unique(hours[rows])
        share = np.searchsorted(hours, steps, "right") / max(len(hours), 1)
        parts.append(pd.DataFrame({"kind": kind, "hours": steps, "share_done": share}))
    return pd.concat(parts, ignore_index=True)
