import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session, show
from fleet_reliability.ui.cards import card, entry, finder, start

with st.container(width=720, gap="xsmall"):
    st.title(tr("Repair card"), anchor=False)
    if card_id := st.query_params.get("card"):
        card.view(card_id)
        st.stop()
    show.confirmation()
    start.require_vehicle()
    finder.follow_link()
    if not session.may(Permission.WORKSHOP):
        finder.search()
        st.stop()
    new, find = st.tabs([tr("New card"), tr(finder.TAB)], key="cards-tab", on_change="rerun")
    if new.open:
        with new, st.container(gap="xsmall"):
            start.offer_systems()
            entry.form()
    else:
        with find:
            finder.search()
