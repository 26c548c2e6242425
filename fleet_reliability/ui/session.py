"""The database that this browser session works on, and who is working."""

import os

import streamlit as st

from fleet_reliability import locations
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.storage.database import Database
from fleet_reliability.web import access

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
    current = visitor()
    access.check_route(current)
    return access.admit(current)


def in_demo() -> bool:
    wanted = st.query_params.get("demo") == "1" or "FLEET_START_IN_DEMO" in os.environ
    return bool(st.session_state.setdefault("in_demo", wanted))


def database() -> Database:
    """The session's database. Call this for each read or write, and do not keep the result.

    A download's callable runs outside the session, so it must close over the result.
    """
    acting = actor()
    return access.database(str(locations.demo_database()) if in_demo() else None).acting_as(acting)


def may(permission: Permission) -> bool:
    """Whether the user has the permission. It only hides widgets; `records` does the refusing."""
    return database().actor.may(permission)
