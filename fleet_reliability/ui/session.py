"""The database that this browser session works on."""

import os

import streamlit as st

from fleet_reliability import locations
from fleet_reliability.records.database import Database, configured_target, open_database
from fleet_reliability.records.roles import Permission


@st.cache_resource(show_spinner=False)
def _opened(target: str) -> Database:
    return open_database(target)


def in_demo() -> bool:
    wanted = st.query_params.get("demo") == "1" or "FLEET_START_IN_DEMO" in os.environ
    return bool(st.session_state.setdefault("in_demo", wanted))


def database() -> Database:
    """Call this for each read or write, in fragments and dialogs too, and do not keep it."""
    return _opened(str(locations.demo_database()) if in_demo() else configured_target())


def may(permission: Permission) -> bool:
    """For hiding what would be refused anyway."""
    return database().actor.may(permission)
