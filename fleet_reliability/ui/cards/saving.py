"""The top and the foot of every form: what became of it, Save and Discard."""

from collections.abc import Callable

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session, show
from fleet_reliability.ui.cards.draft import Draft


class QuestionError(FleetError):
    """The form can be saved as it is, if the user says so."""


def notice(draft: Draft) -> None:
    """Above the fields: that they are not saved yet, or that others were left unsaved."""
    with st.container():  # always there, so that what follows keeps its place
        if draft.restored and draft.begun:
            st.info(tr("Not saved yet. This is what you had typed."))
        elif draft.spare and not draft.begun:
            left = "tab" in draft.spare
            label = tr("Continue what you left unsaved") if left else tr("Undo the discard")
            draft.button(label, "spare", icon=":material/undo:", on_click=draft.take_up_spare)


def foot(
    draft: Draft, label: str, save: Callable[[bool], None], *, begun: bool | None = None
) -> None:
    """Draw the buttons, after the last field.

    `save` stores the form, or raises a refusal. Its argument says whether the user has answered
    its `QuestionError` with yes.
    """
    changes = draft.changes()
    draft.begun = bool(changes) if begun is None else begun
    if draft.begun:
        draft.spare = None
    draft.keep()
    outcome = st.container(key=f"outcome-{draft.token}")
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        pressed = draft.button(label, "submit", type="primary", width="stretch")
        draft.button(tr("Discard"), "discard", on_click=draft.throw_away, disabled=not draft.begun)
    with outcome:
        # The answer holds for what it was asked about, and for nothing else.
        question, about = draft.memo.get("question", ("", None))
        sure = False
        if about == repr(changes):
            show.warning(not_saved(question))
            sure = draft.button(tr("Save it anyway"), "submit-anyway")
        if pressed or sure:
            _attempt(draft, save, sure)
        elif fault := session.outage():
            show.error(not_saved(fault))


def not_saved(cause: object) -> str:
    return tr("Not saved. {cause}", cause=str(cause))


def _attempt(draft: Draft, save: Callable[[bool], None], sure: bool) -> None:
    draft.sent = True
    try:
        save(sure)
    except QuestionError as question:
        draft.sent = False
        draft.memo["question"] = str(question), repr(draft.changes())
    except FleetError as refusal:
        draft.sent = False
        show.error(not_saved(refusal))
        return
    st.rerun()
