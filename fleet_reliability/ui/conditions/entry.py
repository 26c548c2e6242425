"""Each environment's mean conditions: see, enter and remove them."""

import streamlit as st

from fleet_reliability.analysis.conditions.known import Conditions, load_conditions
from fleet_reliability.errors import FleetError
from fleet_reliability.files.typed import parse_number
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, conditions, settings
from fleet_reliability.stats.conditions.variables import UNITS
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, navigation, session, show


def view() -> None:
    known = load_conditions(session.database())
    if known.rows.empty:
        show.summary(
            "No conditions are recorded yet. A condition is any number that describes an "
            "environment: its mean speed, its hills, its days of road salt."
        )
    else:
        _grid(known)
    if not session.may(Permission.MANAGE):
        show.caption("A manager can enter and change conditions.")
        return
    with st.container(border=True):
        _form(known)
    navigation.link("import_file", "Import conditions from a file")


def environment_box(key: str) -> str | None:
    names = in_order(catalogue.entries(session.database(), "environments")["name"])
    return inputs.name("Environment", names, None, key=key)


def _grid(known: Conditions) -> None:
    table = known.grid.rename(columns=known.label).reset_index(allow_duplicates=True)
    table = table if table.columns.is_unique else known.rows
    show.frame(table, "conditions-by-environment")
    if settings.load(session.database()).synthetic:
        show.caption(
            "The demo starts with the conditions that T. Nowakowski measured for his study of the "
            "Jelcz PR 110 U bus (Wrocław, 1980). Its depots and traces are made up."
        )


def _form(known: Conditions) -> None:
    st.markdown("**Enter or change a condition**")
    left, right = st.columns(2)
    with left:
        environment = environment_box("condition_environment")
    with right:
        choices = list(dict.fromkeys([*known.grid, *UNITS]))
        variable = inputs.name("Variable", choices, None, key="condition_variable")
    rows = known.rows
    stored = rows[(rows["environment"] == environment) & (rows["variable"] == variable)]
    current = f"{stored['value'].iloc[0]:.10g}" if len(stored) else ""
    usual = next(iter(known.units.get(variable or "", [])), UNITS.get(variable or "", ""))
    with st.form("condition", border=False):
        left, right = st.columns(2)
        value = left.text_input("Value", current, key=f"value-{environment}-{variable}-{current}")
        unit = right.text_input(
            "Unit", next(iter(stored["unit"].dropna()), usual), key=f"unit-{environment}-{variable}"
        )
        with st.container(horizontal=True):
            save = st.form_submit_button("Save", type="primary")
            remove = st.form_submit_button("Remove", disabled=stored.empty)
    with show.refusals():
        if (save or remove) and not (environment and variable):
            raise FleetError("Choose an environment and a variable first.")
        if save:
            row = {"environment": environment, "variable": variable, "unit": unit}
            conditions.save(
                session.database(), [row | {"value": parse_number(value)}], "Conditions page"
            )
            show.saved(f"Saved {variable} for {environment}.")
        if remove:
            conditions.remove(session.database(), str(environment), [str(variable)])
            show.saved(f"Removed {variable} from {environment}. It was {current}.")
