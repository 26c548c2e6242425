"""Poisson regression of failures on factors and a smooth curve of age."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.recurrence.streams import Streams

_AGE_BANDS = 24
_MOST_KNOTS, _FAILURES_A_KNOT = 5, 25
# Holds a level without failures at a rate near zero, and moves no other estimate.
_RIDGE = 1e-5
_STEPS, _HALVINGS, _SETTLED = 60, 30, 1e-4


@dataclass(frozen=True, eq=False)
class Pieces:
    """Stretches of running, each on one vehicle. `window` is the caller's own row number."""

    window: np.ndarray
    vehicle: np.ndarray
    failures: Floats
    exposure: Floats
    age: Floats | None = None

    @classmethod
    def by_age(cls, streams: Streams) -> "Pieces":
        return AgeBands(streams).pieces(streams)

    def renumbered(self) -> "Pieces":
        return replace(self, vehicle=np.unique(self.vehicle, return_inverse=True)[1])


class AgeBands:
    """Windows cut at common ages. One cut serves all the streams that have those windows."""

    def __init__(self, streams: Streams) -> None:
        self._edges = streams.even_edges(_AGE_BANDS)
        exposure = streams.exposure_in(self._edges)
        self._used = np.flatnonzero(exposure > 0)
        window, band = np.unravel_index(self._used, exposure.shape)
        run = exposure[window, band]
        middle = np.maximum(streams.entry[window], self._edges[band]) + run / 2
        self.running = Pieces(
            streams.window_row[window], streams.vehicle[window], np.zeros(len(run)), run, middle
        )

    def pieces(self, streams: Streams) -> Pieces:
        return replace(self.running, failures=streams.failures_in(self._edges).ravel()[self._used])


@dataclass(frozen=True, eq=False)
class RateModel:
    design: sparse.csr_array  # a row for each cell of like pieces
    cell: np.ndarray  # by piece
    coefficients: Floats
    expected: Floats
    covariance: Floats  # if failures were Poisson; valid for what is not `unseen`
    unseen: Floats  # columns: the combinations of coefficients that the design cannot tell


def indicators(
    codes: np.ndarray, values: np.ndarray | None = None, size: int = 0
) -> sparse.csr_array:
    """A row for each code, with its value (or 1) in that column."""
    rows = len(codes)
    entries = np.ones(rows) if values is None else values
    shape = (rows, max(size, int(codes.max(initial=-1)) + 1))
    return sparse.csr_array((entries, codes, np.arange(rows + 1)), shape=shape)


def fit_rates(pieces: Pieces, factors: list[np.ndarray]) -> RateModel:
    """Fit the rates; the first factor's levels are the first coefficients. Needs a failure."""
    # Pieces that are alike are fitted as one.
    cell, example = _cells(factors, pieces.age)
    failures, exposure = (np.bincount(cell, each) for each in (pieces.failures, pieces.exposure))
    blocks = [indicators(codes[example]) for codes in factors]
    if pieces.age is not None:
        blocks.append(_age_curve(pieces.age[example] + 0.05 * np.median(pieces.age), failures))
    design = sparse.hstack(blocks, format="csr")
    columns, weighted = design.T.tocsr(), design.copy()
    sizes, axes = np.linalg.eigh((columns @ design).toarray())
    seen = sizes > 1e-11 * sizes[-1]
    basis = axes[:, seen]

    usual = failures.sum() / exposure.sum()
    base, first = exposure * usual, blocks[0].T
    start = np.zeros(design.shape[1])
    start[: first.shape[0]] = np.log((first @ failures + 1e-6) / (first @ base + 1e-6))

    def height(point: Floats) -> tuple[float, Floats]:
        log_rate = design @ (basis @ point)
        expected = base * np.exp(np.minimum(log_rate, 200))
        return failures @ log_rate - expected.sum() - _RIDGE * (point @ point) / 2, expected

    point = basis.T @ start
    value, expected = height(point)
    for _ in range(_STEPS):
        weighted.data = design.data * np.repeat(expected, np.diff(design.indptr))
        information = basis.T @ (columns @ weighted).toarray() @ basis
        inverse = np.linalg.inv(information + _RIDGE * np.eye(len(point)))
        gradient = basis.T @ (columns @ (failures - expected)) - _RIDGE * point
        step = inverse @ gradient
        gain = gradient @ step
        for _ in range(_HALVINGS):
            trial, trial_expected = height(point + step)
            if trial >= value:
                point, value, expected = point + step, trial, trial_expected
                break
            step /= 2
        if gain < _SETTLED:
            covariance = basis @ inverse @ basis.T
            rates = usual * np.exp(np.minimum(design @ (basis @ point), 200))
            expected = pieces.exposure * rates[cell]
            return RateModel(design, cell, basis @ point, expected, covariance, axes[:, ~seen])
    raise FleetError("The failure rates could not be fitted to these records.")


def _cells(factors: list[np.ndarray], age: Floats | None) -> tuple[np.ndarray, np.ndarray]:
    """A number for each piece, shared by like ones, and one piece of each number."""
    columns = factors if age is None else [*factors, pd.factorize(age)[0]]
    cell = pd.factorize(np.ravel_multi_index(columns, [each.max() + 1 for each in columns]))[0]
    example = np.empty(cell.max() + 1, dtype=np.int64)
    example[cell] = np.arange(len(cell))
    return cell, example


def clustering(pieces: Pieces, expected: Floats) -> float:
    """How many times more than Poisson a vehicle's failures scatter over its own pieces."""
    total, due = (np.bincount(pieces.vehicle, each) for each in (pieces.failures, expected))
    share = expected / np.maximum(due, 1e-300)[pieces.vehicle]
    by_chance = total @ (1 - np.bincount(pieces.vehicle, share**2))
    scatter = ((pieces.failures - share * total[pieces.vehicle]) ** 2).sum()
    return max(1.0, float(scatter / by_chance)) if by_chance > 1 else 1.0


def _age_curve(age: Floats, failures: np.ndarray) -> sparse.csr_array:
    """A broken line in log age. Bands would leave part of an old fleet's excess unexplained."""
    scaled = np.log(age)
    inner = min(_MOST_KNOTS, int(failures.sum()) // _FAILURES_A_KNOT)
    shares = np.linspace(0, 1, inner + 2)[1:-1]
    failed = failures > 0
    knots = np.quantile(scaled[failed], shares, weights=failures[failed], method="inverted_cdf")
    knots = np.unique([scaled.min(), *knots, scaled.max() + 1e-6])
    left = np.searchsorted(knots, scaled, "right") - 1
    along = (scaled - knots[left]) / np.diff(knots)[left]
    return indicators(left, 1 - along, len(knots)) + indicators(left + 1, along, len(knots))
