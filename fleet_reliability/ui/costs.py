"""The Costs page's tabs."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.costs.answer import analyse
from fleet_reliability.analysis.costs.options import Options, View
from fleet_reliability.analysis.costs.results import Costs
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import costs as charts
from fleet_reliability.text import formats
from fleet_reliability.ui import navigation, show
from fleet_reliability.ui.filters import IN_URL, KEPT
from fleet_reliability.ui.grid import known_columns


def spend(history: History) -> None:
    rate = history.settings.inflation
    adjusted = rate and st.toggle("In today's prices", key="todays-prices", **KEPT)
    result = analyse(history, Options(inflation=rate if adjusted else None))
    show.summary(result)
    totals = result.totals.iloc[0]
    if not totals["cards_with_cost"]:
        return
    _figures(result, totals)
    show.chart(charts.months(result))
    choices = [by for by, rows in result.breakdowns.items() if len(rows) > 1]
    if choices:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            by = st.selectbox(
                "Spend by", choices, 0, str.capitalize, key="spend-by", width=200, **IN_URL
            )
            rated = st.toggle(result.context.heading("cost_per_unit"), key="spend-rate", **KEPT)
        show.chart(charts.ranking(result, by, "cost_per_unit" if rated else "cost"))
        rows = result.breakdowns[by]
        show.table(result, rows, known_columns(rows, but=["cost_in_rates"]))
    show.notes(result)


def _figures(result: Costs, totals: pd.Series) -> None:
    context = result.context
    shown = {
        "cost": ("On the cards", None),
        "cost_per_unit": (f"Per {formats.unit_word(context.unit, singular=True)}", None),
        "parts_cost": ("Of that, parts", None),
        "off_road_cost": ("Time off the road", "At the costs in Settings. No card holds this."),
    }
    show.figures(
        [
            show.Figure(label, formats.amount(totals[name], context.currency), hint)
            for name, (label, hint) in shown.items()
            if totals[name] > 0
        ]
    )


def this_year(history: History) -> None:
    result = analyse(history, Options(view=View.BUDGET))
    show.summary(result)
    show.chart(charts.year(result))
    show.table(result, result.budget, known_columns(result.budget))
    navigation.link("settings", "Set the budget")
    show.notes(result)


def keep_or_replace(history: History) -> None:
    answer = st.container()
    percent = st.number_input(
        "Discount rate, % a year",
        0.0,
        50.0,
        0.0,
        1.0,
        help="What money earns beyond inflation. A higher rate favours keeping.",
        key="discount-rate",
        width=200,
        **KEPT,
    )
    result = analyse(history, Options(view=View.REPLACE, discount_rate=percent / 100))
    with answer:
        show.summary(result)
    show.chart(charts.economic_life(result))
    show.table(result, result.economic_life, known_columns(result.economic_life))
    for title, rows in (
        ("Past their economic life", result.past_economic_life),
        ("Replacements by year", result.replacements),
    ):
        if len(rows):
            show.subheader(title)
            show.table(result, rows)
    show.notes(result)
