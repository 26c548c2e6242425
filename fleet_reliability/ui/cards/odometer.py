"""The odometer field, and the question that an implausible reading raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import readings
from fleet_reliability.records.jobs import odometer_check
from fleet_reliability.records.jobs.odometer_check import Neighbours
from fleet_reliability.text import formats
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.cards import jobs, words
from fleet_reliability.ui.cards.draft import Draft

_ANSWERS = {
    "correct": "I will correct it",
    "doubtful": "Keep it, marked as doubtful",
    "meter": "The meter was changed",
    "right": "It is right, and the other reading is not",
}


@dataclass(frozen=True)
class Odometer:
    """A draft's reading for one vehicle and day."""

    draft: Draft
    vehicle_id: int
    day: date
    around: Neighbours

    @property
    def value(self) -> float | None:
        # Zero is what people type for "not read", and is stored as unknown.
        return self.draft.number("Odometer", "odometer", typed.parse_odometer) or None

    def ask(self) -> None:
        """The last reading, and any question. Text that is no number waits for Save."""
        show.caption(last_reading(self.around))
        try:
            doubt = doubt_about(self.value, self.around)
        except FleetError:
            return
        if not doubt:
            return
        draft = self.draft
        with st.container(border=True):
            show.warning(doubt)
            answer = st.radio(
                "What happened?",
                list(_ANSWERS),
                list(_ANSWERS).index(draft.value(self._field("answer"), "correct")),
                format_func=_ANSWERS.__getitem__,
                key=draft.key(self._field("answer")),
                persist_state="session",
            )
            if answer == "meter":
                old, new = (words.typed(each) for each in self._meter_defaults())
                with jobs.pair():
                    draft.text("Old meter ended at", self._field("old"), placeholder=old)
                    draft.text("New meter began at", self._field("new"), placeholder=new)
                st.caption("Left empty, the grey values count.")

    @contextmanager
    def saving(self) -> Iterator[dict[str, Any]]:
        """The visit's odometer fields, inside one write with any change of meter."""
        doubt = doubt_about(self.value, self.around)
        answer = self.draft.value(self._field("answer"), "correct") if doubt else "right"
        if answer == "correct":
            raise FleetError(f"{doubt} Correct it, or answer the question under the odometer.")
        change = self._meter_change() if answer == "meter" else None
        db = session.database()
        with db.write(Permission.WORKSHOP, changes_fleet=False):
            if change:
                readings.add(db, self.vehicle_id, change)
            yield {"odometer": self.value, "odometer_doubtful": answer == "doubtful"}

    def _meter_defaults(self) -> tuple[float | None, float | None]:
        return self.around.earlier[0].odometer if self.around.earlier else None, self.value

    def _meter_change(self) -> dict[str, Any]:
        typed_values = (
            self.draft.number(label, self._field(name), typed.parse_odometer)
            for label, name in (("Old meter", "old"), ("New meter", "new"))
        )
        old, new = (
            default if value is None else value
            for value, default in zip(typed_values, self._meter_defaults(), strict=True)
        )
        if old is None or new is None:
            raise FleetError("Give the value at which the old meter ended.")
        if doubt := doubt_about(old, self.around, earlier_only=True):
            raise FleetError(f"Old meter: {doubt} Correct it.")
        if new > (self.value or 0):
            raise FleetError("New meter: it cannot have begun above what it shows now.")
        return {"read_on": self.day, "odometer": new, "old_odometer": old}

    def _field(self, name: str) -> str:
        """The key of an answer.

        It holds the reading, so that another reading is asked about anew.
        """
        return f"odometer-{name}@{self.vehicle_id}-{self.day}-{self.value}"


def field(draft: Draft) -> None:
    draft.text("Odometer", "odometer", **inputs.DIGITS)


def of(
    draft: Draft, vehicle_id: int | None, day: date | None, order_id: int | None = None
) -> Odometer | None:
    if vehicle_id is None or day is None:
        return None
    around = odometer_check.neighbours(session.database(), vehicle_id, day, without_order=order_id)
    return Odometer(draft, vehicle_id, day, around)


def last_reading(around: Neighbours) -> str:
    if not around.earlier:
        return "No earlier reading"
    last = around.earlier[0]
    return f"Last reading: {_shown(last.odometer)} {around.unit} on {last.read_on}"


def doubt_about(value: float | None, around: Neighbours, *, earlier_only: bool = False) -> str:
    """Why the value is implausible. Empty if it is not."""
    if value is None or not (other := around.clash(value, earlier_only=earlier_only)):
        return ""
    later = other.day > around.day
    side = "below" if value < other.odometer else "above"
    far = "too far " if (side == "below") == later else ""
    return (
        f"{_shown(value)} {around.unit} is {far}{side} the {_shown(other.odometer)} read "
        f"{'later, ' if later else ''}on {other.read_on}."
    )


def _shown(odometer: float) -> str:
    return formats.fixed(odometer, 1).removesuffix(".0")
