"""The indicator sheet, with each definition beside its figure."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import indicators as sheets
from fleet_reliability.charts import recurrence_models as models
from fleet_reliability.ui import downloads, show
from fleet_reliability.ui.text import literal


def indicators(history: History, system: str) -> None:
    view = history.remember(sheets.sheet, system)
    rows = view.tables["indicator_sheet"]
    known = rows["value"].notna() | rows["low"].notna()
    _listing(rows[known])
    with st.container(horizontal=True):
        downloads.table_buttons(rows, "indicator_sheet")
    if not known.all():
        with st.expander(f"Not given by these records ({int((~known).sum())})"):
            _listing(rows[~known])
    if len(view.tables["by_failure_number"]):
        st.markdown("**From one failure to the next**")
        show.table(view, "by_failure_number")
    show.caption(" ".join(view.notes))
    show.side_by_side(models.repair_times(view))
    if history.systems and st.toggle("Every system side by side", key="all-indicators"):
        show.table(history.remember(sheets.all_systems), "indicators")


def _listing(rows: pd.DataFrame) -> None:
    """A static table, as a grid would cut the definitions short."""
    st.table(
        pd.DataFrame(
            {
                "Indicator": f"**{literal(row.title)}**  \n:gray[{literal(row.definition)}]",
                "Value (95% interval)": literal(_value(row)),
            }
            for row in rows.itertuples()
        ),
        border="horizontal",
        hide_index=True,
    )


def _value(row: Any) -> str:
    if np.isnan(row.value):
        bound = f"at least {wording.about(row.low)} {row.unit}"
        return wording.UNKNOWN if np.isnan(row.low) else bound
    if row.unit == "share":
        return wording.percent(row.value, 2 if "availability" in row.indicator else 1)
    if row.indicator == "failures":
        return f"{row.value:,.0f}"
    limits = f"\n({wording.about(row.low)} to {wording.about(row.high)})"
    return f"{wording.about(row.value)} {row.unit}{'' if np.isnan(row.low) else limits}"
