import streamlit as st

from fleet_reliability.ui import filters, show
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
tabs = st.tabs(list(TABS), key="view", on_change="rerun", bind="query-params")
for tab, draw in zip(tabs, TABS.values(), strict=True):
    if tab.open:
        with tab, show.refusals():
            draw(history, system)
