import streamlit as st

from fleet_reliability.charts import chrome
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.reports import document
from fleet_reliability.reports.analyses import CHAPTERS
from fleet_reliability.ui import downloads, filters, show

st.title("Report", anchor=False)
st.text("One file to hand on: its first page has the actions, spend and what is due.")
history, row = filters.history_and_row()
system = filters.system(history, row)
names = st.pills(
    "Chapters",
    list(CHAPTERS),
    selection_mode="multi",
    default=document.USUAL,
    # Not a lambda: the session would keep it, and through this page's globals the whole history.
    format_func=CHAPTERS.__getitem__,
    wrap=True,
)
diagnostics = st.toggle("Add the diagnostics as an appendix")
forms: list[document.Form] = ["html", "pdf"] if chrome.find_browser() else ["html"]
form = st.radio("Format", forms, format_func=str.upper, horizontal=True)
if "pdf" not in forms:
    show.caption(chrome.NO_BROWSER)

if st.button("Make the report", type="primary", disabled=not names):
    bar = st.progress(0.0)
    chosen = [name for name in CHAPTERS if name in names]
    only = None if system == WHOLE_VEHICLE else system
    content = document.build(history, form, chosen, only, bar.progress, diagnostics=diagnostics)
    bar.empty()
    downloads.button("Download the report", content, f"fleet-report-{history.as_of}", form)
