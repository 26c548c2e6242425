import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session
from fleet_reliability.ui.orders import defect

if not session.may(Permission.READ):
    session.open_to_drivers()
st.title(tr("Report a defect"), anchor=False)
with st.container(width=720, gap="xsmall"):
    defect.form()
