import streamlit as st

from fleet_reliability.analysis.data_quality.answer import analyse
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.data_quality import merging, remedies

st.title("Data quality", anchor=False)
show.confirmation()
history = filters.whole_history()
filters.require_records(history)
result = history.remember(analyse)
show.summary(result)

checks = result.tables["checks"]
for check in checks[checks["found"] > 0].itertuples():
    section = st.expander(f"{check.title} ({check.found:,})", key=check.check, on_change="rerun")
    if section.open:
        with section, show.refusals():
            st.text(f"{check.effect} {check.remedy}")
            remedies.offer(check.check, result)
if not (passed := checks[checks["found"] == 0]).empty:
    show.caption(f"None found: {', '.join(passed['title'].str.lower())}.")

with show.refusals():
    merging.section()
