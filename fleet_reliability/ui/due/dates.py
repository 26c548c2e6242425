"""The form for one vehicle's dates: when something was last done, or is next due."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.fields import MOST_MONTHS
from fleet_reliability.records.fleet import names, reminders, service_plans
from fleet_reliability.records.storage import encoding
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, navigation, session, show
from fleet_reliability.ui.cards import visit, words

_USUAL = ("Inspection", "Insurance", "Tax")
_DAYS = {"last_done_on": "Last done on", "due_on": "Or next due on"}
_METERS = {"last_done_odometer": "Meter then", "due_odometer": "Meter at which it is due"}


def form() -> None:
    db, labels = session.database(), visit.vehicle_labels()
    entered = reminders.listing(db)
    known = {*(plan.name for plan in service_plans.plans(db).values()), *entered["reminder"]}
    with st.container(horizontal=True):
        vehicle_id = st.selectbox("Vehicle", list(labels), None, labels.__getitem__, key="dates-of")
        name = inputs.name("Plan or reminder", in_order({*known, *_USUAL}), None, key="dates-for")
    if vehicle_id is None or not name:
        navigation.link("import_file", "Or import them for the whole fleet")
        return
    own = entered[
        (entered["vehicle_id"] == vehicle_id) & (entered["reminder_key"] == names.name_key(name))
    ]
    stored = encoding.decoded("reminders", own).iloc[0] if len(own) else pd.Series()
    with st.form(f"dates-{vehicle_id}-{name}", border=False):
        fields = _fields(stored, f"entered-{vehicle_id}-{name}")
        with st.container(horizontal=True):
            saving = st.form_submit_button("Save the dates", type="primary")
            removing = len(own) > 0 and st.form_submit_button("Remove them")
    with show.refusals():
        if saving:
            meters = {each: _meter(label, fields[each]) for each, label in _METERS.items()}
            reminders.save(db, vehicle_id, fields | meters | {"reminder": name})
        elif removing:
            reminders.remove(db, int(own.index[0]))
        if saving or removing:
            inputs.forget("entered-")
            show.saved(f"{'Saved' if saving else 'Removed'} {labels[vehicle_id]}: {name}.")


def _fields(stored: pd.Series, key: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for (day, day_label), (meter, label) in zip(_DAYS.items(), _METERS.items(), strict=True):
        # Without a default in the widget, it can be cleared again.
        known = words.known(stored.get(day))
        st.session_state.setdefault(f"{key}-{day}", known and known.date())
        with st.container(horizontal=True):
            found[day] = inputs.day(day_label, None, key=f"{key}-{day}")
            found[meter] = st.text_input(
                label, words.typed(stored.get(meter)), key=f"{key}-{meter}"
            )
    months = words.known(stored.get("every_months"))
    st.session_state.setdefault(f"{key}-months", months and int(months))
    found["every_months"] = st.number_input(
        "Comes back every (months)",
        1,
        MOST_MONTHS,
        None,
        key=f"{key}-months",
        help="For a fixed date. A service plan has its own interval.",
        width=240,
    )
    return found


def _meter(label: str, text: str) -> float | None:
    try:
        return typed.parse_odometer(text)
    except FleetError as refusal:
        raise FleetError(f"{label}: {refusal}") from None
