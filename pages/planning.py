from functools import partial

import streamlit as st

from fleet_reliability.ui import filters, tabs
from fleet_reliability.ui.planning import forecast, replacement, services, spares

TABS = {
    "Forecast": forecast.outlook_tab,
    "Backtest": forecast.backtest_tab,
    "Likely to fail": forecast.risk_tab,
    "Spare parts": spares.stock_tab,
    "Repair kit": spares.kit_tab,
    "Replacement": replacement.tab,
    "Service plans": services.tab,
}

st.title("Planning", anchor=False)
history = filters.selected_history()
system = filters.system(history)
tabs.lazy({title: partial(draw, history, system) for title, draw in TABS.items()})
