"""Hide the last periods, forecast each from the records before it, and compare."""

from datetime import timedelta

import numpy as np
import pandas as pd

from fleet_reliability import _memory
from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.system_failures import system_failures
from fleet_reliability.analysis.forecast import amounts, words
from fleet_reliability.analysis.forecast.events import FAILURES, VISITS
from fleet_reliability.analysis.forecast.forecaster import Forecaster, check_days, obstacle
from fleet_reliability.analysis.forecast.outlook import DEFAULT_DAYS, item_table
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE

DEFAULT_PERIODS, MOST_PERIODS = 4, 60
_MEASURES = ("labour_hours", "cost")
_TITLE = "Forecast backtest"


def backtest(
    history: History,
    *,
    system: str | None = None,
    days: int = DEFAULT_DAYS,
    periods: int = DEFAULT_PERIODS,
) -> Result:
    check_days(days)
    if not 1 <= periods <= MOST_PERIODS:
        raise FleetError(f"A backtest hides from 1 to {MOST_PERIODS} periods, not {periods:,}.")
    system = history.find_system(system)
    if why := obstacle(history, system):
        return words.result(history, _TITLE, why)
    found = [hidden_period(history, days, back) for back in range(periods, 0, -1)]
    rows = pd.concat([each for each in found if each is not None] or [pd.DataFrame({"system": []})])
    if not (rows["system"] == system).any():
        why = (
            f"With the last {wording.count(days, 'day')} hidden, too little is left to forecast "
            "from. Try a shorter period."
        )
        return words.result(history, _TITLE, why)
    unforeseen = int(rows.pop("unforeseen").sum())
    whole = (rows["system"] == WHOLE_VEHICLE) & (rows["measure"] == "failures")
    unforeseen_share = unforeseen / max(rows["actual"][whole].sum(), 1)
    rows = rows if system == WHOLE_VEHICLE else rows[rows["system"] == system]
    rows = rows.assign(covered=rows["actual"].between(rows["low"], rows["high"]))
    scores = _scores(rows)
    notes = [
        "Each period is forecast from the records before it alone, the choice of model included.",
        "Counts are whole numbers, so the range of a rare failure holds more than 90% of the time.",
    ]
    if unforeseen:
        notes.append(
            "Counted against the forecast, though on vehicles that it did not know to be in "
            f"service: {wording.count(unforeseen, 'failure')}."
        )
    tables = {"scores": scores, "backtest": rows.reset_index(drop=True)}
    summary = _summary(scores, system, days)
    if unforeseen_share > words.MATERIAL:
        summary += (
            f" {wording.percent(unforeseen_share)} of the failures were on vehicles that were "
            "silent or not yet on record at the time. Regular odometer readings prevent the first."
        )
    return words.result(history, _TITLE, summary, tables, notes, system=system)


def hidden_period(history: History, days: int, back: int) -> pd.DataFrame | None:
    """The rows of one period, kept with the history: each takes as long as a whole forecast."""
    done = history.remember(_periods_done, days)
    with history.timeline.turn:
        if back not in done:
            if history.timeline.is_large:  # a second timeline needs the room
                history.forget(but=_periods_done)
                _memory.release()
            done[back] = _period(history, days, back)
    return done[back]


def is_long_work(history: History, days: int, periods: int) -> bool:
    """Would it take some seconds, as a large fleet's periods do until they are kept?"""
    done = history.remember(_periods_done, days)
    return history.timeline.is_large and not done.keys() >= set(range(1, periods + 1))


def _periods_done(_history: History, _days: int) -> dict[int, pd.DataFrame | None]:
    return {}


def _forecast(known: History, days: int) -> tuple[pd.DataFrame, np.ndarray] | None:
    """The forecast by item, and which vehicles it took to be in service."""
    try:
        if obstacle(known):
            return None
        forecaster = Forecaster(known, days)
        table = item_table(forecaster, forecaster.predict(forecaster.usual_use()), 1.0, _MEASURES)
        return table, known.vehicles["active"].to_numpy()
    finally:
        known.forget()  # its answers refer back to it, which would keep its whole timeline alive


def _period(history: History, days: int, back: int) -> pd.DataFrame | None:
    assert history.as_of is not None
    # 'The period before' must be on record too.
    if history.is_empty or (history.as_of - history.start.date()).days + 1 < (back + 1) * days:
        return None
    last_known = history.as_of - timedelta(back * days)
    if (forecast := _forecast(history.known_on(last_known), days)) is None:
        return None
    table, in_service = forecast
    history = history.select(since=last_known - timedelta(days - 1))
    start, length = pd.Timestamp(last_known + timedelta(1)), pd.Timedelta(days=days)
    hidden, before = (
        _happened(history, moment, moment + length) for moment in (start, start - length)
    )
    counted = table.drop(VISITS)[["system", "expected", "low", "high", "model"]]
    rows = [
        row
        | {"measure": "failures"}
        | {"actual": hidden.get(row["system"], 0), "naive": before.get(row["system"], 0)}
        for row in counted.to_dict("records")
    ]
    whole = table.loc[FAILURES]
    for measure in _MEASURES:
        actual, naive = (
            _spent(history, measure, moment, days) for moment in (start, start - length)
        )
        if not np.isnan(whole[measure] + actual + naive):
            rows.append(
                {
                    "system": WHOLE_VEHICLE,
                    "measure": amounts.MEASURES[measure],
                    "model": whole["model"],
                }
                | {"expected": whole[measure], "actual": actual, "naive": naive}
                | {end: whole[f"{measure}_{end}"] for end in ("low", "high")}
            )
    visits = history.visits
    failing = visits["vehicle"][
        visits["failure"] & visits["opened_at"].between(start, start + length, "left")
    ]
    unforeseen = (~in_service[failing.cat.codes]).sum()
    order = ["from", "system", "measure", "actual", "expected", "low", "high", "naive", "model"]
    period = pd.DataFrame(rows).assign(**{"from": start})[order]
    return period.assign(unforeseen=np.where(period.index == 0, unforeseen, 0))


def _happened(history: History, since: pd.Timestamp, until: pd.Timestamp) -> dict[str, int]:
    visits, failures = history.visits, system_failures(history)
    whole = (visits["failure"] & visits["opened_at"].between(since, until, "left")).sum()
    systems = failures["system"][failures["opened_at"].between(since, until, "left")]
    return {**systems.value_counts().to_dict(), WHOLE_VEHICLE: int(whole)}


def _spent(history: History, measure: str, start: pd.Timestamp, days: int) -> float:
    """On repairs in the period. One without a value counts as average, as in the forecast."""
    cards = history.cards
    inside = cards["opened_at"].between(start, start + pd.Timedelta(days=days), "left")
    repairs = cards.loc[inside & (cards["kind"] == "corrective"), ["visit", measure]]
    each = repairs.groupby("visit")[measure].sum(min_count=1)
    return float(each.mean() * len(each)) if len(each) else 0.0


def _scores(rows: pd.DataFrame) -> pd.DataFrame:
    errors = rows.assign(
        error=rows["expected"] - rows["actual"],
        miss=(rows["expected"] - rows["actual"]).abs(),
        naive_miss=(rows["naive"] - rows["actual"]).abs(),
    )
    scores = errors.groupby(["system", "measure"], sort=False, as_index=False).agg(
        periods=("actual", "size"),
        mean_actual=("actual", "mean"),
        mean_error=("miss", "mean"),
        naive_error=("naive_miss", "mean"),
        bias=("error", "mean"),
        coverage=("covered", "mean"),
    )
    scores = scores.round({"mean_error": 2, "naive_error": 2, "bias": 2})
    size = scores["mean_actual"].where(scores["system"] != WHOLE_VEHICLE, np.inf)
    return scores.iloc[np.argsort(-size.to_numpy(), kind="stable")].reset_index(drop=True)


def _summary(scores: pd.DataFrame, system: str, days: int) -> str:
    counted = scores[scores["measure"] == "failures"]
    own, others = counted[counted["system"] == system].iloc[0], counted[counted["system"] != system]
    periods = int(own["periods"])
    span = f"last {periods} periods of" if periods > 1 else "last"
    better = "better than" if own["mean_error"] < own["naive_error"] else "no better than"
    missed, actual, naive = map(words.amount, own[["mean_error", "mean_actual", "naive_error"]])
    sentences = [
        f"Over the {span} {wording.count(days, 'day')}, the forecast missed by "
        f"{missed} failures in {actual} on average: "
        f"{better} 'same as the period before', which missed by {naive}.",
        f"Its 90% range held in {round(own['coverage'] * periods)} of {periods}.",
    ]
    if len(others) > 1:
        cases = others["periods"].sum()
        held = (others["coverage"] * others["periods"]).sum() / cases
        ours, theirs = (
            others[name] @ others["periods"] / cases for name in ("mean_error", "naive_error")
        )
        sentences.append(
            f"By system it held in {wording.percent(held)} of {cases:,} cases, and missed by "
            f"{wording.number(ours, 2)} against {wording.number(theirs, 2)}."
        )
    return " ".join(sentences)
