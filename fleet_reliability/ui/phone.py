"""What the forms need from the browser, and Streamlit does not give them: see phone.js."""

import json
import secrets
from pathlib import Path

import streamlit as st

from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.web import access

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def install() -> None:
    settings = {
        "language": language.current(),
        "cookie": access.LANGUAGE_COOKIE,
        "focus": st.session_state.get("focus"),
        "saving": tr("Saving…"),
        "slow": tr("No answer yet. What you typed is kept."),
        "offline": tr("Not saved: there is no connection. What you typed is kept."),
        "add": tr("Add:"),
        "nothing": tr("No results"),
    }
    plain = json.dumps(settings).replace("<", "\\u003c")
    st.html(Path(__file__).with_suffix(".css"))
    with st.sidebar, st.container(key="phone-scripts"):
        st.html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
        st.html(f"<script>window.phone = {plain};</script>", unsafe_allow_javascript=True)
        st.button(tr("Reconnect"), key="reconnect")


def focus(key: str) -> None:
    """From a callback: put the cursor in that widget, unless the user is already in another."""
    st.session_state["focus"] = [key, secrets.token_hex(4)]
