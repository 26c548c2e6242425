"""From failures and renewals to lives."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import arrays

_SLIVER = 1e-9


def between(marks: pd.DataFrame, windows: pd.DataFrame) -> pd.DataFrame:
    """The stretch from each mark to the next, as far as the windows saw it.

    Marks, sorted by `vehicle` and `time`, have a `position`, `failed` and `new`. A life that was
    already running when a window began gets its age then as `entry`; one that outlasts a window is
    censored there. Lives of no length are kept here, with a `length` of 0 or less, to be counted.
    """
    vehicle, time, position, failed, new = (
        marks[name].to_numpy() for name in ("vehicle", "time", "position", "failed", "new")
    )
    owner, start, end = (windows[name].to_numpy() for name in ("vehicle", "start", "end"))
    keys = arrays.key(vehicle, time)
    running = np.searchsorted(keys, arrays.key(owner, start)) - 1
    first = np.maximum(running, np.searchsorted(vehicle, owner))
    window, life = arrays.ranges(first, np.searchsorted(keys, arrays.key(owner, end)))

    ends_at = arrays.following(time, vehicle, np.inf)[life]
    seen_to_end = ends_at < end[window]
    until = np.where(seen_to_end, np.roll(position, -1)[life], windows["exit"].to_numpy()[window])
    length = until - position[life]
    ended_in_failure = seen_to_end & np.roll(failed, -1)[life]
    entry = np.maximum(windows["entry"].to_numpy()[window] - position[life], 0.0)
    entry[time[life] >= start[window]] = 0.0
    # A failure in a window's first moment was at risk in it, however briefly.
    entry = np.where(ended_in_failure, np.minimum(entry, length * (1 - _SLIVER)), entry)
    keep = (length > entry) | (ended_in_failure & (length <= 0))
    so_far = np.cumsum(failed)
    before = (so_far - failed)[np.searchsorted(vehicle, vehicle[life])]
    found = {
        "vehicle": vehicle[life],
        "environment": windows["environment"].to_numpy()[window],
        "began": np.floor(time[life] + 0.5),
        "position": position[life],
        "entry": entry,
        "length": length,
        "failed": ended_in_failure,
        "first": new[life],
        "number": so_far[life] - before + 1,
        "running": ~seen_to_end & arrays.ends(owner)[window],
        "from_visit": marks["visit"].to_numpy()[life],
        "to_visit": np.where(seen_to_end, np.roll(marks["visit"].to_numpy(), -1)[life], -1),
    }
    return pd.DataFrame({name: values[keep] for name, values in found.items()}, copy=False)
