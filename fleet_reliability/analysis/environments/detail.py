"""The closer looks at one system. Each is worked out only when it is asked for."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis.environments import findings, tables
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.messages import Finding, Phrase
from fleet_reliability.analysis.environments.results import (
    Adjusted,
    Coefficients,
    MixedDuty,
    Survival,
    Verdict,
)
from fleet_reliability.analysis.options import Named
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import names
from fleet_reliability.stats.comparison import adaptation
from fleet_reliability.stats.estimate import TAIL
from fleet_reliability.stats.life.families import Distribution, distribution
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier
from fleet_reliability.text.messages import Message

MOST_CURVES = 8
_STEPS, _AGES, _DRAWS = 120, 41, 400
_SHARES_TOLD = {0.1: Phrase.B10, 0.5: Phrase.MEDIAN}
# An age is told only if the lives bear out its share failed to within this part of it.
_UNSEEN = 0.1


def adjusted(comparison: Comparison, system: str) -> Adjusted:
    """Observed MTBFs beside those that an equal mix of vehicles would have had."""
    tested, plain = comparison.adjusted(system), comparison.plain(system).rates
    if not tested.allowed_for:
        return Adjusted(findings=[findings.nothing_to_adjust(comparison)])
    shown = comparison.comparable(tested.rates)
    value, low, high = (np.where(shown, each, np.nan) for each in tested.rates.mtbf_interval())
    table = pd.DataFrame(
        {
            "environment": comparison.names,
            "failures": plain.failures.round().astype(int),
            "observed": plain.mtbf_interval()[0],
            "adjusted": value,
            "adjusted_low": low,
            "adjusted_high": high,
        }
    )
    pairs = tables.pair_rows(comparison, tested, tested.pairs.p_holm)
    pairs = pairs.sort_values("p_value", kind="stable", ignore_index=True)
    real = (pairs["verdict"] == Verdict.DIFFERENT).sum()
    said = findings.confounding(comparison, system)
    if shown.any():
        said.insert(
            0,
            Finding.ON_ADJUSTED(
                by=comparison.by, factors=tested.allowed_for, count=real, pairs=len(pairs)
            ),
        )
    return Adjusted(context=comparison.context, findings=said, adjusted=table, adjusted_pairs=pairs)


def coefficients(comparison: Comparison, system: str, reference: str | None = None) -> Coefficients:
    """Each group against a reference: by default the best one that is not thin."""
    means, failures = comparison.means(system), comparison.plain(system).rates.failures
    known = ~np.isnan(means.value)
    firm = known & (failures >= FEWEST_FAILURES)
    if reference is not None:
        base = comparison.names.index(names.find(reference, comparison.names, comparison.by))
        if not known[base]:
            raise FleetError(
                f"{comparison.names[base]} has no MTBF for {system}, so it cannot be the "
                "reference. Choose another."
            )
    elif known.any():
        base = int(np.where(firm if firm.any() else known, means.value, 0).argmax())
    else:
        return Coefficients(findings=[Finding.NO_REFERENCE()])
    transfer = means.value / means.value[base]
    interval = np.quantile(means.draws / means.draws[:, [base]], [TAIL, 1 - TAIL], axis=0)
    low, high = np.minimum(interval[0], transfer), np.maximum(interval[1], transfer)
    table = pd.DataFrame(
        {"environment": comparison.names, "reference": comparison.names[base], "mtbf": means.value}
        | {"correction": 1 / transfer, "correction_low": 1 / high, "correction_high": 1 / low}
        | {"transfer": transfer, "transfer_low": low, "transfer_high": high}
    )
    said = [Finding.ON_COEFFICIENTS(reference=comparison.names[base])]
    found = adaptation.sensitivity(adaptation.adaptation_index(means.value))
    if found.stability:
        said.append(
            Finding.STABILITY(
                stability=found.stability,
                instability=found.instability,
                stable=adaptation.STABLE_BELOW,
                unstable=adaptation.UNSTABLE_ABOVE,
            )
        )
    return Coefficients(context=comparison.context, findings=said, coefficients=table)


def survival(comparison: Comparison, system: str) -> Survival:
    """Kaplan–Meier's curve in each of the largest groups."""
    lives, curves, short = comparison.lives(system), [], []
    for code in comparison.grouping.largest(MOST_CURVES):
        name = comparison.names[code]
        if not lives[code].lives:
            continue
        steps = kaplan_meier(lives[code])
        short += [name] * (steps.cut_short or steps.start > 0)
        kept = np.linspace(0, len(steps.time) - 1, min(len(steps.time), _STEPS)).round()
        age = np.unique([steps.start, *steps.time[kept.astype(int)], steps.end])
        band = steps.at(age)
        curve = {"reliability": band.value, "reliability_low": band.low}
        curves.append(
            pd.DataFrame({"environment": name, "age": age, **curve, "reliability_high": band.high})
        )
    if not curves:
        return Survival(findings=[Finding.NO_LIVES()])
    said = [Finding.ON_SURVIVAL()]
    if len(curves) > 1:
        said.append(findings.survival_curves(comparison, system))
    if len(comparison.names) > MOST_CURVES:
        said.append(Finding.LARGEST_GROUPS(count=MOST_CURVES, by=comparison.by))
    if short:
        said.append(Finding.CURVES_UNSURE(groups=short))
    return Survival(
        context=comparison.context, findings=said, survival=pd.concat(curves, ignore_index=True)
    )


def usual_duty(comparison: Comparison, system: str) -> dict[str, float]:
    """The share of the fleet's running in each of the largest groups that has a failure rate."""
    rates = comparison.plain(system).rates
    codes = [code for code in comparison.grouping.largest(MOST_CURVES) if rates.failures[code]]
    total = rates.exposure[codes].sum()
    return {comparison.names[code]: float(rates.exposure[code] / total) for code in codes}


def mixed_duty(comparison: Comparison, system: str, duty: Sequence[Named] = ()) -> MixedDuty:
    """Reliability when the work is shared between groups. Shares need not add up to anything."""
    shares = _shares(comparison, duty or usual_duty(comparison, system).items())
    rates, fits = comparison.plain(system).rates, comparison.fits(system)
    codes = np.flatnonzero(shares)
    unknown = [comparison.names[code] for code in codes if not rates.failures[code]]
    if unknown or not codes.size:
        return MixedDuty(findings=[Finding.NOTHING_TO_PREDICT_FROM(groups=unknown)])
    shares, generator = shares[codes] / shares.sum(), np.random.default_rng(0)
    mtbf = rates.exposure[codes] / rates.failures[codes]
    distributions, drawn = [], []
    for code, mean in zip(codes, mtbf, strict=True):
        fit = fits[code]
        scales = rates.exposure[code] / generator.gamma(rates.failures[code], size=(_DRAWS, 1))
        distributions.append(fit.distribution if fit else distribution("exponential", scale=mean))
        drawn.append(
            fit.sample(_DRAWS, generator) if fit else distribution("exponential", scale=scales)
        )

    def working(models: list[Distribution], age: np.ndarray) -> np.ndarray:
        failed = np.stack([model.unreliability(age) for model in models], axis=-2)
        return 1 - adaptation.mixed_duty(shares, failed)

    search = np.geomspace(mtbf.min() / 1e3, mtbf.max() * 20, 2000)
    *reached, most = np.interp([-0.9, -0.5, -0.05], -working(distributions, search), search)
    age = np.linspace(0, float(f"{most:.1e}"), _AGES)
    low, high = np.quantile(working(drawn, age), [TAIL, 1 - TAIL], axis=0)
    return MixedDuty(
        context=comparison.context,
        findings=_duty_findings(comparison, system, codes, shares, reached),
        duty=pd.DataFrame(
            {"environment": [comparison.names[code] for code in codes], "share": shares}
            | {"observed": mtbf, "family": [each.family.name for each in distributions]}
        ),
        duty_reliability=pd.DataFrame(
            {"age": age, "reliability": working(distributions, age)}
            | {"reliability_low": low, "reliability_high": high}
        ),
    )


def _duty_findings(
    comparison: Comparison,
    system: str,
    codes: np.ndarray,
    shares: np.ndarray,
    reached: Sequence[float],
) -> list[Message]:
    """The sentences on a mixed duty. `reached` has the ages by which set shares have failed."""
    rates, fits = comparison.plain(system).rates, comparison.fits(system)
    history, rate = comparison.history, shares @ (rates.failures[codes] / rates.exposure[codes])
    said = [Finding.DUTY_MTBF(mtbf=history.amount(1 / rate))]
    if thin := [comparison.names[code] for code in codes if rates.failures[code] < FEWEST_FAILURES]:
        said.append(Finding.DUTY_ROUGH(needed=FEWEST_FAILURES, groups=thin))
    told = [
        phrase(age=history.amount(run))
        for (share, phrase), run in zip(_SHARES_TOLD.items(), reached, strict=True)
        if abs(shares @ [_seen_failed(fits[code], run) for code in codes] - share) < _UNSEEN * share
    ]
    return [*said, Finding.DUTY_LIVES(lives=told)] if told else said


def _seen_failed(fit: LifeFit | None, age: float) -> float:
    """The share failed by an age, with nothing added beyond the longest life or without a fit."""
    return float(fit.distribution.unreliability(min(age, fit.data.longest))) if fit else 0.0


def _shares(comparison: Comparison, duty: Iterable[Named]) -> np.ndarray:
    shares, given = np.zeros(len(comparison.names)), False
    for name, share in duty:
        if not 0 <= share < 1e100:
            raise FleetError(f"The share of {name} in the duty must be a number of zero or more.")
        shares[comparison.names.index(names.find(name, comparison.names, comparison.by))] += share
        given = True
    if given and not shares.any():
        raise FleetError(f"Give at least one {comparison.by} a share of the duty above zero.")
    return shares
