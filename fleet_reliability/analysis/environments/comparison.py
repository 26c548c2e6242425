"""One comparison of groups. Each system's part of it is worked out when it is asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.covariates import covariates
from fleet_reliability.analysis.common.grouping import By, Grouping
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.common.system_failures import ranks_systems
from fleet_reliability.analysis.environments.messages import Phrase
from fleet_reliability.analysis.environments.options import Basis
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.comparison import adaptation, groups
from fleet_reliability.stats.comparison.groups import GroupRates
from fleet_reliability.stats.comparison.pairs import Pairs, compare_pairs
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import fit_families
from fleet_reliability.stats.multiplicity import holm
from fleet_reliability.text.tables import Context

MOST_GROUPS = 60
LEVEL = SIGNIFICANCE


@dataclass(frozen=True, eq=False)
class Tested:
    rates: GroupRates
    allowed_for: list[str]

    @cached_property
    def pairs(self) -> Pairs:
        return compare_pairs(self.rates)


@dataclass(frozen=True, eq=False)
class Means:
    """Mean lives after the cap. `draws` has a row for each resample."""

    value: np.ndarray
    low: np.ndarray
    high: np.ndarray
    draws: np.ndarray


class Comparison:
    def __init__(
        self,
        history: History,
        by: By = By.ENVIRONMENT,
        cap: float | None = None,
        basis: Basis = Basis.EXPOSURE,
        adjust: bool = False,
    ) -> None:
        self.history, self.by, self.cap, self.basis, self.adjust = history, by, cap, basis, adjust
        self.all_groups = Grouping.of(history, by)
        self.names = [self.all_groups.names[code] for code in self.all_groups.largest(MOST_GROUPS)]
        self.grouping = Grouping(history, by, self.names)
        self.other_factor = By.MODEL if by == By.ENVIRONMENT else By.ENVIRONMENT
        self._group = self.grouping.codes(history.spans)
        self._used = (self._group >= 0) & (history.spans["exposure"].to_numpy() > 0)

    def has(self, system: str) -> bool:
        """Whether any vehicle in these groups ran with the system."""
        return bool((self._used & ages.fitted_spans(self.history, system)).any())

    def plain(self, system: str) -> Tested:
        return self.history.remember(self._plain, system)

    def adjusted(self, system: str) -> Tested:
        return self.history.remember(self._adjusted, system)

    def means(self, system: str) -> Means:
        return self.history.remember(self._means, system)

    def fits(self, system: str) -> list[LifeFit | None]:
        return self.history.remember(self._fits, system)

    @cached_property
    def context(self) -> Context:
        history, fitted = self.history, self.basis == Basis.FITTED
        factors = self.tested(WHOLE_VEHICLE).allowed_for if self.names else []
        context = history.context.narrowed(
            self.cap and Phrase.CAPPED(cap=history.amount(self.cap)),
            fitted and Phrase.FITTED_MEANS(),
            factors and Phrase.ADJUSTED(factors=factors),
        )
        return context.aliased(
            environment=self.by, mtbf="fitted_mean" if fitted else "mtbf", age="since_repair"
        )

    @cached_property
    def systems(self) -> list[str]:
        """The whole vehicle, and each system that failed if most repairs name theirs."""
        failing = list(filter(self.has, ages.failing_systems(self.history)))
        return failing if ranks_systems(self.history) else [WHOLE_VEHICLE]

    def tested(self, system: str) -> Tested:
        return self.adjusted(system) if self.adjust else self.plain(system)

    @cached_property
    def p_values(self) -> dict[str, float]:
        """Whether a system differs anywhere, corrected for looking at every system."""
        least = [
            np.fmin.reduce(self.tested(name).pairs.p_holm, initial=np.nan) for name in self.systems
        ]
        return dict(zip(self.systems, holm(least).tolist(), strict=True))

    def p_of_pairs(self, system: str) -> np.ndarray:
        """Each pair's corrected p-value, and never below that of the system as a whole."""
        return np.maximum(self.tested(system).pairs.p_holm, self.p_values.get(system, 0.0))

    def lives(self, system: str) -> list[LifeData]:
        """Each group's lives. One that moved counts in each place for the ages spent there."""
        lives = self.history.lives(system, split=True, by_position=True)
        everything = life_data(lives)
        group = self.grouping.codes(lives)
        return [everything.select(group == code) for code in range(len(self.names))]

    def share_no_level(self, first: int, second: int) -> bool:
        """Have the two groups no model in common (or, between models, no environment)?"""
        level = ages.codes(self.history.spans[self.other_factor])
        mine, theirs = (level[self._used & (self._group == code)] for code in (first, second))
        return not np.isin(mine, theirs).any()

    def comparable(self, rates: GroupRates) -> np.ndarray:
        """The largest set of groups that the adjustment can compare with each other."""
        size = np.bincount(rates.component, rates.exposure > 0)
        if size.sum() < 2:
            return np.ones(len(self.names), dtype=bool)
        if size.max() < 2:
            return np.zeros(len(self.names), dtype=bool)
        weight = np.bincount(rates.component, rates.exposure) * (size > 1)
        return np.asarray(rates.component == weight.argmax())

    def _plain(self, history: History, system: str) -> Tested:
        pieces = ages.span_pieces(history, system, self._used)
        rates = groups.group_rates(pieces, self._group[pieces.window], len(self.names))
        return Tested(rates, [])

    def _adjusted(self, history: History, system: str) -> Tested:
        found = covariates(history, system, [self.other_factor], self._used)
        if not found.names:
            return self.plain(system)
        group = self._group[found.pieces.window]
        rates = groups.group_rates(found.pieces, group, len(self.names), found.factors)
        return Tested(rates, found.names)

    def _fits(self, _history: History, system: str) -> list[LifeFit | None]:
        # Lives much shorter than their scatter can give a normal fit a mean below zero.
        return [
            next((each for each in fit_families(lives).fits if each.distribution.mean() > 0), None)
            for lives in self.lives(system)
        ]

    def _means(self, history: History, system: str) -> Means:
        tested = self.tested(system)
        rates = tested.rates
        value, low, high = rates.mtbf_interval()
        value = np.where(rates.failures > 0, value, np.inf)
        used = self._used & ages.fitted_spans(history, system)
        vehicles = history.spans["vehicle"][used].nunique()
        weights = None if tested.allowed_for else groups.vehicle_weights(vehicles)
        draws = groups.resampled_means(rates, weights)
        for code, fit in enumerate(self.fits(system) if self.basis == Basis.FITTED else []):
            if not (fit and rates.failures[code]):
                continue
            # The fit takes its lives as independent, so it is widened as much as the rate was.
            shrink = np.sqrt(fit.log_variance(Distribution.mean) * rates.failures[code])
            mean, factor = fit.mean(), np.exp(rates.margin()[code, code] * shrink)
            draws[:, code] = mean.value * (draws[:, code] / value[code]) ** shrink
            value[code] = mean.value
            low[code] = min(max(mean.low, 0), mean.value / factor)
            high[code] = max(mean.high, mean.value * factor)
        shown = np.where(self.comparable(rates) & (rates.exposure > 0), 1.0, np.nan)
        return Means(
            *(adaptation.capped(each * shown, self.cap) for each in (value, low, high, draws))
        )
