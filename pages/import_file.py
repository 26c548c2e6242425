import streamlit as st

from fleet_reliability.ui import show
from fleet_reliability.ui.importing import files_out, past, upload

st.title("Import and export", anchor=False)
show.confirmation()
importing, imported, exporting = st.tabs(["Import", "Past imports", "Export"])
with importing:
    upload.section()
with imported:
    past.section()
with exporting:
    files_out.exports()
