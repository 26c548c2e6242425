import streamlit as st

from fleet_reliability.ui import show
from fleet_reliability.ui.importing import files_out, past, upload

st.title("Import and export", anchor=False)
show.confirmation()
importing, imported, exporting = st.tabs(
    ["Import", "Past imports", "Export"], key="records-tab", on_change="rerun"
)
with importing:
    upload.section()
with imported:
    past.section()
if exporting.open:  # Streamlit keeps a downloaded file for as long as its button is drawn
    with exporting:
        files_out.exports()
