"""The answers on money under one name."""

from collections.abc import Callable
from dataclasses import replace

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.costs.budget import budget
from fleet_reliability.analysis.costs.messages import Note, Phrase
from fleet_reliability.analysis.costs.options import Options, View
from fleet_reliability.analysis.costs.replace import keep_or_replace
from fleet_reliability.analysis.costs.results import Costs
from fleet_reliability.analysis.costs.spend import spend
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import Caveat, History
from fleet_reliability.analysis.result import titled
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE

_VIEWS: dict[View, tuple[str, Callable[[History, str, Options], Costs]]] = {
    View.SPEND: ("Costs", spend),
    View.BUDGET: ("This year's costs", budget),
    View.REPLACE: ("Keep or replace", keep_or_replace),
}
_RELEVANT = (
    Caveat.GAPS,
    Caveat.FUTURE_RECORDS,
    Caveat.INFERRED_SYSTEMS,
    Caveat.DISTANCE_ESTIMATED,
    Caveat.OTHER_UNIT,
    Caveat.UNLISTED,
)


@analysis("costs", "Costs", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Costs:
    """Where the money goes, this year against the budget, and when to replace a vehicle."""
    system, (title, compute) = history.find_system(options.system), _VIEWS[options.view]
    if system != WHOLE_VEHICLE and options.view != View.SPEND:
        raise FleetError(f"The {options.view} view is about whole vehicles, not one system.")
    if history.is_empty:
        return Costs(title=title, context=history.context, findings=[Shared.NO_RECORDS()])
    found = compute(history, system, options)
    return replace(
        found,
        title=titled(title, system),
        context=history.context.narrowed(
            options.inflation and Phrase.IN_PRICES(day=history.as_of),
            options.discount_rate and Phrase.DISCOUNTED(rate=options.discount_rate),
        ),
        notes=[*found.notes, *(note for note in history.notes if note.code in _RELEVANT)],
    )
