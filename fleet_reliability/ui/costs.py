"""The Costs page's tabs."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.costs.answer import analyse
from fleet_reliability.analysis.costs.messages import Finding, Note
from fleet_reliability.analysis.costs.options import Options, View
from fleet_reliability.analysis.costs.results import Costs
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import costs as charts
from fleet_reliability.charts import theme
from fleet_reliability.text import formats
from fleet_reliability.ui import navigation, opening, show, tabs
from fleet_reliability.ui.filters import IN_ROW, KEPT, Row
from fleet_reliability.ui.grid import known_columns

_AGAINST_BUDGET = (
    *(Finding.YEAR_SO_FAR, Finding.NO_FORECAST, Finding.OVER_BUDGET, Finding.WITHIN_BUDGET),
    *(Finding.NEAR_BUDGET, Finding.BUDGET_USED),
)


def spend(history: History, row: Row) -> None:
    rate = history.settings.inflation
    adjusted = rate and row.options.toggle("In today's prices", key="todays-prices", **KEPT)
    result = analyse(history, Options(inflation=rate if adjusted else None))
    rest = opening.say(result, beside=(Finding.PARTLY_KNOWN,))
    totals = result.totals.iloc[0]
    if not totals["cards_with_cost"]:
        return
    _figures(result, totals, history.axis == "days")
    prices = {"inflation": rate if adjusted else None}
    choices = [by for by, rows in result.breakdowns.items() if len(rows) > 1]
    if not choices:
        show.chart(charts.months(result, **prices))
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            by = st.pills(
                "Spend by",
                choices,
                default=choices[0],
                required=True,
                format_func=str.capitalize,
                key="spend-by",
                wrap=not show.on_phone(),
                **IN_ROW,
            )
            rated = st.toggle(result.context.heading("cost_per_unit"), key="spend-rate", **KEPT)
        show.chart(charts.ranking(result, by, "cost_per_unit" if rated else "cost", **prices))
        show.chart(charts.months(result, **prices))
        rows = result.breakdowns[by]
        opens = theme.opens(Measure.COST, rows[[by]].head(show.ROWS_SHOWN), **prices)
        show.table(result, rows, known_columns(rows, but=["cost_in_rates"]), opens=opens)
    rest.show()


def _figures(result: Costs, totals: pd.Series, by_days: bool) -> None:
    context = result.context
    in_parts = totals["parts_cost"] > 0 and formats.amount(totals["parts_cost"], context.currency)
    missing = opening.note(result, Note.NO_COST, Shared.ZERO_COSTS)
    use = "vehicle-day" if by_days else formats.unit_word(context.unit, singular=True)
    shown = {
        "cost": ("On the cards", (f"Parts: {in_parts}. {missing}" if in_parts else missing)),
        "last_12_months": ("Last 12 months", None),
        "cost_per_unit": (f"Per {use}", None),
        "off_road_cost": ("Time off the road", "On top of the cards, at the prices in Settings."),
    }
    show.figures(
        [
            show.Figure(label, formats.amount(totals[name], context.currency), note=hint)
            for name, (label, hint) in shown.items()
            if totals[name] > 0
        ]
    )


def this_year(history: History) -> None:
    result = analyse(history, Options(view=View.BUDGET))
    rest = opening.say(result, Finding.YEAR_END, beside=_AGAINST_BUDGET)
    show.chart(charts.year(result))
    show.table(result, result.budget, known_columns(result.budget))
    navigation.link("settings", "Set the budget")
    tabs.page({}, {}, rest.on_method)
    rest.show()


def keep_or_replace(history: History) -> None:
    result = analyse(history, Options(view=View.REPLACE))
    answer = st.container()
    if len(result.cost_by_age):  # without a curve there is nothing to discount
        result = analyse(history, Options(view=View.REPLACE, discount_rate=_discount_rate()))
    with answer:
        rest = opening.say(result, beside=(Finding.LIFE, Finding.PAST_IT, Finding.NONE_PAST_IT))
    show.chart(charts.economic_life(result))
    show.table(result, result.economic_life, known_columns(result.economic_life))
    if result.says(Finding.NEEDS_PRICE) or result.says(Finding.NEEDS_AGES):
        with st.container(horizontal=True):
            navigation.link("vehicles", "Enter them on Vehicles")
            navigation.link("import_file", "Import a list of vehicles")
    for title, rows in (
        ("Past their economic life", result.past_economic_life),
        ("Replacements by year", result.replacements),
    ):
        if len(rows):
            show.subheader(title)
            opens = theme.opens(None, rows[["vehicle"]]) if "vehicle" in rows else ()
            show.table(result, rows, opens=opens)
    tabs.page({}, {}, rest.on_method)
    rest.show()


def _discount_rate() -> float:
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
    return percent / 100
