"""The fleet's saved costs of time off the road, for the pages whose answers rest on them."""

import streamlit as st

from fleet_reliability.records.fleet import settings
from fleet_reliability.text import formats
from fleet_reliability.ui import navigation, session


def prices() -> None:
    saved = settings.load(session.database())
    hour, breakdown = (
        formats.money(amount, saved.currency) if amount else "not set"
        for amount in (saved.downtime_cost, saved.breakdown_cost)
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text(f"An hour off the road: {hour}. A breakdown: {breakdown}.")
        navigation.link("settings", "Change")
