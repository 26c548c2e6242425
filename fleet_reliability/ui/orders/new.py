"""The form that opens a work order."""

from functools import partial

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.records.jobs import card_choices, card_entry, orders
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import navigation, session
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import lately, odometer, pickers, saving, visit
from fleet_reliability.ui.cards.draft import Draft

_FIELDS = ("description", "kind", "system", "bay", "priority", "mechanic")


def current() -> Draft:
    """The unsaved order. Once it is saved, the page turns to it."""
    draft = drafts.current("new-order", {"priority": "normal", "kind": "corrective"})
    if order_id := session.read_if_up(card_entry.submitted, draft.token):
        draft.discard()
        st.session_state["confirmation"] = tr("The order is open.")
        st.query_params["order"] = str(order_id)
        st.rerun()
    return draft


def form(draft: Draft) -> None:
    saving.notice(draft)
    vehicle_id, today = visit.vehicle(draft), visit.now().date()
    recent, meter = lately.of(vehicle_id, today), odometer.of(draft, vehicle_id, today)
    with st.container(gap="xsmall"):
        if recent:
            recent.open_orders(on_board=True)
    draft.lines(tr("What needs doing?"), "description")
    system = pickers.system(draft, "system", session.read(card_choices.load))
    kind = pickers.kind(draft, "kind", tr("Kind of work"))
    draft.tick(tr("Broke down on the road"), "road_call")
    with st.container(gap="xsmall"):
        odometer.field(draft)
        if meter:
            meter.ask()
        if recent and system:
            recent.repeat(system, kind)
    visit.planning(draft)
    workshop = visit.workshop(draft, f"workshop@{vehicle_id}", recent.workshop if recent else None)
    visit.mechanic(draft)
    # A fleet's only vehicle and only workshop are filled in for the user.
    typed = {*_FIELDS, "odometer", *(["vehicle"] if len(visit.vehicle_labels()) > 1 else [])}
    begun = bool(typed & set(draft.changes()))
    save = partial(_open, draft, vehicle_id, workshop)
    saving.foot(draft, tr("Open the order"), save, begun=begun)
    st.caption(tr("The vehicle counts as off the road from now until the order is done."))
    navigation.link("defect", tr("Note a defect, or book work for later"))


def _open(draft: Draft, vehicle_id: int | None, workshop: str | None, sure: bool) -> None:
    today = visit.now().date()
    if vehicle_id is None:
        raise FleetError(tr("Choose the vehicle."))
    if not (draft.value("description") or "").strip() and not draft.value("system"):
        raise FleetError(tr("Say what needs doing, or choose the system."))
    if not sure and (doubt := visit.retirement(vehicle_id, today)):
        raise saving.QuestionError(doubt)
    with odometer.now(draft, vehicle_id, today).saving() as reading:
        orders.open_order(
            session.database(),
            vehicle_id,
            token=draft.token,
            workshop=workshop,
            road_call=draft.value("road_call") or None,
            **reading,
            **{name: draft.value(name) for name in _FIELDS},
        )
