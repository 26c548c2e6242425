"""A page's tabs and its part for analysts. Only what is open is worked out."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import streamlit as st
from streamlit.errors import StreamlitAPIException

from fleet_reliability.text.messages import Message, tr
from fleet_reliability.ui import show

View = Callable[[], None]
Views = Mapping[str, View | Mapping[str, View]]  # a tab may hold a choice of views
_ANALYST, _REMEMBERED = "analyst", "analyst-open"


def lazy(views: Views, key: str = "view") -> None:
    """Draw the open tab, kept in the URL under `key`. A refusal or a wait is shown inside it."""
    for title, inner in views.items():
        if not callable(inner) and (asked := _take(key, [each for each in inner if each != title])):
            st.session_state.update({key: title, "show": asked})
    if st.session_state.get(key) not in views:  # the last page's tab, which would go into the URL
        st.session_state.pop(key, None)
        if (asked := st.query_params.get(key)) in views:
            st.session_state[key] = asked
    tabs = st.tabs(list(views), key=key, on_change="rerun", bind="query-params")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                _draw(view) if callable(view) else _one_of(view, "show")


def page(views: Views, methods: Mapping[str, View], notes: Sequence[Message] = ()) -> None:
    """The manager's tabs, and under them the methods, closed until the user opens them."""
    # An address may name a method as if it were a tab, or a tab as a `detail`.
    if asked := _take("detail", list(views)):
        st.session_state["view"] = asked
    if asked := _take("view", list(methods)) or _take("detail", list(methods)):
        st.session_state.update({"method": asked, _REMEMBERED: True})
    if views:
        lazy(views)
    if not methods and not notes:
        return
    st.session_state[_ANALYST] = st.session_state.setdefault(
        _REMEMBERED, "method" in st.query_params
    )
    part = st.expander(
        "For analysts: methods and tests", key=_ANALYST, icon=":material/science:", on_change=_keep
    )
    if part.open:
        with part:
            if methods:
                _one_of(methods, "method")
            for note in notes:
                show.caption(note)


def methods(views: Mapping[str, View]) -> None:
    """The choice of methods alone, on a page that is for analysts anyway."""
    if asked := _take("view", list(views)):
        st.session_state["method"] = asked
    _one_of(views, "method")


def _keep() -> None:
    """A widget's own state is lost on a page that does not have it."""
    st.session_state[_REMEMBERED] = st.session_state[_ANALYST]


def _take(key: str, titles: Sequence[str]) -> str | None:
    """Which of `titles` is asked for under `key`, where no widget of that key has it."""
    asked = [st.query_params.get(key), st.session_state.get(key)]
    found = next((each for each in asked if each in titles), None)
    if found:
        st.session_state.pop(key, None)
        with suppress(StreamlitAPIException):  # then it is bound to tabs, which drop it themselves
            st.query_params.pop(key, None)
    return found


def _one_of(views: Mapping[str, View], key: str) -> None:
    titles = list(views)
    chosen = titles[0]
    if len(titles) > 1:
        chosen = st.pills(
            tr("Show") if key == "show" else key.capitalize(),
            titles,
            default=chosen,
            required=True,
            key=key,
            bind="query-params",
            label_visibility="collapsed",
            wrap=True,
        )
    _draw(views.get(chosen, views[titles[0]]))


def _draw(view: View) -> None:
    with show.refusals(), st.spinner(tr("Working it out…")):
        view()
