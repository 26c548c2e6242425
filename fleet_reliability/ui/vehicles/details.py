"""Adding, editing, transferring and retiring a vehicle."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.files.typed import parse_money, parse_number, parse_odometer
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, settings, vehicles
from fleet_reliability.text import formats
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import saving, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.vehicles.roster import Vehicle

_NUMBERS = {
    "year": (translatable("Model year"), parse_number),
    "observed_from_odometer": (translatable("Odometer on that day"), parse_odometer),
    "purchase_price": (translatable("Price when new"), parse_money),
    "resale_value": (translatable("Resale value"), parse_money),
}
_TEXTS = ("vehicle", "registration", "vin", "model", "class", "environment", "unit")
_DAYS = ("in_service_on", "observed_from")


def form(listing: pd.DataFrame, vehicle: Vehicle | None = None) -> None:
    """A new vehicle, or the given one."""
    given = _given(vehicle or {})
    versions = (int(vehicle["version"]),) if vehicle else ()
    draft = drafts.current(
        f"vehicle-{vehicle['id']}" if vehicle else "new-vehicle", given, versions
    )
    saving.notice(draft)
    if not vehicle:
        st.caption(tr("Only the number is needed. The rest can follow."))
    if draft.versions != versions and not draft.changes():
        draft = draft.over(given, versions)
    _fields(draft, listing)

    def save(_sure: bool) -> None:
        fields = {name: draft.value(name) for name in (*_TEXTS, *_DAYS)}
        for name, (label, parse) in _NUMBERS.items():
            fields[name] = draft.number(tr(label), name, parse)
        if vehicle:
            vehicles.edit(session.database(), vehicle["id"], fields, draft.versions[0])
        else:
            vehicles.add(session.database(), fields)
        draft.discard()
        st.session_state["show_vehicle"] = name = fields["vehicle"].strip()
        show.saved(tr("Saved vehicle {name}.", name=name))

    if not session.may(Permission.MANAGE):
        st.caption(tr("Your role may read this record, but not change it."))
        return
    saving.foot(draft, tr("Save") if vehicle else tr("Add the vehicle"), save)
    if draft.versions != versions:
        st.button(tr("Load the latest version"), on_click=draft.discard)


def _given(vehicle: Vehicle) -> dict[str, Any]:
    return (
        {name: vehicle.get(name) for name in _TEXTS}
        | {name: (day := vehicle.get(name)) and day.date() for name in _DAYS}
        | {name: words.typed(vehicle.get(name)) for name in _NUMBERS}
        | {"unit": vehicle.get("unit") or session.read(settings.fleet_unit)}
    )


def _fields(draft: Draft, listing: pd.DataFrame) -> None:
    def number(name: str, hint: str | None = None) -> None:
        draft.text(tr(_NUMBERS[name][0]), name, help=hint)

    left, middle, right = st.columns(3)
    with left:
        draft.text(tr("Fleet number or name"), "vehicle")
        draft.text(tr("Plate"), "registration")
        draft.text(tr("VIN"), "vin")
        number("year")
    with middle:
        for name, label in (("model", tr("Model")), ("class", tr("Class"))):
            draft.name_or_new(label, name, in_order(listing[name].dropna().unique()))
        draft.name_or_new(
            tr("Environment"),
            "environment",
            list(session.read(catalogue.entries, "environments")["name"]),
            help=tr(
                "Its depot, city or duty. A change here is a correction; a move is a transfer."
            ),
        )
        draft.choice(tr("Its meter counts"), "unit", inputs.units())
    with right:
        draft.day(tr("In service since"), "in_service_on", optional=True)
        hint = tr("Empty: since its first record.")
        draft.day(tr("All repairs recorded since"), "observed_from", optional=True, help=hint)
        number("observed_from_odometer", tr("0 if it was new."))
        number("purchase_price")
        number("resale_value", tr("What it would fetch at the end of its life."))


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
            show.saved(f"{vehicle['vehicle']} runs in {environment} from {formats.day(on)}.")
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
