"""Reading an uploaded trace or route table, with the reader's questions put to the user."""

from collections.abc import Callable
from io import BytesIO
from pathlib import PurePath
from typing import TypeVar

import streamlit as st

from fleet_reliability.analysis.conditions import trace_import
from fleet_reliability.errors import FleetError
from fleet_reliability.files.options import Options, UnansweredError
from fleet_reliability.files.traces import SPEED_UNITS, TIME_UNITS, TraceFile, read_traces
from fleet_reliability.text import formats
from fleet_reliability.ui import session, show
from fleet_reliability.ui.conditions.entry import environment_box
from fleet_reliability.ui.text import literal

_Read = TypeVar("_Read")


def answering(read: Callable[[Options], _Read], key: str) -> _Read | None:
    """What `read` gives once every question has its answer; None until then."""
    options = Options()
    asked: set[str] = set()
    while True:
        try:
            return read(options)
        except UnansweredError as error:
            question = error.questions[0]
            if question.text in asked:
                raise
        asked.add(question.text)
        answer = st.selectbox(
            literal(question.text),
            list(question.choices),
            None,
            format_func=dict(question.choices).__getitem__,
            key=f"{key}-{question.topic}-{question.field}",
        )
        if answer is None:
            return None
        options = options.answered(question, answer)


@st.cache_resource(max_entries=1, ttl=600, show_spinner="Reading the trace…")
def _read(
    identity: tuple[str, str],
    choices: tuple[str | None, str | None, bool],
    _file: BytesIO,
    _options: Options,
) -> TraceFile:
    speed_unit, time_unit, skip = choices
    return read_traces(
        _file.getvalue(), _options, speed_unit=speed_unit, time_unit=time_unit, skip_bad_rows=skip
    )


def trace_form() -> None:
    round_ = st.session_state.setdefault("traces_imported", 0)
    file = st.file_uploader(
        "Trace file (CSV or Excel)",
        key=f"trace-file-{round_}",
        help="Columns: time and speed, and any of load (% of permitted), steering angle (degrees) "
        "and roughness (cm/km). The sampling may be uneven and have gaps.",
    )
    if file is None:
        return
    with st.container(horizontal=True):
        environment = environment_box("trace_environment")
        speed_unit, time_unit = (
            st.selectbox(label, list(units), None, placeholder="As in the file", key=label)
            for label, units in (("Speed unit", SPEED_UNITS), ("Time unit", TIME_UNITS))
        )
    skip = st.checkbox("Skip rows that cannot be read")

    choices = (speed_unit, time_unit, skip)
    found = answering(
        lambda options: _read((file.file_id, repr(options)), choices, file, options), file.file_id
    )
    if found is None:
        return
    named, warnings = trace_import.usable(PurePath(file.name).stem, found.traces)
    for warning in found.warnings + warnings:
        show.warning(warning)
    samples = sum(map(len, named.values()))
    channels = ", ".join(next(iter(named.values())).columns[1:])
    show.caption(
        f"{formats.integer(samples)} samples of {channels}. The means of the environment's traces "
        "will replace "
        "its conditions of the same names."
    )
    if st.button("Import the trace", type="primary"):
        if not environment:
            raise FleetError("Choose the environment where the trace was driven.")
        report = trace_import.add_traces(session.database(), environment, named)
        st.session_state["traces_imported"] += 1
        show.saved(" ".join([report.summary, *report.warnings]))
