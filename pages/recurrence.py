import streamlit as st

from fleet_reliability.analysis.recurrence.answer import analyse
from fleet_reliability.analysis.recurrence.options import Options, View
from fleet_reliability.charts import recurrence as charts
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.recurrence import views

st.title("Trends and indicators", anchor=False)
history, row = filters.history_and_row()
system = filters.system(history, row)
with st.spinner("Looking for a trend…"):
    trend = analyse(history, Options(system=system, view=(View.TREND,)))
show.summary(trend)
show.side_by_side([charts.cumulative(trend), charts.intensity(trend)])
views.closer_looks(history, trend)
show.notes(trend)
