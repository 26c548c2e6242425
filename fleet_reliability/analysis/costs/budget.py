"""This year's spend against the budget, with the forecast to its end."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from fleet_reliability.analysis.costs.ledger import ledger
from fleet_reliability.analysis.costs.messages import Finding, Note
from fleet_reliability.analysis.costs.options import Options
from fleet_reliability.analysis.costs.results import Costs
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.forecast.options import Options as Ahead
from fleet_reliability.analysis.history import History
from fleet_reliability.records.storage.encoding import DAY, seconds_of
from fleet_reliability.stats.estimate import UNKNOWN, Estimate, interval_columns
from fleet_reliability.text.messages import Message

_WORTH_SAYING = 14  # days without records


def budget(history: History, system: str, options: Options) -> Costs:
    """The year is the one in which the records end, whatever period is chosen."""
    if history.selection.since:
        history = history.select(since=None)
    today, month = history.as_of, history.settings.year_starts
    assert today is not None
    first = date(today.year - (today.month < month), month, 1)
    last = first.replace(year=first.year + 1) - timedelta(1)
    cards = ledger(history)
    if not cards["cost"].count():
        return Costs(findings=[Finding.NO_COSTS()])
    cards = cards[cards["time"].between(seconds_of(first), seconds_of(last) + DAY, "left")]
    so_far = cards["time"] < seconds_of(today) + DAY
    spent, to_come = cards["cost"][so_far].sum(), _to_come(history, (last - today).days)
    # Cards dated after the records end are part of what is forecast.
    later = cards["cost"][~so_far].sum()
    total = Estimate(*(spent + np.maximum([to_come.value, to_come.low, to_come.high], later)))
    amount = history.settings.budget if history.selection.whole_fleet else None

    days = pd.date_range(first, today, unit="s")
    day = ((cards["time"][so_far] - seconds_of(first)) // DAY).astype(int)
    daily = np.bincount(day, cards["cost"][so_far].fillna(0), len(days))
    recorded = np.ptp(history.recorded_days([max(days[0], history.start), history.end]))
    notes = [Note.YEAR_INCOMPLETE()] * bool(len(days) - recorded > _WORTH_SAYING)
    return Costs(
        findings=[
            Finding.YEAR_SO_FAR(first=first, last=today, spent=history.money(spent)),
            *_outlook(history, spent, total, amount, last),
        ],
        notes=notes + [Note.ON_YEAR_END()] * bool(total.high > total.low),
        budget=pd.DataFrame(
            [
                {"from": pd.Timestamp(first), "to": pd.Timestamp(last), "spent": spent}
                | interval_columns("year_end", total)
                | {"budget": amount or np.nan}
            ]
        ),
        year_so_far=pd.DataFrame({"day": days, "spent": daily.cumsum()}),
    )


def _to_come(history: History, days: int) -> Estimate:
    if not days:
        return Estimate(0, 0, 0)
    work = forecast.analyse(history, Ahead(days=days)).all_work
    return Estimate(*work.iloc[0][["cost", "cost_low", "cost_high"]]) if len(work) else UNKNOWN


def _outlook(
    history: History, spent: float, total: Estimate, amount: float | None, last: date
) -> list[Message]:
    money, said = history.money, []
    if total.high > total.low:
        said.append(
            Finding.YEAR_END(total=money(total.value), day=last, low=total.low, high=total.high)
        )
    if not amount:
        whole = history.selection.whole_fleet
        said.append(Finding.NO_BUDGET() if whole else Finding.BUDGET_IS_FLEETS())
    elif np.isnan(total.value):
        said.append(Finding.BUDGET_USED(share=spent / amount, budget=money(amount)))
    elif total.low <= amount < total.high:
        said.append(Finding.NEAR_BUDGET(budget=money(amount)))
    else:
        code = Finding.OVER_BUDGET if total.value > amount else Finding.WITHIN_BUDGET
        said.append(code(amount=money(abs(total.value - amount)), budget=money(amount)))
    return said + [Finding.NO_FORECAST()] * bool(np.isnan(total.value))
