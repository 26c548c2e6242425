"""Downtime cut into spells of one status each."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.opening_hours import OpeningHours
from fleet_reliability.analysis.history import History, Statuses
from fleet_reliability.records.storage import encoding


class Stage(StrEnum):
    """What downtime was spent on: each open status, then time with no status history."""

    QUEUE = "queue"
    WORK = "work"
    PARTS = "waiting_for_parts"
    APPROVAL = "waiting_for_approval"
    UNRECORDED = "unrecorded"

    @property
    def column(self) -> str:
        return f"{self}_hours"


STAGES = tuple(Stage)
QUEUE, WORK, PARTS, APPROVAL, UNRECORDED = range(len(STAGES))  # as rows of an array
# Rows taken at a time: a large fleet has millions of spells, and these few fit the CPU's cache.
BATCH = 16_384


@dataclass(frozen=True)
class Stretches:
    """Stretches of time, with the readings of their workshop's opening-hours clock."""

    workshop: np.ndarray
    start: np.ndarray
    end: np.ndarray
    open_start: np.ndarray
    open_end: np.ndarray

    def take(self, rows: np.ndarray | slice) -> "Stretches":
        return Stretches(*(values[rows] for values in vars(self).values()))


@dataclass(frozen=True)
class Spells:
    """The rows of `history.downtime` as `pieces`, and their hours in each stage."""

    clock: OpeningHours
    pieces: Stretches
    timed: np.ndarray  # by piece: its order has clock times, and not only dates
    hours: np.ndarray  # by stage and piece
    open_hours: np.ndarray  # the same in opening hours; NaN without those, or without clock times


def cut(
    history: History, tally: Callable[[Stretches, Stretches, np.ndarray], None] | None = None
) -> Spells:
    """Split downtime by status. `tally` gets each batch of pieces, their spells and stages."""
    known = history.coded.statuses  # first, as arranging them takes the most room
    downtime, orders = history.downtime, history.coded.orders
    clock = OpeningHours(history.workshops)
    order_id = downtime["order_id"].to_numpy(np.int64)
    order = arrays.rows_of(orders.id, order_id)
    timed = _timed(history)[order]
    workshop = orders.workshop[order].astype(np.int64)
    start, end = (encoding.to_seconds(downtime[name]) for name in ("start", "end"))

    open_start, open_end = np.empty((2, len(order)))
    hours, open_hours = (np.empty((len(STAGES), len(order))) for _ in range(2))
    for first in range(0, len(order), BATCH):
        rows = slice(first, first + BATCH)
        pieces = _on_clock(clock, workshop[rows], start[rows], end[rows])
        open_start[rows], open_end[rows] = pieces.open_start, pieces.open_end
        piece, row = arrays.ranges(known.first[order_id[rows]], known.first[order_id[rows] + 1])
        spells, piece, stage = _inside(clock, known, pieces, piece, row)
        cell = stage * len(pieces.start) + piece
        hours[:, rows] = (
            _by_stage(cell, spells.end - spells.start, pieces.end - pieces.start) / 3600
        )
        open_hours[:, rows] = _by_stage(
            cell, spells.open_end - spells.open_start, pieces.open_end - pieces.open_start
        )
        if tally:
            if not (kept := timed[rows]).all():
                pieces, spells = pieces.take(kept), spells.take(kept[piece])
                stage = stage[kept[piece]]
            tally(pieces, spells, stage)
    open_hours[:, np.flatnonzero(~(timed & clock.known[workshop]))] = np.nan
    pieces = Stretches(workshop, start, end, open_start, open_end)
    return Spells(clock, pieces, timed, hours, open_hours)


def stage_hours(history: History) -> tuple[np.ndarray, np.ndarray]:
    """Each piece's visit, and `Spells.hours`, without the cost of the opening hours."""
    known, found = history.coded.statuses, history.downtime_since(-np.inf)
    order_id = history.coded.orders.id[found["order"]]
    hours = np.empty((len(STAGES), len(order_id)))
    for first in range(0, len(order_id), BATCH):
        rows = slice(first, first + BATCH)
        start, end = found["start"][rows], found["end"][rows]
        piece, row = arrays.ranges(known.first[order_id[rows]], known.first[order_id[rows] + 1])
        since, until, piece, stage = _overlaps(known, start, end, piece, row)
        hours[:, rows] = _by_stage(stage * len(start) + piece, until - since, end - start) / 3600
    return found["visit"], hours


def in_bays(history: History, since: float) -> np.ndarray:
    """By visit: its opening hours from that time on, less the queue; NaN without clock times."""
    known, orders = history.coded.statuses, history.coded.orders
    found, clock = history.downtime_since(since), OpeningHours(history.workshops)
    order = found["order"]
    pieces = _on_clock(clock, orders.workshop[order].astype(np.int64), found["start"], found["end"])
    order_id = orders.id[order]
    piece, row = arrays.ranges(known.first[order_id], known.first[order_id + 1])
    queued = np.flatnonzero(known.stage[row] == QUEUE)
    waits, piece, _ = _inside(clock, known, pieces, piece[queued], row[queued])
    waited = np.bincount(piece, waits.open_end - waits.open_start, len(order))
    held = np.where(_timed(history)[order], pieces.open_end - pieces.open_start - waited, np.nan)
    return arrays.known_sum(len(history.coded.visits), found["visit"], held)


def _timed(history: History) -> np.ndarray:
    orders = history.coded.orders
    vague = orders.opened_date_only | (orders.closed_date_only & np.isnan(orders.stated_hours))
    return np.asarray(~vague)


def _inside(
    clock: OpeningHours, known: Statuses, pieces: Stretches, piece: np.ndarray, row: np.ndarray
) -> tuple[Stretches, np.ndarray, np.ndarray]:
    """Where each piece overlaps its row of the statuses: the spell, its piece and its stage."""
    since, until, piece, stage = _overlaps(known, pieces.start, pieces.end, piece, row)
    return _on_clock(clock, pieces.workshop[piece], since, until), piece, stage


def _overlaps(
    known: Statuses, start: np.ndarray, end: np.ndarray, piece: np.ndarray, row: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    since = np.maximum(known.start[row], start[piece])
    until = np.minimum(known.end[row], end[piece])
    real = np.flatnonzero(until > since)
    return since[real], until[real], piece[real], known.stage[row[real]].astype(np.int64)


def _on_clock(
    clock: OpeningHours, workshop: np.ndarray, start: np.ndarray, end: np.ndarray
) -> Stretches:
    return Stretches(
        workshop, start, end, clock.elapsed(workshop, start), clock.elapsed(workshop, end)
    )


def _by_stage(cell: np.ndarray, lengths: np.ndarray, wholes: np.ndarray) -> np.ndarray:
    table = np.bincount(cell, lengths, len(STAGES) * len(wholes)).astype(float, copy=False)
    table = table.reshape(len(STAGES), len(wholes))
    rest = wholes - table.sum(axis=0)
    table[UNRECORDED] = np.where(rest > 1e-6, rest, 0.0)
    return table
