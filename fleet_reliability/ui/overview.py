"""The Overview page's headline figures and its list of what needs attention."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.overview.headline import MOSTLY_KNOWN
from fleet_reliability.analysis.result import Result
from fleet_reliability.ui import navigation, show

_HELP = {
    "mtbf": "All running in the period, divided by the visits for a corrective repair.",
    "cost_rate": "The cost of all cards, planned work included, divided by the running.",
    "downtime_hours": "Calendar hours in a workshop. The change is per vehicle and day.",
    "open_orders": "Work orders that were open at the end of the period.",
}
_MISSING = {
    "mtbf": "Needs a failure after some recorded running.",
    "cost_rate": "Needs costs on the cards, and some running.",
    "downtime_hours": "Needs opening and closing times.",
}
_LINKS = {
    "reliability": "Reliability",
    "work_orders": "Work orders",
    "data_quality": "Data quality",
}


def headline(result: Result) -> None:
    compared = result.details["compared"]
    show.figures([_figure(row, compared) for row in result.tables["figures"].itertuples()])


def _figure(row: Any, compared: str) -> show.Figure:
    if pd.isna(row.value):
        return show.Figure(
            row.title, wording.UNKNOWN, _HELP[row.figure], note=_MISSING.get(row.figure)
        )
    if row.figure == "open_orders":
        earlier = "a year earlier" if compared.startswith("last") else "when the period began"
        note = None if pd.isna(row.previous) else f"{row.previous:,.0f} {earlier}"
        return show.Figure(row.title, f"{row.value:,.0f}", _HELP[row.figure], note=note)
    if row.known < MOSTLY_KNOWN:
        share = wording.percent(row.known) if row.known >= 0.01 else "under 1%"
        records = "cards" if row.figure == "cost_rate" else "visits"
        least = "At least " + _amount(row, wording.about).replace(" ", "\N{NO-BREAK SPACE}")
        return show.Figure(
            row.title, least, _HELP[row.figure], note=f"Known for {share} of {records}."
        )
    known = pd.notna(row.change)
    return show.Figure(
        row.title,
        _amount(row, wording.number),
        _HELP[row.figure],
        f"{row.change:+.1%}" if known else None,
        "higher" if row.figure == "mtbf" else "lower",
        f"Change: {compared}" if known else "Too little to compare with an earlier period.",
    )


def _amount(row: Any, digits: Callable[[float], str]) -> str:
    if row.figure == "downtime_hours" and 0 < row.value < 1:
        return f"{row.value * 60:.0f} min"
    return f"{digits(row.value)} {row.unit}".strip()


def attention(result: Result) -> None:
    findings = result.tables["attention"]
    if findings.empty:
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown("**Needs attention**")
        for row in findings.itertuples():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.text(row.finding)
                query = {} if pd.isna(row.system) else {"system": row.system}
                navigation.link(row.page, _LINKS[row.page], **query)
