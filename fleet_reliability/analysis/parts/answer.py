"""The answers on parts under one name."""

from dataclasses import dataclass, replace
from enum import StrEnum

from fleet_reliability.analysis.common import narrowing
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.options import option
from fleet_reliability.analysis.parts.intervals import intervals
from fleet_reliability.analysis.parts.messages import Finding, Note
from fleet_reliability.analysis.parts.results import Parts
from fleet_reliability.analysis.parts.weak import weak_parts
from fleet_reliability.analysis.result import titled


class View(StrEnum):
    WEAK = "weak"
    INTERVALS = "intervals"


@dataclass(frozen=True, kw_only=True)
class Options(narrowing.CutOptions):
    view: View = option(View.WEAK, "The weak parts, or replacement intervals by environment.")


_VIEWS = {
    View.WEAK: ("Weak parts", weak_parts),
    View.INTERVALS: ("Replacement intervals", intervals),
}


@analysis("parts", "Weak parts", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Parts:
    """Which parts fail most and cost most, and when to replace them."""
    system, (title, compute) = history.find_system(options.system), _VIEWS[options.view]
    why = Shared.NO_RECORDS if history.is_empty else Finding.NOTHING_BEFORE_CUT
    history = narrowing.cut(history, options)
    if history.is_empty:
        return Parts(title=title, context=history.context, findings=[why()])
    found = history.remember(compute, system)
    return replace(
        found,
        title=titled(title, system),
        context=history.context.aliased(downtime_hours="repair_downtime", cost="repair_cost"),
        is_cut=bool(options.up_to_distance or options.up_to_months),
        notes=[*found.notes, *history.notes],
    )
