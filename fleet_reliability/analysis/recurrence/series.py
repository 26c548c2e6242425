"""The vehicle as its systems in series, beside the vehicle as observed."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages, availability
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import renewals
from fleet_reliability.analysis.recurrence.messages import Finding, Note, Phrase
from fleet_reliability.analysis.recurrence.results import PER, Series
from fleet_reliability.analysis.result import ABSENT
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.life.families import distribution
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier
from fleet_reliability.stats.recurrence.renewal import Curve, renewal
from fleet_reliability.text.messages import Message

_ENOUGH_FROM_NEW = 10


def series(history: History) -> Series:
    """H = Σ Hᵢ, R = Π Rᵢ and A = Π Aᵢ."""
    failures, context = history.remember(ages.counted_failures), history.context
    counts = {name: len(rows) for name, rows in failures.items() if name != WHOLE_VEHICLE}
    whole, total, exposure = len(failures[WHOLE_VEHICLE]), sum(counts.values()), history.exposure
    if not counts or whole < FEWEST_FAILURES or not exposure > 0:
        return Series(
            context=context, findings=[Finding.SERIES_NEEDS_SYSTEMS(needed=FEWEST_FAILURES)]
        )
    shares = history.remember(availability.by_system)["operational_availability"]
    actual = shares[WHOLE_VEHICLE]
    product = np.nan if np.isnan(actual) else shares[history.systems].prod()
    per = str(Phrase.FAILURES_PER(per=history.amount(PER)))
    totals = [
        ("intensity", per, PER * total / exposure, PER * whole / exposure),
        ("mtbf", context.heading("mtbf"), exposure / total, exposure / whole),
        (
            "operational_availability",
            context.column("operational_availability").label,
            product,
            actual,
        ),
    ]
    said = [
        Finding.SERIES(
            series=history.amount(exposure / total), observed=history.amount(exposure / whole)
        )
    ]
    if total > 1.01 * whole:
        said.append(Finding.SEVERAL_A_VISIT())
    elif total < 0.99 * whole:
        said.append(Finding.UNNAMED_SYSTEMS())
    curves, notes = _curves(history, counts, exposure / whole)
    return Series(
        context=context,
        findings=said,
        notes=notes,
        series=pd.DataFrame(totals, columns=["indicator", "title", "series", "observed"]),
        series_curves=curves,
    )


def _curves(
    history: History, counts: dict[str, int], mtbf: float
) -> tuple[pd.DataFrame, list[Message]]:
    lives = history.remember(History.lives, WHOLE_VEHICLE)
    fresh = lives[lives["entry"] == 0]
    if not fresh["failed"].any():
        return ABSENT, []
    from_new = bool((fresh["first"] & fresh["failed"]).sum() >= _ENOUGH_FROM_NEW)
    seen, run = renewals.since_fresh_start(lives, mtbf, from_new=from_new)
    curves = [_life_curves(history, system, count, from_new) for system, count in counts.items()]
    counted = (renewal(later, run, first_life=first).failures for first, later in curves)
    steps = kaplan_meier(life_data(lives[lives["first"]] if from_new else lives)).at(run)
    table = pd.DataFrame(
        {"run": run, "series_count": sum(counted)}
        | renewals.observed(seen, run)
        | {"series_reliability": np.prod([1 - first(run) for first, _ in curves], axis=0)}
        | {"observed_reliability": steps.value}
        | {"reliability_low": steps.low, "reliability_high": steps.high}
    )
    return table, [Note.SERIES_FROM_NEW() if from_new else Note.SERIES_FROM_REPAIR()]


def _life_curves(history: History, system: str, failures: int, fitted: bool) -> tuple[Curve, Curve]:
    """The unreliability of the first life, which has no repeats in it, and of the later ones."""
    constant = distribution("exponential", scale=history.exposure / failures).unreliability
    # The vehicles are taken as one kind, so a system that some lack adds its mean rate only.
    if not fitted or not history.fitted(system).all():
        return constant, constant
    lives = history.lives(system)
    first, later = (renewals.best_fit(lives[lives["first"] == new]) for new in (True, False))
    either = first or later
    if either is None:
        return constant, constant
    return either.distribution.unreliability, (later or either).distribution.unreliability
