"""The script that Streamlit runs for every page."""

import streamlit as st

from fleet_reliability.ui import account_menu, clicks, demo_mode, navigation, search, session, show
from fleet_reliability.web.access import SignedOutError

st.set_page_config(page_title="Fleet Reliability", page_icon="🔧", layout="wide")
page = navigation.current_page()
show.styles()
with show.refusals():
    try:
        actor = session.actor()
    except SignedOutError as refusal:
        account_menu.signed_out(str(refusal))
    # A tab that reconnects after someone else signed in resumes the old session.
    if st.session_state.get("acting_name", actor.name) != actor.name:
        st.session_state.clear()
    st.session_state["acting_name"] = actor.name
    account_menu.draw(actor)
    demo_mode.banner()
    clicks.keep_back_working()
    search.box()
    page.run()
