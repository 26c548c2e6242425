"""From an uploaded file to a life table, asking what the file does not settle."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from fleet_reliability.analysis.reliability.life_table import LifeTable
from fleet_reliability.demo.bench_test import bench_test
from fleet_reliability.errors import FleetError
from fleet_reliability.files import life_table
from fleet_reliability.files.export import to_csv
from fleet_reliability.files.options import Options, Question
from fleet_reliability.files.reader import Reading, describe_bad_rows, read
from fleet_reliability.ui import downloads, show
from fleet_reliability.ui.reliability import populations
from fleet_reliability.ui.text import literal

_Made = TypeVar("_Made")
_EXAMPLE = "Synthetic example"
_KEPT, _MOST_QUESTIONS = 5, 12
_COLUMNS = {
    "time": "Time",
    "failed": "Failed",
    "count": "Count",
    "entry": "Entry age",
    "working_at": "Last seen working",
    "mode": "Failure mode",
    "group": "Group",
}


def chosen_table() -> tuple[LifeTable, list[str]]:
    """The table and the reader's warnings. Until there is one, the page ends here."""
    source = _source()
    if source is None:
        st.stop()
    name, content, identity = source

    def reading_with(options: Options) -> Reading:
        fields, aliases = life_table.FIELDS, life_table.ALIASES
        return _remember((identity, repr(options)), lambda: read(content, fields, options, aliases))

    options = Options()
    if not reading_with(options).table.headings:
        options = _answered(reading_with(options).questions, options, identity)
    options, unit = _columns(reading_with(options), options, identity)
    while (reading := reading_with(options)).questions:
        options = _answered(reading.questions, options, identity)
    if len(reading.bad_rows):
        raise FleetError(describe_bad_rows(reading.bad_rows))
    unit = unit or life_table.unit_of(reading)
    level = populations.confidence()
    key = (identity, repr(options), unit, level)
    with st.spinner("Fitting…"):
        return _remember(
            key, lambda: LifeTable.of(reading.frame, unit, name, confidence=level)
        ), reading.warnings


def _source() -> tuple[str, bytes, str] | None:
    upload = st.file_uploader("A CSV or Excel file with one row for each life", key="life-file")
    if upload:
        return upload.name, upload.getvalue(), upload.file_id
    example = to_csv(bench_test())
    if st.toggle("Show a synthetic example", key="example", bind="query-params"):
        return _EXAMPLE, example, "example"
    st.markdown(
        "| Column | Holds |\n|---|---|\n"
        "| `time` | How long the item ran: hours, km, cycles |\n"
        "| `failed` | 1 if it failed then, 0 if it was still working |\n"
        "| `group`, optional | The design or batch, to compare them |\n"
        "| `count`, optional | How many items the row stands for |\n"
        "| `entry`, optional | Its age when observation began |\n"
        "| `working_at`, optional | If it was only found failed: when it last worked, or 0 |\n"
        "| `mode`, optional | How it failed, for a fit to each mode |"
    )
    downloads.button("The example as a file", example, "synthetic-bench-test", "csv")
    return None


def _columns(found: Reading, options: Options, identity: str) -> tuple[Options, str]:
    headings, required = found.table.headings, {"time", "failed"}
    unsure = not required <= set(found.columns)
    with st.expander("Columns and unit", expanded=unsure), st.container(horizontal=True):
        chosen = {
            field: st.selectbox(
                label,
                ["", *headings],
                headings.index(found.columns[field]) + 1 if field in found.columns else 0,
                format_func=lambda heading: heading or "None",
                key=f"{identity}-{field}",
                width=160,
            )
            for field, label in _COLUMNS.items()
        }
        unit = st.text_input("Unit", max_chars=20, key=f"{identity}-unit", width=120)
    if not chosen["time"]:
        show.info("Choose the column that holds each life's time.")
        st.stop()
    if chosen["failed"]:
        return replace(options, columns=chosen), unit.strip()
    if not st.checkbox("Every life ended in failure", key=f"{identity}-complete"):
        show.info("Choose the column that says which lives ended in failure, or tick the box.")
        st.stop()
    del chosen["failed"]
    return replace(options, columns=chosen, constants={"failed": "1"}), unit.strip()


def _answered(questions: list[Question], options: Options, identity: str) -> Options:
    answers = [
        st.selectbox(
            literal(question.text),
            list(question.choices),
            None,
            format_func=question.choices.__getitem__,
            key=f"{identity}-{question.topic}-{question.field}-{question.value}",
        )
        for question in questions[:_MOST_QUESTIONS]
    ]
    for question, answer in zip(questions, answers, strict=False):
        if answer is None:
            st.stop()
        options = options.answered(question, answer)
    return options


def _remember(key: Hashable, make: Callable[[], _Made]) -> _Made:
    """Cache in this browser session only: an upload is nobody else's."""
    kept = st.session_state.setdefault("life-table-memory", {})
    kept[key] = kept.pop(key) if key in kept else make()
    for old in list(kept)[:-_KEPT]:
        del kept[old]
    return kept[key]
