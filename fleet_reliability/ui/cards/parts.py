"""A job's parts: the usual ones at a tap, and a row for each."""

from typing import Any

import streamlit as st

from fleet_reliability.files import typed
from fleet_reliability.records.jobs.card_choices import Choices
from fleet_reliability.text.messages import tr
from fleet_reliability.text.spelling import fold
from fleet_reliability.ui import inputs, phone
from fleet_reliability.ui.cards import pickers, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.text import literal

_FIELDS = ("part", "position", "quantity", "parts_cost")
_POSITIONS = ("FL", "FR", "RL", "RR")  # offered after the fleet's own
_OFFERED = 8


def several(draft: Draft, job: int, choices: Choices, system: str | None, about: str) -> None:
    """The rows in use, and the ways to add one. `about` is the job's description."""
    used = _rows_used(draft, job)
    for place in range(used or 1):
        row(draft, job, place, choices, system)
    taken = {draft.value(_field(job, place, "part")) for place in range(used)}
    usual = [name for name in choices.parts.get(system, []) if system and name not in taken]
    written = fold(about)
    usual.sort(
        key=lambda name: not any(fold(each) in written for each in (name, words.named(name)))
    )
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"usual-{job}-{draft.token}"):
        if used:
            short = {"placeholder": tr("Another part"), "label_visibility": "collapsed"}
            _picker(draft, job, used, choices, system, width=120, **short)
        for name in usual[:_OFFERED]:
            label = literal(f"+ {words.named(name)}")
            draft.button(label, f"take-{job}-{name}", on_click=_take, args=(draft, job, name))


def row(draft: Draft, job: int, place: int, choices: Choices, system: str | None) -> None:
    _, position, quantity, cost = (_field(job, place, name) for name in _FIELDS)
    labelled: dict[str, Any] = {"label_visibility": "collapsed" if place else "visible"}
    with inputs.row(key=f"part-row-{job}-{place}-{draft.token}"):
        _picker(draft, job, place, choices, system, **labelled)
        known = [*choices.texts["position"], *_POSITIONS]
        draft.name_or_new(tr("Position"), position, known, placeholder="", width=58, **labelled)
        draft.text(tr("Qty"), quantity, width=42, **labelled)
        draft.text(tr("Cost"), cost, width=72, **labelled)


def _picker(
    draft: Draft, job: int, place: int, choices: Choices, system: str | None, **options: Any
) -> None:
    field, label = _field(job, place, "part"), tr("Another part") if place else tr("Part")
    options |= {"on_change": _fill_in_system, "args": (draft, job, field, choices)}
    pickers.part(draft, label, field, choices, system, **options)


def entered(draft: Draft, job: int, choices: Choices, system: str | None) -> list[dict[str, Any]]:
    """The import fields of each row that holds anything."""
    found = []
    for place in range(_rows_used(draft, job)):
        part, position, quantity, cost = (_field(job, place, name) for name in _FIELDS)
        fields = {
            "part": pickers.stored_part(choices, system, draft.value(part)),
            "position": draft.value(position),
            "quantity": draft.number(tr("Quantity"), quantity, typed.parse_number),
            "parts_cost": draft.number(tr("Parts cost"), cost, typed.parse_money),
        }
        if any(value is not None for value in fields.values()):
            found.append(fields)
    return found


def _rows_used(draft: Draft, job: int) -> int:
    used = 0
    for name in draft.changes():
        field, _, place = name.removeprefix(f"{job}.").partition("-")
        if name.startswith(f"{job}.") and field in _FIELDS:
            used = max(used, int(place or 0) + 1)
    return used


def _take(draft: Draft, job: int, name: str) -> None:
    fields = [_field(job, place, "part") for place in range(_rows_used(draft, job) + 1)]
    chosen = [draft.value(field) for field in fields]
    if name not in chosen:  # a double tap
        place = chosen.index(None)
        draft.put(fields[place], name)
        phone.focus(draft.key(_field(job, place, "parts_cost")))


def _fill_in_system(draft: Draft, job: int, field: str, choices: Choices) -> None:
    owner = pickers.only_system_with(choices, draft.value(field))
    if owner and not draft.value(f"{job}.system"):
        draft.put(f"{job}.system", owner)


def _field(job: int, place: int, name: str) -> str:
    return f"{job}.{name}" + (f"-{place}" if place else "")
