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

    def with_items(self, items: ArrayLike, other: "Prediction") -> "Prediction":
        """With the other's columns for the items that the mask picks."""
        names = [each.name for each in fields(self)]
        return Prediction(
            *(np.where(items, getattr(other, name), getattr(self, name)) for name in names)
        )


@dataclass(frozen=True, eq=False)
class Rates:
    """Events for a unit of exposure, with the three parts of their uncertainty."""

    rate: Floats
    own_sd: Floats
    group_sd: Floats
    fleet_sd: Floats

    def predict(self, exposure: Floats, dispersion: ArrayLike) -> Prediction:
        """Future counts. `dispersion` is the variance over the mean of a count of known rate."""
        mean = self.rate * exposure
        own = mean * np.asarray(dispersion) + (self.own_sd * exposure) ** 2
        return Prediction(mean, own, self.group_sd * exposure, self.fleet_sd * exposure)


def credible_rates(
    counts: np.ndarray, exposure: np.ndarray, group: NDArray[np.integer], dispersion: ArrayLike
) -> Rates:
    """Each unit's shrunk rate. `exposure` has one column, or one an item; groups count from 0."""
    dispersion = np.asarray(dispersion, dtype=float)
    counts = counts * (exposure > 0).astype(float)
    events, seen = counts.sum(axis=0), np.maximum(exposure.sum(axis=0), _TINY)
    known = seen > _TINY
    fleet = np.where(known, np.maximum(events, _HALF_EVENT) / seen, 0)
    expected = np.multiply(exposure, fleet, order="F")

    group_counts, group_expected = group_sums(counts, group), group_sums(expected, group)
    leverage = expected / _of_units(np.maximum(group_expected, _TINY), group)
    own_level = leverage * _of_units(group_counts, group)
    between_units = _scatter(counts, own_level, leverage, dispersion)

    # A group's evidence is worth less than its counts, as its units differ.
    weight = dispersion / (expected * between_units + dispersion)
    worth, found = group_sums(expected * weight, group), group_sums(counts * weight, group)
    all_worth = np.maximum(worth.sum(axis=0), _TINY)
    between_groups = _scatter(
        found, worth * found.sum(axis=0) / all_worth, worth / all_worth, dispersion
    )
    group_trust = _trust(worth * between_groups, dispersion)
    level = group_trust * found / np.maximum(worth, _TINY) + 1 - group_trust

    prior = _of_units(level, group)
    spread = prior * between_units
    rest = dispersion / (expected * spread + dispersion)
    ratio = rest * (counts * spread / dispersion + prior)
    # The estimates must give back the events that were seen.
    balance = np.where(events > 0, events / np.maximum(_summed(ratio, expected), _TINY), 1)
    fleet = fleet * balance
    level_variance = level * (1 - group_trust) * between_groups
    fleet_variance = dispersion / np.maximum((worth * (1 - group_trust)).sum(axis=0), _HALF_EVENT)
    return Rates(
        ratio * fleet,
        np.sqrt(ratio * rest * spread) * fleet,
        rest * _of_units(np.sqrt(level_variance) * fleet, group),
        rest * _of_units((1 - group_trust) * np.sqrt(fleet_variance) * fleet, group),
    )


def group_sums(values: Floats, group: NDArray[np.integer], weight: Floats | float = 1.0) -> Floats:
    groups, items = int(group.max(initial=-1)) + 1, values.shape[1]
    if groups <= _FEW_GROUPS:
        return np.asarray(((group == np.arange(groups)[:, None]) * weight) @ values)
    cell, values = (group[:, None] * items + np.arange(items)).ravel(), (values.T * weight).T
    return np.bincount(cell, values.ravel(), groups * items).reshape(groups, items).astype(float)


def _of_units(by_group: Floats, group: NDArray[np.integer]) -> Floats:
    return by_group.T.take(group, axis=1).T


def _summed(first: Floats, second: Floats) -> Floats:
    """Each column's sum of products, without the table of them."""
    return np.asarray(np.vecdot(first.T, second.T))


def _trust(signal: Floats, noise: Floats) -> Floats:
    return signal / (signal + noise)


def _scatter(counts: Floats, expected: Floats, leverage: Floats, dispersion: Floats) -> Floats:
    """The relative variance of the true rates: Pearson's statistic beyond what chance gives."""
    free = expected * (1 - leverage)
    # With the plain statistic, one event on a unit that has hardly run would decide all.
    weight = 1 / (expected + dispersion)
    excess = _summed(weight, (counts - expected) ** 2) - dispersion * _summed(weight, free)
    room = _summed(weight * expected, free)
    return np.where(room > 1e-9, np.maximum(excess, 0) / np.maximum(room, 1e-9), 0)
