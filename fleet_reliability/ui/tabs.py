"""Tabs of which only the open one is worked out."""

from collections.abc import Callable, Mapping

import streamlit as st

from fleet_reliability.ui import show


def lazy(views: Mapping[str, Callable[[], None]], key: str = "view") -> None:
    """Draw the open tab, kept in the URL under `key`. A refusal or a wait is shown inside it."""
    tabs = st.tabs(list(views), key=key, on_change="rerun", bind="query-params")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab, show.refusals(), st.spinner("Working it out…"):
                view()
