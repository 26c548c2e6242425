"""The entry point: `streamlit run app.py`.

The pages are registered by ui/main.py. Were this file the script itself, a deep link on a cold
server would run a page without it, and so without sign-in.
"""

from pathlib import Path

import streamlit as st

import fleet_reliability

app = st.App(Path(fleet_reliability.__file__).parent / "ui" / "main.py")
