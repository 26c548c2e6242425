"""Which conditions go with a shorter life, and what to expect in a new environment."""

import numpy as np
import streamlit as st

from fleet_reliability._frames import row_at
from fleet_reliability.analysis.conditions import prediction
from fleet_reliability.analysis.conditions.answer import analyse
from fleet_reliability.analysis.conditions.findings import ENOUGH_ENVIRONMENTS
from fleet_reliability.analysis.conditions.known import load_conditions
from fleet_reliability.analysis.conditions.lives import lives_alike
from fleet_reliability.analysis.conditions.options import Options, View
from fleet_reliability.analysis.conditions.results import Lives, Verdict
from fleet_reliability.charts import conditions as charts
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import filters, opening, session, show, tabs
from fleet_reliability.ui.text import literal

_OVERVIEW = ["system", "verdict", "terms", "r2", "p_value", "p_adjusted", "p_all_systems"]


def view() -> None:
    history, row = filters.history_and_row()
    variables = list(load_conditions(session.database()).grid.columns)
    with row.options:
        options = _options(variables, history.unit) if variables else Options(view=(View.LIVES,))
    result = analyse(history, options).lives
    if not result.fits:
        show.summary(result)
        show.notes(result.notes if variables else [])
    elif (result.regression["verdict"] == Verdict.FINDING).any():
        show.summary(result)
        _regressions(result, options)
    else:  # a picture of the best of many chance relations would outweigh any words
        rest = opening.say(result)
        show.caption(
            f"A sure answer takes about {ENOUGH_ENVIRONMENTS} environments, or fewer conditions "
            "chosen beforehand under Options."
        )

        def leads() -> None:
            show.caption(paragraph(rest.findings))
            _regressions(result, options)

        tabs.page({}, {"Leads": leads})


def _regressions(result: Lives, options: Options) -> None:
    systems = list(result.regression["system"])
    elsewhere = st.query_params.get("system") or st.session_state.get("system")
    start = systems.index(elsewhere) if elsewhere in systems else 0
    system = st.selectbox(
        "System", systems, start, key="conditions_system", width=360, help="Strongest first."
    )
    _one_system(result, system)
    _prediction(result, system, options.cap)
    show.subheader("All systems")
    show.table(result, result.regression, _OVERVIEW)
    show.chart(charts.correlations(result))
    show.notes(result)


def _options(variables: list[str], unit: str) -> Options:
    with st.container():
        cap = st.number_input(
            f"Overhaul cap ({formats.unit_word(unit)})",
            1,
            value=None,
            step=10_000 if unit in ("km", "mi") else 100,
            key=f"conditions_cap_{unit}",
            persist_state="session",
            placeholder="None",
            help="No MTBF counts as longer. The bus study used 350,000 km.",
        )
        chosen = st.multiselect(
            "Conditions to search",
            variables,
            key="conditions_variables",
            persist_state="session",
            placeholder="All",
            help="Fewer make a real effect easier to prove, but only if you choose them before "
            "you have seen a result.",
        )
        published = st.toggle(
            "Add terms as the bus study does",
            key="conditions_published",
            persist_state="session",
            help="Every term that passes its F test, however few the environments.",
        )
    return Options(
        cap=cap,
        variable=tuple(chosen),
        rule="published" if published else "guarded",
        view=(View.LIVES,),
    )


def _one_system(result: Lives, system: str) -> None:
    row = row_at(result.regression.set_index("system"), system)
    unit = formats.unit_word(result.context.unit)
    lives = result.lives
    if lives_alike(lives[lives["system"] == system]):
        show.info(f"{system}: these environments differ no more than chance would make them.")
    if not row["terms"]:
        show.info(f"No condition passes even the ordinary F test for {system}.")
    else:
        show.chart(charts.fitted_life(result, system))
        st.text(f"MTBF ({unit}) = {row['function']}")
        show.figures(
            [
                show.Figure(
                    "R²", formats.fixed(row["r2"], 2), note="Share of the differences it fits"
                ),
                show.Figure(
                    "Adjusted p",
                    formats.number(row["p_adjusted"], 2),
                    note="How often shuffled lives fit as well",
                ),
                show.Figure(
                    result.context.heading("leave_one_out_error"),
                    formats.about(row["leave_one_out_error"], 2),
                    help="The typical miss when the whole search is run without an environment "
                    "and then predicts it.",
                    note=f"The plain average misses by {formats.about(row['baseline_error'], 2)}",
                ),
            ]
        )
    with st.expander("Steps of the regression, and the lives behind it"):
        for name, table in (("steps", result.steps), ("lives", result.lives)):
            show.frame(
                table[table["system"] == system], name, result.context, list(table.columns[1:])
            )


def _prediction(result: Lives, system: str, cap: float | None) -> None:
    fit, conditions = result.fits[system], result.known
    if not fit.terms:
        return
    show.subheader("Predict for a new environment")
    given = {}
    with st.container(horizontal=True):
        for name in fit.variables:
            seen = fit.conditions[name]
            given[name] = st.number_input(
                literal(conditions.label(name)),
                value=float(np.median(seen)),
                step=float(10 ** np.floor(np.log10(np.ptp(seen) / 2))),
                format="%g",
                key=f"predict-{name}",
                width=220,
                help=f"Observed: {formats.number(seen.min())} to {formats.number(seen.max())}",
            )
    row = row_at(
        prediction.predict(result, {prediction.NEW: given}, cap).set_index("system", drop=False),
        system,
    )
    show.summary(prediction.finding(row, result.context.unit), key="-prediction")
    if row["warning"]:
        show.warning(row["warning"])
    if len(planned := result.predictions):
        show.caption("Environments that have conditions but no vehicles in this selection:")
        show.frame(planned.drop(columns="extrapolated"), "predictions", result.context)
