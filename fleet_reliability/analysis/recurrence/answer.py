"""Vehicles as repairable systems: the parts of the answer, put together."""

from dataclasses import replace

from fleet_reliability.analysis.common import narrowing
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import ageing, curves, indicators
from fleet_reliability.analysis.recurrence.messages import Note
from fleet_reliability.analysis.recurrence.options import Options, View
from fleet_reliability.analysis.recurrence.problem_vehicles import problem_vehicles
from fleet_reliability.analysis.recurrence.renewals import renewal_function
from fleet_reliability.analysis.recurrence.repair_factor import repair_factor
from fleet_reliability.analysis.recurrence.results import Recurrence, context_of
from fleet_reliability.analysis.recurrence.series import series
from fleet_reliability.analysis.result import Result, findings_of, titled
from fleet_reliability.text.messages import Layout


@analysis("recurrence", "Trends and indicators", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Recurrence:
    """Trends with age, problem vehicles and the indicator sheet.

    Without a system, the trends, the cumulative function and the indicators cover every system,
    and the rest is about the whole vehicle.
    """
    history, options = narrowing.to_part(history, options)
    system, views, every = history.find_system(options.system), options.views, not options.system
    found = Recurrence(
        title=titled(analyse.title, system), context=context_of(history), system=system
    )
    if history.is_empty:
        return replace(found, findings=[Shared.NO_RECORDS()])
    if history.having(system).is_empty:
        return replace(found, findings=[Shared.NOT_FITTED(system=system)])
    if View.TREND in views:
        found = replace(found, trend=history.remember(ageing.one_system, system))
        if every:
            found = replace(found, all_trends=history.remember(ageing.all_systems))
    if View.PROBLEM_VEHICLES in views:
        found = replace(found, problem_vehicles=history.remember(problem_vehicles, system))
    if View.COST in views:
        found = replace(found, cost=history.remember(curves.by_group, system, options.by, True))
    if View.REPAIR_FACTOR in views:
        found = replace(found, repair_factor=history.remember(repair_factor, system))
    if View.INDICATORS in views:
        found = replace(found, sheet=history.remember(indicators.sheet, system))
        if every:
            found = replace(found, indicators=history.remember(indicators.all_systems))
    if View.RENEWAL in views:
        found = replace(found, renewal=history.remember(renewal_function, system))
    if View.SERIES in views:
        found = replace(found, series=history.remember(series))
    if options.by:
        found = replace(found, groups=history.remember(curves.by_group, system, options.by))
    if options.between:
        found = replace(
            found, mean_intensity=curves.mean_intensity(history, system, *options.between)
        )

    parts: list[Result] = [found.trend, found.all_trends, found.problem_vehicles, found.cost]
    parts += [found.repair_factor, found.sheet, found.renewal, found.series]
    notes = [note for part in (*parts, found.groups) for note in part.notes]
    return replace(
        found,
        context=found.context.aliased(group=options.by or "group"),
        findings=findings_of([*parts, found.mean_intensity], Layout.NEW_LINE),
        notes=list(dict.fromkeys([*notes, *history.notes])),
    )
