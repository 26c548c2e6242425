import streamlit as st

from fleet_reliability.analysis.repair_quality.answer import analyse
from fleet_reliability.analysis.repair_quality.messages import Finding
from fleet_reliability.analysis.repair_quality.options import Options
from fleet_reliability.ui import filters, opening, tabs
from fleet_reliability.ui.repair_quality import chains, measures, simulation

st.title("Repair quality", anchor=False)
history, row = filters.history_and_row()
system = filters.system(history, row)
with row.options:
    window = measures.window()

with st.spinner("Looking for repeats…"):
    result = analyse(history, Options(system=system, window=window))
rest = opening.say(result)
if result.systems.empty or result.says(Finding.MONTH_ONLY):
    st.stop()
measures.headline(result, window)

tabs.page(
    {
        "Systems": lambda: measures.systems(result),
        "Who and when": lambda: measures.who_and_when(result),
        "Chains": lambda: chains.review(history, result),
        "Simulate": lambda: simulation.simulate(history, result.judgement, window),
    },
    {
        "As published": lambda: measures.as_published(result),
        "After a repair": lambda: measures.after_a_repair(result),
    },
    rest.on_method,
)
rest.show()
