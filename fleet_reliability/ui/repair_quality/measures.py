"""The window, the headline figures, and the tabs that measure."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.repair_quality.answer import window_finding
from fleet_reliability.analysis.repair_quality.messages import Finding, days, share_and_interval
from fleet_reliability.analysis.repair_quality.options import USUAL_WINDOW, Window
from fleet_reliability.analysis.repair_quality.results import RepairQuality, Verdict
from fleet_reliability.analysis.repair_quality.tables import FEWEST_TO_NAME
from fleet_reliability.charts import repair_quality as charts
from fleet_reliability.charts import theme
from fleet_reliability.stats.repairs.up_times import LONGEST_WINDOW
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.grid import known_columns

_SYSTEM_COLUMNS = (
    *("system", "effectiveness_adjusted", "adjusted_low", "adjusted_high", "beyond_chance"),
    *("primary", "secondary", "effectiveness", "effectiveness_low", "effectiveness_high"),
    "effectiveness_one_rate",
)
_FIRST_ROWS = 10
_GROUP_COLUMNS = ("verdict", "repairs", "repeats", "expected", "ratio", "ratio_low", "ratio_high")


def window() -> Window:
    place = st.container(width=200)
    found = st.toggle("Find it from the records", key="find_window", **filters.IN_URL)
    typed = place.number_input(
        "A repeat comes within (days)",
        1,
        LONGEST_WINDOW,
        USUAL_WINDOW,
        key="window",
        disabled=found,
        **filters.IN_URL,
    )
    return "auto" if found else typed


def headline(result: RepairQuality, window: Window) -> None:
    if window == "auto":
        show.caption(window_finding(result.judgement))
    row = result.systems.iloc[0]
    if pd.isna(row["effectiveness_adjusted"]):
        return
    adjusted = share_and_interval(*row[["effectiveness_adjusted", "adjusted_low", "adjusted_high"]])
    doubtful = row["adjusted_high"] >= 1 and row["beyond_chance"] > 0
    show.figures(
        [
            show.Figure(
                "Repairs that hold",
                str(adjusted[0]),
                "Allows for the failures that would have come within the window anyway.",
                note=str(adjusted[1]),
            ),
            show.Figure(
                "Repeats",
                formats.integer(row["secondary"]),
                "Secondary failures: those within the window of the repair before. A visit "
                "counts once for each system repaired.",
                note=f"of {formats.count(row['primary'] + row['secondary'], 'system failure')}, "
                f"within {days(result.judgement.window)}",
            ),
            show.Figure(
                "Beyond chance",
                formats.integer(row["beyond_chance"]),
                "The repeats that perfect repairs would have spared.",
                note="could be none" if doubtful else "avoidable repeats",
            ),
        ]
    )


def systems(result: RepairQuality) -> None:
    table = result.systems
    show.chart(charts.systems(result, _FIRST_ROWS, unadjusted=False) or charts.months(result))
    opens = theme.opens(Measure.REPEATS, table[["system"]], window=result.judgement.window)
    columns = known_columns(table, ("system", "secondary", *_SYSTEM_COLUMNS[1:5]))
    context = result.context.aliased(secondary="repeats")
    show.frame(table, "systems", context, columns, opens=opens)
    show.chart(charts.causes(result))


def as_published(result: RepairQuality) -> None:
    table = result.systems
    share, interval = share_and_interval(
        *table.iloc[0][["effectiveness", "effectiveness_low", "effectiveness_high"]]
    )
    meaning = "Primary over all failures. Even perfect repairs score below 100%."
    show.figures([show.Figure("Unadjusted", str(share), meaning, note=str(interval))], "-published")
    chart = charts.systems(result)
    show.chart(chart and replace(chart, name="repairs-that-hold-unadjusted"))
    show.table(result, table, known_columns(table, _SYSTEM_COLUMNS), key="-published")


def after_a_repair(result: RepairQuality) -> None:
    histogram, search = charts.up_times(result), charts.window_search(result)
    show.chart(histogram)
    if histogram:
        show.caption(
            "The repair study's exponential tail gives all vehicles one steady rate. Where some "
            "fail far more often than others, it takes their short up-times for bad repairs."
        )
    show.chart(search)
    if search:
        show.caption(
            "Once past the repeats, ln R(t) is a straight line and the error stops falling. The "
            "repair study takes the day with the least error, which wanders on the flat part; "
            "“Find it from the records” takes the day on which the fall levels off."
        )
    else:
        show.info("Finding the window takes at least 50 failures within 60 days of a repair.")


def who_and_when(result: RepairQuality) -> None:
    named = (Finding.WORSE_WORKSHOP, Finding.WORSE_MECHANIC)
    show.caption(
        paragraph(each for each in result.findings if each.code in named)
        + f" Nobody is singled out on fewer than {FEWEST_TO_NAME} repairs, or on a difference "
        "that chance could give."
    )
    groups = {"workshop": result.workshops, "mechanic": result.mechanics, "month": result.months}
    for kind, table in groups.items():
        chart = charts.months(result) if kind == "month" else charts.comparison(result, kind)
        show.chart(chart)
        if len(table):
            judged = bool((table["verdict"] != Verdict.TOO_FEW).any())
            if not judged:
                show.info(f"No {kind} has the {FEWEST_TO_NAME} repairs that a comparison needs.")
            with st.expander(f"{kind.capitalize()}s as a table", expanded=judged and not chart):
                opens = charts.came_back(result, table[[kind]])
                show.table(result, table, (kind, *_GROUP_COLUMNS), opens=opens)
        elif kind != "month":
            show.info(f"To compare {kind}s, enter the {kind} on the repair cards.")
