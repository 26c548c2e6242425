import streamlit as st

from fleet_reliability.analysis.data_quality.answer import analyse
from fleet_reliability.analysis.data_quality.messages import CHECKS
from fleet_reliability.text import formats
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.data_quality import classifying, gaps, merging, remedies

st.title("Data quality", anchor=False)
show.confirmation()
history = filters.whole_history()
filters.require_records(history)
result = analyse(history)
show.summary(result)
classifying.section(history)

for check, rows in result.found.items():
    if rows.empty:
        continue
    text = CHECKS[check]
    section = st.expander(
        f"{text.title} ({formats.integer(len(rows))})", key=check.value, on_change="rerun"
    )
    if section.open:
        with section, show.refusals():
            st.text(f"{text.effect} {text.remedy}")
            remedies.offer(check, result)
if passed := [CHECKS[check].title.lower() for check, rows in result.found.items() if rows.empty]:
    show.caption(f"None found: {', '.join(passed)}.")

with show.refusals():
    gaps.section()
    merging.section()
