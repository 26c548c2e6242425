import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import service_plans
from fleet_reliability.ui import filters, session, show
from fleet_reliability.ui.cards import start
from fleet_reliability.ui.due import dates, listing, plans

st.title("What is due", anchor=False)
show.confirmation()
start.require_vehicle()
history = filters.whole_history()
result = listing.section(history)
if session.may(Permission.MANAGE):
    with st.expander("Enter a vehicle's dates, or add a reminder", key="due-dates"):
        dates.form()
    with st.expander("Add or change a service plan", not result.tables, key="due-plans"):
        plans.editor(history, service_plans.plans(session.database()))
show.notes(result)
