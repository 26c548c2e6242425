"""Input widgets that several forms need alike."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import streamlit as st

from fleet_reliability.text import formats
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr

_UNIT_NAMES = {
    "km": translatable("Kilometres"),
    "mi": translatable("Miles"),
    "h": translatable("Engine hours"),
}
# For a text field. The phone type brings up the digits.
DIGITS: dict[str, Any] = {"type": "phone", "icon": "", "placeholder": ""}


def day(label: str, value: Any, **options: Any) -> Any:
    """A date in the fleet's form. Streamlit's own range, ten years each way, is too little."""
    return st.date_input(
        label, value, date(1900, 1, 1), date(2199, 12, 31), format=formats.day_pattern(), **options
    )


def name(label: str, known: Sequence[str], value: str | None, **options: Any) -> str | None:
    """One of the known names, or a new one."""
    index = list(known).index(value) if value and value in known else None
    options = {"placeholder": tr("Choose or type"), "filter_mode": "contains"} | options
    return st.selectbox(label, known, index, accept_new_options=True, **options)


def unit(label: str, value: str, **options: Any) -> str:
    names = units()
    return st.selectbox(label, list(names), list(names).index(value), names.__getitem__, **options)


def units() -> dict[str, str]:
    return {code: tr(label) for code, label in _UNIT_NAMES.items()}


def row(key: str | None = None) -> Any:
    """Fields close together, which stay one row on a phone."""
    return st.container(horizontal=True, wrap=False, gap="xsmall", key=key)


def forget(prefix: str) -> None:
    """Empty the widgets whose keys start with `prefix`."""
    for key in [key for key in st.session_state if str(key).startswith(prefix)]:
        del st.session_state[key]
