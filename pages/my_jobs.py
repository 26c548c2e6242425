import streamlit as st

from fleet_reliability.text.messages import tr
from fleet_reliability.ui import show
from fleet_reliability.ui.orders import mine

with st.container(width=720):
    st.title(tr("My jobs"), anchor=False)
    show.confirmation()
    mine.draw()
