"""The fields that a visit's cards share: its vehicle, times and workshop."""

from datetime import date, datetime, time
from typing import Any

import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.fields import PRIORITIES
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.storage import encoding
from fleet_reliability.ui import session
from fleet_reliability.ui.cards import jobs, words
from fleet_reliability.ui.cards.draft import Draft

MOMENTS = {"opened_at": ("opened_on", "opened_time"), "closed_at": ("closed_on", "closed_time")}


def now() -> pd.Timestamp:
    return encoding.moment_of(encoding.now())


def vehicle_labels() -> dict[int, str]:
    """Labels by vehicle id. They include the plate, so that typing it finds the vehicle."""
    fleet = card_search.vehicles(session.database())
    labels = fleet["name"] + (" · " + fleet["registration"]).fillna("")
    labels = labels.mask(fleet["retired_on"] <= encoding.now(), labels + " (retired)")
    return dict(zip(fleet.index.tolist(), labels.tolist(), strict=True))


def vehicle(draft: Draft, placeholder: str = "Number or plate") -> int | None:
    labels = vehicle_labels()
    only = next(iter(labels)) if len(labels) == 1 else None
    chosen = draft.choice(
        "Vehicle", "vehicle", list(labels), only, format_func=labels.get, placeholder=placeholder
    )
    return chosen if chosen in labels else None


def name_from(draft: Draft, label: str, field: str, kind: str) -> str | None:
    return draft.name_or_new(label, field, list(card_search.list_names(session.database(), kind)))


def workshop(draft: Draft, field: str = "workshop", usual: str | None = None) -> str | None:
    """The workshop field, if the fleet has workshops. A single one is chosen already."""
    known = list(card_search.list_names(session.database(), "workshops"))
    if not known:
        return None
    if field not in draft.given and len(known) == 1:
        usual = known[0]
    chosen: str | None = draft.choice(
        "Workshop",
        field,
        [None, *known],
        usual,
        format_func=lambda each: each or "Not known",
        placeholder="Not known",
    )
    return chosen


def planning(draft: Draft) -> None:
    with jobs.pair():
        draft.choice(
            "Priority", "priority", PRIORITIES, format_func=words.plain, placeholder="Normal"
        )
        draft.text("Bay", "bay")


def times(draft: Draft, *, closed: bool = True) -> None:
    draft.time("Time it came in", "opened_time")
    if closed:
        with jobs.pair():
            draft.day("Back in service on", "closed_on", optional=True)
            draft.time("Time it left", "closed_time")
    draft.text(
        "Hours off the road",
        "downtime_hours",
        help="Instead of the times, or to overrule them. With neither, the downtime stays unknown.",
    )


def moment(draft: Draft, name: str) -> dict[str, Any]:
    """The import field, marked as a date alone unless a time was given."""
    day, clock = (draft.value(field) for field in MOMENTS[name])
    if day is None and name == "opened_at":
        raise FleetError("Give the date on which the vehicle came in.")
    if day is None and clock is not None:  # a time alone is on the day that it came in
        day = draft.value("opened_on")
    value = None if day is None else datetime.combine(day, clock or time())
    return {name: value, f"{name}_date_only": day is not None and clock is None}


def downtime(draft: Draft) -> float | None:
    return draft.number("Hours off the road", "downtime_hours", typed.parse_hours)


def given_times(order: pd.Series) -> dict[str, date | time | None]:
    given: dict[str, date | time | None] = {}
    for name, (day, clock) in MOMENTS.items():
        value = words.known(order[name])
        timed = value is not None and not order[f"{name}_date_only"]
        given[day] = None if value is None else value.date()
        given[clock] = value.floor("min").time() if timed else None
    return given
