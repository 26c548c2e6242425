"""Who is signed in, their password, and the way out."""

from pathlib import Path
from typing import NoReturn

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts import passwords, sign_ins, users
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session, show
from fleet_reliability.web import access

_WATCH = Path(__file__).with_name("sign_in_watch.js").read_text(encoding="utf-8")


def draw(actor: Actor) -> None:
    with st.sidebar:
        _run_in_browser("")
        if actor.name is None:
            return
        show.caption(
            tr("Signed in as {name}, {role}", name=actor.name, role=language.translated(actor.role))
        )
        with st.container(horizontal=True):
            leaving = st.button(tr("Sign out"), icon=":material/logout:", type="tertiary")
            changing = st.button(tr("Password"), icon=":material/key:", type="tertiary")
        if leaving:
            with show.refusals():
                sign_ins.end(access.database(), session.visitor().token or "")
                st.rerun()
        _language(actor)
    if changing:
        change_password()


def _language(actor: Actor) -> None:
    names, spoken = language.available(), language.current()
    key = f"language-{spoken}"
    chosen = st.selectbox(
        tr("Language"), list(names), list(names).index(spoken), names.__getitem__, key=key
    )
    if spoken != language.ENGLISH:
        st.caption(tr("This translation is model-made."))
    if chosen != spoken:
        with show.refusals():
            users.set_language(
                access.database().acting_as(session.actor()), actor.name or "", chosen
            )
            del st.session_state[key]
            st.rerun()


def signed_out(message: str) -> NoReturn:
    st.session_state.clear()
    show.info(message)
    _run_in_browser("checkSignIn();")
    st.stop()


def new_password() -> tuple[str, str]:
    """Two fields for a form. Pass what they hold to `confirmed`."""
    first, second = (
        st.text_input(label, type="password", autocomplete="new-password", placeholder=hint)
        for label, hint in (
            (tr("New password"), tr("At least {least} characters", least=passwords.SHORTEST)),
            (tr("New password again"), None),
        )
    )
    return first, second


def confirmed(typed: tuple[str, str]) -> str:
    if typed[0] != typed[1]:
        raise FleetError(tr("The two new passwords differ. Type them again."))
    return typed[0]


def change_password() -> None:
    st.dialog(tr("Change your password"))(_password_form)()


def _password_form() -> None:
    actor = session.actor()
    with st.form("own-password", border=False):
        old = st.text_input(
            tr("Present password"), type="password", autocomplete="current-password"
        )
        typed = new_password()
        st.caption(tr("You will then sign in again, here and on your other devices."))
        if st.form_submit_button(tr("Change password"), type="primary"):
            with show.refusals():
                db = access.database().acting_as(actor)
                sign_ins.change_password(db, old, confirmed(typed), session.visitor().address)
                st.rerun()


def _run_in_browser(script: str) -> None:
    st.html(f"<script>{_WATCH}{script}</script>", unsafe_allow_javascript=True)
