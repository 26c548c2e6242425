"""The tab that simulates better repairs."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality.options import Window
from fleet_reliability.analysis.repair_quality.repairs import Judgement
from fleet_reliability.analysis.repair_simulation.answer import analyse, starting_model
from fleet_reliability.analysis.repair_simulation.findings import saving_interval
from fleet_reliability.analysis.repair_simulation.options import Options
from fleet_reliability.analysis.repair_simulation.results import SAVINGS, Simulation
from fleet_reliability.analysis.repair_simulation.subjects import LEAST_EFFECTIVENESS
from fleet_reliability.charts import repair_simulation as charts
from fleet_reliability.stats.repairs.simulation import POWERS, SHAPES, RepairModel
from fleet_reliability.text import formats
from fleet_reliability.ui import show
from fleet_reliability.ui.filters import KEPT
from fleet_reliability.ui.grid import known_columns

_SCENARIO_COLUMNS = (
    *("reduction", "effectiveness_adjusted", "effectiveness", "distance_between", "days_between"),
    *SAVINGS,
)


def simulate(history: History, judgement: Judgement, window: Window) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        cut = st.slider("Cut repeats by", 1, 100, 50, format="%d%%", key="cut", width=300, **KEPT)
        seed = st.number_input("Seed", 0, 10**9, 1, key="simulation_seed", width=120, **KEPT)
        by_hand = st.toggle("Set the model by hand", key="by_hand", **KEPT)
    options = Options(system=judgement.system, window=window, seed=seed, cut=(cut / 100,))
    if by_hand:
        options = _by_hand(options, starting_model(history, judgement))
    result = analyse(history, options)
    show.summary(result, key="-simulation")
    if not result.scenarios.empty:
        _outcome(result, cut / 100)
    show.notes(result, "Notes on the simulation")


def _by_hand(options: Options, start: RepairModel) -> Options:
    def field(label: str, least: float, most: float, value: float, step: float) -> Any:
        value = type(step)(min(max(round(value, 1), least), most))
        return st.number_input(
            label,
            least,
            most,
            value,
            step,
            "%g",
            key=f"{label}-{options.system}",
            width=200,
            **KEPT,
        )

    holding = 100 / (1 + start.secondaries_per_primary)
    with st.container(horizontal=True, border=True):
        return replace(
            options,
            effectiveness=field("Effectiveness (%)", 100 * LEAST_EFFECTIVENESS, 100.0, holding, 1.0)
            / 100,
            primary_gap=field("Days between primaries", 0.1, 1e6, start.mean_primary_gap, 1.0),
            shape=field("Shape p", *SHAPES, start.shape, 0.1),
            power=field("Power v", *POWERS, start.power, 0.1),
            repeat_gap=field("Days before a repeat", 0.1, 1e3, start.mean_secondary_gap, 0.5),
            stages=field("Erlang stages", 1, 100, start.erlang_stages, 1),
        )


def _outcome(result: Simulation, cut: float) -> None:
    own = result.own
    saving = own[(own["reduction"] == cut) & (own["failures_saved_high"] > 0)]
    for _, row in saving.dropna(axis="columns").iterrows():
        show.figures([_saving(result, row, name) for name in SAVINGS if name in row], "-savings")
    show.side_by_side([charts.savings(result), charts.effectiveness(result)])
    show.frame(own, "scenarios", result.context, known_columns(own, _SCENARIO_COLUMNS))
    show.chart(charts.ranking(result))
    show.chart(charts.calibration(result))
    title = "The model, and how well it matches the records"
    with (part := st.expander(title, key="simulated-model", on_change="rerun")):
        if part.open:
            show.table(result, result.calibration)
            show.table(result, result.models)
    if len(result.scenarios) > len(own):
        title = "Every system's scenarios, with their bands"
        with (part := st.expander(title, key="all-scenarios", on_change="rerun")):
            if part.open:
                show.table(result, result.scenarios, key="-of-systems")


def _saving(result: Simulation, row: pd.Series, name: str) -> show.Figure:
    interval = saving_interval(row, name)
    note = str(interval) if interval else None
    return show.Figure(result.context.heading(name), formats.about(row[name], 2), note=note)
