"""The points behind a study's charts: a few hundred, however many lives there are."""

from typing import Literal

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability.study import Study, thinned
from fleet_reliability.stats.estimate import Band
from fleet_reliability.stats.life.kaplan_meier import binned_hazard
from fleet_reliability.stats.life.paper import Positions, plotting_positions

Curve = Literal["reliability", "unreliability", "density", "hazard"]

_POINTS = 400
_GRID = 160
_PAST_THE_DATA = 1.2


def horizon(study: Study) -> float:
    """Where curves end: just past the longest life, unless a few very long ones dwarf the rest."""
    nearly_all = study.steps.time[study.steps.reliability < 0.01]
    if nearly_all.size and not study.steps.cut_short:
        return _PAST_THE_DATA * float(nearly_all[0])
    return _PAST_THE_DATA * study.data.longest


def band_frame(ages: np.ndarray, band: Band) -> pd.DataFrame:
    return pd.DataFrame({"age": ages, "value": band.value, "low": band.low, "high": band.high})


def fitted(study: Study, curve: Curve, ages: np.ndarray | None = None) -> pd.DataFrame:
    if ages is None:
        ages = np.linspace(0, horizon(study), _GRID + 1)
        # A density or a hazard may be infinite at zero.
        ages = ages[1:] if curve in ("density", "hazard") else ages
    frame = band_frame(ages, getattr(study.fit, curve)(ages))
    return frame.assign(extrapolated=ages > study.data.longest)


def observed_steps(study: Study, curve: Curve = "reliability") -> pd.DataFrame:
    steps = study.steps
    inner = steps.time[thinned(steps.time.size, _POINTS)]
    ages = np.concatenate([[steps.start], inner, [steps.end]])
    band, share = steps.at(ages), study.reached_start
    value, low, high = band.value * share, band.low * share, band.high * share
    if curve == "unreliability":
        value, low, high = 1 - value, 1 - high, 1 - low
    return band_frame(ages, Band(value, low, high))


def observed_bins(study: Study, curve: Curve) -> pd.DataFrame:
    """The density from Kaplan-Meier's drops; the hazard from failures over exposure."""
    bins = int(np.clip(np.sqrt(study.data.failures), 3, 24))
    end = min(horizon(study), study.data.longest)
    edges = np.linspace(study.steps.start, end, bins + 1)
    gap = np.diff(study.steps.time).min(initial=end)
    if (whole := np.ceil((edges[1] - edges[0]) / gap)) < 20 and gap < end / bins:
        # Ages in whole days would otherwise fall two into one bin and three into the next.
        edges = np.append(np.arange(edges[0], end - gap / 2, whole * gap), end)
    if study.data.between and len(ends := np.r_[edges[0], study.steps.time]) <= 25:
        edges = ends  # the lives say nothing finer
    if curve == "hazard":
        value = binned_hazard(study.data.at_midpoints, edges)
    else:
        value = -np.diff(study.steps.at(edges).value) * study.reached_start / np.diff(edges)
    return pd.DataFrame(
        {"age": (edges[:-1] + edges[1:]) / 2, "width": np.diff(edges), "value": value}
    )


def paper_points(study: Study, positions: Positions = "median_rank") -> pd.DataFrame:
    if study.data.between:
        steps = observed_steps(study, "unreliability")[1:-1]
        return steps.loc[steps["value"].between(0, 1, "neither"), ["age", "value"]]
    points = plotting_positions(study.data, positions)
    shown = thinned(points.time.size, _POINTS)
    share = 1 - (1 - points.share[shown]) * study.reached_start
    return pd.DataFrame({"age": points.time[shown], "value": share})
