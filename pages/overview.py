import streamlit as st

from fleet_reliability.analysis.overview.answer import analyse
from fleet_reliability.charts import overview as charts
from fleet_reliability.records.storage import snapshot
from fleet_reliability.ui import actions, filters, overview, session, show, welcome

if snapshot.is_empty(session.database()):
    welcome.offer()
    st.stop()

st.title("Overview", anchor=False)
show.confirmation()
history = filters.selected_history()
to_do = st.container()
result = analyse(history)
show.summary(result)
overview.headline(result)
overview.faults(result)
show.chart(charts.trend(result))

if len(result.systems) > 1:
    show.side_by_side([charts.ranking(result, column) for column in charts.RANKINGS], across=3)
with st.expander("All systems as a table"):
    show.table(result, result.systems)
show.notes(result)

with to_do:  # last, as it takes longest
    actions.section(history)
