"""What the renewal model expects after a fresh start, beside what happened."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays, wording
from fleet_reliability.analysis.common import ages, availability, repairs, trend, work
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.view import amount, failure_words, view
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES, fit_families
from fleet_reliability.stats.recurrence.cumulative import mean_cumulative
from fleet_reliability.stats.recurrence.renewal import renewal, steady_availability
from fleet_reliability.stats.recurrence.streams import Streams

_LIVES_AHEAD, _POINTS, _MOST_STARTS = 5, 51, 20_000
_CLOSE = 1.02
_POSITIVE_FAMILIES = ("exponential", "weibull", "lognormal")
_LABELS = {
    "renewal": "Expected, H(t)",
    "without_repair_time": "H(t) without repair time",
    "with_repair_time": "H(t) with repair time",
    "availability": "A(t) (%)",
}


def renewal_function(history: History, system: str) -> Result:
    """H(t) on the history's axis; by days also with repair time, and A(t)."""
    lives = history.lives(system)
    fit = best_fit(lives)
    if fit is None or not (lives["entry"] == 0).any():
        why = f"A renewal function needs a life fit, and so {FEWEST_FAILURES} completed lives."
        return view(history, system, why)
    seen, run = since_fresh_start(lives, float(fit.distribution.mean()))
    expected = renewal(fit.distribution.unreliability, run).failures
    table = pd.DataFrame({"run": run, "renewal": expected} | observed(seen, run))
    last = table.iloc[-1]
    sentences = [
        f"If every repair made it as good as new, {amount(history, run[-1])} from a fresh start "
        f"would bring {wording.about(last['renewal'])} {failure_words(system)}. The vehicles had "
        f"{wording.about(last['observed'])}."
    ]
    if last["renewal"] < last["low"] / _CLOSE or last["renewal"] > last["high"] * _CLOSE:
        sentences.append(
            "That gap is more than chance: bursts, unequal vehicles or a trend can cause it."
        )
    notes = [
        f"H(t) comes from the {fit.in_a_sentence} fit. The observed count is the mean over "
        "every fresh start: a new vehicle, a renewal or a repair.",
        *filter(None, [trend.warning_for(lives, system)]),
    ]
    tables, limit = {"renewal": table}, np.nan
    if timed := _with_repair_time(history, system):
        tables["renewal_by_days"], limit = timed
        sentences.append(f"Availability A(t) settles at {wording.percent(limit, 2)}.")
        notes.append("A repair takes no distance, so repair time and A(t) are always by days.")
    else:
        sentences.append("Repair time and A(t) need opening and closing times on most repairs.")
    labels = _LABELS | {"run": f"Run ({wording.unit_word(history.unit)})"}
    actual = availability.of(history, system)["operational_availability"]
    summary = " ".join(sentences)
    return view(history, system, summary, tables, notes, labels, limit=limit, actual=actual)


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
    days = repairs.by_kind(work.select(history, system))[repairs.REPAIRS]["downtime_hours"] / 24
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
