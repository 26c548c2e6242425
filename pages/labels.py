import streamlit as st

from fleet_reliability.ui import labels

with st.container(width=720):
    st.title("QR labels", anchor=False)
    labels.section()
