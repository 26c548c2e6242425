"""The vehicles most likely to fail soon."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.forecast import words
from fleet_reliability.analysis.forecast.events import FAILURES, FIRST_SYSTEM
from fleet_reliability.analysis.forecast.forecaster import Forecaster, check_days, obstacle
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.planning.counts import at_most

DEFAULT_DAYS = 30
_NAMED = 3
_STANDS_OUT = 1.15
_TITLE = "Vehicles most likely to fail"


def likely_to_fail(
    history: History, *, system: str | None = None, days: int = DEFAULT_DAYS
) -> Result:
    check_days(days)
    system = history.find_system(system)
    if why := obstacle(history, system):
        return words.result(history, _TITLE, why)
    forecaster = history.remember(Forecaster, days)
    record, use = forecaster.record, forecaster.usual_use()
    rows, item = np.flatnonzero(record.active), record.item_named(system)
    if not len(rows):
        return words.result(history, _TITLE, words.NONE_IN_SERVICE)
    prediction = forecaster.predict_each(use)
    mean, variance = prediction.mean[rows, item], prediction.unit_variance()[rows, item]
    table = history.vehicles[["vehicle", "model", "environment"]].iloc[record.vehicle[rows]]
    table = table.astype("str").assign(
        chance=1 - at_most(0, mean, variance), expected=mean, use=use[rows]
    )
    if item == FAILURES and len(record.names) > FIRST_SYSTEM + 1:
        likeliest = prediction.mean[rows, FIRST_SYSTEM:].argmax(axis=1)
        table["likeliest_system"] = np.array(record.names[FIRST_SYSTEM:])[likeliest]
    table = table.sort_values(["chance", "expected"], ascending=False, ignore_index=True)
    notes = [
        "A vehicle's chance follows its recent use, its own record, that of its model in its "
        "environment and, where a system wears out, the use since its last repair.",
        *words.fleet_notes(forecaster),
    ]
    what = "failure" if item == FAILURES else f"{system} failure"
    summary, table = _summary(table, what, days), table.round({"chance": 4, "expected": 4})
    return words.result(history, _TITLE, summary, {"vehicles": table}, notes)


def _summary(table: pd.DataFrame, what: str, days: int) -> str:
    top, usual, span = table.iloc[0], table["expected"].median(), wording.count(days, "day")
    figures = f"a {what} within {span} is {words.share(top['chance'])}"
    if len(table) == 1:
        return f"For {top['vehicle']}, the chance of {figures}."
    if top["expected"] <= _STANDS_OUT * usual:
        return f"No vehicle stands out. The highest chance of {figures}."
    named = table["vehicle"][table["expected"] > _STANDS_OUT * usual].head(_NAMED)
    return (
        f"Look first at {wording.listing(list(named))}. For {top['vehicle']} the "
        f"chance of {figures}, "
        f"with {words.amount(top['expected'])} expected against {words.amount(usual)} "
        "for a typical vehicle."
    )
