"""Like parts on one vehicle, such as its tyres, each with lives of its own."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.timeline import Timeline


def each_position(
    timeline: Timeline,
    known: pd.DataFrame,
    failures: np.ndarray,
    renewals: np.ndarray,
    fitted: float,
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For each position: its failing cards, its renewing cards, and the vehicles that have it.

    A vehicle has the positions seen on its model, and others that never failed up to the number
    `fitted`. A renewal that names none is of them all.
    """
    vehicle_of = timeline.visits["vehicle"].to_numpy()[timeline.cards["visit"].to_numpy()]
    model = pd.factorize(timeline.vehicles["model"])[0]
    row, (code, names) = known["row"].to_numpy(int), pd.factorize(known["position"], sort=True)
    seen = np.zeros((model.max() + 1, len(names)), dtype=bool)
    seen[model[vehicle_of[row]], code] = True
    seen[~seen.any(axis=1)] = seen.sum(axis=0) >= seen.any(axis=1).sum() / 2
    has, of_all = seen[model], np.setdiff1d(renewals, row)
    row, code = _with_likeliest(timeline, row, code, np.setdiff1d(failures, row), has)
    for position in range(len(names)):
        own = row[code == position]
        yield (
            own[np.isin(own, failures)],
            np.r_[own[np.isin(own, renewals)], of_all],
            has[:, position],
        )
    count = has.sum(axis=1)
    for number in range(count.min(), int(np.nan_to_num(fitted))):
        yield failures[:0], of_all, count <= number


def _with_likeliest(
    timeline: Timeline, row: np.ndarray, code: np.ndarray, unplaced: np.ndarray, has: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A failure with no position goes where it splits the longest wait most evenly.

    Dropping it would make that life look twice as long.
    """
    rows, codes = np.r_[row, unplaced], np.r_[code, np.full(len(unplaced), -1)]
    visit = timeline.cards["visit"].to_numpy()[rows]
    vehicle, time = (timeline.visits[name].to_numpy()[visit] for name in ("vehicle", "opened"))
    start, theirs = timeline.vehicles["start"].to_numpy(), pd.Series(rows).groupby(vehicle).indices
    for place in range(len(row), len(rows)):
        own, now = theirs[vehicle[place]], time[place]
        own = own[codes[own] >= 0]
        earlier, later = own[time[own] <= now], own[time[own] > now]
        last = arrays.reduce_at(np.fmax, has.shape[1], codes[earlier], time[earlier])
        coming = arrays.reduce_at(np.fmin, has.shape[1], codes[later], time[later])
        before = now - np.fmax(last, start[vehicle[place]])
        after = np.where(np.isnan(coming), before, coming - now)
        codes[place] = np.argmax(np.where(has[vehicle[place]], before * after, -1))
    return rows, codes
