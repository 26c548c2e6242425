"""The form for a new card."""

from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import names
from fleet_reliability.records.jobs import board, card_entry, card_search, visits
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import jobs, lately, odometer, reloading, views, visit, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.text import literal


def form() -> None:
    with st.container():  # always there, so that a warning does not move the fields
        draft = _draft()
    receipt = st.empty()
    vehicle_id = visit.vehicle(draft)
    with receipt.container():
        _receipt(draft)
    day = draft.value("opened_on")
    recent, meter = lately.of(vehicle_id, day), odometer.of(draft, vehicle_id, day)
    with st.container(gap="xsmall"):
        if recent:
            recent.repairs()
            recent.open_orders()
    with st.container(gap="xsmall"):
        with jobs.pair():
            odometer.field(draft)
            draft.day("Date", "opened_on")
        if meter:
            meter.ask()
    jobs.several(draft, recent.repeat if recent else None)
    with st.expander("Times, workshop and mechanic", key=f"visit-{draft.token}"):
        staying = draft.tick("Still in the workshop: put it on the board", "staying")
        visit.times(draft, closed=not staying)
        usual = recent.workshop if recent else None
        workshop = visit.workshop(draft, f"workshop@{vehicle_id}", usual)
        mechanic = visit.name_from(draft, "Mechanic", "mechanic", "mechanics")
    reloading.keep(draft if _is_begun(draft) else None)
    if draft.button("Save", "save", type="primary", width="stretch"):
        with show.refusals():
            draft.sent = True
            _save(draft, vehicle_id, meter, workshop)
            st.rerun()
        draft.sent = False
    show.caption(words.joined(workshop, mechanic))


def usual_mechanic() -> str | None:
    """The mechanic to suggest: the last one named, else the user if they are a mechanic."""
    actor = session.database().actor
    own_name = actor.name if actor.role == "mechanic" else None
    return st.session_state.get("last-mechanic") or own_name


def _draft() -> Draft:
    def given() -> dict[str, Any]:
        return {"opened_on": visit.now().date(), "mechanic": usual_mechanic()}

    kept = reloading.kept()
    draft = drafts.current("new-card", given(), kept=kept)
    # Asked of the database, as a second tap or a reload can cut short the run that saved.
    order_id = card_entry.submitted(session.database(), draft.token)
    if order_id and (draft.sent or draft is kept):
        st.session_state["last-mechanic"] = draft.value("mechanic")
        st.session_state["last-saved"] = order_id
        draft.discard()
        draft = drafts.current("new-card", given())
    elif order_id:
        st.warning("Another tab has saved this card. Save it here only if it is a different one.")
        draft = draft.over(draft.given)
    if draft.given["opened_on"] != given()["opened_on"]:  # a page left open overnight
        draft = draft.over(given())
    if wanted := st.query_params.get("vehicle"):
        st.query_params.pop("vehicle")
        fleet = card_search.vehicles(session.database())
        found = fleet.index[fleet["name"].map(names.name_key) == names.name_key(wanted)]
        if len(found):
            return draft.over(draft.given, vehicle=int(found[0]))
        show.warning(f"There is no vehicle called '{wanted}'. Choose one from the list.")
    return draft


def _receipt(draft: Draft) -> None:
    """What was saved last, until the next card is begun."""
    if _is_begun(draft):
        st.session_state.pop("last-saved", None)
    db, order_id = session.database(), st.session_state.get("last-saved", 0)
    order = board.order(db, order_id) if order_id else None
    if order is None:
        return
    cards = card_search.of_order(db, order_id)
    work = ", ".join(cards["system"].dropna().unique())
    hours = words.hours(cards["labour_hours"].sum(min_count=1))
    saved = words.joined(order["work_order"], order["vehicle"], work, hours)
    st.success(literal(f"Saved as {saved}"))
    if len(cards) == 1 and order["status"] == "done":
        views.link("Correct or void it", "card", cards.index[0])
    else:
        navigation.link("work_orders", "Open the work order", order=str(order_id))
    views.scroll_up(order_id)


def _is_begun(draft: Draft) -> bool:
    """Whether the user has entered anything. A fleet's only vehicle is filled in for them."""
    changes = draft.changes()
    if "odometer" in changes or any(jobs.has_content(draft, job) for job in draft.jobs):
        return True
    return "vehicle" in changes and len(card_search.vehicles(session.database(), most=2)) > 1


def _save(
    draft: Draft, vehicle_id: int | None, meter: odometer.Odometer | None, workshop: str | None
) -> None:
    if vehicle_id is None:
        raise FleetError("Choose the vehicle.")
    fields = visit.moment(draft, "opened_at")
    fields |= {"workshop": workshop, "downtime_hours": visit.downtime(draft)}
    staying, now = draft.value("staying"), visit.now()
    if not staying:
        fields |= visit.moment(draft, "closed_at")
    elif fields["opened_at_date_only"] and fields["opened_at"].date() == now.date():
        fields |= {"opened_at": now, "opened_at_date_only": False}
    fields["status"] = "in_progress" if staying else "done"
    cards = jobs.cards(draft)
    assert meter  # it has its vehicle and its day
    with meter.saving() as reading:
        assignee = draft.value("mechanic") if staying else None
        visits.enter(
            session.database(),
            vehicle_id,
            fields | reading,
            cards,
            token=draft.token,
            assignee=assignee,
        )
