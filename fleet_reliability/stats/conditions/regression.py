"""Mean life as a function of conditions, with checks that allow for the search behind it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations
from math import factorial

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions import stepwise
from fleet_reliability.stats.conditions.stepwise import Rule, Step, Term
from fleet_reliability.stats.estimate import TAIL, Floats

MIN_ENVIRONMENTS = 4
_SHUFFLES = 9_999


@dataclass(frozen=True)
class Prediction:
    """A life with 95% limits. `outside` names what lies beyond the range that was observed."""

    life: float
    low: float
    high: float
    outside: tuple[str, ...]


@dataclass(frozen=True)
class Regression:
    """A fitted function. With no `terms` none passed, and the p-values are the best one's."""

    conditions: Mapping[str, Floats]
    lives: Floats
    candidates: tuple[Term, ...]
    steps: tuple[Step, ...]
    terms: tuple[Term, ...]
    intercept: float
    coefficients: Floats
    fitted: Floats
    r2: float
    p_value: float
    p_adjusted: float
    # The share of shuffled lives for which some term passes the plain F test.
    chance_of_passing: float
    # Each life as predicted by the whole search, run again without that environment.
    left_out: Floats

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for term in self.terms for name in term))

    @property
    def leave_one_out_error(self) -> float:
        return float(np.sqrt(np.mean((self.lives - self.left_out) ** 2)))

    @property
    def baseline_error(self) -> float:
        """The leave-one-out error of simply taking the other environments' average."""
        return float(self.lives.std() * len(self.lives) / (len(self.lives) - 1))

    def predict(self, conditions: Mapping[str, float]) -> Prediction:
        """The mean life in a new environment.

        Residuals of a searched-for function flatter it, so the limits rest on the leave-one-out
        error where that is larger. Where the function gives no positive life, all three are NaN.
        """
        if not self.terms:
            raise FleetError("No condition explains this life, so there is nothing to predict by.")
        missing = [name for name in self.variables if not np.isfinite(conditions.get(name, np.nan))]
        if missing:
            raise FleetError(f"The prediction needs a value for {', '.join(missing)}.")
        seen = stepwise.term_values(self.terms, self.conditions)
        new = stepwise.term_values(self.terms, conditions)[0]
        life = self.intercept + float(new @ self.coefficients)
        outside = tuple(
            name for name in self.variables if _beyond(conditions[name], self.conditions[name])
        ) or tuple(
            stepwise.term_name(term)
            for term, value, column in zip(self.terms, new, seen.T, strict=True)
            if _beyond(value, column)
        )
        if life <= 0:
            return Prediction(np.nan, np.nan, np.nan, outside)
        centre, spread = seen.mean(axis=0), seen.std(axis=0)
        offset = (new - centre) / spread @ np.linalg.pinv((seen - centre) / spread)
        leverage = 1 / len(seen) + offset @ offset
        freedom = len(seen) - len(self.terms) - 1
        residual = np.sqrt(np.sum((self.lives - self.fitted) ** 2) / freedom)
        error = max(residual, self.leave_one_out_error) * np.sqrt(1 + leverage)
        margin = float(special.stdtrit(freedom, 1 - TAIL) * error)
        return Prediction(life, max(life - margin, 0.0), life + margin, outside)


def regress(
    conditions: Mapping[str, ArrayLike], lives: ArrayLike, rule: Rule = "guarded"
) -> Regression:
    """Stepwise regression; each array has one finite value for each environment."""
    observed = np.asarray(lives, float)
    known = {name: np.asarray(values, float) for name, values in conditions.items()}
    if len(observed) < MIN_ENVIRONMENTS:
        raise FleetError(f"A regression needs at least {MIN_ENVIRONMENTS} environments.")
    if not all(np.isfinite(values).all() for values in (observed, *known.values())):
        raise FleetError("A regression needs every life and condition in every environment.")
    if not stepwise.standardise(observed[:, None]).any():
        raise FleetError("The life is the same in every environment.")
    candidates = stepwise.candidate_terms(known)
    if not candidates:
        raise FleetError("No condition differs between the environments.")
    columns = stepwise.term_values(candidates, known)
    chosen, steps = stepwise.select(columns, observed, rule)
    if not steps:
        raise FleetError("No condition is correlated with the life at all.")
    intercept, coefficients = _least_squares(columns[:, chosen], observed)
    fitted = intercept + columns[:, chosen] @ coefficients
    r2 = float(fitted.var() / observed.var()) if chosen else 0.0
    freedom = len(observed) - len(chosen) - 1
    shuffled = _best_r2_of_shuffles(columns, observed)
    critical = special.stdtrit(len(observed) - 2, 1 - TAIL) ** 2
    return Regression(
        conditions=known,
        lives=observed,
        candidates=tuple(candidates),
        steps=tuple(steps),
        terms=tuple(candidates[column] for column in chosen),
        intercept=intercept,
        coefficients=coefficients,
        fitted=fitted,
        r2=min(r2, 1.0),
        p_value=stepwise.f_test(r2, freedom, len(chosen))[1] if chosen else steps[0].p_value,
        p_adjusted=float(np.mean(shuffled >= shuffled[0] - 1e-10)),
        chance_of_passing=float(np.mean(shuffled >= critical / (critical + len(observed) - 2))),
        left_out=_left_out(columns, observed, rule),
    )


def _beyond(value: float, seen: Floats) -> bool:
    return not seen.min() <= value <= seen.max()


def _least_squares(columns: Floats, lives: Floats) -> tuple[float, Floats]:
    centre, spread = columns.mean(axis=0), columns.std(axis=0)
    slopes = np.linalg.lstsq((columns - centre) / spread, lives - lives.mean())[0] / spread
    return float(lives.mean() - centre @ slopes), slopes


def _left_out(columns: Floats, lives: Floats, rule: Rule) -> Floats:
    predicted = np.empty(len(lives))
    for row in range(len(lives)):
        others, their_lives = np.delete(columns, row, axis=0), np.delete(lives, row)
        chosen, _ = stepwise.select(others, their_lives, rule)
        intercept, slopes = _least_squares(others[:, chosen], their_lives)
        predicted[row] = intercept + columns[row, chosen] @ slopes
    return predicted


def _best_r2_of_shuffles(columns: Floats, lives: Floats) -> Floats:
    """The best single term's R² for each order of the lives; the real order comes first."""
    target, columns = stepwise.standardise(lives[:, None])[:, 0], stepwise.standardise(columns)
    orders = _orders(len(lives))
    batches = (orders[start : start + 500] for start in range(0, len(orders), 500))
    return np.concatenate([np.abs(target[batch] @ columns).max(axis=1) for batch in batches]) ** 2


@lru_cache(maxsize=4)
def _orders(count: int) -> NDArray[np.intp]:
    """Every permutation while they are few, else the identity and a fixed random sample."""
    if factorial(count) <= _SHUFFLES:
        return np.array(list(permutations(range(count))))
    orders = np.tile(np.arange(count), (_SHUFFLES + 1, 1))
    orders[1:] = np.random.default_rng(0).permuted(orders[1:], axis=1)
    return orders
