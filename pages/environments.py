from dataclasses import replace

import streamlit as st

from fleet_reliability.analysis.environments import answer
from fleet_reliability.analysis.result import named
from fleet_reliability.ui import filters, navigation, tabs
from fleet_reliability.ui.environments import headline, options, views

st.title("Environments", anchor=False)
history, row = filters.history_and_row()
system = named(filters.system(history, row))
chosen = options.chosen(history, row)
with st.spinner("Comparing…"):
    every = answer.analyse(history, chosen)
    result = answer.analyse(history, replace(chosen, system=system)) if system else every
rest = headline.say(result)
if len(result.comparison.names) < 2 or result.adaptation.empty:
    navigation.link("vehicles", "See or change the vehicles")
    st.stop()

headline.figures(result)
of_one = replace(chosen, system=system or answer.leading_system(every))
tabs.page(views.for_managers(result, every, of_one), views.methods(every, of_one), rest.on_method)
rest.show()
