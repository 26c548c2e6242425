import streamlit as st

from fleet_reliability.analysis.overview.answer import analyse
from fleet_reliability.analysis.overview.messages import Finding
from fleet_reliability.charts import overview as charts
from fleet_reliability.records.storage import snapshot
from fleet_reliability.ui import actions, filters, opening, overview, session, show, welcome

if snapshot.is_empty(session.database()):
    welcome.offer()
    st.stop()

st.title("Overview", anchor=False)
show.confirmation()
history = filters.selected_history()
result = analyse(history)
rest = opening.say(result, beside=(Finding.NONE_COUNTED, Finding.FEW_COUNTED, Finding.TOO_FEW))
overview.headline(result)
to_do, picture = st.columns([3, 2])
with picture:
    ranked = overview.ranking(result)
    if not ranked:
        show.chart(charts.trend(result))
overview.faults(result)
if ranked:
    show.chart(charts.trend(result))
    overview.systems(result)
rest.show()

with to_do:  # last, as it takes longest
    actions.section(history)
