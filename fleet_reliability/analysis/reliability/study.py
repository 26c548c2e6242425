"""One set of lives with its fits: what every view and chart of life data starts from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.reliability import pattern as patterns
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import ALL_FAMILIES, FAMILIES
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES, FamilyFits, fit_families
from fleet_reliability.stats.life.kaplan_meier import KaplanMeier, kaplan_meier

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
    unit: str = ""
    scope: str = ""
    vehicle: NDArray[np.integer] | None = None  # of each life; None for a bench test
    trend_warning: str | None = None
    remarks: tuple[str, ...] = ()  # on what the lives leave out
    family: str | None = None  # in place of the preferred one

    @classmethod
    def of(
        cls, name: str, data: LifeData, unit: str, scope: str, families: Sequence[str] = ()
    ) -> "Study":
        return cls(name, data, fit_families(data, families or ALL_FAMILIES), unit, scope)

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
        return kaplan_meier(self.data)

    @cached_property
    def weibull(self) -> LifeFit | None:
        """The pattern is read from it, whichever families were asked for."""
        return self.fits.get("weibull") or fit_families(self.data, ["weibull"]).best

    @cached_property
    def pattern(self) -> patterns.Pattern:
        return patterns.read_pattern(self.weibull, self.data.failures, self.vehicle)

    @property
    def reached_start(self) -> float:
        """Kaplan-Meier begins at the earliest entry; the fit says what share got that far."""
        if self.chosen is None or not self.steps.start > 0:
            return 1.0
        return float(self.fit.distribution.reliability(self.steps.start))

    @cached_property
    def misfit_warning(self) -> str | None:
        if self.chosen is None or self.steps.cut_short:
            return None
        ages = self.steps.time[thinned(self.steps.time.size, _AGES_CHECKED)]
        fitted = self.fit.distribution.reliability(ages) / self.reached_start
        # A step may be met at its top or at its foot: rounded ages make tall ones.
        low, high = self.steps.at(ages).low, self.steps.at(np.nextafter(ages, 0)).high
        if not (np.fmax(low - fitted, fitted - high) > _MISFIT).any():
            return None
        return (
            f"The {self.fit.in_a_sentence} curve strays from these lives by more than chance "
            "explains. Trust the observed curve over the fitted figures."
        )

    @property
    def warnings(self) -> list[str]:
        """What must stand beside the fit wherever it is shown."""
        return [each for each in (self.trend_warning, self.misfit_warning) if each]

    @property
    def tail_unseen(self) -> bool:
        """So many outlast the longest life that the mean and scatter are extrapolated."""
        return bool(self.fit.distribution.reliability(self.data.longest) > _UNSEEN)

    def observed_life(self, share: float) -> float:
        """The age at which Kaplan-Meier has this share failed; NaN if it never does."""
        steps = self.steps
        passed = steps.reliability <= 1 - share + 1e-12
        usable = passed.any() and steps.start == 0 and not steps.cut_short
        return float(steps.time[passed.argmax()]) if usable else np.nan

    def amount(self, value: float, digits: int = 3) -> str:
        return wording.amount(value, self.unit, digits)

    def measured(self, heading: str) -> str:
        return f"{heading} ({wording.unit_word(self.unit)})" if self.unit else heading

    def rate(self, heading: str) -> str:
        singular = {"mi": "mile", "h": "engine hour"}.get(self.unit, self.unit.removesuffix("s"))
        return f"{heading} (per {singular})" if singular else heading

    def view(
        self, summary: str, tables: dict[str, pd.DataFrame], labels: dict[str, str] | None = None
    ) -> Result:
        """Tables about this study; the summary says how to read them."""
        headings = interval_labels() | {"cv": "Coefficient of variation"}
        headings |= {name: self.measured(name.capitalize()) for name in ("mean", "age")}
        return Result(
            self.name, summary, tables, [], self.scope, self.unit, labels=headings | (labels or {})
        )

    def refusal_notes(self) -> list[str]:
        """Families that share a reason share a note."""
        by_reason: dict[str, list[str]] = {}
        for refusal in self.fits.refusals:
            by_reason.setdefault(refusal.message, []).append(FAMILIES[refusal.family].label)
        if not self.fits.fits and self.data.failures < FEWEST_FAILURES:
            ended = wording.count(self.data.failures, "life", "lives")
            why = f"{ended} ended in failure, and a fit needs {FEWEST_FAILURES}"
            why = why if self.data.failures else "no life ended in failure"
            return [f"{self.name} has no fit: {why}."]
        return [
            f"{self.name} has no {wording.listing(labels)} fit: {why}."
            for why, labels in by_reason.items()
        ]

    def method_notes(self) -> list[str]:
        if self.chosen is None:
            return []
        data, small = self.data, self.fit.interval_method == "likelihood_ratio"
        notes = [
            f"{self.name}: fitted by maximum likelihood to "
            f"{wording.count(data.lives, 'life', 'lives')}, of which {data.failures:,} ended in "
            f"failure. Intervals are {'likelihood-ratio' if small else 'Wald'} intervals. "
            f"Beyond {self.amount(data.longest)}, the longest life, a fit is extrapolation.",
            patterns.pooling_note(self.pattern),
            *self.remarks,
        ]
        if data.delayed:
            late = wording.count(int(data.count @ (data.entry > 0)), "life", "lives")
            notes.append(f"Counted only from the age at which observation began: {late}.")
        if self.steps.start > 0:
            notes.append(
                f"No life was seen before {self.amount(self.steps.start)}, so the observed curve "
                "starts from the fitted one there."
            )
        if self.steps.cut_short:
            notes.append(
                "The observed curve drops to zero too soon, as the few lives under observation at "
                "an early age all failed. The fit is not affected."
            )
        return [note for note in notes if note]

    def reading(self) -> str:
        """The pattern, and the life to plan on."""
        sentences = [patterns.in_words(self.pattern, repaired=self.vehicle is not None)]
        if self.chosen:
            # B10 hangs on the shape, which the family's own interval would not show.
            if self.pattern.name != patterns.UNCLEAR:
                sentences.append(self._failed_within("One in ten fails", 0.1))
            sentences.append(self._failed_within("Half fail", 0.5))
        return " ".join(filter(None, sentences))

    def _failed_within(self, words: str, share: float) -> str:
        life = self.fit.quantile(share)
        age = self.observed_life(share) if self.misfit_warning else life.value
        if not 0 < age <= self.data.longest:
            return ""
        if self.misfit_warning or life.high < _FIRM * life.low:
            return f"{words} within {self.amount(age)}."
        if not 0 < life.low < life.high < np.inf:
            return ""
        span = f"{wording.about(life.low, 2)} to {wording.about(life.high, 2)}"
        return f"{words} within roughly {self.amount(age, 2)} ({span})."


def thinned(size: int, most: int) -> NDArray[np.intp]:
    """Positions spread over a sorted array, closest at its ends, where single points show."""
    if size <= most:
        return np.arange(size)
    ends = np.geomspace(1, size, most // 4).astype(np.intp)
    even = np.linspace(0, size - 1, most // 2).astype(np.intp)
    return np.unique(np.concatenate([ends - 1, even, size - ends]))
