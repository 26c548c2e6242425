"""Which routes to measure."""

import streamlit as st

from fleet_reliability.analysis.conditions.options import LEAVE_OUT, route_sections
from fleet_reliability.analysis.conditions.routes import routes_to_measure
from fleet_reliability.files.routes import read_routes
from fleet_reliability.ui import show
from fleet_reliability.ui.conditions.upload import answering

_EXAMPLE = """route,section,length,runs
A,Centre,2.0,30
A,North road,3.0,30
B,Centre,2.0,10
B,South road,4.0,10
C,Depot lane,1.0,2
"""


def view() -> None:
    st.text(
        "Find the routes to drive with a logger, so that the traces stand for the fleet's work. "
        "Give a row for each section of each route, with its length and the route's runs over it."
    )
    file = st.file_uploader("Route table (CSV or Excel)", key="route-file")
    if file is None:
        st.code(_EXAMPLE, language=None)
        if not st.toggle("Try this made-up example"):
            return
    content = file.getvalue() if file else _EXAMPLE.encode()
    rows = answering(lambda options: read_routes(content, options), file.file_id if file else "")
    if rows is None:
        return
    percent = st.slider(
        "Weight that may go unmeasured", 1, 50, round(100 * LEAVE_OUT), format="%d%%"
    )
    result = routes_to_measure(route_sections(rows), percent / 100)
    show.summary(result)
    show.table(result, result.routes)
    show.notes(result)
