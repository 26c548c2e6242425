"""The due list, and booking what is on it."""

from functools import partial

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.messages import Finding
from fleet_reliability.analysis.forecast.options import LONGEST_DUE_DAYS, Options, View
from fleet_reliability.analysis.forecast.results import Plan, ServiceStatus
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import theme
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import reminders, service_plans
from fleet_reliability.records.jobs import orders, work_requests
from fleet_reliability.reports import digest
from fleet_reliability.text.messages import paragraph
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import downloads, inputs, session, show
from fleet_reliability.ui.cards import visit
from fleet_reliability.ui.grid import known_columns

_MOST_OFFERED = 1_000
_SHOWN = ["vehicle", "plan", "status", "due_on", "last_done", "run_since", "unit"]


def section(whole: History) -> Plan:
    answer = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        days = st.number_input(
            "Due within (days)", 0, LONGEST_DUE_DAYS, digest.USUAL_DAYS, key="due-days", width=160
        )
        places, history = in_order(whole.vehicles["environment"].unique()), whole
        if len(places) > 1 and (
            chosen := st.multiselect("Environment", places, placeholder="All", width=260)
        ):
            history = whole.select(environment=chosen)
        downloads.button("Calendar file", partial(digest.calendar_file, history), "due", "ics")
    result = analyse(history, Options(view=View.SERVICES, days=days))
    with answer:
        if result.says(Finding.NO_PLAN):
            show.summary("Nothing is planned yet. Add a service plan, or a date for tax or a test.")
        else:
            first, *rest = (each for each in result.findings if each.code is not Finding.COMPLIANCE)
            show.summary(first)
            show.caption(paragraph(rest))
    if len(due := result.due):
        columns = known_columns(
            due[_SHOWN], but=() if due["run_since"].notna().any() else ("unit",)
        )
        opens = theme.opens(None, due[["vehicle"]].head(show.ROWS_SHOWN))
        show.table(result, due, columns, opens=opens)
        if session.may(Permission.WORKSHOP):
            taken = due["status"].isin([ServiceStatus.ORDERED, ServiceStatus.BOOKED])
            _deal_with(history, due[~taken].head(_MOST_OFFERED))
    return result


def _deal_with(history: History, due: pd.DataFrame) -> None:
    # By id and not by row: the list may change between the choice and the click.
    offered = {(int(row.vehicle_id), row.plan): row for row in each_row(due)}
    if not offered:
        return
    labels = {key: f"{row.vehicle}: {row.plan}" for key, row in offered.items()}
    today = visit.now().date()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Deal with", list(offered), None, labels.__getitem__, key="due-chosen", width=300
        )
        day = inputs.day("On", today, key="due-day", width=150)
        idle = chosen is None
        booking = st.button("Book it", type="primary", disabled=idle, help="It stays in service.")
        opening = st.button("Open a work order", disabled=idle, help="It is off the road from now.")
        done = session.may(Permission.MANAGE) and st.button(
            "Mark as done", disabled=idle, help="For what has no card, such as tax or insurance."
        )
    if not chosen or not (booking or opening or done):
        return
    (vehicle_id, name), db = chosen, session.database()
    plan_id = None if pd.isna(offered[chosen].plan_id) else int(offered[chosen].plan_id)
    # Two people who press on the same list book it once.
    token = f"service-{name}-{vehicle_id}-{history.revision[1]}"
    with show.refusals():
        if booking:
            work_requests.report(
                db, vehicle_id, name, booked_on=day, service_plan=name, token=token
            )
        elif done:
            reminders.mark_done(db, vehicle_id, name, day)
        else:
            plan = service_plans.plans(db).get(plan_id or 0)
            orders.open_order(
                db,
                vehicle_id,
                description=name,
                kind="preventive",
                system=plan.system if plan else None,
                service_plan_id=plan_id,
                service_plans=name,
                token=token,
            )
        inputs.forget("due-chosen")
        verb = "Booked" if booking else "Marked as done:" if done else "Opened a work order for"
        show.saved(f"{verb} {labels[chosen]}.")
