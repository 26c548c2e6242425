"""Fitting lives by maximum likelihood, one family or several."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import QUICK_FAMILIES, Family, family_named
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.likelihood import Terms
from fleet_reliability.stats.life.mle import maximise_likelihood

Intervals = Literal["auto", "wald"]
Reason = Literal["no_failures", "too_few_failures", "no_scatter", "no_maximum", "tail_unseen"]

FEWEST_FAILURES = 5
# A third parameter describes the tails. It is guesswork on fewer failures, or if the lives stop
# before this share has failed: simulated 95% intervals then hold the truth as seldom as 80%.
FEWEST_FOR_THREE_PARAMETERS = 40
LEAST_SEEN_FOR_THREE_PARAMETERS = 0.7
# Below this many failures Wald intervals are too narrow or lopsided.
SMALL_SAMPLE = 100
AICC_MARGIN = 2.0


@dataclass(frozen=True)
class Refusal:
    family: str
    reason: Reason
    message: str


class NoEstimateError(FleetError):
    """The lives do not determine this family's parameters."""

    def __init__(self, family: Family, reason: Reason, why: str) -> None:
        super().__init__(f"{family.label} has no estimate: {why}.")
        self.refusal = Refusal(family.name, reason, why)


@dataclass(frozen=True, eq=False)
class FamilyFits:
    """The fits from the preferred one down, and why the other families have none."""

    fits: tuple[LifeFit, ...]
    refusals: tuple[Refusal, ...]

    @property
    def best(self) -> LifeFit | None:
        return self.fits[0] if self.fits else None

    def get(self, family: str) -> LifeFit | None:
        return next((each for each in self.fits if each.family == family), None)


def fit(data: LifeData, family: str, intervals: Intervals = "auto") -> LifeFit:
    """One family, on however few failures; raises `NoEstimateError` if there is no estimate.

    "auto" intervals are likelihood-ratio ones below `SMALL_SAMPLE` failures and Wald ones from
    there on.
    """
    return _fit(data, family_named(family), intervals, {})


def fit_families(
    data: LifeData,
    families: Iterable[str] = QUICK_FAMILIES,
    intervals: Intervals = "auto",
    confidence: float = CONFIDENCE,
) -> FamilyFits:
    """Every family that the lives support, ranked by AICc; the simpler wins within 2 units."""
    fits, refusals = [], []
    shared: dict[bool, Terms] = {}
    for family in [family_named(name) for name in dict.fromkeys(families)]:
        try:
            _require_enough(data, family)
            fitted = _fit(data, family, intervals, shared)
            fits.append(_require_tail_seen(family, fitted).at(confidence))
        except NoEstimateError as error:
            refusals.append(error.refusal)
    return FamilyFits(_ranked(fits), tuple(refusals))


def _require_enough(data: LifeData, family: Family) -> None:
    three = len(family.parameter_names) > 2
    fewest = FEWEST_FOR_THREE_PARAMETERS if three else FEWEST_FAILURES
    if 0 < data.failures < fewest:
        why = f"it needs {fewest} lives that ended in failure"
        raise NoEstimateError(family, "too_few_failures", why)


def _require_tail_seen(family: Family, fitted: LifeFit) -> LifeFit:
    three = len(family.parameter_names) > 2
    longest = fitted.data.longest
    if three and fitted.distribution.unreliability(longest) < LEAST_SEEN_FOR_THREE_PARAMETERS:
        why = "the lives stop too early to tell its third parameter"
        raise NoEstimateError(family, "tail_unseen", why)
    return fitted


def _fit(
    data: LifeData,
    family: Family,
    intervals: Intervals,
    shared: dict[bool, Terms],
) -> LifeFit:
    if data.failures == 0:
        raise NoEstimateError(family, "no_failures", "no life ended in failure")
    size = len(family.parameter_names)
    oldest = data.working_at.max() if data.between else data.longest
    if size > 1 and data.time[data.failed].min() >= oldest * (1 - 1e-9):
        are = "may be" if data.between else "is"
        why = f"every failure {are} at the same age, and no life is longer"
        raise NoEstimateError(family, "no_scatter", why)
    if family.logged not in shared:
        shared[family.logged] = Terms.of(data, family.logged)
    terms = shared[family.logged]
    maximum = maximise_likelihood(data, terms, family)
    if maximum is None:
        why = "its likelihood keeps rising as the parameters run to an extreme"
        raise NoEstimateError(family, "no_maximum", why)
    small = intervals == "auto" and data.failures < SMALL_SAMPLE
    return LifeFit(data, "likelihood_ratio" if small else "wald", family, terms, maximum)


def _ranked(fits: list[LifeFit]) -> tuple[LifeFit, ...]:
    left = sorted(fits, key=lambda each: each.aicc)
    ranked = []
    while left:
        close = [each for each in left if each.aicc <= left[0].aicc + AICC_MARGIN]
        ranked.append(min(close, key=lambda each: len(each.parameters)))
        left.remove(ranked[-1])
    return tuple(ranked)
