"""Settings: who may sign in, and in what role."""

import pandas as pd
import streamlit as st

from fleet_reliability.records.accounts import users
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import language
from fleet_reliability.ui import account_menu, audit, session, show

_ROLES = {
    "driver": "Reports defects and readings, and sees nothing else",
    "mechanic": "Writes cards, readings and work orders",
    "analyst": "Reads and exports, and changes nothing",
    "manager": "Does everything",
}


def section() -> None:
    db = session.database()
    if not db.actor.may(Permission.MANAGE):
        st.text(f"You are {db.actor.name}. Your role {_ROLES[db.actor.role].lower()}.")
        if st.button("Change my password", icon=":material/key:"):
            account_menu.change_password()
        return
    if session.in_demo():
        st.info("The demo has no accounts of its own. Go back to your fleet to manage them.")
        return
    roles = users.roles(db)
    if not roles:
        _first_account(db)
        return
    listed = pd.DataFrame({"Name": list(roles), "Role": list(roles.values())})
    st.dataframe(listed, hide_index=True, alt="The accounts and their roles")
    adding, changing = st.columns(2, border=True)
    with adding:
        _add(db)
    with changing:
        _change(db, roles)


def _first_account(db: Database) -> None:
    st.text(
        "There are no accounts, so the app serves this computer only. Add your own to share it "
        "with others. It will be a manager's, and from then on everyone signs in."
    )
    with st.form("first-account", width=480):
        name = st.text_input("Your name", autocomplete="username")
        typed = account_menu.new_password()
        if st.form_submit_button("Add my account", type="primary"):
            with show.refusals():
                users.add(db, name, "manager", account_menu.confirmed(typed))
                st.rerun()


def _add(db: Database) -> None:
    show.subheader("Add an account")
    with st.form(f"add-account-{_saves()}", border=False):
        name = st.text_input("Name", autocomplete="off")
        role, code = _role("mechanic"), _language(None)
        typed = account_menu.new_password()
        if st.form_submit_button("Add account", type="primary"):
            with show.refusals():
                users.add(db, name, role, account_menu.confirmed(typed), code)
                _saved(f"{name.strip()} can now sign in.")


def _change(db: Database, roles: dict[str, str]) -> None:
    show.subheader("Change an account")
    name = st.selectbox("Account", list(roles), None, placeholder="Choose one", key="account")
    if name is None:
        return
    with st.form(f"role-{name}-{_saves()}", border=False):
        role = _role(roles[name])
        if st.form_submit_button("Save role"):
            with show.refusals():
                users.set_role(db, name, role)
                _saved(f"The role of {name} is now {role}.")
    with st.form(f"language-{name}-{_saves()}", border=False):
        code = _language(users.language_of(db, name))
        if st.form_submit_button("Save language"):
            with show.refusals():
                users.set_language(db, name, code)
                _saved(f"Saved the language of {name}.")
    with st.expander("Set a new password"), st.form(f"password-{name}-{_saves()}", border=False):
        typed = account_menu.new_password()
        if st.form_submit_button("Set password"):
            with show.refusals():
                users.reset_password(db, name, account_menu.confirmed(typed))
                _saved(f"{name} has a new password, and is signed out everywhere.")
    with st.expander("Remove"):
        st.text(f"{name} is signed out at once. Their records stay, under their name.")
        if st.button("Remove this account", key=f"remove-account-{name}"):
            with show.refusals():
                users.remove(db, name)
                _saved(f"The account of {name} is removed.")
    with st.expander("Changes"):
        audit.trail("users", users.id_of(db, name))


def _role(current: str) -> str:
    options = list(_ROLES)
    return st.radio(
        "Role", options, options.index(current), str.capitalize, captions=list(_ROLES.values())
    )


def _language(current: str | None) -> str | None:
    names = {"": "The fleet's", **language.available()}
    index = list(names).index(current) if current and current in names else 0
    return st.selectbox("Language", list(names), index, names.__getitem__) or None


def _saves() -> int:
    """Part of each form's key: a form empties after a save, and keeps its input after a refusal."""
    return int(st.session_state.get("account_saves", 0))


def _saved(message: str) -> None:
    st.session_state["account_saves"] = _saves() + 1
    show.saved(message)
