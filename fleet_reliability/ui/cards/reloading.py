"""A copy of a draft outside the session, which a reload of the browser ends.

The URL holds only the draft's token. The copy is in the server's memory, and only the same account
in the same fleet gets it back. It keeps its token, so the database still saves it once at most.
"""

from dataclasses import replace

import streamlit as st

from fleet_reliability.ui import session
from fleet_reliability.ui.cards.draft import Draft

_PARAMETER = "draft"


def keep(draft: Draft | None) -> None:
    """Keep a copy of the draft, in place of this tab's last. With None, nothing is kept."""
    token, in_url = draft.token if draft else None, st.query_params.get(_PARAMETER)
    # The URL loses its token on a visit to another page, and the session on a reload.
    earlier = st.session_state.get("kept-draft") or in_url
    if earlier and earlier != token:
        _place(earlier).clear()
    st.session_state["kept-draft"] = token
    if draft is None:
        st.query_params.pop(_PARAMETER, None)
        return
    copy = replace(draft, carried=draft.changes(), jobs=dict(draft.jobs), sent=False)
    _place(draft.token)[:] = [copy]
    if in_url != token:
        st.query_params[_PARAMETER] = draft.token


def kept() -> Draft | None:
    token = st.query_params.get(_PARAMETER)
    draft = next(iter(_place(token)), None) if token else None
    return draft and replace(draft, jobs=dict(draft.jobs))


def _place(token: str) -> list[Draft]:
    return _places(session.actor().name, session.in_demo(), token)


@st.cache_resource(ttl=24 * 3600, max_entries=2_000, show_spinner=False)
def _places(account: str | None, in_demo: bool, token: str) -> list[Draft]:
    return []
