"""The indicator sheet, with each definition beside its figure."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.answer import analyse
from fleet_reliability.analysis.recurrence.options import Options, View
from fleet_reliability.analysis.recurrence.results import Recurrence
from fleet_reliability.charts import workshop
from fleet_reliability.text import formats
from fleet_reliability.text.columns import Kind, lookup
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import downloads, show
from fleet_reliability.ui.text import literal


def indicators(history: History, result: Recurrence) -> None:
    view = result.sheet
    rows = view.indicator_sheet
    known = rows["value"].notna() | rows["low"].notna()
    _listing(rows[known])
    with st.container(horizontal=True):
        downloads.table_buttons(rows, "indicator_sheet")
    if not known.all():
        with st.expander(f"Not given by these records ({int((~known).sum())})"):
            _listing(rows[~known])
    if len(view.by_failure_number):
        st.markdown("**From one failure to the next**")
        show.table(view, view.by_failure_number)
    show.caption(paragraph(view.notes))
    show.side_by_side([workshop.repair_times(view)])
    if history.systems and st.toggle("Every system side by side", key="all-indicators"):
        every = analyse(history, Options(view=(View.INDICATORS,)))
        show.table(every, every.indicators)


def _listing(rows: pd.DataFrame) -> None:
    """A static table, as a grid would cut the definitions short."""
    st.table(
        pd.DataFrame(
            {
                "Indicator": f"**{literal(row.title)}**  \n:gray[{literal(row.definition)}]",
                "Value (95% interval)": literal(_value(row)),
            }
            for row in each_row(rows)
        ),
        border="horizontal",
        hide_index=True,
    )


def _value(row: Any) -> str:
    if np.isnan(row.value):
        bound = f"at least {formats.about(row.low)} {row.unit}"
        return formats.UNKNOWN if np.isnan(row.low) else bound
    if lookup(row.indicator).kind is Kind.SHARE:
        return formats.percent(row.value, 1 if row.indicator == "downtime_share" else 2)
    if row.indicator == "failures":
        return f"{formats.integer(row.value)}"
    limits = f"\n({formats.about(row.low)} to {formats.about(row.high)})"
    return f"{formats.about(row.value)} {row.unit}{'' if np.isnan(row.low) else limits}"
