"""Everything on conditions of use, as one result."""

from dataclasses import replace

from fleet_reliability.analysis.conditions import prediction
from fleet_reliability.analysis.conditions.lives import explain_lives
from fleet_reliability.analysis.conditions.messages import Note
from fleet_reliability.analysis.conditions.options import Options, View
from fleet_reliability.analysis.conditions.results import ConditionsOfUse, Driving, Lives, Routes
from fleet_reliability.analysis.conditions.routes import routes_to_measure
from fleet_reliability.analysis.conditions.traces import describe_traces
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import findings_of
from fleet_reliability.text.messages import Layout


@analysis("conditions", "Conditions", Options, Note.METHOD)
def analyse(history: History, options: Options) -> ConditionsOfUse:
    """Why is one environment harder than another?"""
    lives, driving, routes = Lives(context=history.context), Driving(), Routes()
    if View.LIVES in options.view:
        lives = _with_predictions(explain_lives(history, options), options)
    if View.TRACES in options.view:
        driving = history.remember(describe_traces, options.trace_id)
    if options.routes:
        routes = routes_to_measure(options.routes, options.leave_out)
    # That there are no traces is worth saying only if nothing else was asked for.
    parts = [lives, driving, routes] if driving.tables or not lives.findings else [lives, routes]
    return ConditionsOfUse(
        title="Conditions of use",
        context=lives.context,
        findings=findings_of(parts, Layout.NEW_PARAGRAPH),
        notes=[note for part in parts for note in part.notes],
        lives=lives,
        driving=driving,
        routes=routes,
        conditions=lives.known.rows,
    )


def _with_predictions(lives: Lives, options: Options) -> Lives:
    environments = prediction.unused_environments(lives)
    if options.predict:
        environments[prediction.NEW] = dict(options.predict)
    table, notes = prediction.predict(lives, environments, options.cap), list(lives.notes)
    if table.empty:
        if options.predict and not lives.known.rows.empty:
            notes.insert(0, Note.NO_FUNCTION())
        return replace(lives, notes=notes)
    if len(beyond := table["system"][table["extrapolated"].eq(True)].unique()):
        notes.insert(0, Note.EXTRAPOLATED(systems=beyond))
    return replace(lives, predictions=table, notes=notes)
