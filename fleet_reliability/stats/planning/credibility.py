"""Each unit's rate, pulled towards its group's and the group's towards the fleet's.

Bühlmann–Straub credibility at two levels. Arrays have a row for each unit and a column for each
item that can fail. They are stored by column, as NumPy is slow along a short row.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_reliability.stats.estimate import Floats

_TINY = 1e-300
# Jeffreys' half event keeps a quiet window from promising that nothing will ever fail.
_HALF_EVENT = 0.5
# Relative variance. With more, a count is nearly always zero, and its range would close again.
_MOST_DOUBT = 9.0
_FEW_GROUPS = 32  # up to here, a matrix product sums them faster than counting does


@dataclass(frozen=True, eq=False)
class Prediction:
    """Future counts. Their error has a part of each unit's own, and parts that units share."""

    mean: Floats
    own_variance: Floats
    group_sd: Floats  # moves all of a group together
    fleet_sd: Floats  # moves all together

    @classmethod
    def combined(cls, predictions: Sequence["Prediction"], weights: Floats) -> "Prediction":
        """Their weighted mean. `weights` is by prediction and item."""
        used = [
            (each, share) for each, share in zip(predictions, weights, strict=True) if share.any()
        ]
        parts = (
            [np.where(share > 0, getattr(each, field.name), 0) * share for each, share in used]
            for field in fields(cls)
        )
        return cls(*(reduce(np.add, part) for part in parts))

    def total(self, group: NDArray[np.integer], share: ArrayLike = 1.0) -> tuple[Floats, Floats]:
        """Mean and variance by item, if each unit's events count with the chance `share`.

        A share above 1 stands for that many units like it.
        """
        share = np.broadcast_to(np.asarray(share, dtype=float), group.shape)
        chance = np.minimum(share, 1)
        variance = (share * chance) @ self.own_variance + (share * (1 - chance)) @ self.mean
        variance += (group_sums(self.group_sd, group, share) ** 2).sum(axis=0)
        return share @ self.mean, variance + (share @ self.fleet_sd) ** 2

    def pooled(self, group: NDArray[np.integer]) -> "Prediction":
        """All the units as one."""
        return _as_one_unit(
            self.mean.sum(axis=0),
            self.own_variance.sum(axis=0),
            group_sums(self.group_sd, group),
            self.fleet_sd.sum(axis=0),
        )

    def unit_variance(self) -> Floats:
        return self.own_variance + self.group_sd**2 + self.fleet_sd**2

    def widened(self, relative_variance: ArrayLike) -> "Prediction":
        """With one more doubt about the level of the whole fleet."""
        doubt = np.minimum(relative_variance, _MOST_DOUBT)
        return replace(self, fleet_sd=np.sqrt(self.fleet_sd**2 + self.mean**2 * doubt))

    def scaled(self, factor: ArrayLike) -> "Prediction":
        return Prediction(*(getattr(self, each.name) * factor for each in fields(self)))

    def plus(self, other: "Prediction") -> "Prediction":
        """The sum of two counts whose errors are independent."""
        return Prediction(
            self.mean + other.mean,
            self.own_variance + other.own_variance,
            np.hypot(self.group_sd, other.group_sd),
            np.hypot(self.fleet_sd, other.fleet_sd),
        )

    def of_items(self, items: ArrayLike) -> "Prediction":
        return Prediction(*(getattr(self, each.name)[:, items] for each in fields(self)))

    def with_columns(self, items: list[int], parts: Sequence["Prediction"]) -> "Prediction":
        """With the parts' columns, one after another, for those items."""
        if not items:
            return self
        merged = {each.name: getattr(self, each.name).copy(order="F") for each in fields(self)}
        for name, values in merged.items():
            values[:, items] = np.hstack([getattr(part, name) for part in parts])
        return Prediction(**merged)

    def with_items(self, items: ArrayLike, other: "Prediction") -> "Prediction":
        """With the other's columns for the items that the mask picks."""
        names = [each.name for each in fields(self)]
        return Prediction(
            *(np.where(items, getattr(other, name), getattr(self, name)) for name in names)
        )


def _as_one_unit(mean: Floats, own: Floats, by_group: Floats, fleet_sd: Floats) -> Prediction:
    own = own + (by_group**2).sum(axis=0)
    return Prediction(mean[None], own[None], np.zeros((1, len(mean))), fleet_sd[None])


@dataclass(frozen=True, eq=False)
class Rates:
    """Events for a unit of exposure, with the three parts of their uncertainty."""

    fleet: Floats  # by item; all the rest is relative to it
    ratio: Floats
    borrowed: Floats  # the share of a unit's ratio that is its group's, and not its own record
    group: NDArray[np.integer]
    # By group and item.
    spread: Floats
    group_sd: Floats
    fleet_sd: Floats

    def times(self, factor: Floats) -> "Rates":
        return replace(self, fleet=self.fleet * factor)

    def expected(self, exposure: Floats) -> Floats:
        """Each item's events on all units together."""
        return _summed(self.ratio, exposure) * self.fleet

    def predict(self, exposure: Floats, dispersion: ArrayLike) -> Prediction:
        """Future counts. `dispersion` is the variance over the mean of a count of known rate."""
        usual = np.multiply(exposure, self.fleet, order="F")
        mean, borrowed = self.ratio * usual, self.borrowed * usual
        spread, group_sd, fleet_sd = (
            _of_units(each, self.group) for each in (self.spread, self.group_sd, self.fleet_sd)
        )
        own = mean * (borrowed * spread + np.asarray(dispersion))
        return Prediction(mean, own, borrowed * group_sd, borrowed * fleet_sd)

    def predict_pooled(self, exposure: Floats, dispersion: ArrayLike) -> Prediction:
        """As `predict` and then `pooled`, without the tables by unit."""
        mean = self.expected(exposure)
        borrowed = _group_products(self.borrowed, exposure, self.group) * self.fleet
        doubted = _group_products(self.ratio * self.borrowed, exposure**2, self.group)
        own = mean * np.asarray(dispersion) + _summed(doubted, self.spread) * self.fleet**2
        return _as_one_unit(mean, own, borrowed * self.group_sd, _summed(borrowed, self.fleet_sd))


def credible_rates(
    counts: np.ndarray, exposure: np.ndarray, group: NDArray[np.integer], dispersion: ArrayLike
) -> Rates:
    """Each unit's shrunk rate. `exposure` has one column, or one an item; groups count from 0."""
    dispersion = np.asarray(dispersion, dtype=float)
    counts = counts * (exposure > 0).astype(float)
    group_counts, group_exposure = group_sums(counts, group), group_sums(exposure, group)
    events, seen = group_counts.sum(axis=0), np.maximum(group_exposure.sum(axis=0), _TINY)
    fleet = np.where(seen > _TINY, np.maximum(events, _HALF_EVENT) / seen, 0)

    leverage = exposure / _of_units(np.maximum(group_exposure, _TINY), group)
    own_level = np.multiply(leverage, _of_units(group_counts, group), order="F")
    between_units = _scatter(counts, own_level, leverage, dispersion)

    # A group's evidence is worth less than its counts, as its units differ.
    weight = _distrust(exposure, fleet * between_units / dispersion)
    worth = _group_products(weight, exposure, group) * fleet
    found = _group_products(weight, counts, group)
    all_worth = np.maximum(worth.sum(axis=0), _TINY)
    between_groups = _scatter(
        found, worth * found.sum(axis=0) / all_worth, worth / all_worth, dispersion
    )
    from_fleet = _distrust(worth, between_groups / dispersion)
    level = (1 - from_fleet) * found / np.maximum(worth, _TINY) + from_fleet

    spread = level * between_units
    borrowed = _distrust(exposure, _of_units(fleet * spread / dispersion, group))
    ratio = counts * _of_units(spread / dispersion, group)
    ratio += _of_units(level, group)
    ratio *= borrowed
    # The estimates must give back the events that were seen.
    fleet = np.where(events > 0, events / np.maximum(_summed(ratio, exposure), _TINY), fleet)
    fleet_variance = dispersion / np.maximum((worth * from_fleet).sum(axis=0), _HALF_EVENT)
    group_sd = np.sqrt(level * from_fleet * between_groups)
    return Rates(
        fleet, ratio, borrowed, group, spread, group_sd, from_fleet * np.sqrt(fleet_variance)
    )


def group_sums(values: Floats, group: NDArray[np.integer], weight: Floats | float = 1.0) -> Floats:
    groups, items = int(group.max(initial=-1)) + 1, values.shape[1]
    if groups <= _FEW_GROUPS:
        return np.asarray(((group == np.arange(groups)[:, None]) * weight) @ values)
    cell, values = (group[:, None] * items + np.arange(items)).ravel(), (values.T * weight).T
    return np.bincount(cell, values.ravel(), groups * items).reshape(groups, items).astype(float)


def _group_products(values: Floats, weights: Floats, group: NDArray[np.integer]) -> Floats:
    """Each group's sums of products. `weights` has one column, or one an item."""
    if not group.any():
        return _summed(values, weights)[None]
    if weights.shape[1] == 1:
        return group_sums(values, group, weights[:, 0])
    return group_sums(values * weights, group)


def _of_units(by_group: Floats, group: NDArray[np.integer]) -> Floats:
    """A single group's row is left to broadcast."""
    return by_group if len(by_group) == 1 else by_group.T.take(group, axis=1).T


def _summed(first: Floats, second: Floats) -> Floats:
    """Each column's sum of products, without the table of them."""
    return np.asarray(np.vecdot(first.T, second.T))


def _distrust(evidence: Floats, signal_to_noise: Floats) -> Floats:
    """The weight that so much evidence leaves to the prior."""
    weight = np.multiply(evidence, signal_to_noise, order="F")
    weight += 1
    return np.asarray(np.reciprocal(weight, out=weight))


def _scatter(counts: Floats, expected: Floats, leverage: Floats, dispersion: Floats) -> Floats:
    """The relative variance of the true rates: Pearson's statistic beyond what chance gives."""
    # With the plain statistic, one event on a unit that has hardly run would decide all.
    weight, missed, free = expected + dispersion, counts - expected, 1 - leverage
    np.reciprocal(weight, out=weight)
    missed *= missed
    seen = _summed(weight, missed)
    weight *= expected
    excess = seen - dispersion * _summed(weight, free)
    weight *= expected
    room = _summed(weight, free)
    return np.where(room > 1e-9, np.maximum(excess, 0) / np.maximum(room, 1e-9), 0)
