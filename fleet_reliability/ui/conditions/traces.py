"""The driving traces: import them, compare environments, and check each trace."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.conditions import trace_import
from fleet_reliability.analysis.conditions.labels import spoken
from fleet_reliability.analysis.conditions.traces import describe_traces
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import conditions_traces as charts
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.stats.conditions.variables import UNITS
from fleet_reliability.ui import filters, session, show
from fleet_reliability.ui.conditions import upload


def view() -> None:
    history = filters.whole_history()
    result = history.remember(describe_traces)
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


def _pairs(result: Result) -> None:
    pairs = result.tables["dissimilarity"].to_dict("records")
    if not pairs:
        return
    show.chart(charts.dissimilarity(result))
    with st.expander("Two environments, variable by variable"):
        first, second = st.selectbox(
            "Pair", [(pair["first"], pair["second"]) for pair in pairs], format_func=" and ".join
        )
        labels = {**result.labels, "first_mean": f"Mean, {first}", "second_mean": f"Mean, {second}"}
        rows = _where(result, "differences", first=first, second=second)
        show.frame(rows, "differences", labels, list(rows)[2:])


def _variable(result: Result) -> None:
    show.subheader("Variables")
    derived = set(result.tables["variables"]["variable"])
    options = [name for name in UNITS if name in derived]
    variable = st.selectbox("Variable", options, format_func=spoken, key="variable", width=360)
    show.chart(charts.means(result, variable))
    show.chart(charts.distribution(result, variable))
    with st.expander("All variables, and the fits of this one"):
        show.table(result, "variables")
        show.frame(_where(result, "distributions", variable=variable), "fits", result.labels)


def _trace(history: History, result: Result) -> None:
    show.subheader("Each trace")
    stored = result.tables["traces"]
    show.table(result, "traces")
    titles = dict(stored["environment"] + ", " + stored["trace"])
    trace_id = st.selectbox("Trace", list(titles), format_func=titles.__getitem__, width=360)
    whose = stored.loc[trace_id, ["environment", "trace"]].to_dict()
    if tuple(whose.values()) not in result.details["checks"]:
        result = history.remember(describe_traces, trace_id)
    show.chart(charts.autocorrelation(result, **whose))
    captions = {
        "autocorrelation": "Fitted as a·e^(−bτ)·cos(cτ) + (1 − a)·e^(−dτ). It must decay for one "
        "trace to stand for its environment.",
        "stationarity": "Runs above and below the median among the mean squares of 20 segments.",
        "channel_correlations": "Correlations between the channels.",
    }
    for name, caption in captions.items():
        if len(rows := _where(result, name, **whose)):
            show.caption(caption)
            show.frame(rows, name, result.labels, list(rows)[2:])
    if _where(result, "stationarity", **whose).empty:
        show.caption("This trace is too short or too steady to test for stationarity.")
    if session.may(Permission.MANAGE):
        with st.popover("Remove this trace", icon=":material/delete:"), show.refusals():
            show.caption(f"{titles[trace_id]} will be deleted. This cannot be undone.")
            if st.button("Remove it", key=f"remove-trace-{trace_id}"):
                trace_import.remove_trace(session.database(), trace_id)
                show.saved(f"Removed {titles[trace_id]}.")


def _where(result: Result, name: str, **wanted: str) -> pd.DataFrame:
    table = result.tables[name]
    return table if table.empty else table[table[list(wanted)].eq(pd.Series(wanted)).all(axis=1)]
