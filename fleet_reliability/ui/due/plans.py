"""The form for the service plans."""

import streamlit as st

from fleet_reliability.analysis.forecast import services
from fleet_reliability.analysis.history import NO_MODEL, History
from fleet_reliability.records.fleet import catalogue, service_plans
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, session, show


def editor(history: History, plans: dict[int, ServicePlan]) -> None:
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
