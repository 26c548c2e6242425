"""The entry point: `streamlit run app.py`.

The pages are registered by ui/main.py. Were this file the script itself, a deep link on a cold
server would run a page without it.
"""

# ruff: noqa: E402
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

import fleet_reliability
from fleet_reliability import _memory

_memory.share_between_threads()  # before these imports

from fleet_reliability.ui import schedule
from fleet_reliability.web.compression import CompressedScripts
from fleet_reliability.web.gate import Gate

_memory.freeze_imports()
_base = st.get_option("server.baseUrlPath")
app = st.App(
    Path(fleet_reliability.__file__).parent / "ui" / "main.py",
    lifespan=schedule.lifespan,
    middleware=[Middleware(Gate, base_path=_base), Middleware(CompressedScripts, base_path=_base)],
)
