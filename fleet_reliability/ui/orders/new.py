"""The form that opens a work order."""

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.records.jobs import card_entry, orders
from fleet_reliability.ui import session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import jobs, lately, odometer, visit, words
from fleet_reliability.ui.cards.draft import Draft


def form() -> None:
    draft = drafts.current("new-order", {"priority": "normal"})
    if order_id := card_entry.submitted(session.database(), draft.token):
        draft.discard()
        st.session_state["confirmation"] = "The order is open."
        st.query_params["order"] = str(order_id)
        st.rerun()
    vehicle_id, today = visit.vehicle(draft), visit.now().date()
    recent, meter = lately.of(vehicle_id, today), odometer.of(draft, vehicle_id, today)
    with st.container(gap="xsmall"):
        if recent:
            recent.open_orders(on_board=True)
    draft.lines("What needs doing?", "description")
    with jobs.pair():
        system = draft.choice("System", "system", jobs.systems(), placeholder="If known")
        kind = draft.choice(
            "Kind of work", "kind", list(words.KINDS), "corrective", format_func=words.KINDS.get
        )
    with st.container(gap="xsmall"):
        odometer.field(draft)
        if meter:
            meter.ask()
        if recent and system:
            recent.repeat(system, kind)
    visit.planning(draft)
    workshop = visit.workshop(draft, f"workshop@{vehicle_id}", recent.workshop if recent else None)
    visit.name_from(draft, "Mechanic", "mechanic", "mechanics")
    if draft.button("Open the order", "save", type="primary", width="stretch"):
        with show.refusals():
            _open(draft, meter, workshop)
            st.rerun()
    st.caption("The vehicle counts as off the road from now until the order is done.")


def _open(draft: Draft, meter: odometer.Odometer | None, workshop: str | None) -> None:
    if meter is None:
        raise FleetError("Choose the vehicle.")
    if not (draft.value("description") or "").strip() and not draft.value("system"):
        raise FleetError("Say what needs doing, or choose the system.")
    fields = ("description", "kind", "system", "bay", "priority", "mechanic")
    with meter.saving() as reading:
        orders.open_order(
            session.database(),
            meter.vehicle_id,
            token=draft.token,
            workshop=workshop,
            **reading,
            **{name: draft.value(name) for name in fields},
        )
