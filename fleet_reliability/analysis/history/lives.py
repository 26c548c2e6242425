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
    oldest = np.searchsorted(vehicle, owner)
    first = np.maximum(np.searchsorted(keys, arrays.key(owner, start)) - 1, oldest)
    window, life = arrays.ranges(first, np.searchsorted(keys, arrays.key(owner, end)))

    # Whatever began before a gap in the records may have failed in it, so its age is unknown.
    known = time[life] >= windows["recorded_since"].to_numpy()[window] - 1
    window, life = window[known], life[known]

    seen_to_end = arrays.following(time, vehicle, np.inf)[life] < end[window]
    closing, origin = life + seen_to_end, position[life]
    length = np.where(seen_to_end, position[closing], windows["exit"].to_numpy()[window]) - origin
    ended_in_failure = seen_to_end & failed[closing]
    entry = np.zeros(len(life))
    late = np.flatnonzero(time[life] < start[window])
    age = np.maximum(windows["entry"].to_numpy()[window[late]] - origin[late], 0.0)
    # A failure in a window's first moment was at risk in it, however briefly.
    entry[late] = np.where(
        ended_in_failure[late], np.minimum(age, length[late] * (1 - _SLIVER)), age
    )
    real = length > np.maximum(entry, 0)
    window, life, seen_to_end = window[real], life[real], seen_to_end[real]
    so_far = np.r_[0, np.cumsum(failed)]
    return {
        "vehicle": vehicle[life],
        "environment": windows["environment"].to_numpy()[window],
        "began": np.floor(time[life] + 0.5),
        "position": origin[real],
        "entry": entry[real],
        "length": length[real],
        "failed": ended_in_failure[real],
        "first": marks["new"][life],
        "number": so_far[life + 1] - so_far[oldest][window] + 1,
        "running": ~seen_to_end & arrays.ends(owner)[window],
        "from_visit": marks["visit"][life],
        "to_visit": np.where(seen_to_end, marks["visit"][life + seen_to_end], -1),
        "zero": np.flatnonzero(ended_in_failure & ~real),
    }


def together(several: list[dict[str, np.ndarray]]) -> dict[str, np.ndarray]:
    """The lives of several positions as one set, in order of vehicle and beginning."""
    found = {name: np.concatenate([each[name] for each in several]) for name in several[0]}
    order = np.argsort(arrays.key(found["vehicle"], found["began"]), kind="stable")
    return {name: values if name == "zero" else values[order] for name, values in found.items()}
