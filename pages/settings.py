import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.ui import session, show, tabs
from fleet_reliability.ui.settings import accounts, backups, general, lists

SECTIONS = {
    "General": general.section,
    "Systems": lists.systems,
    "Parts": lists.parts,
    "Environments": lists.environments,
    "Workshops": lists.workshops,
    "Accounts": accounts.section,
    "Backups": backups.section,
}

st.title("Settings", anchor=False)
show.confirmation()
if not session.may(Permission.MANAGE):
    accounts.section()
    st.caption("Only a manager can change the other settings.")
    st.stop()

tabs.lazy(SECTIONS, key="section")
