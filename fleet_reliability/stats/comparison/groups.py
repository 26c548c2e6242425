"""Failure rates of groups, with the variance taken between vehicles.

Failures on one vehicle are not independent: some vehicles fail more, and repairs come back.
So the vehicle is the unit of evidence, by a sandwich variance with Bell and McCaffrey's
leverage correction. No group is taken to scatter less than the fleet as a whole.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.special import ndtri, stdtrit

from fleet_reliability.stats.comparison.regression import Pieces, RateModel, fit_rates, indicators
from fleet_reliability.stats.estimate import TAIL, Floats
from fleet_reliability.stats.rates import mtbf_interval

# The fleet's scatter counts for as much as this many more vehicles in each group.
_BORROWED = 2
_DRAWS = 1000
_WIDEST = 20.0  # on the log scale: beyond it a limit says nothing, and would overflow


@dataclass(frozen=True, eq=False)
class GroupRates:
    """Groups' rates. Square arrays are for log ratios of two, and their diagonal for one rate."""

    failures: Floats
    exposure: Floats  # if adjusted, weighted by how demanding its models and ages are
    vehicles: np.ndarray
    # Groups linked by shared covariates have one number. Only they can be compared once adjusted.
    component: np.ndarray
    variance: Floats
    poisson_variance: Floats
    freedom: Floats  # NaN where nothing shows how much vehicles differ
    covariance: Floats
    vehicle_scatter: float  # the variance of vehicles' own rates, relative to their group's
    by_vehicle: tuple[sparse.csr_array, sparse.csr_array]  # failures and exposure

    def margin(self) -> Floats:
        """Half the width of each interval, on the log scale."""
        quantile = np.where(np.isnan(self.freedom), ndtri(TAIL), stdtrit(self.freedom, TAIL))
        return np.minimum(-quantile * np.sqrt(self.variance), _WIDEST)

    @property
    def errors(self) -> Floats:
        """Each log rate's standard error, as a normal one that would give its 95% interval."""
        return np.asarray(self.margin().diagonal() / -ndtri(TAIL))

    def mtbf_interval(self) -> tuple[Floats, Floats, Floats]:
        """Each group's MTBF and limits, never narrower than the exact Poisson ones."""
        value, low, high = mtbf_interval(self.exposure, self.failures)
        factor = np.exp(self.margin().diagonal())
        return value, np.fmin(low, value / factor), np.fmax(high, value * factor)


def group_rates(
    pieces: Pieces, group: np.ndarray, groups: int, factors: Sequence[np.ndarray] = ()
) -> GroupRates:
    """Each group's rate, adjusted for the factors and any age."""
    present = np.bincount(group, minlength=groups) > 0
    if not present.all():
        number = np.cumsum(present) - 1
        return _among(group_rates(pieces, number[group], int(present.sum()), factors), present)
    pieces = pieces.renumbered()
    owner = indicators(pieces.vehicle).T.tocsr()
    exposure, component = pieces.exposure, np.zeros(groups, dtype=int)
    unknown = np.full((groups, groups), np.nan)
    variances = (unknown, unknown, unknown, unknown, 0.0)
    if pieces.failures.any():
        model = fit_rates(pieces, [group, *factors])
        component = _components(model, groups)
        exposure, targets = _standardised(model, exposure, group, component)
        variances = _variances(model, pieces.failures, owner, targets)
    failures, run = (owner @ indicators(group, each) for each in (pieces.failures, exposure))
    seen = np.zeros((owner.shape[0], groups), dtype=bool)
    seen[pieces.vehicle, group] = True
    vehicles = seen.sum(axis=0)
    return GroupRates(
        failures.sum(axis=0), run.sum(axis=0), vehicles, component, *variances, (failures, run)
    )


def _among(rates: GroupRates, present: np.ndarray) -> GroupRates:
    """The rates of some groups among all. The others have no exposure, and nothing is known."""
    place = np.flatnonzero(present)
    spread = sparse.eye_array(len(present), format="csr")[place]

    def square(values: Floats) -> Floats:
        every = np.full((len(present), len(present)), np.nan)
        every[np.ix_(place, place)] = values
        return every

    component = np.full(len(present), place[0])
    component[place] = place[rates.component]
    return GroupRates(
        np.bincount(place, rates.failures, len(present)).astype(float),
        np.bincount(place, rates.exposure, len(present)).astype(float),
        np.bincount(place, rates.vehicles, len(present)).astype(int),
        component,
        square(rates.variance),
        square(rates.poisson_variance),
        square(rates.freedom),
        square(rates.covariance),
        rates.vehicle_scatter,
        (rates.by_vehicle[0] @ spread, rates.by_vehicle[1] @ spread),
    )


@lru_cache(maxsize=1)
def vehicle_weights(vehicles: int) -> np.ndarray:
    """Rubin's Bayesian bootstrap: unlike drawing vehicles, it never empties a thin cell."""
    generator = np.random.default_rng(0)
    return generator.standard_exponential((vehicles, _DRAWS), dtype=np.float32)


def resampled_means(rates: GroupRates, weights: np.ndarray | None) -> Floats:
    """Plausible MTBFs, a row a draw: from reweighted vehicles, or else from the covariance.

    A few vehicles cannot show all their own uncertainty, so noise is added until each group's
    draws are as wide as its interval.
    """
    generator = np.random.default_rng(1)
    some, shape = rates.failures > 0, (_DRAWS, len(rates.failures))
    shifts = np.zeros(shape)
    with np.errstate(divide="ignore", invalid="ignore"):
        value = rates.exposure / rates.failures
        if weights is not None:
            failures, run = (each.T.astype(np.float32) @ weights for each in rates.by_vehicle)
            # Jeffreys' half failure: without it a cell with one or two looks surely the best.
            failures = failures + generator.standard_gamma(0.5, failures.shape)
            shifts[:, some] = np.log((run / failures).T / value)[:, some]
        elif some.any():
            sizes, axes = np.linalg.eigh(rates.covariance[np.ix_(some, some)])
            root = (axes * np.sqrt(np.maximum(sizes, 0))).T
            shifts[:, some] = generator.standard_normal((_DRAWS, len(root))) @ root
    wanted = rates.errors
    missing = np.sqrt(np.fmax(wanted**2 - shifts.var(axis=0), 0))
    shifts += missing * generator.standard_normal(shape)
    without_failures = rates.exposure / generator.standard_exponential(shape)
    return np.where(some, value * np.exp(shifts.clip(-_WIDEST, _WIDEST)), without_failures)


def _components(model: RateModel, groups: int) -> np.ndarray:
    unseen = model.unseen[:groups]
    alike = np.abs(unseen[:, None] - unseen[None]).sum(axis=2) < 1e-5
    return np.asarray(alike.argmax(axis=1))


def _standardised(
    model: RateModel, exposure: Floats, group: np.ndarray, component: np.ndarray
) -> tuple[Floats, Floats]:
    """Exposure as if each group had its component's mix, and the gradient of each such log rate."""
    groups, of_piece = len(component), component[group]
    of_covariates = np.r_[np.zeros(groups), model.coefficients[groups:]]
    weighted = exposure * np.exp(model.design @ of_covariates)[model.cell]
    total, plain = (np.bincount(of_piece, each)[of_piece] for each in (weighted, exposure))
    of_cell = np.zeros(model.design.shape[0], dtype=int)
    of_cell[model.cell] = of_piece
    shares = indicators(of_cell, np.bincount(model.cell, weighted / total))
    mix = (shares.T.tocsr() @ model.design).toarray()[:, groups:]
    return weighted * (plain / total), np.hstack([np.eye(groups), mix[component]])


def _variances(
    model: RateModel, failures: Floats, owner: sparse.csr_array, targets: Floats
) -> tuple[Floats, Floats, Floats, Floats, float]:
    pull = model.covariance @ targets.T
    cells, shape = model.cell[owner.indices], (owner.shape[0], model.design.shape[0])
    scores, loads = (
        (
            sparse.csr_array((each[owner.indices], cells, owner.indptr), shape) @ model.design
        ).toarray()
        for each in (failures - model.expected, model.expected)
    )
    observed, expected = owner @ failures, np.maximum(owner @ model.expected, 1e-100)
    leverage = np.clip((loads * (loads @ model.covariance)).sum(axis=1) / expected, 0, 1)
    # Vehicles of a level without failures say nothing about how vehicles differ.
    room = np.where(expected > 1e-4, 1 - leverage, 0)
    spare = round(float(room.sum()), 2)
    excess = ((observed - expected) ** 2 - expected * room).sum()
    scatter = max(0.0, float(excess / (expected**2 @ room))) if spare >= 1 else 0.0
    # The fitted rates share in that scatter, which makes it look smaller.
    scatter /= 1 - min(scatter * float(np.average(leverage, weights=expected**2)), 0.5)

    blend, shifts = 1 - leverage + _BORROWED * leverage, loads @ pull
    seen = (scores @ pull) / np.sqrt(blend)[:, None]
    modelled = shifts * np.sqrt(1 / expected + scatter)[:, None]
    borrowed = modelled * np.sqrt(_BORROWED * leverage / blend)[:, None]
    covariance = seen.T @ seen + borrowed.T @ borrowed
    poisson, between = _of_differences(targets @ pull), scatter * _of_differences(shifts.T @ shifts)
    pooled = poisson + between
    with np.errstate(divide="ignore", invalid="ignore"):
        fourth = _fourth_powers(modelled / blend[:, None] ** 0.25)
        freedom = _of_differences(modelled.T @ modelled) ** 2 / fourth  # Satterthwaite
        freedom *= pooled / np.maximum(between, pooled / 4)  # Poisson's part is known
    freedom = np.clip(freedom, 1, spare) if spare >= 1 else np.full_like(freedom, np.nan)
    # A group that happens to lack bad vehicles looks both better and surer than it is.
    variance = np.maximum(_of_differences(covariance), pooled)
    return variance, poisson, freedom, covariance, scatter


def _of_differences(covariance: Floats) -> Floats:
    own = covariance.diagonal()
    variance = own[:, None] + own - 2 * covariance
    np.fill_diagonal(variance, own)
    return np.maximum(variance, 0)


def _fourth_powers(terms: Floats) -> Floats:
    """Σ (a - b)⁴ over the rows for each two columns, and Σ a⁴ on the diagonal."""
    squares = terms * terms
    even, odd = squares.T @ squares, (squares * terms).T @ terms
    own = even.diagonal()
    sums = own[:, None] + own + 6 * even - 4 * (odd + odd.T)
    np.fill_diagonal(sums, own)
    return np.asarray(sums)
