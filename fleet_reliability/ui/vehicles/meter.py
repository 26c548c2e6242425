"""A vehicle's readings and meter changes."""

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files.typed import parse_number, parse_odometer
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import readings
from fleet_reliability.records.jobs import odometer_check
from fleet_reliability.ui import grid, inputs, session, show
from fleet_reliability.ui.cards import odometer
from fleet_reliability.ui.vehicles.roster import Vehicle


def section(vehicle: Vehicle) -> None:
    stored = readings.of_vehicle(session.database(), vehicle["id"])
    allowed = session.may(Permission.WORKSHOP)
    if allowed:
        key = f"{vehicle['id']}-{len(stored)}"  # a saved form comes back empty
        reading, change = st.columns(2)
        with reading, st.form(f"reading-{key}"), show.refusals():
            _reading(vehicle, f"reading-{key}")
        with change, st.form(f"meter-{key}"), show.refusals():
            _meter_change(vehicle, f"meter-{key}")
    if stored.empty:
        st.caption("There are no readings yet, apart from any on the cards.")
    elif allowed:
        st.caption("Tick a row to remove a wrong reading.")
    chosen = show.frame(stored, "readings", columns=grid.known_columns(stored), selectable=allowed)
    if chosen is not None and st.button("Remove this reading"):
        readings.remove(session.database(), chosen)
        show.saved("Removed the reading.")


def _reading(vehicle: Vehicle, key: str) -> None:
    st.markdown("**A reading**")
    on = inputs.day("Read on", "today", key=f"{key}-on", required=True)
    typed = st.text_input("Odometer", key=f"{key}-odometer", **inputs.DIGITS)
    around = odometer_check.neighbours(session.database(), vehicle["id"], on)
    show.caption(odometer.last_reading(around))
    with st.container(horizontal=True):
        used = {
            name: st.text_input(f"{name.capitalize()} since the last", key=f"{key}-{name}")
            for name in ("fuel", "oil")
        }
    question = st.container()
    if not st.form_submit_button("Save the reading", type="primary"):
        return
    fields = {name: parse_number(text) for name, text in used.items()}
    value = parse_odometer(typed)
    if doubt := odometer.doubt_about(value, around):
        with question:
            show.warning(f"{doubt} Correct it, or save a meter change instead.")
            # The tick holds for the reading that it was given for, and for no other.
            if not st.checkbox("It is right: save it as it is", key=f"{key}-right-{on}-{value}"):
                return
    readings.add(session.database(), vehicle["id"], {"read_on": on, "odometer": value, **fields})
    show.saved("Saved the reading.")


def _meter_change(vehicle: Vehicle, key: str) -> None:
    st.markdown("**A meter change**")
    on = inputs.day("Changed on", "today", key=f"{key}-on", required=True)
    old = st.text_input("The old meter showed", key=f"{key}-old", **inputs.DIGITS)
    new = st.text_input("The new meter shows", "0", key=f"{key}-new", **inputs.DIGITS)
    if st.form_submit_button("Save the meter change"):
        if parse_odometer(old) is None:
            raise FleetError("Give the old meter's last value, or your best estimate of it.")
        fields = {
            "read_on": on,
            "odometer": parse_odometer(new),
            "old_odometer": parse_odometer(old),
        }
        readings.add(session.database(), vehicle["id"], fields)
        show.saved("Saved the meter change. Lifetime distance carries on from the old meter.")
