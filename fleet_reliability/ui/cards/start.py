"""What a fleet needs before its first card: a vehicle, and systems to choose from."""

import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, settings, vehicles
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.storage import snapshot
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, navigation, session, show
from fleet_reliability.ui.cards import jobs, words


def require_vehicle() -> None:
    """If the fleet has no vehicle, offer to add one and end the page."""
    if not session.read(snapshot.is_empty):
        return
    if not session.may(Permission.MANAGE):
        st.info(tr("There are no vehicles yet. Ask a manager to add them."))
        st.stop()
    st.info(tr("There are no vehicles yet. Add the first one here: its number is enough."))
    with st.form("first-vehicle", border=False, width=720):
        with jobs.pair():
            name = st.text_input(tr("Vehicle number"))
            plate = st.text_input(tr("Plate (optional)"))
        unit = inputs.unit(tr("Its meter counts"), settings.fleet_unit(session.database()))
        if st.form_submit_button(tr("Add the vehicle"), type="primary"):
            with show.refusals():
                fields = {"vehicle": name, "registration": plate, "unit": unit}
                vehicles.add(session.database(), fields)
                show.saved(tr("Vehicle {name} is added.", name=name.strip()))
    navigation.link("import_file", tr("Or import your vehicles and cards from a file"))
    st.stop()


def offer_systems() -> None:
    """If the fleet has no systems, offer a starter list. A card can be saved without one."""
    with st.container():
        if session.read(card_search.list_names, "systems"):
            return
        if not session.may(Permission.MANAGE):
            st.info(tr("There are no systems yet: ask a manager. A card can do without one."))
            return
        st.info(
            tr("A card names the system worked on. Start from a list, and edit it in Settings.")
        )
        starter_buttons()


def starter_buttons() -> None:
    with st.container(horizontal=True):
        for starter, title in catalogue.STARTERS.items():
            if st.button(
                tr("{kind} systems", kind=words.named(title)), icon=":material/playlist_add:"
            ):
                with show.refusals():
                    added = catalogue.install_starter(session.database(), starter)
                    show.saved(
                        tr("Added {count:# system|# systems}, with their usual parts.", count=added)
                    )
