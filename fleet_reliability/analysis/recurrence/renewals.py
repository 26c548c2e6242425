"""What the renewal model expects after a fresh start, beside what happened."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import ages, availability, repairs, trend, work
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.messages import Finding, Note
from fleet_reliability.analysis.recurrence.results import Renewal
from fleet_reliability.analysis.result import ABSENT, named
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES, fit_families
from fleet_reliability.stats.recurrence.cumulative import mean_cumulative
from fleet_reliability.stats.recurrence.renewal import renewal, steady_availability
from fleet_reliability.stats.recurrence.streams import Streams

_LIVES_AHEAD, _POINTS, _MOST_STARTS = 5, 51, 20_000
_CLOSE = 1.02
_POSITIVE_FAMILIES = ("exponential", "weibull", "lognormal")


def renewal_function(history: History, system: str) -> Renewal:
    """H(t) on the history's axis; by days also with repair time, and A(t)."""
    lives = history.remember(History.lives, system)
    fit = best_fit(lives)
    if fit is None or not (lives["entry"] == 0).any():
        return Renewal(
            context=history.context, findings=[Finding.RENEWAL_NEEDS_FIT(needed=FEWEST_FAILURES)]
        )
    seen, run = since_fresh_start(lives, float(fit.distribution.mean()))
    expected = renewal(fit.distribution.unreliability, run).failures
    table = pd.DataFrame({"run": run, "renewal": expected} | observed(seen, run))
    last = table.iloc[-1]
    said = [
        Finding.RENEWAL(
            run=history.amount(run[-1]),
            expected=last["renewal"],
            system=named(system),
            observed=last["observed"],
        )
    ]
    if last["renewal"] < last["low"] / _CLOSE or last["renewal"] > last["high"] * _CLOSE:
        said.append(Finding.RENEWAL_GAP())
    notes = [
        Note.ON_RENEWAL(family=fit.in_a_sentence),
        *filter(None, [trend.warning_for(history, lives, system)]),
    ]
    by_days, limit = _with_repair_time(history, system) or (ABSENT, np.nan)
    if by_days.empty:
        said.append(Finding.NEEDS_REPAIR_TIMES())
    else:
        said.append(Finding.AVAILABILITY_SETTLES(limit=limit))
        notes.append(Note.ALWAYS_BY_DAYS())
    return Renewal(
        context=history.context,
        findings=said,
        notes=notes,
        renewal=table,
        renewal_by_days=by_days,
        steady_availability=limit,
        observed_availability=availability.of(history, system)["operational_availability"],
    )


def best_fit(lives: pd.DataFrame) -> LifeFit | None:
    return fit_families(life_data(lives), _POSITIVE_FAMILIES).best


def since_fresh_start(
    lives: pd.DataFrame, mean: float, pauses: np.ndarray | float = 0.0, *, from_new: bool = False
) -> tuple[Streams, np.ndarray]:
    """What followed the start of each life, and runs to look at, some `mean` lives ahead.

    A start is followed to the end of its unbroken chain. `pauses` are added after the failures.
    """
    chain, failed = trend.runs(lives), lives["failed"].to_numpy()
    took = lives["length"].to_numpy() + pauses * failed
    ended = np.cumsum(took)
    starts = np.flatnonzero((lives["entry"] == 0) & (lives["first"] if from_new else True))
    starts = starts[:: len(starts) // _MOST_STARTS + 1]
    began, last = (ended - took)[starts], np.searchsorted(chain, chain[starts], "right") - 1
    followed = ended[last] - began
    reach = float(min(float(f"{_LIVES_AHEAD * mean:.1e}"), np.quantile(followed, 0.75)))
    stop = np.minimum(last + 1, np.searchsorted(ended, began + reach, "right"))
    start, life = arrays.ranges(starts, stop)
    start, life = start[failed[life]], life[failed[life]]
    vehicle, exit_ = ages.codes(lives["vehicle"])[starts], np.minimum(followed, reach)
    # Whole days must stay tied after the subtraction.
    run = np.round(ended[life] - began[start], 5)
    return Streams.of(vehicle, 0 * exit_, exit_, start, run), np.linspace(0, reach, _POINTS)


def observed(seen: Streams, run: np.ndarray) -> dict[str, np.ndarray]:
    """The mean count so far at each run, with its limits."""
    curve = mean_cumulative(seen, at=run)
    return {"observed": curve.value, "low": curve.low, "high": curve.high}


def _with_repair_time(history: History, system: str) -> tuple[pd.DataFrame, float] | None:
    days = repairs.repair_hours(work.Work(history, system)) / 24
    known = days.dropna().to_numpy()
    if len(known) < max(FEWEST_FAILURES, len(days) / 2):
        return None
    lives = (history if history.axis == "days" else history.select(axis="days")).lives(system)
    fit = best_fit(lives)
    if fit is None or not (lives["entry"] == 0).any():
        return None
    pauses = days.reindex(lives["to_visit"]).fillna(known.mean()).to_numpy()
    mean = float(fit.distribution.mean())
    seen, even = since_fresh_start(lives, mean + known.mean(), pauses)
    # A(t) falls within a few repair times, which the even steps would jump over.
    day = np.union1d(even, even[1] * 2.0 ** np.arange(-4, 0))
    timed = renewal(fit.distribution.unreliability, day, known)
    table = pd.DataFrame(
        {"days": day, "without_repair_time": renewal(fit.distribution.unreliability, day).failures}
        | {"with_repair_time": timed.repairs}
        | observed(seen, day)
        | {"availability": timed.availability}
    )
    return table, steady_availability(mean, float(known.mean()))
