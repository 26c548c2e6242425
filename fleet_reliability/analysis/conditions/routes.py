"""Which routes to measure."""

import pandas as pd

from fleet_reliability.analysis.conditions.messages import Finding, Note
from fleet_reliability.analysis.conditions.options import LEAVE_OUT, RouteTable
from fleet_reliability.analysis.conditions.results import Routes
from fleet_reliability.stats.conditions.routes import choose_routes


def routes_to_measure(given: RouteTable, leave_out: float = LEAVE_OUT) -> Routes:
    rows = pd.DataFrame(given.sections)
    choice = choose_routes(rows["route"], rows["section"], rows["length"], rows["runs"], leave_out)
    table = pd.DataFrame(
        {
            "route": choice.routes,
            "k": choice.weights,
            "share": choice.weights / choice.weights.sum(),
            "left_out": choice.left_out,
            "measure": choice.chosen,
        }
    )
    chosen = list(table["route"][table["measure"]])
    left_out = choice.left_out[len(chosen) - 1]
    finding = Finding.ROUTES(chosen=len(chosen), count=len(table), routes=chosen, share=left_out)
    return Routes(findings=[finding], notes=[*given.notes, Note.ON_ROUTES()], routes=table)
