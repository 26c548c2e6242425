"""The window, the headline figures, and the tabs that measure."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.repair_quality.answer import window_finding
from fleet_reliability.analysis.repair_quality.messages import share_and_interval
from fleet_reliability.analysis.repair_quality.options import USUAL_WINDOW, Window
from fleet_reliability.analysis.repair_quality.results import RepairQuality, Verdict
from fleet_reliability.analysis.repair_quality.tables import FEWEST_TO_NAME
from fleet_reliability.charts import repair_quality as charts
from fleet_reliability.stats.repairs.up_times import LONGEST_WINDOW
from fleet_reliability.text import formats
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.grid import known_columns

_SYSTEM_COLUMNS = (
    *("system", "effectiveness_adjusted", "adjusted_low", "adjusted_high", "beyond_chance"),
    *("primary", "secondary", "effectiveness", "effectiveness_low", "effectiveness_high"),
    "effectiveness_one_rate",
)
_GROUP_COLUMNS = ("verdict", "repairs", "repeats", "expected", "ratio", "ratio_low", "ratio_high")


def window() -> Window:
    place = st.container(width=200)
    found = st.toggle("Find it from the records", key="find_window", **filters.IN_URL)
    days = place.number_input(
        "A repeat comes within (days)",
        1,
        LONGEST_WINDOW,
        USUAL_WINDOW,
        key="window",
        disabled=found,
        **filters.IN_URL,
    )
    return "auto" if found else days


def headline(result: RepairQuality, window: Window) -> None:
    if window == "auto":
        show.caption(window_finding(result.judgement))
    row = result.systems.iloc[0]
    if pd.isna(row["effectiveness_adjusted"]):
        return
    adjusted = share_and_interval(*row[["effectiveness_adjusted", "adjusted_low", "adjusted_high"]])
    published = share_and_interval(
        *row[["effectiveness", "effectiveness_low", "effectiveness_high"]]
    )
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
                "Unadjusted",
                str(published[0]),
                "As published: primary over all failures. Even perfect repairs score below 100%.",
                note=str(published[1]),
            ),
            show.Figure(
                "Repeats",
                formats.integer(row["secondary"]),
                "Secondary failures: those within the window of the repair before.",
                note=f"of {formats.count(row['primary'] + row['secondary'], 'failure')}",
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
    show.chart(charts.systems(result))
    show.table(result, result.systems, known_columns(result.systems, _SYSTEM_COLUMNS))
    show.chart(charts.causes(result))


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
    show.caption(
        "A repeat counts against the repair before it. Expected repeats allow for the systems and "
        "vehicles that each worked on. Small samples are pulled towards 1, and nobody is singled "
        f"out on fewer than {FEWEST_TO_NAME} repairs or on a difference that chance could give."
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
                show.table(result, table, (kind, *_GROUP_COLUMNS))
        elif kind != "month":
            show.info(f"To compare {kind}s, enter the {kind} on the repair cards.")
