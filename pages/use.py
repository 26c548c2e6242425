from functools import partial

import streamlit as st

from fleet_reliability.analysis.use.answer import analyse
from fleet_reliability.analysis.use.messages import Finding
from fleet_reliability.ui import filters, opening, tabs, use

st.title("Use", anchor=False)
result = analyse(filters.selected_history())
rest = opening.say(result, beside=(Finding.NO_CONSUMPTION,))
use.headline(result)
views = {
    "Fuel and oil": (use.consumption, result.totals[["fuel_per_100", "oil_per_1000"]]),
    "Distance": (use.distance, result.totals[["daily_use"]]),
    "Availability": (use.availability, result.availability),
}
known = {
    title: partial(draw, result) for title, (draw, rows) in views.items() if rows.count().any()
}
if known:
    tabs.page(known, {"Adaptation indices": partial(use.indices, result)}, rest.on_method)
rest.show()
