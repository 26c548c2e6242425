"""The driving traces: import them, compare environments, and check each trace."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.conditions import trace_import
from fleet_reliability.analysis.conditions.answer import analyse
from fleet_reliability.analysis.conditions.messages import spoken
from fleet_reliability.analysis.conditions.options import Options, View
from fleet_reliability.analysis.conditions.results import Driving
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import conditions_traces as charts
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.stats.conditions.variables import UNITS
from fleet_reliability.ui import filters, session, show
from fleet_reliability.ui.conditions import upload


def view() -> None:
    history = filters.whole_history()
    result = analyse(history, Options(view=(View.TRACES,))).driving
    show.summary(result)
    if session.may(Permission.MANAGE):
        with st.expander("Import a trace", expanded=not result.tables), show.refusals():
            upload.trace_form()
    else:
        show.caption("A manager can import traces.")
    if not result.tables:
        return
    _pairs(result)
    _variable(result)
    _trace(history, result)
    show.notes(result)


def _pairs(result: Driving) -> None:
    pairs = result.dissimilarity.to_dict("records")
    if not pairs:
        return
    show.chart(charts.dissimilarity(result))
    with st.expander("Two environments, variable by variable"):
        first, second = st.selectbox(
            "Pair", [(pair["first"], pair["second"]) for pair in pairs], format_func=" and ".join
        )
        rows = _where(result.differences, first=first, second=second)
        context = result.context.aliased(first_mean=f"Mean, {first}", second_mean=f"Mean, {second}")
        show.frame(rows, "differences", context, list(rows.columns[2:]))


def _variable(result: Driving) -> None:
    show.subheader("Variables")
    derived = set(result.variables["variable"])
    options = [name for name in UNITS if name in derived]
    variable = st.selectbox("Variable", options, format_func=spoken, key="variable", width=360)
    show.chart(charts.means(result, variable))
    show.chart(charts.distribution(result, variable))
    with st.expander("All variables, and the fits of this one"):
        show.table(result, result.variables)
        show.frame(_where(result.distributions, variable=variable), "fits", result.context)


def _trace(history: History, result: Driving) -> None:
    show.subheader("Each trace")
    stored = result.traces
    show.table(result, result.traces)
    titles = dict(stored["environment"] + ", " + stored["trace"])
    trace_id = st.selectbox("Trace", list(titles), format_func=titles.__getitem__, width=360)
    whose = {name: str(stored.at[trace_id, name]) for name in ("environment", "trace")}
    if tuple(whose.values()) not in result.checks:
        result = analyse(history, Options(view=(View.TRACES,), trace_id=trace_id)).driving
    show.chart(charts.autocorrelation(result, **whose))
    for table, caption in (
        (
            result.autocorrelation,
            "Fitted as a·e^(−bτ)·cos(cτ) + (1 − a)·e^(−dτ). It must decay for one trace to stand "
            "for its environment.",
        ),
        (
            result.stationarity,
            "Runs above and below the median among the mean squares of 20 segments.",
        ),
        (result.channel_correlations, "Correlations between the channels."),
    ):
        if len(rows := _where(table, **whose)):
            show.caption(caption)
            show.frame(rows, result.name_of(table), result.context, list(rows.columns[2:]))
    if _where(result.stationarity, **whose).empty:
        show.caption("This trace is too short or too steady to test for stationarity.")
    if session.may(Permission.MANAGE):
        with st.popover("Remove this trace", icon=":material/delete:"), show.refusals():
            show.caption(f"{titles[trace_id]} will be deleted. This cannot be undone.")
            if st.button("Remove it", key=f"remove-trace-{trace_id}"):
                trace_import.remove_trace(session.database(), trace_id)
                show.saved(f"Removed {titles[trace_id]}.")


def _where(table: pd.DataFrame, **wanted: str) -> pd.DataFrame:
    return table if table.empty else table[table[list(wanted)].eq(pd.Series(wanted)).all(axis=1)]
