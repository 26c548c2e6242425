"""A record's photos and invoices."""

from functools import partial
from typing import Any

import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.attachments import preparing, stored
from fleet_reliability.records.attachments.stored import Owner
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import downloads, session, show
from fleet_reliability.ui.text import literal

_THUMBNAIL_WIDTH = 150


def uploader(label: str, key: str) -> list[Any]:
    """With no type named, a phone offers its camera. The content decides what is taken."""
    files = st.file_uploader(
        label, accept_multiple_files=True, key=key, max_upload_size=preparing.LARGEST_PICTURE_MB
    )
    st.caption(
        tr(
            "JPEG, PNG or WebP up to {picture} MB, or PDF up to {pdf} MB. Pictures are shrunk, and "
            "lose their location.",
            picture=preparing.LARGEST_PICTURE_MB,
            pdf=preparing.LARGEST_PDF_MB,
        )
    )
    return list(files or [])


def prepared(files: list[Any]) -> list[preparing.Prepared]:
    return [preparing.prepare(each.name, each.getvalue()) for each in files]


def section(owner: Owner, owner_id: int) -> None:
    files = session.read_if_up(stored.of, owner, owner_id)
    may_write, key = session.may(Permission.WORKSHOP), f"files-{owner}-{owner_id}"
    if files is None or not (files or may_write):
        return
    label = tr("Photos and invoices")
    with st.expander(label, bool(files), icon=":material/attach_file:", key=key):
        gallery(files, removable=may_write)
        if not may_write:
            return
        # A new key empties the uploader.
        added = st.session_state.get(f"{key}-added", 0)
        chosen = uploader(tr("Take a photo or choose a file"), f"{key}-{added}")
        if chosen and st.button(tr("Attach"), type="primary", key=f"{key}-attach"):
            with show.refusals():
                stored.add(session.database(), owner, owner_id, prepared(chosen))
                st.session_state[f"{key}-added"] = added + 1
                show.saved(tr("It is attached."))


def gallery(files: list[stored.Attachment], *, removable: bool = False) -> None:
    if not files or session.outage():
        return
    db = session.database()
    with st.container(horizontal=True):
        for file in files:
            with st.container(width=_THUMBNAIL_WIDTH, gap="xxsmall"):
                if file.thumbnail:
                    st.image(bytes(file.thumbnail), width=_THUMBNAIL_WIDTH, output_format="JPEG")
                stem, _, ending = file.name.rpartition(".")
                downloads.button(
                    literal(file.name),
                    partial(stored.content, db, file.id),
                    stem,
                    ending,
                    key=f"attachment-{file.id}",
                    type="tertiary",
                )
                if removable:
                    _remove(file)


def _remove(file: stored.Attachment) -> None:
    with st.popover(tr("Remove"), type="tertiary", key=f"remove-file-{file.id}"):
        if st.button(tr("Remove it for good"), key=f"remove-file-{file.id}-sure"):
            with show.refusals():
                stored.remove(session.database(), file.id)
                show.saved(tr("It is removed."))
