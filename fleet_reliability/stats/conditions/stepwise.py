"""Stepwise choice among the conditions, their squares and their products."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fleet_reliability.stats.estimate import SIGNIFICANCE, Floats

Rule = Literal["guarded", "published"]
Term = tuple[str, ...]

ENVIRONMENTS_PER_TERM = 5
# Below this share of its own spread, what is left of a column is rounding error.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Step:
    """One decision. `r2` is that of the function with the term added, or with it dropped."""

    action: Literal["added", "dropped", "refused"]
    column: int
    partial_correlation: float
    f_statistic: float
    p_value: float
    r2: float
    reason: str = ""


def term_name(term: Term) -> str:
    return f"{term[0]}²" if len(term) == 2 and term[0] == term[1] else " · ".join(term)


def term_values(terms: Sequence[Term], conditions: Mapping[str, ArrayLike]) -> Floats:
    """A column for each term and a row for each environment."""
    values = {name: np.atleast_1d(np.asarray(conditions[name], float)) for name in conditions}
    return np.column_stack([np.prod([values[name] for name in term], axis=0) for term in terms])


def candidate_terms(conditions: Mapping[str, ArrayLike]) -> list[Term]:
    """The variables that vary, then their squares and products, so that plain ones win ties."""
    names = sorted(name for name in conditions if np.ptp(np.asarray(conditions[name], float)) > 0)
    return [*((name,) for name in names), *combinations_with_replacement(names, 2)]


def standardise(columns: Floats) -> Floats:
    """Centred columns of unit length; a constant column becomes zeros."""
    centred = columns - columns.mean(axis=0)
    length = np.linalg.norm(centred, axis=0)
    varies = length > _NEGLIGIBLE * np.abs(columns).max(axis=0)
    return centred / np.where(varies, length, np.inf)


def f_test(explained: float, freedom: int, terms: int = 1) -> tuple[float, float]:
    """F and its p-value, for terms that explain this share of what was unexplained."""
    if explained >= 1 - 1e-14:
        return np.inf, 0.0
    statistic = explained / terms / ((1 - explained) / freedom)
    return statistic, float(special.fdtrc(terms, freedom, statistic))


def select(candidates: Floats, lives: Floats, rule: Rule) -> tuple[list[int], list[Step]]:
    """The chosen columns, and every decision on the way.

    The published rule adds the best term while its F test passes. With few environments that ends
    in a perfect fit to anything, so the guarded rule asks more of each term after the first: five
    environments a term, and an F test that passes with a Bonferroni correction for the search.
    """
    columns, target = standardise(candidates), standardise(lives[:, None])[:, 0]
    chosen: list[int] = []
    steps: list[Step] = []
    visited: set[frozenset[int]] = set()
    while frozenset(chosen) not in visited and len(chosen) < len(lives) - 2:
        visited.add(frozenset(chosen))
        correlations, unexplained = _partial_correlations(columns, target, chosen)
        if not correlations.any():
            break
        best = int(np.argmax(np.round(np.abs(correlations), 12)))
        partial = float(correlations[best])
        statistic, p_value = f_test(partial**2, len(lives) - len(chosen) - 2)
        reason = _objection(p_value, len(chosen), columns.shape, rule)
        r2 = 1 - unexplained * (1 - partial**2)
        action: Literal["added", "refused"] = "refused" if reason else "added"
        steps.append(Step(action, best, partial, statistic, p_value, r2, reason))
        if reason:
            break
        chosen.append(best)
        while dropped := _redundant_term(columns, target, chosen):
            chosen.remove(dropped.column)
            steps.append(dropped)
    return chosen, steps


def _objection(p_value: float, held: int, shape: tuple[int, ...], rule: Rule) -> str:
    environments, candidates = shape
    if p_value > SIGNIFICANCE:
        return "fails the F test"
    if rule == "published" or not held:
        return ""
    if environments < ENVIRONMENTS_PER_TERM * (held + 1):
        return "too few environments for another term"
    return (
        "no better than the best of so many by chance"
        if p_value * candidates > SIGNIFICANCE
        else ""
    )


def _partial_correlations(columns: Floats, target: Floats, held: list[int]) -> tuple[Floats, float]:
    """Each column's correlation with the target once `held` is taken out, and the share left."""
    if held:
        basis = np.linalg.qr(columns[:, held]).Q
        columns = columns - basis @ (basis.T @ columns)
        target = target - basis @ (basis.T @ target)
    lengths, left = np.linalg.norm(columns, axis=0), float(np.linalg.norm(target))
    if left < _NEGLIGIBLE:
        return np.zeros(columns.shape[1]), 0.0
    correlations = target @ columns / np.where(lengths > _NEGLIGIBLE, lengths * left, np.inf)
    return np.clip(correlations, -1, 1), left**2


def _redundant_term(columns: Floats, target: Floats, chosen: list[int]) -> Step | None:
    """The earlier term whose t test fails worst, if any fails. Its t² is the partial F."""
    failing = []
    for column in chosen[:-1]:
        others = [other for other in chosen if other != column]
        correlations, unexplained = _partial_correlations(columns, target, others)
        partial = float(correlations[column])
        statistic, p_value = f_test(partial**2, len(target) - len(chosen) - 1)
        if p_value > SIGNIFICANCE:
            reason = "its t test now fails"
            failing.append(
                Step("dropped", column, partial, statistic, p_value, 1 - unexplained, reason)
            )
    return max(failing, key=lambda step: step.p_value, default=None)
