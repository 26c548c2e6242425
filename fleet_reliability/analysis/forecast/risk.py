"""The vehicles most likely to fail soon."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.forecast import caveats
from fleet_reliability.analysis.forecast.events import FAILURES, FIRST_SYSTEM
from fleet_reliability.analysis.forecast.forecaster import Forecaster, obstacle
from fleet_reliability.analysis.forecast.messages import Finding, Note, Phrase
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.results import Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import named
from fleet_reliability.stats.planning.counts import at_most
from fleet_reliability.text.messages import Message

_NAMED = 3
_STANDS_OUT = 1.15


def likely_to_fail(history: History, system: str, options: Options) -> Plan:
    if why := obstacle(history, system):
        return Plan(findings=[why])
    forecaster = history.remember(Forecaster, options.horizon)
    record, use = forecaster.record, forecaster.usual_use()
    rows, item = np.flatnonzero(record.active), record.item_named(system)
    if not len(rows):
        return Plan(findings=[Finding.NONE_IN_SERVICE()])
    prediction = forecaster.predict_each(use)
    mean, variance = prediction.mean[rows, item], prediction.unit_variance()[rows, item]
    table = history.vehicles[["vehicle", "model", "environment"]].iloc[record.vehicle[rows]]
    table = table.astype("str").assign(
        chance=1 - at_most(0, mean, variance), expected=mean, use=use[rows]
    )
    if item == FAILURES and len(record.names) > FIRST_SYSTEM + 1:
        likeliest = prediction.mean[rows, FIRST_SYSTEM:].argmax(axis=1)
        table["likeliest_system"] = np.array(record.names[FIRST_SYSTEM:])[likeliest]
    # Rounded, so that vehicles at equal risk keep their order on any machine.
    ranks = table[["expected", "chance"]].to_numpy().round(9)
    table = table.iloc[np.lexsort(-ranks.T)].reset_index(drop=True)
    return Plan(
        findings=[_finding(table, named(system), options.horizon)],
        notes=[Note.ON_RISK(), *caveats.notes(forecaster)],
        vehicles=table.round({"chance": 4, "expected": 4}),
    )


def _finding(table: pd.DataFrame, system: str | None, days: int) -> Message:
    top, usual = table.iloc[0], table["expected"].median()
    risk = Phrase.RISK(system=system, days=days, chance=top["chance"])
    if len(table) == 1:
        return Finding.ONE_VEHICLE(vehicle=top["vehicle"], risk=risk)
    if top["expected"] <= _STANDS_OUT * usual:
        return Finding.NONE_STANDS_OUT(risk=risk)
    worst = table["vehicle"][table["expected"] > _STANDS_OUT * usual].head(_NAMED)
    return Finding.AT_RISK(
        vehicles=worst, vehicle=top["vehicle"], risk=risk, expected=top["expected"], usual=usual
    )
