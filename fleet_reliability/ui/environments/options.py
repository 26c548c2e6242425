"""What to compare, and how."""

import streamlit as st

from fleet_reliability.analysis.common.grouping import By, Grouping
from fleet_reliability.analysis.environments.options import Basis, Options
from fleet_reliability.analysis.history import History
from fleet_reliability.text import formats
from fleet_reliability.ui.filters import IN_URL, Row

_GROUPS = {by.capitalize(): by for by in By}
_PLAIN, _ADJUSTED, _FITTED = "Running per failure", "Adjusted", "Fitted mean"


def chosen(history: History, row: Row) -> Options:
    """With no closer look: each tab asks for its own."""
    usual = history.remember(_first_with_a_choice)
    with row.options:
        by = st.selectbox(
            "Compare by",
            list(_GROUPS),
            None,
            placeholder=usual.capitalize(),
            key="by",
            help="A year is the one in which a vehicle entered service.",
            **IN_URL,
        )
        basis = st.selectbox(
            "Basis",
            [_PLAIN, _ADJUSTED, _FITTED],
            key="basis",
            help="Adjusted allows for model and age; between models or years, for environment "
            "and age. A fitted mean is that of each cell's best distribution, as in the bus study.",
            **IN_URL,
        )
        cap = st.number_input(
            f"Overhaul cap ({formats.unit_word(history.unit)})",
            min_value=1,
            value=None,
            step=100 if history.axis == "days" else 10_000,
            placeholder="None",
            key=f"cap_{history.unit}",
            help="A system that outlasts the overhaul is as good as any: no MTBF counts for "
            "more than this.",
            **IN_URL,
        )
    return Options(
        by=_GROUPS[by] if by else usual,
        cap=cap,
        basis=Basis.FITTED if basis == _FITTED else Basis.EXPOSURE,
        adjust=basis == _ADJUSTED,
        view=(),
    )


def _first_with_a_choice(history: History) -> By:
    """A fleet with one depot and several models opens on its models."""
    return next(
        (
            by
            for by in (By.ENVIRONMENT, By.MODEL, By.CLASS)
            if len(Grouping.of(history, by).names) > 1
        ),
        By.ENVIRONMENT,
    )
