"""The database that this browser session works on, and who is working."""

import os
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from fleet_reliability import locations
from fleet_reliability.errors import StorageError
from fleet_reliability.records.accounts import users
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import language
from fleet_reliability.web import access

_Value = TypeVar("_Value")
_READS_KEPT = 40
# A test or a script. Once there are accounts it is signed out like anyone else.
_NO_BROWSER = access.Visitor("127.0.0.1", {"host": "localhost"})


def visitor() -> access.Visitor:
    """The session's latest browser. Streamlit forgets it the moment that a phone loses signal."""
    if headers := {name.lower(): value for name, value in st.context.headers.items()}:
        st.session_state["visitor"] = access.Visitor(st.context.ip_address or "127.0.0.1", headers)
    found: access.Visitor = st.session_state.get("visitor", _NO_BROWSER)
    return found


def actor() -> Actor:
    """The signed-in user, looked up each time in the real fleet: the demo has no accounts."""
    # A callback or a dialog runs without the main script, and perhaps in a new thread.
    language.use(*st.session_state.get("spoken", (language.ENGLISH, None)))
    current = visitor()
    access.check_route(current)
    return access.admit(current)


def begin() -> Actor:
    """Start a run: find who is working, and speak their language."""
    for key in ("outage", "needed"):
        st.session_state.pop(key, None)
    try:
        acting = actor()
        # A tab that reconnects after someone else signed in resumes the old session.
        if st.session_state.get("acting_name", acting.name) != acting.name:
            st.session_state.clear()
        st.session_state.update(acting_name=acting.name, actor=acting)
        locale = settings.load(access.database()).locale
        own = users.language_of(access.database(), acting.name)
        st.session_state["spoken"] = language.first_known(own, locale), locale
    except StorageError as fault:
        if "actor" not in st.session_state:
            raise
        st.session_state["outage"] = str(fault)
    language.use(*st.session_state.get("spoken", (language.ENGLISH, None)))
    return last_actor()


def last_actor() -> Actor:
    """Who was last found to be working. Fit to draw a form for, but never to read or write as."""
    found: Actor = st.session_state["actor"]
    return found


def in_demo() -> bool:
    wanted = st.query_params.get("demo") == "1" or "FLEET_START_IN_DEMO" in os.environ
    return bool(st.session_state.setdefault("in_demo", wanted))


def database() -> Database:
    """The session's database. Call this for each read or write, and do not keep the result.

    A download's callable runs outside the session, so it must close over the result.
    """
    acting = actor()
    acting.require(st.session_state.get("needed", Permission.READ))
    return access.database(str(locations.demo_database()) if in_demo() else None).acting_as(acting)


def open_to_drivers() -> None:
    """For the one page that a driver may use. On any other, `database` refuses them."""
    st.session_state["needed"] = Permission.REPORT


def may(permission: Permission) -> bool:
    """Whether the user has the permission. It only hides widgets; `records` does the refusing."""
    return last_actor().may(permission)


def outage() -> str | None:
    """Why the database could not be read in this run."""
    return st.session_state.get("outage")


def read(query: Callable[..., _Value], *arguments: Hashable) -> _Value:
    """`query(database(), *arguments)`, or while the database is down, what it last gave here.

    A form reads through this, and so stays on the screen.
    """
    earlier: dict[Any, _Value] = st.session_state.setdefault("reads", {})
    key = query.__module__, query.__name__, arguments
    if not outage():  # or each read would wait for the same dead server
        try:
            found = query(database(), *arguments)
        except StorageError as fault:
            st.session_state["outage"] = str(fault)
        else:
            earlier.pop(key, None)
            earlier[key] = found
            if len(earlier) > _READS_KEPT:
                del earlier[next(iter(earlier))]
    if key not in earlier:
        raise StorageError(outage())
    return earlier[key]


def read_if_up(query: Callable[..., _Value], *arguments: Hashable) -> _Value | None:
    """As `read`, for what a form can do without."""
    try:
        return read(query, *arguments)
    except StorageError:
        return None
