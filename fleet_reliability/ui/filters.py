"""The period, environments, models, classes and axis: shared by the pages, and kept in the URL."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fleet_reliability.analysis.history import History, Selection, load_history
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.messages import tr
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import cards_behind, clicks, inputs, navigation, session

_PERIOD_DAYS = {"Last 30 days": 30, "Last 90 days": 90, "Last 12 months": 365, "Last 3 years": 1096}
_ALL_TIME = "All time"
_AXES: dict[str, Any] = {"Automatic": None, "Distance": "distance", "Days": "days"}
KEPT: dict[str, Any] = {"persist_state": "session"}
IN_URL: dict[str, Any] = {"bind": "query-params", **KEPT}
IN_ROW: dict[str, Any] = {"label_visibility": "collapsed", **IN_URL}


@dataclass(frozen=True)
class Row:
    """Where a page adds its own filters: in the row itself, or under its Options button."""

    main: DeltaGenerator
    options: DeltaGenerator


def whole_history() -> History:
    """All records, whatever the filters."""
    with st.spinner(tr("Reading the records…")):
        return load_history(session.database()).every_record


def require_records(whole: History) -> None:
    """End the page here, with the way forward, if there is nothing to analyse."""
    if whole.is_empty:
        st.info("There are no repair cards yet. Enter the first one, or import your history.")
        navigation.link("repair_card", "Enter a repair card")
        navigation.link("import_file", "Import a file")
        st.stop()


def selected_history() -> History:
    return history_and_row()[0]


def history_and_row() -> tuple[History, Row]:
    """Draw the filters and return what they select. With nothing to show, the page ends here."""
    with st.spinner(tr("Reading the records…")):
        whole = load_history(session.database())
    require_records(whole)
    main = st.container(horizontal=True, gap="xsmall", key="filters")
    row = Row(main, main.popover("Options", icon=":material/tune:", key="filter-options"))
    selection = _selection(whole, row)
    with st.spinner(tr("Reading the records…")):
        history = load_history(session.database(), selection)
    if history.is_empty:
        st.info("No vehicle was under observation in this selection. Widen the filters.")
        st.stop()
    cards_behind.offer(selection)
    return history, row


def of_system(name: str) -> dict[str, str]:
    """A link's query. Streamlit drops `system` on leaving a page that has the picker."""
    return {"system": name, "of": name}


def system(history: History, row: Row) -> str:
    """The system picker. A choice is kept from page to page."""
    if not history.systems:
        return WHOLE_VEHICLE
    options = [WHOLE_VEHICLE, *in_order(history.systems)]
    linked, followed = st.query_params.get("of"), st.session_state.get("linked-system")
    if linked in options and linked != followed and "system" not in st.query_params:
        st.session_state["system"] = linked
    st.session_state["linked-system"] = linked
    chosen = row.main.selectbox(
        "System", options, None, key="system", placeholder="All systems", **IN_ROW
    )
    return str(chosen or WHOLE_VEHICLE)


def _selection(whole: History, row: Row) -> Selection:
    stays = whole.stays
    since = as_of = None
    period = row.main.selectbox(
        "Period", [_ALL_TIME, *_PERIOD_DAYS, clicks.OWN_DATES], key="period", **IN_ROW
    )
    if period == clicks.OWN_DATES:
        with st.container(horizontal=True, width=420):
            since = inputs.day("From", None, key="since", **IN_URL)
            as_of = inputs.day("To", None, key="as_of", **IN_URL)
    elif period in _PERIOD_DAYS:
        # Back from the latest record, not from today: old histories have recent months too.
        since = whole.end.date() - timedelta(_PERIOD_DAYS[period] - 1)
    chosen: dict[str, Any] = {}
    for field, names, every in (
        ("environment", stays["environment"], "All environments"),
        ("model", stays["model"], "All models"),
        ("vehicle_class", whole.vehicles["class"], "All classes"),
    ):
        name, options = str(names.name), in_order(names.unique())
        if len(options) > 1:
            chosen[field] = row.main.multiselect(
                name.capitalize(), options, key=name, placeholder=every, **IN_ROW
            )
    axis = row.options.selectbox(
        "Measure use in",
        list(_AXES),
        key="axis",
        help="Distance needs odometer readings. Days count up-time, and need dates only.",
        **IN_URL,
    )
    return Selection(since, as_of, axis=_AXES[axis], **chosen)
