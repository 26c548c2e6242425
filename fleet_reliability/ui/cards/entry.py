"""The form for a new card."""

from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import names, vehicle_list
from fleet_reliability.records.jobs import (
    board,
    card_choices,
    card_entry,
    card_search,
    visits,
    work_requests,
)
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, navigation, phone, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import jobs, lately, odometer, plans, saving, views, visit, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.text import literal


def form() -> None:
    with st.container():  # always there, so that a warning does not move the fields
        draft = _draft()
    saving.notice(draft)
    receipt = st.container(gap="xsmall")
    vehicle_id = visit.vehicle(draft, on_change=phone.focus, args=(draft.key("odometer"),))
    day = draft.value("opened_on")
    recent, meter = lately.of(vehicle_id, day), odometer.of(draft, vehicle_id, day)
    due = plans.due_on(vehicle_id)
    plans.guess(draft, vehicle_id, due)
    with st.container(gap="xsmall"):
        if recent:
            recent.repairs()
            recent.open_orders()
            plans.remind(recent.vehicle_id, due)
    with inputs.row():
        odometer.field(draft)
        day = draft.day(tr("Date"), "opened_on")
    with st.container(gap="xsmall"):
        if meter:
            meter.ask()
        if day and day == draft.memo.get("batch") != visit.now().date():
            today = partial(draft.over, draft.given, opened_on=visit.now().date())
            label = tr("Dated as the last card. Set to today")
            draft.button(label, "today", on_click=today, type="tertiary", icon=":material/today:")
    jobs.several(draft, recent.repeat if recent else None)
    with st.container(gap="xsmall"):
        plans.field(draft, vehicle_id, due)
    with st.expander(
        tr("Times, workshop and mechanic"), key=f"visit-{draft.token}", type="compact"
    ):
        staying = draft.tick(tr("Still in the workshop: put it on the board"), "staying")
        visit.times(draft, closed=not staying)
        usual = recent.workshop if recent else None
        workshop = visit.workshop(draft, f"workshop@{vehicle_id}", usual)
        mechanic = visit.mechanic(draft)
    begun = _is_begun(draft)
    if begun:
        draft.memo.pop("saved", None)
    with receipt:
        _receipt(draft.memo.get("saved"))
    saving.foot(draft, tr("Save"), partial(_save, draft, vehicle_id, workshop), begun=begun)
    show.caption(words.joined(workshop, mechanic))


def usual_mechanic() -> str | None:
    """The mechanic to suggest: the last one named, else the user if they are a mechanic."""
    actor = session.last_actor()
    own_name = actor.name if actor.role == "mechanic" else None
    return st.session_state.get("last-mechanic") or own_name


def _draft() -> Draft:
    def given() -> dict[str, Any]:
        return {"opened_on": visit.now().date(), "mechanic": usual_mechanic()}

    draft = drafts.current("new-card", given())
    # Asked of the database, as a second tap or a reload can cut short the run that saved.
    order_id = session.read_if_up(card_entry.submitted, draft.token)
    if order_id and (draft.sent or draft.restored):
        st.session_state["last-mechanic"] = draft.value("mechanic")
        following = Draft(draft.name, given(), memo={"saved": order_id})
        if day := draft.changes().get("opened_on"):  # a pile of cards from another day
            following.carried["opened_on"] = following.memo["batch"] = day
        draft = draft.replace(following)
    elif order_id:
        st.warning(tr("Another tab has saved this card. Save it here only if it is another one."))
        draft = draft.over(draft.given)
    if draft.given["opened_on"] != given()["opened_on"]:  # a page left open overnight
        draft = draft.over(given())
    if wanted := st.query_params.get("vehicle"):
        fleet = session.read(vehicle_list.load)
        st.query_params.pop("vehicle")
        found = fleet.index[fleet["name"].map(names.name_key) == names.name_key(wanted)]
        if len(found):
            return draft.over(draft.given, vehicle=int(found[0]))
        show.warning(
            tr("There is no vehicle called '{name}'. Choose one from the list.", name=wanted)
        )
    return draft


def _receipt(order_id: int | None) -> None:
    """What was saved last, until the next card is begun."""
    order = session.read_if_up(board.order, order_id) if order_id else None
    if order is None or not order_id:
        return
    cards = session.read(card_search.of_order, order_id)
    work = ", ".join(map(words.named, cards["system"].dropna().unique()))
    kinds = ", ".join(words.kinds()[kind] for kind in cards["kind"].unique())
    hours = words.hours(cards["labour_hours"].sum(min_count=1))
    saved = words.joined(order["work_order"], order["vehicle"], work, kinds, hours)
    st.success(literal(tr("Saved as {order}", order=saved)))
    if len(cards) == 1 and order["status"] == "done":
        views.link(tr("Correct or void it"), "card", cards.index[0])
        navigation.link("work_orders", tr("Add a photo or invoice"), order=str(order_id))
    else:
        navigation.link("work_orders", tr("Open the work order"), order=str(order_id))
    views.scroll_up(order_id)


def _is_begun(draft: Draft) -> bool:
    """Whether the user has entered anything. A fleet's only vehicle is filled in for them."""
    changes = draft.changes()
    if changes.keys() & {"odometer", "downtime_hours", "opened_time"} or jobs.has_content(draft):
        return True
    return "vehicle" in changes and len(session.read(vehicle_list.load)) > 1


def _save(draft: Draft, vehicle_id: int | None, workshop: str | None, sure: bool) -> None:
    db = session.database()
    if vehicle_id is None:
        raise FleetError(tr("Choose the vehicle."))
    fields = visit.moment(draft, "opened_at")
    day = fields["opened_at"].date()
    fields |= {"workshop": workshop, "downtime_hours": visit.downtime(draft)}
    staying, now = draft.value("staying"), visit.now()
    if not staying:
        fields |= visit.moment(draft, "closed_at")
    elif fields["opened_at_date_only"] and day == now.date():
        fields |= {"opened_at": now, "opened_at_date_only": False}
    fields["status"] = "in_progress" if staying else "done"
    cards, fulfilled = jobs.cards(draft), plans.chosen(draft, vehicle_id)
    cards = [card | {"service_plans": fulfilled} for card in cards]
    with odometer.now(draft, vehicle_id, day).saving() as reading:
        if not sure and not card_entry.submitted(db, draft.token):
            _ask(vehicle_id, day, cards)
        assignee = draft.value("mechanic") if staying else None
        order_id = visits.enter(
            db, vehicle_id, fields | reading, cards, token=draft.token, assignee=assignee
        )
        if fulfilled:
            work_requests.settle(db, order_id, fulfilled)


def _ask(vehicle_id: int, day: date, cards: list[dict[str, Any]]) -> None:
    doubts = [visit.retirement(vehicle_id, day)]
    if twin := card_choices.twin(session.database(), vehicle_id, day, cards):
        doubts.append(tr("{order} has the same work, on the same vehicle and day.", order=twin))
    if any(doubts):
        raise saving.QuestionError(" ".join(filter(None, doubts)))
