"""The first thing that a new user sees."""

import streamlit as st

from fleet_reliability.ui import demo_mode, navigation


def offer() -> None:
    st.title("Welcome to Fleet Reliability", anchor=False)
    st.text(
        "Write down each repair once. From those cards the app tells you what fails and where, "
        "whether repairs hold, where workshop time goes, and what to expect next."
    )
    demo, file, vehicle = st.columns(3, border=True)
    with demo:
        _choice("Look around first", "A synthetic bus fleet, kept apart from your own records.")
        st.button("Look at the demo", type="primary", on_click=demo_mode.switch, args=(True,))
    with file:
        _choice("Bring your history", "A spreadsheet or an export from another system, as it is.")
        if st.button("Import a file"):
            navigation.go("import_file")
    with vehicle:
        _choice("Start from nothing", "A vehicle's number is enough. Then enter its first card.")
        if st.button("Add a vehicle"):
            navigation.go("repair_card")


def _choice(title: str, explanation: str) -> None:
    st.subheader(title, anchor=False)
    st.text(explanation)
