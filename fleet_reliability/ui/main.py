"""The script that Streamlit runs for every page."""

from contextlib import suppress

import streamlit as st

from fleet_reliability import _memory, _priority
from fleet_reliability.errors import FleetError, StorageError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.ui import (
    account_menu,
    clicks,
    demo_mode,
    navigation,
    phone,
    schedule,
    search,
    session,
    show,
)
from fleet_reliability.web.access import SignedOutError


def _draw() -> None:
    st.set_page_config(page_title="Fleet Reliability", page_icon="🔧", layout="wide")
    try:
        actor = session.begin()
    except FleetError as refusal:
        navigation.current_page(None)
        if isinstance(refusal, SignedOutError):
            account_menu.signed_out(str(refusal))
        show.error(str(refusal))
        st.stop()
    page = navigation.current_page(actor)
    show.styles()
    phone.install()
    with show.refusals():
        account_menu.draw(actor)
        if actor.may(Permission.READ):
            # A form outlives a fault of the database, and other pages report it.
            with st.container(), suppress(StorageError):
                demo_mode.banner()
                schedule.warnings()
            clicks.keep_back_working()
            search.box()
        page.run()


with _memory.collecting_after_long_work(), _priority.until_it_analyses():
    _draw()
