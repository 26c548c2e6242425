"""Everything on conditions of use, as one result."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from fleet_reliability.analysis.conditions import prediction
from fleet_reliability.analysis.conditions.known import some
from fleet_reliability.analysis.conditions.lives import explain_lives
from fleet_reliability.analysis.conditions.routes import LEAVE_OUT, routes_to_measure
from fleet_reliability.analysis.conditions.traces import describe_traces
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.conditions.stepwise import Rule


def analyse(
    history: History,
    *,
    system: str | None = None,
    cap: float | None = None,
    rule: Rule = "guarded",
    variables: Sequence[str] = (),
    predict: Mapping[str, float] | None = None,
    routes: Iterable[Mapping[str, object]] | pd.DataFrame | None = None,
    leave_out: float = LEAVE_OUT,
) -> Result:
    """Why is one environment harder than another?

    `predict` gives the conditions of a new environment, and `routes` has route, section, length
    and runs.
    """
    lives = explain_lives(history, system=system, cap=cap, rule=rule, variables=tuple(variables))
    parts = [_with_predictions(lives, predict, cap)]
    if (driving := history.remember(describe_traces)).tables:
        parts.append(driving)
    if routes is not None:
        parts.append(routes_to_measure(pd.DataFrame(routes), leave_out))
    tables = {name: table for part in parts for name, table in part.tables.items()}
    return replace(
        lives,
        summary="\n\n".join(part.summary for part in parts),
        tables=tables | {"conditions": lives.details["search"].conditions.rows},
        notes=[note for part in parts for note in part.notes],
        details={**lives.details, "driving": driving},
    )


def _with_predictions(
    lives: Result, predict: Mapping[str, float] | None, cap: float | None
) -> Result:
    environments = prediction.unused_environments(lives)
    if predict:
        environments[prediction.NEW] = dict(predict)
    table = prediction.predict(lives, environments, cap)
    if table.empty:
        if predict and not lives.details["search"].conditions.rows.empty:
            return replace(lives, notes=["No function was found to predict by.", *lives.notes])
        return lives
    notes = lives.notes
    if beyond := list(table["system"][table["extrapolated"].eq(True)].unique()):
        warning = f"The prediction for {some(beyond)} is outside the observed range of conditions."
        notes = [warning, *notes]
    return replace(lives, tables=lives.tables | {"predictions": table}, notes=notes)
