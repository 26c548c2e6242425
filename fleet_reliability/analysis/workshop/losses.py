"""Downtime by stage, the visits that lost most of it, and the workshop that is slow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.spells import BATCH, STAGES, UNRECORDED, WORK, Spells, Stage
from fleet_reliability.analysis.common.work import NO_WORKSHOP, Work
from fleet_reliability.analysis.history import History
from fleet_reliability.records.storage.encoding import to_moments

STAGE_HOURS = [stage.column for stage in Stage]
_LISTED = 20
_ENOUGH_REPAIRS = 10
_FALSE_ALARMS = 0.01
_WORTH_SAYING = 1.25


@dataclass(frozen=True)
class SlowWorkshop:
    name: str
    hours: float  # its mean repair
    elsewhere: float
    stage: Stage | None  # that adds most to the difference, if status history tells
    stage_hours: float  # what it adds to a repair


def stages(history: History, work: Work, spells: Spells) -> pd.DataFrame:
    """Downtime by stage. `share` is of the downtime that status history covers."""
    weight = work.share[history.downtime["visit"]]
    hours = spells.hours @ weight
    clocked = ~np.isnan(spells.open_hours[0])
    open_hours = np.array([np.where(clocked, row, 0) @ weight for row in spells.open_hours])
    recorded = hours[:UNRECORDED].sum()
    table = pd.DataFrame({"stage": STAGES, "hours": hours})
    table["share"] = np.r_[hours[:UNRECORDED] / recorded, np.nan] if recorded else np.nan
    measured = pd.Series(spells.hours @ (weight * clocked))
    known = ((hours == 0) | (measured > 0)) & clocked.any()
    table["opening_hours"] = np.where(known, open_hours, np.nan)
    table["closed_share"] = (1 - open_hours / measured.where(measured > 0)).round(9)
    return table[np.r_[np.full(UNRECORDED, recorded > 0), hours[UNRECORDED] > 0]]


def by_workshop(history: History, work: Work, spells: Spells) -> pd.DataFrame:
    """A row for every workshop in the list's order, then one for orders without any."""
    names = [*history.workshops["name"], NO_WORKSHOP]
    size = len(names)
    workshop, weight = spells.pieces.workshop % size, work.share[history.downtime["visit"]]
    hours = np.array([np.bincount(workshop, row * weight, size) for row in spells.hours], float)
    open_hours = spells.open_hours.sum(axis=0) * weight
    visits = work.visits
    code = visits["workshop"].cat.codes.to_numpy(np.int64) % size
    table = pd.DataFrame({"workshop": names, "visits": np.bincount(code, minlength=size)})
    lengths = visits["downtime_hours"].to_numpy()
    timed = np.flatnonzero(visits["repair"].to_numpy() & ~np.isnan(lengths))
    repairs = np.maximum(np.bincount(code[timed], minlength=size), 1)
    table["mttr_hours"] = arrays.known_sum(size, code[timed], lengths[timed]) / repairs
    table["downtime_hours"] = np.where(hours.any(axis=0), hours.sum(axis=0), np.nan)
    table["downtime_opening_hours"] = arrays.known_sum(size, workshop, open_hours)
    hours[:UNRECORDED, ~hours[:UNRECORDED].any(axis=0)] = np.nan
    hours[UNRECORDED, table["downtime_hours"].isna()] = np.nan
    table[STAGE_HOURS] = hours.T
    return table


def by_visit(history: History, visit: np.ndarray, hours: np.ndarray) -> np.ndarray:
    """Hours by stage and piece, as hours by stage and by each of the fleet's visits."""
    summed = np.empty((len(STAGES), len(history.coded.visits)))
    for stage, by_piece in enumerate(hours):
        summed[stage] = np.bincount(visit, by_piece, summed.shape[1])
    return summed


def worst_visits(history: History, work: Work, hours: np.ndarray) -> pd.DataFrame:
    """The visits that lost most time to anything but work: by status, or downtime less labour."""
    stored, rank = history.coded.visits, np.empty(len(work.share))
    for first in range(0, len(rank), BATCH):
        downtime, _, lost = _lost(history, work, hours, slice(first, first + BATCH))
        rank[first : first + BATCH] = np.where(np.isnan(lost), downtime, lost)
    least = np.partition(rank, -_LISTED)[-_LISTED] if len(rank) > _LISTED else 0
    top = np.flatnonzero((rank >= least) & (rank > 0))
    top = top[np.argsort(-rank[top], kind="stable")[:_LISTED]]
    downtime, labour, lost = _lost(history, work, hours, top)
    pieces = history.downtime[np.isin(history.downtime["visit"], top)]
    longest = pieces.sort_values("hours").drop_duplicates("visit", keep="last").set_index("visit")
    idle = np.delete(hours[:, top], [WORK, UNRECORDED], axis=0)
    reasons = np.delete(np.array(STAGES), [WORK, UNRECORDED])[idle.argmax(axis=0)]
    return pd.DataFrame(
        {
            "vehicle": longest.loc[top, "vehicle"].to_numpy(),
            "opened_at": to_moments(stored.opened[top]),
            "workshop": longest.loc[top, "workshop"].to_numpy(),
            "downtime_hours": downtime,
            "labour_hours": labour,
            "lost_hours": lost,
            "mostly": np.where(idle.any(axis=0), reasons, None),
            "still_open": stored.is_open[top],
            "order_id": longest.loc[top, "order_id"].to_numpy(),
        }
    )


def _lost(
    history: History, work: Work, hours: np.ndarray, visits: np.ndarray | slice
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """These visits' downtime, labour and lost hours."""
    hours, labour = hours[:, visits], work.labour[visits]
    downtime, recorded = hours.sum(axis=0), hours[:UNRECORDED].any(axis=0)
    whole = history.coded.visits.downtime_hours[visits] * work.share[visits]
    inside = np.divide(downtime, whole, out=np.zeros(len(whole)), where=whole > 0)
    labour = np.where(labour > 0, labour, np.nan)
    worked = np.where(recorded & (hours[UNRECORDED] == 0), hours[WORK], labour * inside)
    lost = np.maximum(downtime - np.fmax(worked, np.where(recorded, hours[WORK], np.nan)), 0)
    return downtime, labour, lost


def slow_workshop(work: Work, hours: np.ndarray) -> SlowWorkshop | None:
    """The workshop whose repairs last longest, if that is beyond chance and worth saying."""
    visits = work.visits
    kept = visits["repair"] & visits["downtime_hours"].notna() & visits["workshop"].notna()
    repairs = visits.loc[kept, ["workshop", "downtime_hours"]]
    code, length = repairs["workshop"].cat.codes.to_numpy(), repairs["downtime_hours"].to_numpy()
    sums = np.array([np.bincount(code, length**power) for power in range(3)], dtype=float)
    others = sums.sum(axis=1, keepdims=True) - sums
    judged = np.flatnonzero(np.minimum(sums[0], others[0]) >= _ENOUGH_REPAIRS)
    (mean, variance), (rest, rest_variance) = (_mean(each[:, judged]) for each in (sums, others))
    score = (mean - rest) / np.sqrt(np.maximum(variance + rest_variance, 1e-12))
    chance = stdtr(np.minimum(sums[0], others[0])[judged] - 1, -score) * len(judged)
    slow = np.flatnonzero((chance < _FALSE_ALARMS) & (mean > _WORTH_SAYING * rest))
    if not len(slow):
        return None
    worst = slow[np.argmax(((mean - rest) * sums[0, judged])[slow])]
    stage, added = largest_difference(hours, repairs.index.to_numpy(), code == judged[worst])
    name = repairs["workshop"].cat.categories[judged[worst]]
    return SlowWorkshop(name, mean[worst], rest[worst], stage, added)


def _mean(sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Means and their variances, from counts, sums and sums of squares."""
    count, mean = sums[0], sums[1] / sums[0]
    return mean, (sums[2] / count - mean**2) / (count - 1)


def largest_difference(
    hours: np.ndarray, visit: np.ndarray, here: np.ndarray
) -> tuple[Stage | None, float]:
    """The stage that adds most to a slow workshop's repairs, if most have a status history."""
    covered = (hours[:UNRECORDED].any(axis=0) & (hours[UNRECORDED] == 0))[visit]
    if min(covered[here].mean(), covered[~here].mean()) < 0.5:
        return None, np.nan
    weight = np.zeros(hours.shape[1])
    for sign, side in ((1, covered & here), (-1, covered & ~here)):
        weight[visit[side]] = sign / side.sum()
    added = hours[:UNRECORDED] @ weight
    return (STAGES[added.argmax()], float(added.max())) if added.max() > 0 else (None, np.nan)
