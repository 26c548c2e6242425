import streamlit as st

from fleet_reliability.analysis.reliability import comparison, life_table
from fleet_reliability.charts import reliability_curves as curves
from fleet_reliability.charts import reliability_paper
from fleet_reliability.ui import show, tabs
from fleet_reliability.ui.reliability import detail, headline, upload

st.title("Life table", anchor=False)
st.caption("Fit the lives from a bench test or any other source. Nothing is stored.")
table, warnings = upload.chosen_table()
study, notes = table.pooled, []

if table.groups:
    compared = comparison.compare(table.groups)
    notes = list(compared.notes)
    show.summary(compared)
    show.side_by_side([curves.groups_surviving(table.groups), curves.groups_hazard(table.groups)])
    show.table(compared, compared.groups)
    more = st.expander("Ratios, the log-rank test and Weibull paper", key="more", on_change="rerun")
    if more.open:
        with more:
            show.table(compared, compared.pairs)
            show.table(compared, compared.log_rank)
            show.chart(reliability_paper.groups_on_paper(table.groups))
    studies = {each.name: each for each in table.groups} | {"All groups together": table.pooled}
    study = studies[st.selectbox("One group", list(studies), width=360)]

described = life_table.describe(study)
headline.answer(described, study)
if methods := detail.views(study):
    tabs.methods(methods)
show.notes([*described.notes, *notes, *warnings])
