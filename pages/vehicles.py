import streamlit as st

from fleet_reliability.analysis import vehicle_record
from fleet_reliability.charts import vehicle as charts
from fleet_reliability.records import vehicles
from fleet_reliability.records.roles import Permission
from fleet_reliability.ui import audit, filters, navigation, session, show
from fleet_reliability.ui.vehicles import details, meter, roster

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

show.caption(roster.describe(vehicle))
navigation.link("repair_card", "Enter a repair card", vehicle=vehicle["vehicle"])
names = ["Timeline", "Readings", "Transfer or retire", "Details", "Changes"]
timeline, readings, moves, editing, changes = st.tabs(
    names, key="view", on_change="rerun", bind="query-params"
)
if timeline.open:
    with timeline:
        story = filters.whole_history().remember(vehicle_record.story, vehicle["id"])
        show.summary(story)
        show.chart(charts.timeline(story))
        show.chart(charts.odometer(story))
        card = show.frame(story.tables["cards"], "cards", story.labels, selectable=True)
        if card is not None:
            navigation.link("repair_card", "Open the card", card=str(card))
if readings.open:
    with readings:
        meter.section(vehicle)
if moves.open:
    with moves:
        details.moves(vehicle)
if editing.open:
    with editing:
        details.form(listing, vehicle)
if changes.open:
    with changes:
        audit.trail("vehicles", vehicle["id"])
