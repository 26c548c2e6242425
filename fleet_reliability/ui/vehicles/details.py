"""Adding, editing, transferring and retiring a vehicle."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.files.typed import parse_money, parse_number, parse_odometer
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, settings, vehicles
from fleet_reliability.text import formats
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.vehicles.roster import Vehicle


def form(listing: pd.DataFrame, vehicle: Vehicle | None = None) -> None:
    """A new vehicle, or the given one."""
    db = session.database()
    key = f"vehicle-{vehicle['id']}" if vehicle else f"new-vehicle-{len(listing)}"
    # What the form was filled from, so that a change made meanwhile is noticed.
    if f"{key}-vehicle" not in st.session_state:
        st.session_state[f"{key}-opened"] = vehicle or {}
    opened = st.session_state[f"{key}-opened"]
    with st.form(key, border=False):
        if not vehicle:
            st.caption("Only the number is needed. The rest can follow.")
        fields = _fields(key, opened, listing)
        pressed = st.form_submit_button(
            "Save" if vehicle else "Add the vehicle",
            type="primary",
            disabled=not session.may(Permission.MANAGE),
        )
    if vehicle and vehicle["version"] != opened["version"]:
        st.button("Load the latest version", on_click=inputs.forget, args=(f"{key}-",))
    if not pressed:
        return
    with show.refusals():
        fields["observed_from_odometer"] = parse_odometer(fields["observed_from_odometer"])
        fields["year"] = parse_number(fields["year"])
        for name in ("purchase_price", "resale_value"):
            fields[name] = parse_money(fields[name])
        if vehicle:
            vehicles.edit(db, vehicle["id"], fields, int(opened["version"]))
        else:
            vehicles.add(db, fields)
        inputs.forget(f"{key}-")
        st.session_state["show_vehicle"] = fields["vehicle"].strip()
        show.saved(f"Saved vehicle {fields['vehicle'].strip()}.")


def _fields(key: str, vehicle: Vehicle, listing: pd.DataFrame) -> dict[str, Any]:
    db = session.database()
    fields: dict[str, Any] = {}

    def text(field: str, label: str, **options: Any) -> None:
        value = vehicle.get(field)
        shown = f"{value:.12g}" if isinstance(value, float) else value or ""
        fields[field] = st.text_input(label, shown, key=f"{key}-{field}", **options)

    def day(field: str, label: str, hint: str | None = None) -> None:
        fields[field] = inputs.day(
            label, None, key=_filled(f"{key}-{field}", vehicle.get(field)), help=hint
        )

    left, middle, right = st.columns(3)
    with left:
        text("vehicle", "Fleet number or name")
        text("registration", "Plate")
        text("vin", "VIN")
        text("year", "Model year")
    with middle:
        models = in_order(listing["model"].dropna().unique())
        fields["model"] = inputs.name(
            "Model", models, None, key=_filled(f"{key}-model", vehicle.get("model"))
        )
        classes = in_order(listing["class"].dropna().unique())
        fields["class"] = inputs.name(
            "Class", classes, None, key=_filled(f"{key}-class", vehicle.get("class"))
        )
        fields["environment"] = inputs.name(
            "Environment",
            list(catalogue.entries(db, "environments")["name"]),
            vehicle.get("environment"),
            key=f"{key}-environment",
            help="Its depot, city or duty. A change here is a correction; a move is a transfer.",
        )
        unit = vehicle.get("unit") or settings.fleet_unit(db)
        fields["unit"] = inputs.unit("Its meter counts", unit, key=f"{key}-unit")
    with right:
        day("in_service_on", "In service since")
        day("observed_from", "All repairs recorded since", "Empty: since its first record.")
        text("observed_from_odometer", "Odometer on that day", help="0 if it was new.")
        text("purchase_price", "Price when new")
        text("resale_value", "Resale value", help="What it would fetch at the end of its life.")
    return fields


def _filled(key: str, value: Any) -> str:
    """Put a stored value in a widget's state: a widget with a default cannot be emptied."""
    st.session_state.setdefault(key, value.date() if isinstance(value, pd.Timestamp) else value)
    return key


def moves(vehicle: Vehicle) -> None:
    db, allowed = session.database(), session.may(Permission.MANAGE)
    stays = vehicles.moves(db, vehicle["id"])
    if allowed and len(stays):
        st.caption("Where it has run. Tick a row to remove a wrong entry.")
    chosen = show.frame(stays, "environments", selectable=allowed)
    if chosen is not None and st.button("Remove this entry"):
        vehicles.remove_move(db, chosen)
        show.saved("Removed the entry.")
    if not allowed:
        return
    moving, retiring = st.columns(2)
    with moving, st.form("transfer"), show.refusals():
        known = list(catalogue.entries(db, "environments")["name"])
        environment = inputs.name("Transfer to", known, None, key="transfer-to")
        on = inputs.day("From", "today", key="transfer-on", required=True)
        if st.form_submit_button("Transfer"):
            vehicles.transfer(db, vehicle["id"], environment, on)
            show.saved(f"{vehicle['vehicle']} runs in {environment} from {on}.")
    with retiring, st.form("retire"), show.refusals():
        if vehicle["retired_on"]:
            st.text(f"Retired on {formats.day(vehicle['retired_on'])}.")
            on, label = None, "Return to service"
        else:
            st.text("A retired vehicle keeps its history and leaves the forecasts.")
            on, label = (
                inputs.day("Last day in service", "today", key="retire-on", required=True),
                "Retire",
            )
        if st.form_submit_button(label):
            vehicles.edit(db, vehicle["id"], {"retired_on": on})
            show.saved(f"{vehicle['vehicle']} is {'retired' if on else 'back in service'}.")
