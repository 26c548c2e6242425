"""The analyst's views beyond one fitted curve, and the level of the intervals."""

from collections.abc import Callable

import streamlit as st

from fleet_reliability.analysis.reliability import populations
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.estimate import CONFIDENCE
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import show
from fleet_reliability.ui.filters import KEPT
from fleet_reliability.ui.tabs import View

_LEVELS = (0.8, 0.9, CONFIDENCE, 0.99)


def confidence() -> float:
    first = _LEVELS.index(CONFIDENCE)
    return st.selectbox(
        "Confidence", _LEVELS, first, formats.percent, key="confidence", width=160, **KEPT
    )


def views(study: Study, with_modes: Callable[[], Study]) -> dict[str, View]:
    """`with_modes` is asked only when needed, as it reads the cards' texts."""
    found: dict[str, View] = {}
    if study.chosen:
        found["Modes and mixture"] = lambda: _apart(with_modes())
    if study.data.lives:
        found["Assumed shape"] = lambda: _assumed(study)
    return found


def _apart(study: Study) -> None:
    _draw(
        populations.by_mode(study), "A fit for each failure mode needs two with five failures each."
    )
    _draw(populations.mixture(study), "Two populations fit these lives no clearly better than one.")


def _assumed(study: Study) -> None:
    hint = "From like parts: 1 is random failure, and 2 to 4 usual for wear."
    shape = st.number_input(
        "Weibull shape", 0.1, 20.0, 2.0, 0.5, help=hint, key="assumed", width=160, **KEPT
    )
    _draw(populations.assumed_shape(study, shape))


def _draw(view: Result | None, otherwise: str = "") -> None:
    if view is None:
        show.caption(otherwise)
        return
    st.text(view.summary)
    for name, rows in view.tables.items():
        show.frame(rows, name, view.context, unlike_rows=True)
    show.caption(paragraph(view.notes))
