"""Systems for many cards at once, by words in their descriptions."""

import pandas as pd
import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.importing import corrections
from fleet_reliability.text import formats
from fleet_reliability.ui import session, show

UNDO_HINT = "It can be undone on the Import and export page."


def section() -> None:
    if not session.may(Permission.MANAGE):
        return
    systems = catalogue.entries(session.database(), "systems")["name"]
    system = st.selectbox(
        "System",
        systems,
        None,
        key="keyword-system",
        accept_new_options=True,
        placeholder="Choose one, or type a new name",
    )
    typed = st.text_input(
        "Keywords, with commas between",
        key="keywords",
        placeholder="brake, pad, caliper",
        help="A keyword matches the start of a word, in any letter case: brake finds Brakes.",
    )
    if not system or not typed.strip():
        return
    matches = corrections.keyword_matches(session.database(), typed.split(","))
    if matches.empty:
        st.info("No card without a system has these words in its description.")
        return
    counts = matches.value_counts().rename("cards").reset_index()
    show.frame(counts, "preview")
    if st.button(f"Assign {formats.count(len(matches), 'card')}", type="primary", key="assign"):
        with st.spinner("Assigning…"):
            changed = corrections.assign_systems(
                session.database(), pd.Series(system, matches.index)
            )
        show.saved(f"{formats.count(changed, 'card')} now in {system}. {UNDO_HINT}")
