"""The form for a defect or a meter reading. It takes no vehicle off the road."""

from functools import partial
from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import typed
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.attachments import stored
from fleet_reliability.records.fleet import names, readings, vehicle_list
from fleet_reliability.records.jobs import odometer_check, work_requests
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import attachments, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import odometer, saving, visit
from fleet_reliability.ui.cards.draft import Draft


def form() -> None:
    if not session.may(Permission.REPORT):
        st.info(tr("Your role may read this record, but not change it."))
        return
    if not visit.vehicle_labels():
        st.info(tr("There are no vehicles yet. Ask a manager to add them."))
        return
    draft = _draft()
    show.confirmation()
    saving.notice(draft)
    vehicle_id = visit.vehicle(draft)
    draft.lines(tr("What is wrong?"), "description")
    odometer.field(draft)
    files = attachments.uploader(tr("Take a photo or choose a file"), f"photo-{draft.token}")
    if session.may(Permission.WORKSHOP):
        draft.day(tr("Book it for"), "booked_on", optional=True)
    begun = bool(files or draft.changes().keys() - {"vehicle"})
    saving.foot(draft, tr("Send"), partial(_send, draft, vehicle_id, files), begun=begun)
    st.caption(tr("The vehicle stays in service. If it is not safe to drive, call the workshop."))


def _draft() -> Draft:
    draft = drafts.current("defect", {})
    if session.read_if_up(work_requests.submitted, draft.token):  # the run that sent it was cut
        st.session_state["confirmation"] = tr("The workshop has your report.")
        draft = _next(draft)
    if wanted := st.query_params.pop("vehicle", None):  # from a QR label
        fleet = session.read(vehicle_list.load)
        for found in fleet.index[fleet["name"].map(names.name_key) == names.name_key(wanted)]:
            return draft.over(draft.given, vehicle=int(found))
    return draft


def _next(draft: Draft) -> Draft:
    return draft.replace(Draft(draft.name, {}, carried={"vehicle": draft.value("vehicle")}))


def _send(draft: Draft, vehicle_id: int | None, files: list[Any], sure: bool) -> None:
    db, today = session.database(), visit.now().date()
    if vehicle_id is None:
        raise FleetError(tr("Choose the vehicle."))
    reading = draft.number(tr("Odometer"), "odometer", typed.parse_odometer)
    doubt = odometer.doubt_about(reading, odometer_check.neighbours(db, vehicle_id, today))
    if doubt and not sure:
        raise saving.QuestionError(doubt)
    description, day = (draft.value("description") or "").strip(), draft.value("booked_on")
    only_reading, photos = (
        reading and not (description or files or day),
        attachments.prepared(files),
    )
    with db.write(Permission.REPORT, changes_fleet=False):
        if reading:
            readings.add(db, vehicle_id, {"read_on": today, "odometer": reading})
        if not only_reading:
            request = work_requests.report(
                db, vehicle_id, description, booked_on=day, token=draft.token
            )
            stored.add(db, "work_request", request, photos)
    _next(draft)
    show.saved(tr("The reading is saved.") if only_reading else tr("The workshop has your report."))
