"""The script that Streamlit runs for every page."""

from contextlib import suppress

import streamlit as st

from fleet_reliability.errors import FleetError, StorageError
from fleet_reliability.ui import (
    account_menu,
    clicks,
    demo_mode,
    navigation,
    phone,
    search,
    session,
    show,
)
from fleet_reliability.ui.settings import backups
from fleet_reliability.web.access import SignedOutError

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
    with st.container(), suppress(StorageError):  # a form outlives it, and other pages report it
        demo_mode.banner()
        backups.warning()
    clicks.keep_back_working()
    search.box()
    page.run()
