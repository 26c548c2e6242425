"""The script that Streamlit runs for every page."""

import streamlit as st

from fleet_reliability.ui import demo_mode, navigation, show

st.set_page_config(page_title="Fleet Reliability", page_icon="🔧", layout="wide")
page = navigation.current_page()
show.styles()
with show.refusals():
    demo_mode.banner()
    page.run()
