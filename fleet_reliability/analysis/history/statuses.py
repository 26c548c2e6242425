"""The spells that each work order spent in its open statuses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.storage import status_log


@dataclass(frozen=True)
class Statuses:
    """Every order's open statuses. Those of the order with id n are rows first[n]:first[n + 1]."""

    first: np.ndarray
    stage: np.ndarray
    start: np.ndarray
    end: np.ndarray


def arranged(log: status_log.StatusLog, orders: pd.DataFrame) -> Statuses:
    rows = np.argsort((log.order_id.astype(np.int64) << 34) + log.changed_at, kind="stable")
    order_id, status = log.order_id[rows], log.status[rows]
    start = log.changed_at[rows].astype(float)
    del rows
    end = arrays.following(start, order_id, np.inf)
    is_open = status < len(OPEN_STATUSES)
    # A reopened order states its hours, which run on from its opening without the time between.
    stated = orders["id"][orders["stated_hours"].notna()].to_numpy()
    returned = ~is_open & np.isfinite(end)
    reopened = np.intersect1d(order_id[returned], stated).astype(order_id.dtype)
    _, theirs = arrays.ranges(
        order_id.searchsorted(reopened), order_id.searchsorted(reopened, "right")
    )
    in_service = np.where(returned[theirs], end[theirs] - start[theirs], 0.0)
    shift = arrays.running_sum(in_service, order_id[theirs])
    start[theirs] -= shift
    end[theirs] -= shift
    counts = np.bincount(
        order_id[is_open], minlength=np.max(orders["id"].to_numpy(), initial=0) + 1
    )
    return Statuses(np.r_[0, np.cumsum(counts)], status[is_open], start[is_open], end[is_open])
