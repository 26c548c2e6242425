from functools import partial

import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import vehicles
from fleet_reliability.ui import audit, navigation, session, show, tabs
from fleet_reliability.ui.vehicles import details, meter, roster, story

st.title("Vehicles", anchor=False)
show.confirmation()
listing = vehicles.listing(session.database())
vehicle = roster.picker(listing)

if vehicle is None:
    if session.may(Permission.MANAGE):
        with st.expander("Add a vehicle", expanded=listing.empty, icon=":material/add:"):
            details.form(listing)
    roster.table(listing)
    st.stop()

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    show.caption(roster.describe(vehicle))
    navigation.link("repair_card", "Enter a repair card", vehicle=vehicle["vehicle"])
tabs.lazy(
    {
        "Story": partial(story.section, vehicle),
        "Readings": partial(meter.section, vehicle),
        "Transfer or retire": partial(details.moves, vehicle),
        "Details": {
            "Details": partial(details.form, listing, vehicle),
            "Changes": partial(audit.trail, "vehicles", vehicle["id"]),
        },
    }
)
