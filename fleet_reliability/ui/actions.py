"""The list of actions: each with its links and its decision, then those already decided."""

from datetime import date

import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.actions.answer import analyse, is_long_work
from fleet_reliability.analysis.actions.results import Action, Actions, Kind, Overdue
from fleet_reliability.analysis.behind import Behind, Measure
from fleet_reliability.analysis.history import History
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import decisions
from fleet_reliability.records.fleet.decisions import Decision, Subject
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message, paragraph
from fleet_reliability.ui import clicks, inputs, navigation, session, show
from fleet_reliability.ui.text import literal

_FIRST = 3
_EVIDENCE: dict[str, tuple[str, dict[str, str]]] = {
    Kind.REPEAT_REPAIRS: ("repair_quality", {}),
    Kind.HARD_ENVIRONMENT: ("environments", {}),
    Kind.PROBLEM_VEHICLE: ("reliability", {"view": "Problem vehicles"}),
    Kind.SLOW_WORKSHOP: ("workshop", {}),
    Kind.RISING_FAILURES: ("reliability", {}),
    Kind.REPLACE_EARLY: ("planning", {"view": "Replacement"}),
    Kind.REPLACE_VEHICLE: ("costs", {"view": "Keep or replace"}),
    Kind.CONSUMPTION: ("use", {}),
    Kind.OVERDUE: ("due", {}),
    Kind.RECORDS: ("data_quality", {}),
}
_BEHIND: dict[str, Measure] = {
    Kind.REPEAT_REPAIRS: Measure.CAME_BACK,
    Kind.HARD_ENVIRONMENT: Measure.RATED_FAILURES,
    Kind.PROBLEM_VEHICLE: Measure.RATED_FAILURES,
    Kind.SLOW_WORKSHOP: Measure.REPAIR_DOWNTIME,
    Kind.REPLACE_EARLY: Measure.FAILURES,
    Kind.REPLACE_VEHICLE: Measure.COST,
}
_BY_SYSTEM = ("repair_quality", "environments", "workshop", "reliability", "planning")
_NAMES = ("system", "environment", "vehicle", "workshop", "mechanic")


def section(history: History) -> None:
    with st.container(border=True, gap="small", key="actions"):
        st.markdown("**What to do**")
        if not _is_wanted(history):
            return
        with st.spinner("Weighing what to do…"):
            result = analyse(history)
        if not result.listed:
            st.text(result.summary)
        rows = list(enumerate(zip(result.listed, result.stakes, strict=True)))
        # What is overdue has no price, and must not be lost behind what has one.
        first = [row for row in rows if row[0] < _FIRST or row[1][0].subject.kind == Kind.OVERDUE]
        for place, (action, stake) in first:
            _action(place, action, stake)
        if rest := [row for row in rows if row not in first]:
            more = st.expander(
                f"{formats.integer(len(rest))} more", key="more-actions", on_change="rerun"
            )
            with more:
                for place, (action, stake) in rest if more.open else ():
                    _action(place, action, stake)
        if result.listed:
            show.caption(paragraph(result.certain))
        _decided(result)
        show.notes(result, "Notes on the actions")


def _is_wanted(history: History) -> bool:
    """On a large fleet the list waits for its button."""
    offer = st.empty()  # always there, so that what follows keeps its place
    # A write by someone else since the list was drawn must not swallow a click on it.
    deciding = any(
        st.session_state[key] is True
        for key in st.session_state
        if str(key).startswith(("decide-", "reopen-"))
    )
    if is_long_work(history) and not deciding:
        with offer.container():
            show.caption("With this many cards, weighing what to do takes some seconds.")
            if not st.button("List the actions", type="primary", key="list-actions"):
                return False
        offer.empty()
    return True


def _action(place: int, action: Action, stake: Message | None) -> None:
    subject = action.subject
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key=f"action-{place}"
    ):
        with st.container(gap=None):
            st.markdown(f"**{literal(action.finding)}**")
            st.text(paragraph(filter(None, [stake, action.advice])))
        with st.container(
            horizontal=True, vertical_alignment="center", gap="small", width="content"
        ):
            page, query = _evidence(subject)
            navigation.link(page, "List" if subject.kind == Kind.OVERDUE else "Evidence", **query)
            _records_link(action)
            if subject.kind != Kind.OVERDUE and session.may(Permission.MANAGE):
                _decide(action)


def _evidence(subject: Subject) -> tuple[str, dict[str, str]]:
    if subject.topic == Overdue.ORDERS:
        return "work_orders", {}
    page, query = _EVIDENCE[subject.kind]
    if subject.kind == Kind.REPEAT_REPAIRS and (subject.mechanic or subject.workshop):
        query = {"view": "Who and when"}
    # Without it the page would show the system that was chosen last.
    return page, query | {
        "system": subject.system or WHOLE_VEHICLE
    } if page in _BY_SYSTEM else query


def _records_link(action: Action) -> None:
    subject = action.subject
    named = {name: value for name in _NAMES if (value := getattr(subject, name))}
    if subject.kind == Kind.CONSUMPTION:
        navigation.link("vehicles", "Readings", vehicle=str(subject.vehicle), view="Readings")
    elif action.since:  # only the finder starts at a date
        query = named | {"since": action.since.isoformat(), "kind": "corrective"}
        navigation.link("repair_card", "Cards", find="1", **query)
    elif measure := _BEHIND.get(subject.kind):
        st.button(
            "Cards",
            key=f"cards-{hash(subject)}",
            on_click=clicks.take,
            args=("action", Behind.of(measure, **named).address),
            type="tertiary",
            icon=":material/list:",
        )


def _decide(action: Action) -> None:
    # By subject and not by place, or a click could land on the action that moved up.
    key = f"decide-{hash(action.subject)}"
    with st.popover("Decide", type="tertiary", key=key), show.refusals():
        on = inputs.day("Done on", "today", key=f"{key}-on", required=True)
        with st.container(horizontal=True):
            done = st.button("Mark as done", type="primary", key=f"{key}-done")
            dismissed = st.button("Dismiss", key=f"{key}-dismiss")
        if done or dismissed:
            day = on if done else date.today()
            decision = Decision(action.subject, str(action.finding), done, day, action.since)
            decisions.save(session.database(), decision)
            show.saved("Marked as done." if done else "Dismissed.")


def _decided(result: Actions) -> None:
    if result.outcomes.empty:
        return
    with st.expander(f"Done or dismissed ({formats.integer(len(result.outcomes))})"):
        for row in each_row(result.outcomes):
            with st.container(horizontal=True, vertical_alignment="center"), show.refusals():
                with st.container(gap=None):
                    st.markdown(f"**{literal(row.outcome)}**")
                    st.text(f"{formats.day(row.decided_on.date())}: {row.finding}")
                if session.may(Permission.MANAGE) and st.button(
                    "Reopen", key=f"reopen-{row.decision_id}"
                ):
                    decisions.take_back(session.database(), row.decision_id)
                    show.saved("Reopened.")
