"""Exposure and events by calendar month."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import History


def months(history: History) -> np.ndarray:
    """The first moment of every month in the selection, and of the month after."""
    first, last = (np.datetime64(day, "M") for day in (history.start, history.as_of))
    return np.arange(first, last + 2).astype("datetime64[s]")


def month_of(edges: np.ndarray, moments: pd.Series) -> np.ndarray:
    # As numbers, which are compared several times as fast.
    starts, times = (np.asarray(each, "datetime64[s]").view(np.int64) for each in (edges, moments))
    return np.clip(np.searchsorted(starts, times, "right") - 1, 0, len(edges) - 2)


def pieces(history: History, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The spans cut at the edges: each piece's span, the edge before it and its exposure."""
    spans = history.spans
    first, last = month_of(edges, spans["start"]), month_of(edges, spans["end"])
    span, month = arrays.ranges(first, last + 1)
    entry, exit_ = spans["entry"].to_numpy()[span], spans["exit"].to_numpy()[span]
    reached = history.position_at(spans["vehicle"].cat.codes.to_numpy()[span], edges[month + 1])
    reached = np.where(month == last[span], exit_, np.clip(reached, entry, exit_))
    return span, month, reached - np.where(month == first[span], entry, np.roll(reached, 1))


def exposure_between(history: History, edges: np.ndarray) -> np.ndarray:
    """The fleet's exposure from each edge to the next."""
    _, month, run = pieces(history, edges)
    return np.bincount(month, run, len(edges) - 1)
