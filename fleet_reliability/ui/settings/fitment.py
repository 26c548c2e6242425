"""Which models lack a system."""

import pandas as pd
import streamlit as st

from fleet_reliability.records.fleet import settings
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import filters, session, show


def section(systems: pd.DataFrame) -> None:
    if systems.empty:
        return
    panel = st.expander("Systems that only some models have", key="fitment", on_change="rerun")
    if not panel.open:
        return
    db, history = session.database(), filters.whole_history()
    with panel, show.refusals():
        if len(history.models) < 2:
            st.caption("Give the vehicles their models first.")
            return
        system = str(st.selectbox("System", in_order(systems["name"]), width=360))
        stated = system in history.settings.not_fitted
        models = st.multiselect(
            "Not fitted on",
            history.models,
            history.models_without(system),
            key=f"not-fitted-{system}-{history.revision}",
            placeholder="Every model has it",
            help="These models add no exposure to the system's rates and lives.",
        )
        st.caption("Set by hand." if stated else "Judged from the records.")
        with st.container(horizontal=True):
            if st.button("Save", type="primary", key="save-fitment"):
                settings.set_not_fitted(db, system, models)
                show.saved(f"Saved which models have {system}.")
            if stated and st.button("Judge from the records"):
                settings.set_not_fitted(db, system, None)
                show.saved(f"{system} is judged from the records again.")
