"""One set of lives with its fits: what every view and chart of life data starts from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fleet_reliability.analysis.common.allowance import Allowance
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.reliability import pattern as patterns
from fleet_reliability.analysis.reliability.messages import Finding, Note
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.estimate import CONFIDENCE
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import ALL_FAMILIES, FAMILIES
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES, FamilyFits, fit_families
from fleet_reliability.stats.life.kaplan_meier import KaplanMeier, kaplan_meier
from fleet_reliability.stats.life.kolmogorov import Bootstrap, bootstrap
from fleet_reliability.stats.life.turnbull import turnbull
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message
from fleet_reliability.text.tables import Context

# A fit this far outside the Kaplan-Meier band misleads, whatever its rank.
_MISFIT = 0.03
_AGES_CHECKED = 300
_UNSEEN = 0.2
# A life whose limits are further apart than this ratio is quoted with them.
_FIRM = 1.4


@dataclass(frozen=True, eq=False)
class Study:
    name: str
    data: LifeData
    fits: FamilyFits
    context: Context
    vehicle: NDArray[np.integer] | None = None  # of each life; None for a bench test
    trend_warning: Message | None = None
    remarks: tuple[Message, ...] = ()  # on what the lives leave out
    allowance: Allowance = field(default_factory=Allowance)
    modes: pd.Categorical | None = None  # of each life that failed, if any is known
    several: Message | None = None  # set if the lives are runs between any of several like parts
    family: str | None = None  # in place of the preferred one
    _simulated: dict[tuple[str, int], Bootstrap] = field(default_factory=dict, repr=False)

    @classmethod
    def of(
        cls, name: str, data: LifeData, context: Context, families: Sequence[str] = ()
    ) -> "Study":
        fits = fit_families(data, families or ALL_FAMILIES, confidence=context.confidence)
        return cls(name, data, fits, context)

    def using(self, family: str | None) -> "Study":
        """The same study, drawn and described with another family."""
        if family is None:
            return self
        other = replace(self, family=family)
        vars(other).update(steps=self.steps, pattern=self.pattern)
        return other

    @property
    def chosen(self) -> LifeFit | None:
        return (self.family and self.fits.get(self.family)) or self.fits.best

    @property
    def fit(self) -> LifeFit:
        if self.chosen is None:
            raise FleetError(f"{self.name} has too few failures for a fit.")
        return self.chosen

    @cached_property
    def steps(self) -> KaplanMeier:
        return (
            turnbull(self.data)
            if self.data.between
            else kaplan_meier(self.data, self.context.confidence)
        )

    @cached_property
    def weibull(self) -> LifeFit | None:
        """The Weibull fit, even if it was not asked for: the failure pattern is read from it."""
        found = self.fits.get("weibull") or fit_families(self.data, ["weibull"]).best
        return found and found.at(self.context.confidence)

    @cached_property
    def pattern(self) -> patterns.Pattern:
        usual = self.weibull and self.weibull.at(CONFIDENCE)  # a verdict does not move with it
        return patterns.read_pattern(usual, self.data.failures, self.vehicle, self.allowance)

    @property
    def reached_start(self) -> float:
        """The fitted share that reaches the earliest entry, where Kaplan-Meier begins."""
        if self.chosen is None or not self.steps.start > 0:
            return 1.0
        return float(self.fit.distribution.reliability(self.steps.start))

    @cached_property
    def misfit_warning(self) -> Message | None:
        if self.chosen is None or self.data.between or self.steps.cut_short:
            return None
        ages = self.steps.time[thinned(self.steps.time.size, _AGES_CHECKED)]
        fitted = self.fit.distribution.reliability(ages) / self.reached_start
        # A step may be met at its top or at its foot: rounded ages make tall ones.
        low, high = self.steps.at(ages).low, self.steps.at(np.nextafter(ages, 0)).high
        if not (np.fmax(low - fitted, fitted - high) > _MISFIT).any():
            return None
        return Finding.MISFIT(family=self.fit.in_a_sentence)

    @property
    def warnings(self) -> list[Message]:
        """What must stand beside the fit wherever it is shown."""
        return [each for each in (self.trend_warning, self.misfit_warning) if each]

    @property
    def tail_unseen(self) -> bool:
        """Whether so many outlast the longest life that the mean and scatter are extrapolated."""
        return bool(self.fit.distribution.reliability(self.data.longest) > _UNSEEN)

    def observed_life(self, share: float) -> float:
        """The age at which Kaplan-Meier has this share failed; NaN if it never does."""
        steps = self.steps
        passed = steps.reliability <= 1 - share + 1e-12
        usable = passed.any() and steps.start == 0 and not (steps.cut_short or self.data.between)
        return float(steps.time[passed.argmax()]) if usable else np.nan

    def amount(self, value: float) -> Amount:
        return Amount(value, self.context.unit)

    def simulated_test(self, fitted: LifeFit, seed: int) -> Bootstrap:
        """Kolmogorov's test by bootstrap. It takes seconds, so the study keeps it."""
        if (fitted.family, seed) not in self._simulated:
            self._simulated[fitted.family, seed] = bootstrap(fitted, seed=seed)
        return self._simulated[fitted.family, seed]

    def refusal_notes(self) -> list[Message]:
        """Why some families have no fit, with one note for each reason."""
        if not self.fits.fits and self.data.failures < FEWEST_FAILURES:
            return [
                Note.NO_FIT(name=self.name, failures=self.data.failures, needed=FEWEST_FAILURES)
            ]
        by_reason: dict[str, list[str]] = {}
        for refusal in self.fits.refusals:
            by_reason.setdefault(refusal.message, []).append(FAMILIES[refusal.family].label)
        return [
            Note.NO_FIT_OF_FAMILIES(name=self.name, families=labels, reason=reason)
            for reason, labels in by_reason.items()
        ]

    def method_notes(self) -> list[Message]:
        if self.chosen is None:
            return []
        data, pattern = self.data, self.pattern
        notes = [
            Note.FITTED(
                name=self.name,
                lives=data.lives,
                failures=data.failures,
                wald=self.fit.interval_method == "wald",
                longest=self.amount(data.longest),
            )
        ]
        if pattern.within:
            notes.append(Note.VEHICLES_DIFFER(pooled=pattern.pooled.value, within=pattern.within))
        notes += [*self.remarks, *[Note.BETWEEN_AGES()] * data.between]
        if data.delayed:
            notes.append(Note.DELAYED_ENTRY(count=int(data.count @ (data.entry > 0))))
        if self.steps.start > 0:
            notes.append(Note.CURVE_STARTS_LATE(age=self.amount(self.steps.start)))
        if self.steps.cut_short:
            notes.append(Note.CURVE_ENDS_EARLY())
        return notes

    def reading(self) -> list[Message]:
        """The pattern, and the life to plan on."""
        if self.several:
            return [self.several]
        advise = self.name != WHOLE_VEHICLE and self.trend_warning is None
        found = patterns.findings(self.pattern, repaired=self.vehicle is not None, advise=advise)
        if self.chosen and not self.pattern.obstacle:
            # B10 hangs on the shape, which the family's own interval would not show.
            if self.pattern.verdict != patterns.Verdict.UNCLEAR:
                found += self._failed_within(Finding.B10, 0.1)
            found += self._failed_within(Finding.MEDIAN, 0.5)
        return found

    def _failed_within(self, code: Finding, share: float) -> list[Message]:
        life = self.fit.quantile(share)
        age = self.observed_life(share) if self.misfit_warning else life.value
        if not 0 < age <= self.data.longest:
            return []
        if self.misfit_warning or life.high < _FIRM * life.low:
            return [code(age=self.amount(age), interval=None)]
        if not 0 < life.low < life.high < np.inf:
            return []
        return [code(age=self.amount(age), interval=Shared.INTERVAL(low=life.low, high=life.high))]


def thinned(size: int, most: int) -> NDArray[np.intp]:
    """Positions spread over a sorted array, closest at its ends, where single points show."""
    if size <= most:
        return np.arange(size)
    ends = np.geomspace(1, size, most // 4).astype(np.intp)
    even = np.linspace(0, size - 1, most // 2).astype(np.intp)
    return np.unique(np.concatenate([ends - 1, even, size - ends]))
