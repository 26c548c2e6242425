"""The vehicle as its systems in series, beside the vehicle as observed."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages, availability
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import renewals
from fleet_reliability.analysis.recurrence.view import PER, amount, view
from fleet_reliability.analysis.result import Result
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.life.families import distribution
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier
from fleet_reliability.stats.recurrence.renewal import Curve, renewal

_ENOUGH_FROM_NEW = 10


def series(history: History) -> Result:
    """H = Σ Hᵢ, R = Π Rᵢ and A = Π Aᵢ."""
    failures = history.remember(ages.counted_failures)
    counts = {name: len(rows) for name, rows in failures.items() if name != WHOLE_VEHICLE}
    whole, exposure = len(failures[WHOLE_VEHICLE]), history.exposure
    if not counts or whole < FEWEST_FAILURES or not exposure > 0:
        why = f"A series model needs {FEWEST_FAILURES} failures, with their systems on the cards."
        return view(history, WHOLE_VEHICLE, why)
    total, unit = sum(counts.values()), wording.unit_word(history.unit)
    shares = history.remember(availability.by_system)["operational_availability"]
    actual = shares[WHOLE_VEHICLE]
    product = np.nan if np.isnan(actual) else shares[history.systems].prod()
    totals = pd.DataFrame(
        [
            (
                "intensity",
                f"Failures per {PER:,} {unit}",
                PER * total / exposure,
                PER * whole / exposure,
            ),
            ("mtbf", f"MTBF ({unit})", exposure / total, exposure / whole),
            ("operational_availability", "Operational availability", product, actual),
        ],
        columns=["indicator", "title", "series", "observed"],
    )
    summary = (
        f"The systems in series give a failure every {amount(history, exposure / total)}; the "
        f"vehicles had one every {amount(history, exposure / whole)}."
    )
    if total > 1.01 * whole:
        summary += " The vehicle does better because one visit often mends several systems."
    elif total < 0.99 * whole:
        summary += " The vehicle does worse because some cards name no system."
    curves, notes = _curves(history, counts, exposure / whole)
    labels = {
        "run": f"Run ({unit})",
        "title": "Figure",
        "series": "Systems in series",
        "series_count": "Σ H(t)",
        "series_reliability": "Π R(t)",
    }
    return view(history, WHOLE_VEHICLE, summary, {"series": totals} | curves, notes, labels)


def _curves(
    history: History, counts: dict[str, int], mtbf: float
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    lives = history.lives()
    fresh = lives[lives["entry"] == 0]
    if not fresh["failed"].any():
        return {}, []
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
    note = (
        "The curves are for a new vehicle: each system's fits, against vehicles seen from new."
        if from_new
        else "Few vehicles were seen from new, so the curves start at a repair. The other systems "
        "are then of any age, and each counts with its constant failure rate."
    )
    return {"series_curves": table}, [note]


def _life_curves(history: History, system: str, failures: int, fitted: bool) -> tuple[Curve, Curve]:
    """The unreliability of the first life, which has no repeats in it, and of the later ones."""
    constant = distribution("exponential", scale=history.exposure / failures).unreliability
    if not fitted:
        return constant, constant
    lives = history.lives(system)
    first, later = (renewals.best_fit(lives[lives["first"] == new]) for new in (True, False))
    either = first or later
    if either is None:
        return constant, constant
    return either.distribution.unreliability, (later or either).distribution.unreliability
