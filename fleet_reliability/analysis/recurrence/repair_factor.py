"""How much of its age does a repair take off a system?"""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import ages, allowance
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.messages import Finding, Note, Phrase
from fleet_reliability.analysis.recurrence.results import RepairEffect
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.stats.recurrence.kijima import FEWEST_FAILURES, RepairFactor, fit_kijima
from fleet_reliability.text.messages import Message, counted

_MOST_LIVES = 50_000
_BEYOND_ROUNDING = 2  # times the rise in shape that rounded dates alone give
_NEARLY_NEW, _NEARLY_OLD, _TOO_WIDE = 0.1, 0.7, 0.7


def repair_factor(history: History, system: str) -> RepairEffect:
    lives = history.remember(History.lives, system)
    age = _age_at_start(history, system, lives)
    kept = ~np.isnan(age)
    notes = [Note.ON_REPAIR_FACTOR(), *counted([Note.LIVES_OF_UNKNOWN_AGE(count=(~kept).sum())])]
    if kept.sum() > _MOST_LIVES:
        draw = np.random.default_rng(0).random(len(history.vehicles))[ages.codes(lives["vehicle"])]
        kept &= draw <= np.quantile(draw[kept], _MOST_LIVES / kept.sum())
        notes.append(Note.SAMPLE_FITTED(lives=kept.sum()))
    data = life_data(lives[kept])
    fit = fit_kijima(data, age[kept], ages.codes(lives["vehicle"])[kept])
    if fit is None:
        why = Finding.FACTOR_UNDETERMINED()
        if data.failures < FEWEST_FAILURES:
            why = Finding.FACTOR_NEEDS_FAILURES(needed=FEWEST_FAILURES, failures=data.failures)
        return RepairEffect(context=history.context, findings=[why])
    rounding = allowance.of(history, lives)
    if fit.wears and 0 < fit.shape - 1 < _BEYOND_ROUNDING * (rounding.rounding - 1):
        return RepairEffect(
            context=history.context, findings=[Shared.ROUNDED(month=rounding.month)]
        )
    # Without wear the likelihood still has a maximum in q, but it describes nothing.
    factor = fit.factor if fit.wears else Estimate(np.nan, 0.0, 1.0)
    row = {"system": system, "failures": data.failures, "q": factor.value}
    row |= {"low": factor.low, "high": factor.high, "weibull_shape": fit.shape, "scale": fit.scale}
    return RepairEffect(
        context=history.context,
        findings=[_finding(fit)],
        notes=notes,
        repair_factor=pd.DataFrame([row]),
    )


def _finding(fit: RepairFactor) -> Message:
    if not fit.wears:
        return Finding.NO_WEAR(shape=fit.shape)
    q = fit.factor
    factor = Phrase.FACTOR(q=q, tiny=q.high < 0.01)
    if q.high - q.low > _TOO_WIDE:
        return Finding.FACTOR_UNCLEAR(factor=factor)
    if q.high < _NEARLY_NEW:
        return Finding.REPAIRS_RENEW(factor=factor)
    if q.low > _NEARLY_OLD:
        return Finding.REPAIRS_MINIMAL(factor=factor)
    return Finding.REPAIRS_PARTIAL(share=1 - q.value, factor=factor)


def _age_at_start(history: History, system: str, lives: pd.DataFrame) -> np.ndarray:
    """The run since new or since the last renewal, which may lie outside the selection."""
    filtered = history.selection.since or history.selection.environment
    whole = history.select(since=None, environment=None) if filtered else history
    known, origin = whole.remember(_origins, system)
    wanted = arrays.key(ages.codes(lives["vehicle"]), lives["position"].to_numpy())
    place = np.searchsorted(known, wanted, "right") - 1
    return np.maximum(lives["position"].to_numpy() - origin[place], 0)


def _origins(whole: History, system: str) -> tuple[np.ndarray, np.ndarray]:
    """For each life: its key of vehicle and position, and where its item was last new."""
    every = whole.remember(History.lives, system)
    vehicle = ages.codes(every["vehicle"])
    renewed = ~every["from_visit"].isin(whole.failures(system)["visit"])
    origin = every["position"].where(renewed).groupby(vehicle).ffill().to_numpy()
    origin = np.where(np.isnan(origin), -ages.head_start(whole)[vehicle], origin)
    return arrays.key(vehicle, every["position"].to_numpy()), origin
