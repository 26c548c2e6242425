"""The Overview page's headline figures and the faults in the records."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.history import Scope
from fleet_reliability.analysis.overview.headline import MOSTLY_KNOWN
from fleet_reliability.analysis.overview.messages import Note, Phrase
from fleet_reliability.analysis.overview.results import Headline, Overview
from fleet_reliability.charts import overview as charts
from fleet_reliability.charts import theme
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import navigation, opening, show

_HELP = {
    Headline.MTBF: "All running in the period, divided by the visits for a corrective repair.",
    Headline.COST_RATE: "The cost of all cards, planned work included, divided by the running.",
    Headline.DOWNTIME: "Calendar hours in a workshop. The change is per vehicle and day.",
    Headline.OPEN_ORDERS: "Work orders that were open at the end of the period.",
}
_RANK_BY = {"failures": "Failures", "downtime_hours": "Downtime", "cost": "Cost"}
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
    missing = {Headline.COST_RATE: Note.COSTS_MISSING, Headline.DOWNTIME: Note.DOWNTIME_MISSING}
    figures = []
    for each in each_row(result.figures):
        figure = _figure(each)
        left_out = opening.note(result, missing[each.figure]) if each.figure in missing else ""
        figures.append(replace(figure, help=f"{figure.help} {left_out}".strip()))
    with st.container(gap="xxsmall"):
        show.figures(figures)
        show.caption(Phrase.COMPARED(recent=recent, previous=previous if compared else None))


def ranking(result: Overview) -> bool:
    """The systems by failures, downtime or cost. Returns whether there are any to rank."""
    known = [
        by for by in charts.RANKINGS if len(result.systems) > 1 and charts.can_rank(result, by)
    ]
    if not known:
        return False
    by = st.segmented_control(
        "Rank by",
        known,
        default=known[0],
        required=True,
        format_func=_RANK_BY.__getitem__,
        key="rank-by",
        label_visibility="collapsed",
    )
    show.chart(charts.ranking(result, by))
    return True


def systems(result: Overview) -> None:
    part = st.expander("All systems as a table", key="all-systems", on_change="rerun")
    if part.open:
        with part:
            opens = theme.opens(Measure.FAILURES, result.systems[["system"]])
            show.table(result, result.systems, opens=opens)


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
        change=_change(row.change),
        better=better if row.beyond_chance else None,
        note=f"{verdict} {whole or ''}",
    )


def _change(share: float) -> str:
    """No fleet's records tell a large change to a tenth of a point."""
    if abs(share) < 0.1:
        return formats.change(share)
    return f"{'-' if share < 0 else '+'}{formats.percent(abs(share))}"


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
