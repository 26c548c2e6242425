"""Replacing before failure: one item's cost curve, and the advice for all."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import LARGEST_COST, Options, View
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import forecast as charts
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text import formats
from fleet_reliability.ui import off_road, show
from fleet_reliability.ui.grid import known_columns
from fleet_reliability.ui.planning.forecast import KEPT

_DETAIL = (
    "best_age_low",
    "best_age_high",
    "saving_low",
    "saving_high",
    "shape_low",
    "shape_high",
    "scale",
)


def tab(history: History, system: str) -> None:
    answer = st.container()
    off_road.prices()
    if system != WHOLE_VEHICLE:
        _one_item(history, system, answer)
        return
    result = analyse(history, Options(view=View.REPLACEMENT))
    with answer:
        show.summary(result)
    table = result.replacement
    row = show.frame(
        table, "replacement", result.context, known_columns(table, but=_DETAIL), selectable=True
    )
    if table.empty:
        return
    system = table["system"][0 if row is None else row]
    if len(table) > 1:
        show.caption("Tick a row to see that system below.")
    show.subheader(system)
    _one_item(history, system, st.container())


def _one_item(history: History, system: str, answer: st.delta_generator.DeltaGenerator) -> None:
    with st.container(horizontal=True):
        part = None
        if parts := history.parts(system):
            part = st.selectbox(
                "Part",
                parts,
                None,
                placeholder="Whole system",
                key=f"planning-part-{system}",
                **KEPT,
            )
        item = Options(system=system, view=View.REPLACEMENT, part=part)
        from_cards = analyse(history, item).replacement.iloc[0]
        costs = {
            name: st.number_input(
                label,
                0.01,
                LARGEST_COST,
                None,
                50.0,
                placeholder="Enter a cost"
                if pd.isna(from_cards[name])
                else f"{formats.about(from_cards[name])} from the records",
                key=f"planning-{name}-{system}-{part}",
                **KEPT,
            )
            for name, label in (
                ("planned_cost", "Cost if planned"),
                ("failure_cost", "Cost if it fails"),
            )
        }
    result = analyse(
        history,
        replace(item, planned_cost=costs["planned_cost"], failure_cost=costs["failure_cost"]),
    )
    with answer:
        show.summary(result, key="-item")
    show.chart(charts.cost_curve(result))
    with st.expander("The fit and the intervals"):
        show.table(result, result.replacement, known_columns(result.replacement), key="-detail")
    show.notes(result)
