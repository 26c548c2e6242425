"""The Overview page's headline figures and its list of what needs attention."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.overview.headline import MOSTLY_KNOWN
from fleet_reliability.analysis.overview.results import Headline, Overview
from fleet_reliability.text import formats
from fleet_reliability.ui import navigation, show

_HELP = {
    Headline.MTBF: "All running in the period, divided by the visits for a corrective repair.",
    Headline.COST_RATE: "The cost of all cards, planned work included, divided by the running.",
    Headline.DOWNTIME: "Calendar hours in a workshop. The change is per vehicle and day.",
    Headline.OPEN_ORDERS: "Work orders that were open at the end of the period.",
}
_MISSING = {
    Headline.MTBF: "Needs a failure after some recorded running.",
    Headline.COST_RATE: "Needs costs on the cards, and some running.",
    Headline.DOWNTIME: "Needs opening and closing times.",
}
_LINKS = {
    "reliability": "Reliability",
    "work_orders": "Work orders",
    "data_quality": "Data quality",
}


def headline(result: Overview) -> None:
    show.figures([_figure(row, result.compared_days) for row in each_row(result.figures)])


def _figure(row: Any, days: int | None) -> show.Figure:
    if pd.isna(row.value):
        return show.Figure(
            row.title, formats.UNKNOWN, _HELP[row.figure], note=_MISSING.get(row.figure)
        )
    if row.figure == Headline.OPEN_ORDERS:
        earlier = "a year earlier" if days is None else "when the period began"
        note = None if pd.isna(row.previous) else f"{formats.integer(row.previous)} {earlier}"
        return show.Figure(row.title, formats.integer(row.value), _HELP[row.figure], note=note)
    if row.known < MOSTLY_KNOWN:
        share = formats.percent(row.known) if row.known >= 0.01 else "under 1%"
        records = "cards" if row.figure == Headline.COST_RATE else "visits"
        least = "At least " + _amount(row, formats.about).replace(" ", "\N{NO-BREAK SPACE}")
        return show.Figure(
            row.title, least, _HELP[row.figure], note=f"Known for {share} of {records}."
        )
    known, compared = pd.notna(row.change), "last 12 months against the 12 before"
    if days:
        compared = f"against the {formats.integer(days)} days before"
    return show.Figure(
        row.title,
        _amount(row, formats.number),
        _HELP[row.figure],
        formats.change(row.change) if known else None,
        "higher" if row.figure == Headline.MTBF else "lower",
        f"Change: {compared}" if known else "Too little to compare with an earlier period.",
    )


def _amount(row: Any, digits: Callable[[float], str]) -> str:
    if row.figure == Headline.DOWNTIME and 0 < row.value < 1:
        return f"{formats.fixed(row.value * 60, 0)} min"
    return f"{digits(row.value)} {row.unit}".strip()


def attention(result: Overview) -> None:
    findings = result.attention
    if findings.empty:
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown("**Needs attention**")
        for row in each_row(findings):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.text(row.finding)
                query = {} if pd.isna(row.system) else {"system": row.system}
                navigation.link(row.page, _LINKS[row.page], **query)
