"""How much of its age does a repair take off a system?"""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays, wording
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.view import view
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.recurrence.kijima import FEWEST_FAILURES, RepairFactor, fit_kijima

_MOST_LIVES = 50_000
_NEARLY_NEW, _NEARLY_OLD, _TOO_WIDE = 0.1, 0.7, 0.7


def repair_factor(history: History, system: str) -> Result:
    lives = history.lives(system)
    age = _age_at_start(history, system, lives)
    kept = ~np.isnan(age)
    notes = [
        "Kijima's first model on Weibull lives: after a repair the system is as old as q times "
        "its real age. The interval is by profile likelihood, widened where vehicles disagree. "
        "All share one Weibull. Vehicles that differ much push q up and make its interval too "
        "sure, so filter to one model and environment."
    ]
    if not kept.all():
        notes.append(
            f"Left out, as of unknown age: {wording.count(int((~kept).sum()), 'life', 'lives')}."
        )
    if kept.sum() > _MOST_LIVES:
        draw = np.random.default_rng(0).random(len(history.vehicles))[ages.codes(lives["vehicle"])]
        kept &= draw <= np.quantile(draw[kept], _MOST_LIVES / kept.sum())
        notes.append(f"Fitted to the {kept.sum():,} lives of a random sample of the vehicles.")
    data = life_data(lives[kept])
    fit = fit_kijima(data, age[kept], ages.codes(lives["vehicle"])[kept])
    if fit is None:
        why = (
            f"A repair factor needs {FEWEST_FAILURES} failures at known ages, and there are "
            f"{data.failures}. An age comes from the odometer or the in-service date."
            if data.failures < FEWEST_FAILURES
            else "These lives do not determine a repair factor."
        )
        return view(history, system, why)
    # Without wear the likelihood still has a peak in q, but it describes nothing.
    factor = fit.factor if fit.wears else None
    row = {"system": system, "failures": data.failures, "q": factor.value if factor else np.nan}
    row |= {"low": factor.low if factor else 0.0, "high": factor.high if factor else 1.0}
    table = pd.DataFrame([row | {"weibull_shape": fit.shape, "scale": fit.scale}])
    labels = {"q": "Repair factor q"}
    labels["scale"] = f"Scale ({wording.unit_word(history.unit)})"
    return view(history, system, _summary(fit), {"repair_factor": table}, notes, labels)


def _age_at_start(history: History, system: str, lives: pd.DataFrame) -> np.ndarray:
    """The run since new or since the last renewal, which may lie outside the selection."""
    filtered = history.selection.since or history.selection.environment
    whole = history.select(since=None, environment=None) if filtered else history
    every = whole.lives(system) if filtered else lives
    vehicle = ages.codes(every["vehicle"])
    renewed = ~every["from_visit"].isin(whole.failures(system)["visit"])
    origin = every["position"].where(renewed).groupby(vehicle).ffill().to_numpy()
    origin = np.where(np.isnan(origin), -ages.head_start(whole)[vehicle], origin)
    known, wanted = (
        arrays.key(ages.codes(rows["vehicle"]), rows["position"].to_numpy())
        for rows in (every, lives)
    )
    place = np.searchsorted(known, wanted, "right") - 1
    return np.maximum(lives["position"].to_numpy() - origin[place], 0)


def _summary(fit: RepairFactor) -> str:
    if not fit.wears:
        return (
            "The data cannot tell how good the repairs are: these failures show no clear wear "
            f"(Weibull shape {fit.shape:.2f}), so there is no age for a repair to take off."
        )
    factor = fit.factor
    figure = f"q = {factor.value:.2f} ({factor.low:.2f} to {factor.high:.2f})"
    figure = "q is below 0.01" if factor.high < 0.01 else figure
    if factor.high - factor.low > _TOO_WIDE:
        verdict = "The data cannot tell how good the repairs are"
    elif factor.high < _NEARLY_NEW:
        verdict = "A repair takes off all or nearly all of the age"
    elif factor.low > _NEARLY_OLD:
        verdict = "A repair takes off little or none of the age"
    else:
        verdict = f"A repair takes off about {wording.percent(1 - factor.value)} of the age"
    return f"{verdict}: {figure}, where 0 is as good as new and 1 as bad as old."
