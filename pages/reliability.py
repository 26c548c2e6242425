import streamlit as st

from fleet_reliability.analysis.reliability import answer
from fleet_reliability.analysis.reliability.options import Options, View
from fleet_reliability.ui import filters, navigation, show
from fleet_reliability.ui.reliability import detail, headline, systems

st.title("Reliability", anchor=False)
history = filters.selected_history()
with st.spinner("Fitting every system…"):
    ranked = answer.analyse(history, Options(family=("weibull",), view=(View.RANKING,)))
show.summary(ranked)
if not history.exposure > 0:
    st.stop()

if history.systems:
    systems.ranking(ranked)
system, part, lives = systems.choice(history, answer.leading_system(ranked))
with st.spinner("Fitting…"):
    item = answer.analyse(
        history, Options(system=system, part=part, lives=lives, view=(View.ITEM,))
    )
study = item.study
assert study is not None
headline.answer(item, study)
if study.trend_warning:
    navigation.link("recurrence", "See the trend", system=system)

detail.tabs(study, systems.fleet_tabs(history, system, part, lives))
show.notes(list(dict.fromkeys([*item.notes, *ranked.notes])))
