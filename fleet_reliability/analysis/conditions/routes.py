"""Which routes to measure."""

from collections.abc import Sequence

import pandas as pd

from fleet_reliability.analysis.conditions.messages import Finding, Note
from fleet_reliability.analysis.conditions.options import LEAVE_OUT, RouteSection
from fleet_reliability.analysis.conditions.results import Routes
from fleet_reliability.stats.conditions.routes import choose_routes


def routes_to_measure(sections: Sequence[RouteSection], leave_out: float = LEAVE_OUT) -> Routes:
    rows = pd.DataFrame(sections)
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
    return Routes(findings=[finding], notes=[Note.ON_ROUTES()], routes=table)
