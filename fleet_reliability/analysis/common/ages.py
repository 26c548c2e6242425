"""The failure history laid out along the vehicles' age."""

from typing import Any, cast

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.common.system_failures import (
    failing_visits,
    main_systems,
)
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage import encoding
from fleet_reliability.stats.comparison.regression import Pieces
from fleet_reliability.stats.recurrence.streams import Streams
from fleet_reliability.text.messages import Message, counted
from fleet_reliability.text.spelling import in_order


def codes(names: pd.Series) -> np.ndarray:
    return np.asarray(cast(pd.Categorical, names.array).codes, dtype=np.int64)


def counted_failures(history: History) -> dict[str, pd.DataFrame]:
    """`span` and `position` of the failures: the whole vehicle's, then each failing system's."""
    whole = np.flatnonzero(history.coded.visits.failure & history.counted_visits)
    pieces = arrays.grouped(*failing_visits(history, counted=True), len(history.systems))
    found = {name: own for name, own in zip(history.systems, pieces, strict=False) if len(own)}
    return {WHOLE_VEHICLE: history.in_spans(whole)} | {
        name: history.in_spans(found[name]) for name in in_order(found)
    }


def failing_systems(history: History) -> list[str]:
    """The whole vehicle, and each of the main systems that failed."""
    main = main_systems(history) | {WHOLE_VEHICLE: None}
    return [name for name in history.remember(counted_failures) if name in main]


def failures_of(history: History, system: str) -> pd.DataFrame:
    found = history.remember(counted_failures)
    return found.get(system, found[WHOLE_VEHICLE].iloc[:0])


def span_counts(history: History, system: str) -> np.ndarray:
    """The system's failures in each of the history's spans."""
    return np.bincount(failures_of(history, system)["span"], minlength=len(history.spans))


def fitted_spans(history: History, system: str) -> np.ndarray:
    """For each span: does its vehicle have the system?"""
    return np.asarray(history.fitted(system)[codes(history.spans["vehicle"])])


def span_pieces(history: History, system: str, spans: np.ndarray) -> Pieces:
    """The system's failures and the running in each span of a mask, with no regard to age."""
    rows, every = np.flatnonzero(spans & fitted_spans(history, system)), history.spans
    failures = span_counts(history, system)[rows].astype(float)
    return Pieces(rows, codes(every["vehicle"])[rows], failures, every["exposure"].to_numpy()[rows])


def head_start(history: History) -> np.ndarray:
    """By vehicle, its age at position 0. NaN where the age is unknown."""
    vehicles = history.vehicles
    if history.axis == "distance":
        return np.zeros(len(vehicles))
    earlier = encoding.to_seconds(vehicles["observed_from"]) - encoding.to_seconds(
        vehicles["in_service_on"]
    )
    return np.maximum(earlier / encoding.DAY, 0)


def streams(
    history: History,
    system: str,
    spans: np.ndarray | None = None,
    failures: pd.DataFrame | None = None,
) -> Streams:
    """A system's failures by age, in all spans or those of a mask. An unknown age counts from 0."""
    failures = failures_of(history, system) if failures is None else failures
    vehicle = codes(history.spans["vehicle"])
    offset = np.nan_to_num(head_start(history))[vehicle]
    entry, exit_ = (np.maximum(history.spans[name] + offset, 0) for name in ("entry", "exit"))
    span = failures["span"].to_numpy()
    exit_ = np.where(
        fitted_spans(history, system) & (True if spans is None else spans), exit_, entry
    )
    return Streams.of(vehicle, entry, exit_, span, failures["position"] + offset[span])


def age_notes(history: History) -> list[Message]:
    unknown = np.isnan(head_start(history)) & (history.vehicles["exposure"] > 0)
    return counted([Shared.AGE_UNKNOWN(count=unknown.sum())])


def run_since(history: History, moment: Any) -> np.ndarray:
    """Each span's exposure from that moment on."""
    spans = history.spans
    then = history.position_at(codes(spans["vehicle"]), np.full(len(spans), np.datetime64(moment)))
    return np.asarray(spans["exit"] - np.clip(then, spans["entry"], spans["exit"]))
