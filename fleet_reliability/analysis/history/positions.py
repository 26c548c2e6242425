"""Like parts on one vehicle, such as its tyres, each with lives of its own."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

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
    row, code = _with_oldest(row, code, np.setdiff1d(failures, row), vehicle_of, has)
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


def _with_oldest(
    row: np.ndarray,
    code: np.ndarray,
    unplaced: np.ndarray,
    vehicle_of: np.ndarray,
    has: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """A failure with no position goes to the oldest one. Dropping it would flatter the rest."""
    if not len(unplaced):
        return row, code
    rows, codes = np.r_[row, unplaced], np.r_[code, np.full(len(unplaced), -1)]
    last, vehicle = np.zeros(0), -1
    affected = np.flatnonzero(np.isin(vehicle_of[rows], vehicle_of[unplaced]))
    for place in affected[np.argsort(rows[affected], kind="stable")]:  # cards are in time order
        if vehicle_of[rows[place]] != vehicle:
            vehicle = vehicle_of[rows[place]]
            last = np.where(has[vehicle], -1.0, np.inf)
        if codes[place] < 0:
            codes[place] = last.argmin()
        last[codes[place]] = rows[place]
    return rows, codes
