"""An uploaded file and what the user has said about it, kept between runs of the page."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability import _memory
from fleet_reliability.analysis.history import make_room
from fleet_reliability.errors import FleetError
from fleet_reliability.files import importer
from fleet_reliability.files.options import Options, Question, UnansweredError
from fleet_reliability.files.reader import Reading
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.importing import Checked, ImportReport
from fleet_reliability.ui import session

KIND_NAMES: dict[RecordKind, str] = {
    "cards": "Repair cards",
    "vehicles": "Vehicles",
    "readings": "Odometer readings",
    "conditions": "Conditions of use",
    "parts": "Catalogue of parts",
    "reminders": "Due dates and reminders",
}
# A trial run holds the write lock, so it is made only where it takes a moment.
_MOST_ROWS_TRIED = 30_000
_LARGE_FILE = 50_000_000  # bytes


@dataclass
class Draft:
    """An upload not yet stored. `refresh` reads it again only as far as the options changed."""

    token: str
    name: str
    kind: RecordKind
    options: Options = field(default_factory=Options)
    # Answered questions stay on the page, so that an answer can be changed where it was given.
    asked: dict[tuple[str, str, str], Question] = field(default_factory=dict)
    # Cells retyped on the page, by row and heading, and how often that was done.
    corrections: dict[int, dict[str, str]] = field(default_factory=dict)
    edits: int = 0
    remembered: bool = False
    refusal: str = ""
    table: Table | None = None
    reading: Reading | None = None
    checked: Checked | None = None
    bad_rows: pd.DataFrame = field(default_factory=pd.DataFrame)
    trial: ImportReport | None = None
    _read_with: Options | None = None
    _recall: bool = True

    def change(self, **changes: Any) -> None:
        if {"sheet", "encoding"} & set(changes):
            self.table, self._recall = None, True
            self.corrections = {}
            changes |= {"columns": {}, "values": {}, "units": {}}
        if "columns" in changes:
            self.asked = {key: each for key, each in self.asked.items() if each.topic == "sheet"}
        self.options = replace(self.options, **changes)

    def answer(self, question: Question, answer: str) -> None:
        if question.topic == "sheet":
            self.change(sheet=answer)
        else:
            self.options = self.options.answered(question, answer)

    def correct(self, row: int, cells: dict[str, str]) -> None:
        self.corrections[row] = self.corrections.get(row, {}) | cells
        self.edits += 1
        self._read_with = None

    def refresh(self, content: bytes) -> None:
        if self.options == self._read_with:
            return
        self.refusal, self.checked, self.trial = "", None, None
        try:
            self._read(content)
        except UnansweredError as error:
            for each in error.questions:
                self.asked.setdefault((each.topic, each.field, each.value), each)
        except FleetError as error:
            self.refusal = str(error)
        self._read_with = self.options
        _memory.release()

    def forget(self) -> None:
        """Let go of all that can be read again. Widgets keep a draft alive after its last use."""
        self.table = self.reading = self.checked = self._read_with = None
        _memory.release()

    def _read(self, content: bytes) -> None:
        db = session.database()
        if self.table is None:
            self.reading = None
            make_room(db, records_too=len(content) > _LARGE_FILE)
            self.table = importer.open_table(content, self.kind, self.options)
            _memory.release()
        if self._recall:
            self._recall = False
            recalled = importer.with_remembered(db, self.kind, self.table, self.options)
            self.remembered, self.options = recalled != self.options, recalled
        self.reading = importer.read(
            self.table.corrected(self.corrections), self.kind, self.options
        )
        checked = importer.check(self.kind, self.reading, db)
        self.bad_rows = importer.bad_rows(self.reading.table, checked.rejected)
        if len(checked.frame) <= _MOST_ROWS_TRIED:
            self.trial = importer.store(
                db, checked, self.table.headings, self.options, source=self.name, dry_run=True
            )
        self.checked = checked

    def select(
        self,
        name: str,
        label: str,
        choices: Sequence[Any],
        current: Any,
        on_choice: Callable[[Any], None],
        **options: Any,
    ) -> None:
        """A select box that shows `current`, whichever widget or memory it came from."""
        key = f"import-{self.token}-{name}"
        st.session_state[key] = current if current in choices else None

        def chosen() -> None:
            if st.session_state[key] is not None:
                on_choice(st.session_state[key])

        st.selectbox(label, choices, key=key, on_change=chosen, **options)


def field_label(name: str) -> str:
    if name == "vin":
        return "VIN"
    return re.sub(r"_(time|day|month|year|unit)$", r": \1", name).replace("_", " ").capitalize()
