"""The period, environment, model, class and axis: shared by the pages, and kept in the URL."""

from datetime import timedelta
from typing import Any

import streamlit as st

from fleet_reliability.analysis.history import History, Selection, load_history
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import inputs, navigation, session

_PERIOD_DAYS = {"Last 30 days": 30, "Last 90 days": 90, "Last 12 months": 365, "Last 3 years": 1096}
_ALL_TIME, _OWN_DATES = "All time", "Choose dates"
_AXES: dict[str, Any] = {"Automatic": None, "Distance": "distance", "Days": "days"}
KEPT: dict[str, Any] = {"persist_state": "session"}
IN_URL: dict[str, Any] = {"bind": "query-params", **KEPT}


def whole_history() -> History:
    """All records, whatever the filters."""
    with st.spinner("Reading the records…"):
        return load_history(session.database()).every_record


def require_records(whole: History) -> None:
    """End the page here, with the way forward, if there is nothing to analyse."""
    if whole.is_empty:
        st.info("There are no repair cards yet. Enter the first one, or import your history.")
        navigation.link("repair_card", "Enter a repair card")
        navigation.link("import_file", "Import a file")
        st.stop()


def selected_history() -> History:
    """Draw the filters and return what they select. With nothing to show, the page ends here."""
    with st.spinner("Reading the records…"):
        whole = load_history(session.database())
    require_records(whole)
    selection = _selection(whole)
    with st.spinner("Reading the records…"):
        history = load_history(session.database(), selection)
    if history.is_empty:
        st.info("No vehicle was under observation in this selection. Widen the filters.")
        st.stop()
    return history


def system(history: History, default: str = WHOLE_VEHICLE) -> str:
    """The system picker. A choice is kept from page to page; `default` stands in for none."""
    if not history.systems:
        return default
    options = [WHOLE_VEHICLE, *in_order(history.systems)]
    chosen = st.selectbox(
        "System", options, None, key="system", placeholder=default, width=360, **IN_URL
    )
    return str(chosen or default)


def _selection(whole: History) -> Selection:
    stays = whole.stays
    since = as_of = None
    with st.container(horizontal=True, key="filters"):
        period = st.selectbox(
            "Period", [_ALL_TIME, *_PERIOD_DAYS, _OWN_DATES], key="period", **IN_URL
        )
        if period == _OWN_DATES:
            since = inputs.day("From", None, key="since", **IN_URL)
            as_of = inputs.day("To", None, key="as_of", **IN_URL)
        elif period in _PERIOD_DAYS:
            # Back from the latest record, not from today: old histories have recent months too.
            since = whole.end.date() - timedelta(_PERIOD_DAYS[period] - 1)
        chosen: dict[str, Any] = {}
        for field, names in (
            ("environment", stays["environment"]),
            ("model", stays["model"]),
            ("vehicle_class", whole.vehicles["class"]),
        ):
            name, options = str(names.name), in_order(names.unique())
            if len(options) > 1:
                chosen[field] = st.selectbox(
                    name.capitalize(), options, None, key=name, placeholder="All", **IN_URL
                )
        axis = st.selectbox(
            "Measure use in",
            list(_AXES),
            key="axis",
            help="Distance needs odometer readings. Days count up-time, and need dates only.",
            **IN_URL,
        )
    return Selection(since, as_of, axis=_AXES[axis], **chosen)
