"""Which routes to drive with instruments, so that the traces stand for the fleet's work."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_reliability.errors import FleetError


@dataclass(frozen=True)
class RouteChoice:
    """Routes by falling weight. `left_out` is the share of all weight after taking each route."""

    routes: NDArray[np.str_]
    weights: NDArray[np.float64]
    left_out: NDArray[np.float64]
    chosen: NDArray[np.bool_]


def choose_routes(
    routes: ArrayLike, sections: ArrayLike, lengths: ArrayLike, runs: ArrayLike, error: float = 0.1
) -> RouteChoice:
    """Takes routes until the weight left out is under `error`.

    A row says how often one route ran over one section; repeated rows add up. A section weighs its
    share of all runs times its share of the network's length, and a route the sum of its sections.
    """
    if not 0 < error < 1:
        raise FleetError("The share of the routes' weight to leave out must be between 0 and 1.")
    length, count = np.asarray(lengths, float), np.asarray(runs, float)
    if not ((length > 0) & (count >= 0) & np.isfinite(length + count)).all():
        raise FleetError("Every section needs a length above 0 and a number of runs of 0 or more.")
    if not count.any():
        raise FleetError("No route has any runs.")
    route_names, route = np.unique(np.asarray(routes, str), return_inverse=True)
    section_names, first, section = np.unique(
        np.asarray(sections, str), return_index=True, return_inverse=True
    )
    if (clashes := np.flatnonzero(~np.isclose(length, length[first][section]))).size:
        row = clashes[0]
        raise FleetError(
            f"Section {section_names[section[row]]} has two lengths, "
            f"{length[first[section[row]]]:g} and {length[row]:g}. Give it one."
        )
    of_section = np.bincount(section, count) / count.sum() * length[first] / length[first].sum()
    pairs = np.unique(np.column_stack([route, section]), axis=0)
    weights = np.bincount(pairs[:, 0], of_section[pairs[:, 1]]).astype(float)
    order = np.argsort(-weights, kind="stable")
    remaining = np.cumsum(weights[order][::-1])[::-1] / weights.sum()
    chosen = remaining >= error - 1e-12
    return RouteChoice(route_names[order], weights[order], np.r_[remaining[1:], 0.0], chosen)
