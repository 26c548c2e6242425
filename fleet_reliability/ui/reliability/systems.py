"""Choosing a system, a part and its lives, and the tables that only a fleet has."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.reliability import systems
from fleet_reliability.analysis.reliability.messages import Finding, Note
from fleet_reliability.analysis.reliability.options import Lives
from fleet_reliability.analysis.reliability.results import Reliability
from fleet_reliability.charts import reliability as charts
from fleet_reliability.charts import theme
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text import formats
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.reliability import headline
from fleet_reliability.ui.tabs import View

_RANKING_COLUMNS = (
    *("system", "failures", "mtbf", "mtbf_low", "mtbf_high", "pattern"),
    *("shape", "shape_low", "shape_high", "shape_on_one_vehicle", "scale", "trend"),
)
_FIRST_ROWS = 10
_LIVES = {"All lives": Lives.ALL, "First lives": Lives.FIRST, "Later lives": Lives.LATER}


def can_rank(ranked: Reliability) -> bool:
    return ranked.ranks_systems and (ranked.systems["failures"].iloc[1:] > 0).sum() > 1


def figures(ranked: Reliability) -> None:
    row = headline.rate_figures(ranked.context, ranked.systems.iloc[0])
    for code, label in (
        (Finding.WEARING_OUT, "Wearing out"),
        (Finding.FAILING_EARLY, "Failing early"),
    ):
        for names in (each.values["systems"] for each in ranked.findings if each.code is code):
            count = formats.count(len(names), "system")
            row.append(show.Figure(label, count, note=formats.listing(names, 2)))
    show.figures(row)


def ranking(ranked: Reliability) -> None:
    place, rows = st.container(), len(ranked.systems)
    every = rows > _FIRST_ROWS and st.toggle("All systems", key="all-rows", **filters.KEPT)
    with place:
        show.chart(charts.ranking(ranked, rows if every else _FIRST_ROWS))


def choice(
    history: History, system: str, for_part: DeltaGenerator, for_lives: DeltaGenerator
) -> tuple[str | None, Lives]:
    """The system's part or None, and which lives."""
    part = None
    if system != WHOLE_VEHICLE and (known := history.parts(system)):
        part = for_part.selectbox(
            "Part", known, None, key="part", placeholder="All parts", **filters.IN_ROW
        )
    lives = for_lives.selectbox(
        "Lives",
        list(_LIVES),
        key="lives",
        help="A first life runs from new to the first failure; a later one begins at a repair.",
        **filters.IN_URL,
    )
    return part, _LIVES[lives]


def parts(history: History, system: str, lives: Lives, level: float) -> None:
    table = history.remember(systems.parts_table, system, lives, level)
    if table.empty:
        show.info(f"No failure of {system} names a part. Choose the part on repair cards.")
        return
    show.caption(f"The parts of {system}. The System filter chooses another.")
    opens = theme.opens(Measure.RATED_FAILURES, table[["part"]], system=system)
    context = replace(history.context, confidence=level)
    show.frame(table, "parts", context, ["part", *_RANKING_COLUMNS[1:6]], opens=opens)


def methods(
    history: History, ranked: Reliability, system: str, part: str | None, lives: Lives
) -> dict[str, View]:
    level = ranked.context.confidence
    context = replace(history.context, confidence=level)

    def first_and_later() -> None:
        show.caption(Note.ON_LIVES())
        show.frame(history.remember(systems.lives_table, system, part, level), "lives", context)

    def shapes() -> None:
        opens = theme.opens(Measure.RATED_FAILURES, ranked.systems[["system"]])
        show.table(ranked, ranked.systems, _RANKING_COLUMNS, opens=opens)
        if system != WHOLE_VEHICLE:
            table = history.remember(systems.parts_table, system, lives, level)
            columns = ["part", *_RANKING_COLUMNS[1:]]
            show.frame(table, "parts", context, columns, key="-shapes")

    return {"First and later lives": first_and_later, "Every system and part": shapes}
