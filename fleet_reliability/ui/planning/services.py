"""The due list, compliance, and the form for the plans."""

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.forecast import services
from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import LONGEST_DUE_DAYS, USUAL_DAYS, Options, View
from fleet_reliability.analysis.forecast.results import ServiceStatus
from fleet_reliability.analysis.history import NO_MODEL, History
from fleet_reliability.charts import forecast as charts
from fleet_reliability.charts import theme
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, service_plans
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.records.jobs import orders
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, navigation, session, show
from fleet_reliability.ui.grid import known_columns
from fleet_reliability.ui.planning.forecast import KEPT

_MOST_OFFERED = 1_000


def tab(history: History, system: str) -> None:
    show.confirmation()
    answer, plans = st.container(), service_plans.plans(session.database())
    days = USUAL_DAYS[View.SERVICES]
    if plans:
        days = st.number_input(
            "Due within (days)", 0, LONGEST_DUE_DAYS, days, key="planning-due", **KEPT
        )
    result = analyse(history, Options(system=system, view=View.SERVICES, days=days))
    manages = session.may(Permission.MANAGE)
    first_step = "Add the first one below." if manages else "A manager can add one."
    with answer:
        show.summary(result if plans else f"There is no service plan yet. {first_step}")
    if result.tables:
        due = result.due
        show.table(
            result,
            result.due,
            known_columns(due, but=("vehicle_id", "plan_id")),
            opens=theme.opens(None, due[["vehicle"]].head(show.ROWS_SHOWN)),
        )
        if session.may(Permission.WORKSHOP):
            _order(history, due[due["status"] != ServiceStatus.ORDERED].head(_MOST_OFFERED), plans)
        show.chart(charts.compliance(result))
        show.table(result, result.compliance)
    if manages:
        with st.expander("Add or change a plan", expanded=not plans):
            _editor(history, plans)
    show.notes(result)


def _order(history: History, due: pd.DataFrame, plans: dict[int, ServicePlan]) -> None:
    # By id and not by row: the list may change between the choice and the click.
    offered = {
        (int(row.vehicle_id), int(row.plan_id)): f"{row.vehicle}: {row.plan}"
        for row in each_row(due)
        if row.plan_id in plans
    }
    if not offered:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Service to book in",
            list(offered),
            None,
            offered.__getitem__,
            key="planning-book",
            help="The vehicle counts as off the road from when its order opens.",
            width=360,
        )
        pressed = st.button("Open a work order", type="primary", disabled=chosen is None)
        navigation.link("work_orders", "Work orders")
    if pressed and chosen:
        (vehicle_id, plan_id), plan = chosen, plans[chosen[1]]
        with show.refusals():
            orders.open_order(
                session.database(),
                vehicle_id,
                description=plan.name,
                kind="preventive",
                system=plan.system,
                service_plan_id=plan_id,
                # Two people who press on the same list open one order.
                token=f"service-{plan_id}-{vehicle_id}-{history.revision[1]}",
            )
            inputs.forget("planning-book")
            show.saved(f"Opened a work order for {offered[chosen]}.")


def _editor(history: History, plans: dict[int, ServicePlan]) -> None:
    def title(plan_id: int) -> str:
        plan = plans[plan_id]
        return " · ".join(
            filter(None, [plan.name, plan.model, plan.environment, str(services.interval(plan))])
        )

    plan_id = None
    if plans:
        plan_id = st.selectbox(
            "Plan", list(plans), None, title, key="plan-chosen", placeholder="A new plan"
        )
    stored = plans[plan_id] if plan_id else ServicePlan("", distance_unit=history.distance_unit)
    with st.form(f"plan-form-{plan_id}", border=False):
        plan = _fields(history, stored, f"plan-{plan_id}")
        with st.container(horizontal=True):
            saving = st.form_submit_button("Save the plan", type="primary")
            ending = plan_id is not None and st.form_submit_button("End this plan")
    with show.refusals():
        if saving:
            service_plans.save_plan(session.database(), plan, plan_id)
        elif ending and plan_id:
            service_plans.archive_plan(session.database(), plan_id)
        if saving or ending:
            inputs.forget("plan-")
            show.saved(f"Saved '{plan.name}'." if saving else f"Ended '{stored.name}'.")


def _fields(history: History, plan: ServicePlan, key: str) -> ServicePlan:
    def choice(name: str, known: list[str], nothing: str) -> str | None:
        value = getattr(plan, name)
        options = in_order({*known, value} if value else known)
        # Without a default in the widget, it can be cleared again.
        st.session_state.setdefault(f"{key}-{name}", value)
        return st.selectbox(
            name.capitalize(), options, None, key=f"{key}-{name}", placeholder=nothing
        )

    def interval(label: str, name: str, step: int) -> int | None:
        value = getattr(plan, name)
        st.session_state.setdefault(f"{key}-{name}", value and round(value))
        return st.number_input(label, min_value=1, value=None, step=step, key=f"{key}-{name}")

    name = st.text_input(
        "Name",
        plan.name,
        key=f"{key}-name",
        help="Use one name again to give a model or an environment an interval of its own.",
    )
    with st.container(horizontal=True):
        distance = interval("Every (distance)", "every_distance", 500)
        unit = inputs.unit("Unit", plan.distance_unit or history.distance_unit, key=f"{key}-unit")
        days = interval("Or every (days)", "every_days", 1)
    with st.container(horizontal=True):
        models = [each for each in history.vehicles["model"].cat.categories if each != NO_MODEL]
        model = choice("model", models, "All")
        environment = choice(
            "environment",
            list(catalogue.entries(session.database(), "environments")["name"]),
            "All",
        )
        system = choice("system", history.systems, "None")
    st.session_state.setdefault(f"{key}-start", plan.starts_on)
    starts_on = inputs.day(
        "In force from",
        None,
        key=f"{key}-start",
        help="Empty: judge the whole history by this plan.",
    )
    return ServicePlan(name, distance, days, unit, model, environment, system, starts_on)
