"""What to compare, and how."""

import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.grouping import GROUPINGS, Grouping
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.history import History
from fleet_reliability.ui.filters import IN_URL

_PLAIN, _ADJUSTED, _FITTED = "Running per failure", "Adjusted", "Fitted mean"


def chosen_comparison(history: History) -> Comparison:
    usual = history.remember(_first_with_a_choice)
    with st.container(horizontal=True):
        by = st.selectbox(
            "Compare by",
            [name.capitalize() for name in GROUPINGS],
            None,
            placeholder=usual.capitalize(),
            key="by",
            help="A year is the one in which a vehicle entered service.",
            width=160,
            **IN_URL,
        )
        basis = st.selectbox(
            "Mean life",
            [_PLAIN, _ADJUSTED, _FITTED],
            key="basis",
            help="Adjusted allows for model and age; between models or years, for environment "
            "and age. A fitted mean is that of each cell's best distribution, as in the bus study.",
            width=180,
            **IN_URL,
        )
        cap = st.number_input(
            f"Overhaul cap ({wording.unit_word(history.unit)})",
            min_value=1,
            value=None,
            step=100 if history.axis == "days" else 10_000,
            placeholder="None",
            key=f"cap_{history.unit}",
            help="A system that outlasts the overhaul is as good as any: no mean life counts for "
            "more than this.",
            width=180,
            **IN_URL,
        )
    by = by.lower() if by else usual
    fitted, adjust = basis == _FITTED, basis == _ADJUSTED
    return history.remember(Comparison, by, cap, "fitted" if fitted else "exposure", adjust)


def _first_with_a_choice(history: History) -> str:
    """A fleet with one depot and several models opens on its models."""
    return next(
        (by for by in GROUPINGS[:2] if len(Grouping.of(history, by).names) > 1), GROUPINGS[0]
    )
