"""On a new card: what is due on its vehicle, and which of that the work fulfils."""

from datetime import timedelta
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.forecast import service_matching, services
from fleet_reliability.analysis.forecast.results import ServiceStatus
from fleet_reliability.records.fleet import names, service_plans
from fleet_reliability.records.jobs import work_requests
from fleet_reliability.records.storage import snapshot
from fleet_reliability.text import formats
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.cards import guessing, visit, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.text import literal

_SOON, _SHOWN = timedelta(30), 3


def due_on(vehicle_id: int | None) -> pd.DataFrame:
    """Kept until its records change, as the form is drawn again at every field."""
    if vehicle_id is None:
        return pd.DataFrame()
    today, revision = visit.now().date(), session.read_if_up(snapshot.revision)
    of, since, due = st.session_state.get("due-on-card", (None, None, None))
    if of != (vehicle_id, today) or (
        since != revision and session.read_if_up(snapshot.has_changed, vehicle_id, since)
    ):
        due = session.read_if_up(services.of_vehicle, vehicle_id, today)
    if not session.outage():
        st.session_state["due-on-card"] = (vehicle_id, today), revision, due
    return pd.DataFrame() if due is None else due


def when(service: Any) -> str:
    if service.status in (ServiceStatus.ORDERED, ServiceStatus.BOOKED):
        return tr("Booked in")
    if service.status == ServiceStatus.OVERDUE:
        return tr("Overdue")
    return formats.day(service.due_on.date()) if pd.notna(service.due_on) else tr("Date not known")


def remind(vehicle_id: int, due: pd.DataFrame) -> None:
    if len(due):
        soon = due[
            (due["due_on"] <= visit.now() + _SOON) | (due["status"] == ServiceStatus.OVERDUE)
        ]
        if len(soon):
            listed = ", ".join(f"{each.plan} ({when(each).lower()})" for each in each_row(soon))
            show.info(tr("Due: {listed}", listed=listed))
    waiting = session.read_if_up(work_requests.waiting, vehicle_id)
    for request in each_row(waiting.head(_SHOWN)) if waiting is not None else ():
        label = tr("Waiting: {work}", work=words.shortened(request.description, 40))
        navigation.link("work_orders", literal(label))


def guess(draft: Draft, vehicle_id: int | None, due: pd.DataFrame) -> None:
    """Before the jobs are drawn: choose what their descriptions name, unless someone has chosen."""
    known, name = list(due.get("plan", ())), _field(vehicle_id)
    if not known:
        return
    named: set[str] = set()
    for job in draft.jobs:
        named |= service_matching.read(draft.value(f"{job}.description") or "", known).named
    guessed = sorted(each for each in known if names.name_key(each) in named)
    chosen = sorted(each for each in draft.value(name) or [] if each in known)
    if chosen == draft.memo.get(name, []) != guessed:
        draft.memo[name] = guessed
        draft.put(name, guessed)
        _as_service(draft, name)
    elif draft.key(name) not in st.session_state or len(chosen) < len(draft.value(name) or []):
        draft.put(name, chosen)


def field(draft: Draft, vehicle_id: int | None, due: pd.DataFrame) -> None:
    if len(due):
        st.pills(
            tr("This work fulfils"),
            sorted(due["plan"]),
            selection_mode="multi",
            format_func=literal,
            key=draft.key(_field(vehicle_id)),
            persist_state="session",
            wrap=True,
            on_change=_as_service,
            args=(draft, _field(vehicle_id)),
        )


def chosen(draft: Draft, vehicle_id: int) -> str | None:
    """The card's `service_plans`. A guess that was taken off is not made again later."""
    name = _field(vehicle_id)
    return "; ".join(draft.value(name) or []) or (
        service_plans.NO_PLAN if draft.memo.get(name) else None
    )


def _as_service(draft: Draft, name: str) -> None:
    """Planned work alone is no failure."""
    if draft.value(name) and len(draft.jobs) == 1:
        guessing.offer(draft, f"{draft.jobs[0]}.kind", "preventive", "corrective")


def _field(vehicle_id: int | None) -> str:
    return f"plans@{vehicle_id}"
