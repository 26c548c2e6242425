"""The fields that a visit's cards share: its vehicle, times and workshop."""

from datetime import date, datetime, time
from typing import Any

import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.fields import PRIORITIES
from fleet_reliability.records.fleet import vehicle_list
from fleet_reliability.records.jobs import card_choices, card_search
from fleet_reliability.records.storage import encoding
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, session
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.cards.draft import Draft

MOMENTS = {"opened_at": ("opened_on", "opened_time"), "closed_at": ("closed_on", "closed_time")}


def now() -> pd.Timestamp:
    return encoding.moment_of(encoding.now())


def vehicle_labels() -> dict[int, str]:
    """Labels by vehicle id. They include the plate, so that typing it finds the vehicle."""
    fleet = session.read(vehicle_list.load)
    labels = fleet["name"] + (" · " + fleet["registration"]).fillna("")
    labels = labels.mask(fleet["retired_on"] <= encoding.now(), labels + " " + tr("(retired)"))
    return dict(zip(fleet.index.tolist(), labels.tolist(), strict=True))


def vehicle(draft: Draft, **options: Any) -> int | None:
    labels = vehicle_labels()
    only = next(iter(labels)) if len(labels) == 1 else None
    hint = tr("Number or plate")
    chosen = draft.choice(tr("Vehicle"), "vehicle", labels, only, placeholder=hint, **options)
    return chosen if chosen in labels else None


def retirement(vehicle_id: int, day: date) -> str:
    """Why work on that day is doubtful. Empty if the vehicle was still in service."""
    retired = card_choices.retired_on(session.database(), vehicle_id)
    return (
        tr("This vehicle was retired on {day}.", day=retired) if retired and retired < day else ""
    )


def mechanic(draft: Draft, field: str = "mechanic") -> str | None:
    known = session.read(card_choices.mechanics)
    chosen: str | None = draft.name_or_new(tr("Mechanic"), field, known)
    return chosen


def workshop(draft: Draft, field: str = "workshop", usual: str | None = None) -> str | None:
    """The workshop field, if the fleet has workshops. A single one is chosen already."""
    known = list(session.read(card_search.list_names, "workshops"))
    if not known:
        return None
    if field not in draft.given and len(known) == 1:
        usual = known[0]
    unknown = tr("Not known")
    labels = {name: name or unknown for name in (None, *known)}
    chosen: str | None = draft.choice(tr("Workshop"), field, labels, usual, placeholder=unknown)
    return chosen


def planning(draft: Draft) -> None:
    labels = {each: words.plain(each) for each in PRIORITIES}
    with inputs.row():
        draft.choice(tr("Priority"), "priority", labels, placeholder=labels["normal"])
        draft.text(tr("Bay"), "bay")


def times(draft: Draft, *, closed: bool = True) -> None:
    draft.time(tr("Time it came in"), "opened_time")
    if closed:
        with inputs.row():
            draft.day(tr("Back in service on"), "closed_on", optional=True)
            draft.time(tr("Time it left"), "closed_time")
    draft.text(
        tr("Hours off the road"),
        "downtime_hours",
        help=tr("Instead of the times, or to overrule them. With neither, it stays unknown."),
    )


def moment(draft: Draft, name: str) -> dict[str, Any]:
    """The import field, marked as a date alone unless a time was given."""
    day, clock = (draft.value(field) for field in MOMENTS[name])
    if day is None and name == "opened_at":
        raise FleetError(tr("Give the date on which the vehicle came in."))
    if day is None and clock is not None:  # a time alone is on the day that it came in
        day = draft.value("opened_on")
    value = None if day is None else datetime.combine(day, clock or time())
    return {name: value, f"{name}_date_only": day is not None and clock is None}


def downtime(draft: Draft) -> float | None:
    return draft.number(tr("Hours off the road"), "downtime_hours", typed.parse_hours)


def given_times(order: pd.Series) -> dict[str, date | time | None]:
    given: dict[str, date | time | None] = {}
    for name, (day, clock) in MOMENTS.items():
        value = words.known(order[name])
        timed = value is not None and not order[f"{name}_date_only"]
        given[day] = None if value is None else value.date()
        given[clock] = value.floor("min").time() if timed else None
    return given
