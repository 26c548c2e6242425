import streamlit as st

from fleet_reliability.ui import filters, tabs
from fleet_reliability.ui.planning import forecast, replacement, services, spares

st.title("Planning", anchor=False)
history, row = filters.history_and_row()
system = filters.system(history, row)
tabs.page(
    {
        "Forecast": {
            "Forecast": lambda: forecast.outlook_tab(history, system),
            "Likely to fail": lambda: forecast.risk_tab(history, system),
        },
        "Service plans": lambda: services.tab(history, system),
        "Spare parts": {
            "Spare parts": lambda: spares.stock_tab(history, system),
            "Repair kit": lambda: spares.kit_tab(history, system),
        },
        "Replacement": lambda: replacement.tab(history, system),
    },
    {
        "Models": lambda: forecast.models(history, system),
        "Backtest": lambda: forecast.backtest_tab(history, system),
    },
)
