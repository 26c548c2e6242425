"""The Overview page's headline figures and the faults in the records."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.history import Scope
from fleet_reliability.analysis.overview.headline import MOSTLY_KNOWN
from fleet_reliability.analysis.overview.messages import Phrase
from fleet_reliability.analysis.overview.results import Headline, Overview
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph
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


def headline(result: Overview) -> None:
    if result.figures.empty:
        return
    row = result.figures.iloc[0]
    recent, previous = (
        Scope.PERIOD(first=row[f"{name}_from"].date(), last=row[f"{name}_to"].date())
        for name in ("recent", "previous")
    )
    compared = result.figures["change"].notna().any()
    show.caption(Phrase.COMPARED(recent=recent, previous=previous if compared else None))
    show.figures([_figure(row) for row in each_row(result.figures)])


def _figure(row: Any) -> show.Figure:
    figure = partial(show.Figure, row.title, help=_HELP[row.figure])
    if pd.isna(row.value):
        return figure(formats.UNKNOWN, note=_MISSING.get(row.figure))
    if row.figure == Headline.OPEN_ORDERS:
        note = f"{formats.integer(row.previous)} on {formats.day(row.previous_to.date())}"
        return figure(formats.integer(row.value), note=None if pd.isna(row.previous) else note)
    whole = None
    if row.value != row.recent:
        whole = str(Phrase.ALL_RECORDS(value=_amount(row, row.value, formats.about)))
    if pd.isna(row.recent):
        return figure(formats.UNKNOWN, note=whole)
    if row.recent_known < MOSTLY_KNOWN:
        share = formats.percent(row.recent_known) if row.recent_known >= 0.01 else "under 1%"
        records = "cards" if row.figure == Headline.COST_RATE else "visits"
        least = _amount(row, row.recent, formats.about).replace(" ", "\N{NO-BREAK SPACE}")
        return figure(f"At least {least}", note=f"Known for {share} of {records}.")
    value = _amount(row, row.recent, formats.about)
    if pd.isna(row.change):
        return figure(value, note=whole)
    better: Any = "higher" if row.figure == Headline.MTBF else "lower"
    verdict = Phrase.CLEAR_CHANGE() if row.beyond_chance else Phrase.UNCLEAR_CHANGE()
    return figure(
        value,
        change=formats.change(row.change),
        better=better if row.beyond_chance else None,
        note=f"{verdict} {whole or ''}",
    )


def _amount(row: Any, value: float, digits: Callable[[float], str]) -> str:
    if row.figure == Headline.DOWNTIME and 0 < value < 1:
        return f"{formats.fixed(value * 60, 0)} min"
    return f"{digits(value)} {row.unit}".strip()


def faults(result: Overview) -> None:
    """What is wrong in the records. The other alerts are among the actions."""
    findings = result.attention
    if findings.empty or (findings := findings[findings["page"] == "data_quality"]).empty:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        show.caption(paragraph(findings["finding"]))
        navigation.link("data_quality", "Data quality")
