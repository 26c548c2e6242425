from dataclasses import replace
from functools import partial

import streamlit as st

from fleet_reliability.analysis.reliability import answer
from fleet_reliability.analysis.reliability.options import Options, View
from fleet_reliability.analysis.reliability.systems import with_modes
from fleet_reliability.analysis.result import named
from fleet_reliability.ui import filters, opening, problem_vehicles, show, tabs
from fleet_reliability.ui.reliability import detail, headline, populations, systems

st.title("Reliability", anchor=False)
history, row = filters.history_and_row()
chosen = filters.system(history, row)
with row.options:
    level = populations.confidence()
with st.spinner("Fitting every system…"):
    ranked = answer.analyse(
        history, Options(family=("weibull",), view=(View.RANKING,), confidence=level)
    )
if not history.exposure > 0:
    show.summary(ranked)
    st.stop()

# With no system chosen, the tabs about one system take the one that fails most.
whole = st.session_state.get("system") is None
system = answer.leading_system(ranked) if whole else chosen
of_fleet = not named(chosen) and systems.can_rank(ranked)
part, lives = systems.choice(history, system, row.options if of_fleet else row.main, row.options)
of_fleet &= part is None
with st.spinner("Fitting…"):
    item = answer.analyse(
        history, Options(system=system, part=part, lives=lives, view=(View.ITEM,), confidence=level)
    )
study = item.study
assert study is not None

rest = opening.say(ranked if of_fleet else item, beside=headline.DOUBTS)
if of_fleet:
    systems.figures(ranked)
else:
    headline.figures(item, study)
views = {
    "Systems": lambda: systems.ranking(ranked),
    "Life": lambda: headline.life(item, study, system, introduced=not of_fleet),
    "Parts": lambda: systems.parts(history, system, lives, level),
    "Problem vehicles": lambda: problem_vehicles.view(history, chosen),
}
first = "Systems" if of_fleet else "Life"
left_out = {"Systems": not systems.can_rank(ranked), "Parts": not named(system)}
modes = partial(with_modes, history, study, system, part, lives)
methods = detail.views(study, modes) | systems.methods(history, ranked, system, part, lives)
tabs.page(
    {title: views[title] for title in (first, *views) if not left_out.get(title)},
    methods,
    list(dict.fromkeys(n for n in (*item.notes, *ranked.notes) if n not in history.notes)),
)
replace(rest, notes=history.notes).show()
