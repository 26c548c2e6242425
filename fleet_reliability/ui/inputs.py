"""Input widgets that several forms need alike."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import streamlit as st

_UNIT_NAMES = {"km": "Kilometres", "mi": "Miles", "h": "Engine hours"}
# For a text field. The phone type brings up the digits.
DIGITS: dict[str, Any] = {"type": "phone", "icon": "", "placeholder": ""}


def day(label: str, value: Any, **options: Any) -> Any:
    """A date in ISO form. Streamlit's own range is ten years each way, too little for a fleet."""
    return st.date_input(
        label, value, date(1900, 1, 1), date(2199, 12, 31), format="YYYY-MM-DD", **options
    )


def name(label: str, known: Sequence[str], value: str | None, **options: Any) -> str | None:
    """One of the known names, or a new one."""
    index = list(known).index(value) if value and value in known else None
    return st.selectbox(
        label, known, index, accept_new_options=True, placeholder="Choose or type", **options
    )


def unit(label: str, value: str, **options: Any) -> str:
    units = list(_UNIT_NAMES)
    return st.selectbox(label, units, units.index(value), _UNIT_NAMES.__getitem__, **options)


def forget(prefix: str) -> None:
    """Empty the widgets whose keys start with `prefix`."""
    for key in [key for key in st.session_state if str(key).startswith(prefix)]:
        del st.session_state[key]
