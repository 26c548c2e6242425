"""What, apart from the thing under study, could explain a vehicle's failures."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.comparison.regression import AgeBands, Pieces

_MOST_LEVELS = 200


@dataclass(frozen=True, eq=False)
class Covariates:
    pieces: Pieces
    factors: list[np.ndarray]
    names: list[str]  # of those that the records have and that vary


def covariates(
    history: History, system: str, columns: list[str], spans: np.ndarray | None = None
) -> Covariates:
    """Age and these columns of `history.spans`, for all spans or those of a mask."""
    watched = ages.fitted_spans(history, system) & (True if spans is None else spans)
    bands, found = history.remember(_of_running, watched.tobytes(), tuple(columns))
    pieces = bands.pieces(ages.streams(history, system, spans))
    return replace(found, pieces=replace(found.pieces, failures=pieces.failures))


def _of_running(
    history: History, spans: bytes, columns: tuple[str, ...]
) -> tuple[AgeBands, Covariates]:
    """All but the failures, which systems on the same vehicles share."""
    none = ages.failures_of(history, WHOLE_VEHICLE).iloc[:0]
    bands = AgeBands(ages.streams(history, WHOLE_VEHICLE, np.frombuffer(spans, bool), none))
    pieces = bands.running
    found = {
        name: _levels(ages.codes(history.spans[name])[pieces.window], pieces.exposure)
        for name in columns
    }
    found = {name: levels for name, levels in found.items() if levels.any()}
    factors, names = list(found.values()), list(found)
    vehicle = ages.codes(history.spans["vehicle"])[pieces.window]
    undated = np.isnan(ages.head_start(history))[vehicle]
    if undated.all():
        return bands, Covariates(replace(pieces, age=None), factors, names)
    return bands, Covariates(
        pieces, [*factors, *[undated.astype(int)] * bool(undated.any())], [*names, "age"]
    )


def _levels(codes: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    """Renumber a factor's levels by falling exposure. The rarest share the last number."""
    levels = pd.factorize(codes)[0]
    rank = np.argsort(np.argsort(-np.bincount(levels, exposure), kind="stable"))
    return np.minimum(rank, _MOST_LEVELS)[levels]
