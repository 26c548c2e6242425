from functools import partial

import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import vehicles
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import attachments, audit, navigation, session, show, tabs
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.vehicles import details, meter, roster, story

st.title(tr("Vehicles"), anchor=False)
show.confirmation()
listing = session.read(vehicles.listing)
vehicle = roster.picker(listing)

if vehicle is None:
    if session.may(Permission.MANAGE):
        begun = listing.empty or drafts.was_begun("new-vehicle")
        with st.expander("Add a vehicle", expanded=begun, icon=":material/add:"):
            details.form(listing)
    roster.table(listing)
    st.stop()

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    show.caption(roster.describe(vehicle))
    navigation.link("repair_card", tr("Enter a repair card"), vehicle=vehicle["vehicle"])
tabs.lazy(
    {
        tr("Story"): partial(story.section, vehicle),
        tr("Readings"): partial(meter.section, vehicle),
        tr("Transfer or retire"): partial(details.moves, vehicle),
        tr("Details"): {
            tr("Details"): partial(details.form, listing, vehicle),
            tr("Photos and invoices"): partial(attachments.section, "vehicle", vehicle["id"]),
            tr("Changes"): partial(audit.trail, "vehicles", vehicle["id"]),
        },
    }
)
