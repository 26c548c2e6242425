"""From failures and renewals to lives."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays

_SLIVER = 1e-9


def between(marks: dict[str, np.ndarray], windows: pd.DataFrame) -> dict[str, np.ndarray]:
    """The stretch from each mark to the next, as far as the windows saw it.

    Marks, sorted by `vehicle` and `time`, have a `position`, `failed`, `new` and `visit`. A life
    that was already running when a window began gets its age then as `entry`; one that outlasts a
    window is censored there. `zero` has a row for each failure with no running since the last.
    """
    vehicle, time, position, failed = (
        marks[name] for name in ("vehicle", "time", "position", "failed")
    )
    owner, start, end = (windows[name].to_numpy() for name in ("vehicle", "start", "end"))
    keys = arrays.key(vehicle, time)
    oldest, stop = np.searchsorted(vehicle, owner), np.searchsorted(keys, arrays.key(owner, end))
    first = np.maximum(np.searchsorted(keys, arrays.key(owner, start)) - 1, oldest)
    # Whatever began before a gap in the records may have failed in it, so its age is unknown.
    some = np.flatnonzero(first < stop)
    first[some] += time[first[some]] < windows["recorded_since"].to_numpy()[some] - 1
    some = np.flatnonzero(first < stop)

    # Only a window's first life can enter late, and only its last is cut short.
    first, last = first[some], stop[some] - 1
    counts = last + 1 - first
    tails = np.cumsum(counts) - 1
    heads = tails + 1 - counts
    life = arrays.ranges(first, last + 1)[1]
    closing = life + 1
    closing[tails] = last
    length, ended_in_failure = position[closing] - position[life], failed[closing]
    length[tails] = windows["exit"].to_numpy()[some] - position[last]
    ended_in_failure[tails] = False
    age = np.maximum(windows["entry"].to_numpy()[some] - position[first], 0.0)
    # A failure in a window's first moment was at risk in it, however briefly.
    age = np.where(ended_in_failure[heads], np.minimum(age, length[heads] * (1 - _SLIVER)), age)
    entry, running = np.zeros(len(life)), np.zeros(len(life), dtype=bool)
    entry[heads] = np.where(time[first] < start[some], age, 0)
    running[tails] = arrays.ends(owner)[some]
    to_visit = marks["visit"][closing]
    to_visit[tails] = -1

    real = (length > entry) & (length > 0)
    life, counts = life[real], np.add.reduceat(real, heads, dtype=np.int64)
    so_far = np.r_[0, np.cumsum(failed)]
    return {
        "vehicle": np.repeat(owner[some], counts),
        "environment": np.repeat(windows["environment"].to_numpy()[some], counts),
        "began": np.floor(time[life] + 0.5),
        "position": position[life],
        "entry": entry[real],
        "length": length[real],
        "failed": ended_in_failure[real],
        "first": marks["new"][life],
        "number": so_far[1:][life] - np.repeat(so_far[oldest[some]] - 1, counts),
        "running": running[real],
        "from_visit": marks["visit"][life],
        "to_visit": to_visit[real],
        "zero": np.flatnonzero(ended_in_failure & ~real),
    }


def together(several: list[dict[str, np.ndarray]]) -> dict[str, np.ndarray]:
    """The lives of several positions as one set, in order of vehicle and beginning."""
    found = {name: np.concatenate([each[name] for each in several]) for name in several[0]}
    order = np.argsort(arrays.key(found["vehicle"], found["began"]), kind="stable")
    return {name: values if name == "zero" else values[order] for name, values in found.items()}
