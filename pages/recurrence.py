import streamlit as st

from fleet_reliability.analysis.recurrence import ageing
from fleet_reliability.charts import recurrence as charts
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.recurrence import views

st.title("Trends and indicators", anchor=False)
history = filters.selected_history()
system = filters.system(history)
with st.spinner("Looking for a trend…"):
    trend = history.remember(ageing.one_system, system)
show.summary(trend)
show.side_by_side([charts.cumulative(trend), charts.intensity(trend)])
views.closer_looks(history, system, trend)
show.notes(trend)
