"""The analyst's views of one set of lives. Only the open tab is worked out."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.reliability import estimates, goodness
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import reliability_curves as curves
from fleet_reliability.charts import reliability_paper as paper
from fleet_reliability.stats.life.families import FAMILIES
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import show
from fleet_reliability.ui.filters import IN_URL, KEPT
from fleet_reliability.ui.reliability import headline, populations
from fleet_reliability.ui.tabs import View

_POSITIONS: dict[str, Any] = {"Median ranks": "median_rank", "i/N, as published": "share_failed"}
_FIT_COLUMNS = (
    *("family", "preferred", "aicc", "aicc_gap", "log_likelihood"),
    *("mean", "mean_low", "mean_high"),
)


def views(study: Study, with_modes: Callable[[], Study] | None = None) -> dict[str, View]:
    more = populations.views(study, with_modes or (lambda: study))
    if not study.chosen:
        return more
    methods: dict[str, View] = {
        "Curves": lambda: _curves(_with_family(study)),
        "Probability plot": lambda: _probability_plot(_with_family(study)),
        "Families": lambda: _families(study),
        "B10 and figures": lambda: _figures(_with_family(study)),
        "Weibull paper": lambda: _weibull_paper(study),
        "Kolmogorov test": lambda: _kolmogorov(study),
        "Classes and χ²": lambda: _classes(study),
    }
    return {title: partial(_headed, study, view) for title, view in (methods | more).items()}


def _headed(study: Study, view: View) -> None:
    show.subheader(f"In detail: {study.name}")
    if study.trend_warning:
        show.warning(study.trend_warning)
    view()


def _with_family(study: Study) -> Study:
    chosen = st.selectbox(
        "Family",
        [family.label for family in FAMILIES.values()],
        None,
        placeholder=f"{study.fit.label} (preferred)",
        key="family",
        width=360,
        **IN_URL,
    )
    name = next((name for name, family in FAMILIES.items() if family.label == chosen), None)
    if name and not study.fits.get(name):
        show.info(f"There is no {chosen} fit to these lives. This is the {study.fit.label} fit.")
        return study
    other = study.using(name)
    if other.misfit_warning and other.fit is not study.fit:
        show.warning(other.misfit_warning)
    return other


def _curves(study: Study) -> None:
    if study.vehicle is not None:  # a life table has these on top of its page
        show.figures(headline.weibull_figures(study), "-weibull")
    if study.fit is not study.fits.best:  # whose first two curves are further up the page
        headline.curves(study, "reliability", "hazard")
    headline.curves(study, "unreliability", "density")
    show.caption(
        f"Shaded bands are {study.context.level} intervals: the observed in grey, the fit's in blue."
    )


def _probability_plot(study: Study) -> None:
    show.chart(paper.probability_plot(study))
    show.caption(
        "The closer the failures keep to the line, the better the family suits them. "
        "A bend suggests two causes of failure, or two kinds of unit."
    )


def _families(study: Study) -> None:
    view = estimates.families(study)
    show.caption(paragraph([*view.findings, *study.refusal_notes()]))
    _table(view, view.fits, _FIT_COLUMNS)
    show.chart(curves.families(study))
    _table(view, view.parameters)


def _figures(study: Study) -> None:
    with st.container(horizontal=True):
        percent = st.number_input(
            "The life reached by (%)",
            0.1,
            99.99,
            95.0,
            1.0,
            "%g",
            key="gamma-percent",
            help="The γ-percent life. 90 gives B10.",
            width=220,
            **KEPT,
        )
        age = st.number_input(
            study.context.heading("at_age"),
            0.0,
            value=None,
            format="%g",
            key="at-age",
            placeholder="Round ages",
            width=220,
        )
    view = estimates.figures(study, [percent], [age] if age else [])
    show.caption(view.summary)
    _table(view, view.figures, list(view.figures.columns[1:]))
    _table(view, view.at_ages)


def _weibull_paper(study: Study) -> None:
    positions = st.radio(
        "Plotting positions", list(_POSITIONS), key="positions", horizontal=True, **KEPT
    )
    show.chart(paper.least_squares_plot(study, _POSITIONS[positions]))
    _all_of(estimates.weibull_forms(study))


def _kolmogorov(study: Study) -> None:
    simulate = st.toggle(
        "Simulate the p-values",
        key=f"simulate-{study.name}",
        help="Refits each family to 199 simulated samples. It takes a few seconds.",
    )
    _all_of(goodness.kolmogorov_tests(study, simulate))


def _classes(study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text = st.text_input(
            "Classes",
            key="classes",
            placeholder="10, or edges: 0 2000 4000",
            help="A number of equal classes, or their lower edges without thousands separators.",
            width=360,
        )
        trim = st.number_input(
            "Trim above mean + so many σ",
            0.5,
            10.0,
            None,
            0.5,
            placeholder="No trimming",
            key="trim-at",
            width=220,
            **KEPT,
        )
    view = goodness.class_tables(study, goodness.parse_classes(text.strip() or "10"), trim)
    show.chart(curves.classes(study, view))
    _all_of(view)
    if study.vehicle is not None:
        show.caption("'Measure use in', under Options, switches between distance and days.")


def _all_of(view: Result) -> None:
    show.caption(view.summary)
    for rows in view.tables.values():
        _table(view, rows)


def _table(view: Result, rows: pd.DataFrame, columns: Sequence[str] | None = None) -> None:
    name = view.name_of(rows)
    if "family" in rows:
        rows = rows.assign(family=[FAMILIES[each].label for each in rows["family"]])
    show.frame(rows, name, view.context, columns, unlike_rows=True)
