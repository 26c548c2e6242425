"""Hide the last periods, forecast each from the records before it, and compare."""

from datetime import timedelta

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.system_failures import system_failures
from fleet_reliability.analysis.forecast import amounts, caveats
from fleet_reliability.analysis.forecast.events import FAILURES, VISITS
from fleet_reliability.analysis.forecast.forecaster import Forecaster, obstacle
from fleet_reliability.analysis.forecast.messages import Finding, Note
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.outlook import item_table
from fleet_reliability.analysis.forecast.results import Measure, Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import DAY, seconds_of
from fleet_reliability.text.messages import Message, counted

_MEASURES = ("labour_hours", "cost")


def backtest(history: History, system: str, options: Options) -> Plan:
    if why := obstacle(history, system):
        return Plan(findings=[why])
    days = options.horizon
    found = [history.remember(hidden_period, days, back) for back in range(options.periods, 0, -1)]
    rows = pd.concat([each for each in found if each is not None] or [pd.DataFrame({"system": []})])
    if not (rows["system"] == system).any():
        return Plan(findings=[Finding.TOO_LITTLE_LEFT(days=days)])
    unforeseen = int(rows.pop("unforeseen").sum())
    whole = (rows["system"] == WHOLE_VEHICLE) & (rows["measure"] == Measure.FAILURES)
    unforeseen_share = unforeseen / max(rows["actual"][whole].sum(), 1)
    rows = rows if system == WHOLE_VEHICLE else rows[rows["system"] == system]
    rows = rows.assign(covered=rows["actual"].between(rows["low"], rows["high"]))
    scores = _scores(rows)
    said = _findings(scores, system, days)
    if unforeseen_share > caveats.MATERIAL:
        said.append(Finding.UNFORESEEN(share=unforeseen_share))
    notes = [
        Note.ON_BACKTEST(),
        Note.ON_WHOLE_COUNTS(),
        *counted([Note.UNFORESEEN(count=unforeseen)]),
    ]
    return Plan(findings=said, notes=notes, scores=scores, backtest=rows.reset_index(drop=True))


def is_long_work(history: History, days: int, periods: int) -> bool:
    """Whether the backtest would take seconds: a large fleet with periods not yet cached."""
    done = (history.remembers(hidden_period, days, back + 1) for back in range(periods))
    return history.is_large and not all(done)


def _forecast(known: History, days: int) -> tuple[pd.DataFrame, np.ndarray] | None:
    """The forecast by item, and which vehicles it took to be in service."""
    if obstacle(known):
        return None
    forecaster = Forecaster(known, days)
    table = item_table(forecaster, forecaster.predict(forecaster.usual_use()), 1.0, _MEASURES)
    return table, known.vehicles["active"].to_numpy()


def hidden_period(history: History, days: int, back: int) -> pd.DataFrame | None:
    """The rows of one period. Each takes as long as a whole forecast, so callers remember it."""
    assert history.as_of is not None
    # 'The period before' must be on record too.
    if history.is_empty or (history.as_of - history.start.date()).days + 1 < (back + 1) * days:
        return None
    last_known = history.as_of - timedelta(back * days)
    split = seconds_of(last_known) + DAY
    if any(gap.start < split + days * DAY and split - days * DAY < gap.end for gap in history.gaps):
        return None
    with history.known_on(last_known) as known:
        forecast = _forecast(known, days)
    del known  # with its timeline, before the next large step
    if forecast is None:
        return None
    table, in_service = forecast
    history = history.select(since=last_known - timedelta(days - 1))
    start, length = pd.Timestamp(last_known + timedelta(1)), pd.Timedelta(days=days)
    hidden, before = (
        _happened(history, moment, moment + length) for moment in (start, start - length)
    )
    expected = table.drop(VISITS)[["system", "expected", "low", "high", "model"]]
    rows = [
        row
        | {"measure": Measure.FAILURES}
        | {"actual": hidden.get(row["system"], 0), "naive": before.get(row["system"], 0)}
        for row in expected.to_dict("records")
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
    return {**dict(systems.value_counts()), WHOLE_VEHICLE: int(whole)}


def _spent(history: History, measure: str, start: pd.Timestamp, days: int) -> float:
    """A period's repair hours or cost.

    One without a value counts as average, as in the forecast.
    """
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


def _findings(scores: pd.DataFrame, system: str, days: int) -> list[Message]:
    failures = scores[scores["measure"] == Measure.FAILURES]
    own, others = (
        failures[failures["system"] == system].iloc[0],
        failures[failures["system"] != system],
    )
    periods, error, naive = int(own["periods"]), own["mean_error"], own["naive_error"]
    said = [
        Finding.BACKTEST(
            periods=periods,
            days=days,
            error=error,
            actual=own["mean_actual"],
            better=error < naive,
            naive=naive,
        ),
        Finding.RANGE_HELD(held=round(own["coverage"] * periods), periods=periods),
    ]
    if len(others) > 1:
        cases = others["periods"].sum()
        held, error, naive = (
            others[name] @ others["periods"] / cases
            for name in ("coverage", "mean_error", "naive_error")
        )
        said.append(Finding.BY_SYSTEM(share=held, cases=cases, error=error, naive=naive))
    return said
