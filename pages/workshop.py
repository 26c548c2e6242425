import streamlit as st

from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.analysis.workshop.messages import Finding
from fleet_reliability.analysis.workshop.options import Options
from fleet_reliability.ui import filters, navigation, opening, tabs, workshop

st.title("Workshop", anchor=False)
history, row = filters.history_and_row()
options = Options(system=filters.system(history, row))
with st.spinner("Adding up the hours…"):
    result = analyse(history, options)
rest = opening.say(
    result, Finding.LARGEST_LOSS, beside=(Finding.LITTLE_KNOWN, Finding.NEARLY_AS_LARGE)
)
workshop.headline(result)
if result.says(Finding.NO_DOWNTIME) or result.says(Finding.NO_VISITS):
    navigation.link("work_orders", "Work orders")
    if len(result.repairs):
        tabs.page({}, {"Repairs and availability": lambda: workshop.repairs(result)})
    rest.show()
    st.stop()
tabs.page(
    {
        "Time lost": lambda: workshop.time_lost(result, options.system),
        "Labour": lambda: workshop.labour(result, options.system),
        "Bays": lambda: workshop.bays(history, options),
        "Repairs and availability": lambda: workshop.repairs(result),
    },
    {
        "Labour against downtime": lambda: workshop.labour_and_downtime(result),
        "Repair times": lambda: workshop.repair_times(result),
    },
    rest.on_method,
)
rest.show()
