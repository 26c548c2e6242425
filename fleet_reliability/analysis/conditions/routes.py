"""Which routes to measure."""

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.conditions.labels import LABELS
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.conditions.routes import choose_routes

LEAVE_OUT = 0.1
_NAMED = 8


def routes_to_measure(rows: pd.DataFrame, leave_out: float = LEAVE_OUT) -> Result:
    """`rows` has route, section, length and runs."""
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
    named = wording.listing(chosen, _NAMED)
    summary = (
        f"Measure {len(chosen)} of {wording.count(len(table), 'route')}: {named}. "
        f"That leaves out {wording.percent(choice.left_out[len(chosen) - 1], 1)} of their weight."
    )
    note = (
        "A section weighs its share of all runs times its share of the network's length. "
        "A route's weight K is the sum over its sections."
    )
    return Result("Routes to measure", summary, {"routes": table}, [note], labels=LABELS)
