"""A vehicle's readings and meter changes."""

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files.typed import parse_number, parse_odometer
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import readings
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import grid, inputs, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import odometer, saving, visit
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.vehicles.roster import Vehicle

_USED = {"fuel": translatable("Fuel since the last"), "oil": translatable("Oil since the last")}


def section(vehicle: Vehicle) -> None:
    stored = session.read(readings.of_vehicle, vehicle["id"])
    allowed = session.may(Permission.WORKSHOP)
    if allowed:
        reading, change = st.columns(2, border=True)
        with reading:
            _reading(vehicle["id"])
        with change:
            _meter_change(vehicle["id"])
    if stored.empty:
        st.caption(tr("There are no readings yet, apart from any on the cards."))
        return
    if show.on_phone() and not st.toggle(tr("Earlier readings")):  # a table is a large download
        return
    if allowed:
        st.caption(tr("Tick a row to remove a wrong reading."))
    chosen = show.frame(stored, "readings", columns=grid.known_columns(stored), selectable=allowed)
    if chosen is not None and st.button(tr("Remove this reading")):
        readings.remove(session.database(), chosen)
        show.saved(tr("Removed the reading."))


def _reading(vehicle_id: int) -> None:
    draft = _begin(f"reading-{vehicle_id}", tr("A reading"))
    on = draft.day(tr("Read on"), "on")
    odometer.field(draft)
    if meter := odometer.of(draft, vehicle_id, on):
        show.caption(odometer.last_reading(meter.around))
    with inputs.row():
        for name, label in _USED.items():
            draft.text(tr(label), name)

    def save(sure: bool) -> None:
        fields = {
            name: draft.number(tr(label), name, parse_number) for name, label in _USED.items()
        }
        if on is None:
            raise FleetError(tr("Give the date."))
        value = draft.number(tr("Odometer"), "odometer", parse_odometer)
        doubt = odometer.doubt_about(value, odometer.now(draft, vehicle_id, on).around)
        if doubt and not sure:
            question = tr("{doubt} Correct it, or save a meter change instead.", doubt=doubt)
            raise saving.QuestionError(question)
        readings.add(session.database(), vehicle_id, {"read_on": on, "odometer": value, **fields})
        draft.discard()
        show.saved(tr("Saved the reading."))

    saving.foot(draft, tr("Save the reading"), save)


def _meter_change(vehicle_id: int) -> None:
    draft = _begin(f"meter-{vehicle_id}", tr("A meter change"), odometer="0")
    on = draft.day(tr("Changed on"), "on")
    labels = {"old_odometer": tr("The old meter showed"), "odometer": tr("The new meter shows")}
    for name, label in labels.items():
        draft.text(label, name, **inputs.DIGITS)

    def save(_sure: bool) -> None:
        fields = {name: draft.number(label, name, parse_odometer) for name, label in labels.items()}
        if on is None:
            raise FleetError(tr("Give the date."))
        if fields["old_odometer"] is None:
            raise FleetError(tr("Give the old meter's last value, or your best estimate of it."))
        readings.add(session.database(), vehicle_id, {"read_on": on, **fields})
        draft.discard()
        show.saved(tr("Saved the meter change. Lifetime distance carries on from the old meter."))

    saving.foot(draft, tr("Save the meter change"), save)


def _begin(name: str, title: str, **given: str) -> Draft:
    start = {"on": visit.now().date(), **given}
    draft = drafts.current(name, start)
    if draft.given != start and not draft.begun:  # a page left open overnight
        draft = draft.over(start)
    st.markdown(f"**{title}**")
    saving.notice(draft)
    return draft
