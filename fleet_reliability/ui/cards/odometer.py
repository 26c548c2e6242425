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
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import formats
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.cards.draft import Draft

_ANSWERS = {
    "correct": translatable("I will correct it"),
    "doubtful": translatable("Keep it, marked as doubtful"),
    "meter": translatable("The meter was changed"),
    "right": translatable("It is right, and the other reading is not"),
}
# By whether the value is below the other reading, and whether that one is later.
_DOUBTS = {
    (True, False): translatable("{value} is below the {other} read on {day}."),
    (False, False): translatable("{value} is too far above the {other} read on {day}."),
    (True, True): translatable("{value} is too far below the {other} read later, on {day}."),
    (False, True): translatable("{value} is above the {other} read later, on {day}."),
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
        return self.draft.number(tr("Odometer"), "odometer", typed.parse_odometer) or None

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
                tr("What happened?"),
                list(_ANSWERS),
                list(_ANSWERS).index(draft.value(self._field("answer"), "correct")),
                format_func={code: tr(text) for code, text in _ANSWERS.items()}.__getitem__,
                key=draft.key(self._field("answer")),
                persist_state="session",
            )
            if answer == "meter":
                old, new = (words.typed(each) for each in self._meter_defaults())
                with inputs.row():
                    draft.text(tr("Old meter ended at"), self._field("old"), placeholder=old)
                    draft.text(tr("New meter began at"), self._field("new"), placeholder=new)
                st.caption(tr("Left empty, the grey values count."))

    @contextmanager
    def saving(self) -> Iterator[dict[str, Any]]:
        """The visit's odometer fields, inside one write with any change of meter."""
        doubt = doubt_about(self.value, self.around)
        answer = self.draft.value(self._field("answer"), "correct") if doubt else "right"
        if answer == "correct":
            raise FleetError(
                tr("{doubt} Correct it, or answer the question under the odometer.", doubt=doubt)
            )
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
            for label, name in ((tr("Old meter"), "old"), (tr("New meter"), "new"))
        )
        old, new = (
            default if value is None else value
            for value, default in zip(typed_values, self._meter_defaults(), strict=True)
        )
        if old is None or new is None:
            raise FleetError(tr("Give the value at which the old meter ended."))
        if doubt := doubt_about(old, self.around, earlier_only=True):
            raise FleetError(tr("Old meter: {doubt} Correct it.", doubt=doubt))
        if new > (self.value or 0):
            raise FleetError(tr("New meter: it cannot have begun above what it shows now."))
        return {"read_on": self.day, "odometer": new, "old_odometer": old}

    def _field(self, name: str) -> str:
        """The key of an answer.

        It holds the reading, so that another reading is asked about anew.
        """
        return f"odometer-{name}@{self.vehicle_id}-{self.day}-{self.value}"


def field(draft: Draft) -> None:
    draft.text(tr("Odometer"), "odometer", **inputs.DIGITS)


def of(
    draft: Draft, vehicle_id: int | None, day: date | None, order_id: int | None = None
) -> Odometer | None:
    """To show. It is None until there is a vehicle and a day, and may be in an outage."""
    if vehicle_id is None or day is None:
        return None
    around = session.read_if_up(_neighbours, vehicle_id, day, order_id)
    return Odometer(draft, vehicle_id, day, around) if around else None


def now(draft: Draft, vehicle_id: int, day: date, order_id: int | None = None) -> Odometer:
    """To save, and so from the database as it is now."""
    around = _neighbours(session.database(), vehicle_id, day, order_id)
    return Odometer(draft, vehicle_id, day, around)


def _neighbours(db: Database, vehicle_id: int, day: date, order_id: int | None) -> Neighbours:
    return odometer_check.neighbours(db, vehicle_id, day, without_order=order_id)


def last_reading(around: Neighbours) -> str:
    if not around.earlier:
        return tr("No earlier reading")
    last = around.earlier[0]
    value = f"{_shown(last.odometer)} {around.unit}"
    return tr("Last reading: {value} on {day}", value=value, day=last.read_on)


def doubt_about(value: float | None, around: Neighbours, *, earlier_only: bool = False) -> str:
    """Why the value is implausible. Empty if it is not."""
    if value is None or not (other := around.clash(value, earlier_only=earlier_only)):
        return ""
    shown = f"{_shown(value)} {around.unit}"
    return tr(
        _DOUBTS[value < other.odometer, other.day > around.day],
        value=shown,
        other=_shown(other.odometer),
        day=other.read_on,
    )


def _shown(odometer: float) -> str:
    return formats.exact(round(odometer, 1), 13)
