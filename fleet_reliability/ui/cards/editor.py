"""Correcting what is stored: a card with its visit, or a work order alone."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import id_of
from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES, WHOLE_VEHICLE
from fleet_reliability.records.jobs import card_choices, card_edits
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import jobs, odometer, pickers, saving, visit, words
from fleet_reliability.ui.cards.draft import Draft

_VISIT_NAMES = ("workshop", "bay", "priority", "assignee")
_METER_FIELDS = {"vehicle", "odometer", "opened_on", "odometer_doubtful"}


def form(order: pd.Series, card: pd.Series | None = None) -> None:
    """Draw the form. `order` is a row of the board, and `card` one of `exporting.cards`."""
    given = _visit_given(order) | ({} if card is None else _card_given(card))
    versions = (int(order["version"]), *([] if card is None else [int(card["version"])]))
    name = f"order-{order.name}" if card is None else f"card-{card.name}"
    draft = drafts.current(name, given, versions)
    changes = draft.changes()
    # Nothing to lose or to overwrite: untouched, saved already, or only the status has moved.
    settled = all((given.get(field) or None) == (value or None) for field, value in changes.items())
    if draft.versions != versions and given == draft.given:
        draft.versions = versions
    elif draft.versions != versions and settled:
        draft = draft.over(given, versions)
    saving.notice(draft)
    if card is None:
        visit.planning(draft)
        visit.mechanic(draft, "assignee")
        _visit_fields(draft, order)
    else:
        jobs.stored(draft)
        visit.mechanic(draft)
        with st.expander(tr("Vehicle, odometer and times"), key=f"visit-{name}"):
            st.caption(tr("All the cards of this work order share these."))
            _visit_fields(draft, order)
    if not session.may(Permission.WORKSHOP):
        st.caption(tr("Your role may read this record, but not change it."))
        return
    with st.container():
        if draft.versions != versions:
            _conflict(draft, given, versions)
    saving.foot(draft, tr("Save changes"), lambda _: _save(draft, order, card))


def _visit_fields(draft: Draft, order: pd.Series) -> None:
    visit.workshop(draft)
    vehicle_id = visit.vehicle(draft)
    with inputs.row():
        odometer.field(draft)
        day = draft.day(tr("Date"), "opened_on")
    with st.container():
        if draft.given["odometer_doubtful"] and "odometer" not in draft.changes():
            draft.tick(tr("The odometer is doubtful, and is not used"), "odometer_doubtful")
        if _checks_meter(draft) and (meter := odometer.of(draft, vehicle_id, day, id_of(order))):
            meter.ask()
    visit.times(draft, closed=order["status"] not in OPEN_STATUSES)


def _checks_meter(draft: Draft) -> bool:
    return bool(_METER_FIELDS & set(draft.changes())) and not _stays_doubtful(draft)


def _stays_doubtful(draft: Draft) -> bool:
    return bool(draft.value("odometer_doubtful")) and "odometer" not in draft.changes()


def _conflict(draft: Draft, given: dict[str, Any], versions: tuple[int, ...]) -> None:
    st.warning(
        tr(
            "Someone else changed this record while you were editing it. The history below shows "
            "what they changed. Your typing is still here, and nothing has been overwritten."
        )
    )
    with st.container(horizontal=True):
        draft.button(tr("Load their version"), "theirs", on_click=draft.discard)
        draft.button(
            tr("Put my changes on top of it"), "mine", on_click=draft.over, args=(given, versions)
        )


def _save(draft: Draft, order: pd.Series, card: pd.Series | None) -> None:
    db, changed = session.database(), draft.changes()
    of_visit, of_card = _visit_changes(draft, changed), _card_changes(draft, changed)
    meter = None
    if _checks_meter(draft):
        meter = odometer.now(draft, draft.value("vehicle"), draft.value("opened_on"), id_of(order))
    if not (of_visit or of_card or meter):
        raise FleetError(tr("Nothing has been changed."))
    together = db.write(Permission.WORKSHOP, changes_fleet=False)
    read: AbstractContextManager[dict[str, Any]] = meter.saving() if meter else nullcontext({})
    try:
        with together, read as reading:
            card_edits.correct_visit(
                db, id_of(order), of_visit | reading, version=draft.versions[0]
            )
            if card is not None:
                card_edits.correct_card(db, id_of(card), of_card, version=draft.versions[1])
    except ConflictError:
        raise FleetError(tr("Someone else changed this record first.")) from None
    draft.discard()
    show.saved(tr("The changes are saved."))


def _visit_given(order: pd.Series) -> dict[str, Any]:
    return (
        {"vehicle": int(order["vehicle_id"]), "odometer_doubtful": bool(order["odometer_doubtful"])}
        | {"odometer": words.typed(order["odometer"])}
        | {"downtime_hours": words.typed_hours(order["downtime_hours"])}
        | {name: words.known(order[name]) for name in _VISIT_NAMES}
        | visit.given_times(order)
    )


def _card_given(card: pd.Series) -> dict[str, Any]:
    system = words.known(card["system"]) or WHOLE_VEHICLE
    return (
        {"0.system": system, "0.part": words.known(card["part"])}
        | {"0.position": words.known(card["position"])}
        | {"mechanic": words.known(card["mechanic"])}
        | {f"0.{name}": words.typed(card[name]) for name in jobs.NUMBERS}
        | {"0.labour_hours": words.typed_hours(card["labour_hours"])}
        | {f"0.{name}": words.known(card[name]) for name in jobs.PLAIN}
    )


def _visit_changes(draft: Draft, changed: dict[str, Any]) -> dict[str, Any]:
    """Only the changed fields, so that a value which a field shows rounded stays as stored."""
    fields = {name: changed[name] for name in _VISIT_NAMES if name in changed}
    if "vehicle" in changed:
        if changed["vehicle"] is None:
            raise FleetError(tr("Choose the vehicle."))
        fields["vehicle_id"] = changed["vehicle"]
    for name, parts in visit.MOMENTS.items():
        if changed.keys() & set(parts):
            fields |= visit.moment(draft, name)
    if "downtime_hours" in changed:
        fields["downtime_hours"] = visit.downtime(draft)
    return fields


def _card_changes(draft: Draft, changed: dict[str, Any]) -> dict[str, Any]:
    plain = (*jobs.PLAIN, "position")
    fields = {name: changed[f"0.{name}"] for name in plain if f"0.{name}" in changed}
    fields |= {name: jobs.number(draft, 0, name) for name in jobs.NUMBERS if f"0.{name}" in changed}
    system = draft.value("0.system")
    if changed.keys() & {"0.system", "0.part"}:
        part = pickers.stored_part(session.read(card_choices.load), system, draft.value("0.part"))
        fields |= {"system": system, "part": part}
    return fields | ({"mechanic": changed["mechanic"]} if "mechanic" in changed else {})
