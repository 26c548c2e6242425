"""A record's changes, as lines that fit a phone."""

import streamlit as st

from fleet_reliability.records.storage import audit
from fleet_reliability.text import formats
from fleet_reliability.text.language import translatable, translated
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session, show
from fleet_reliability.ui.text import literal

_ENTRIES_SHOWN = 20
_VERBS = {
    "add": translatable("added"),
    "edit": translatable("changed"),
    "import": translatable("changed"),
    "status": translatable("changed"),
    "delete": translatable("removed"),
    "void": translatable("voided"),
    "restore": translatable("restored"),
    "transfer": translatable("transferred"),
    "password": translatable("given a new password"),
}


def trail(entity: str, entity_id: int) -> None:
    """Who changed a row of the table `entity`, newest first. The caller gives the heading."""
    entries = audit.trail(session.database(), entity, entity_id)
    if not entries:
        st.caption(tr("No changes are recorded."))
    if len(entries) > _ENTRIES_SHOWN and not st.toggle(
        tr("Show all {count} changes", count=len(entries)), key=f"whole-trail-{entity}-{entity_id}"
    ):
        entries = entries[:_ENTRIES_SHOWN]
    for entry in entries:
        with st.container(gap=None):
            st.markdown(f"**{formats.moment(entry.when)}** · {literal(_headline(entry))}")
            if entry.changes:
                show.caption(_details(entry))


def _headline(entry: audit.Entry) -> str:
    other = tr("changed ({action})", action=entry.action.replace("_", " "))
    return tr(
        "{record} {verb}{actor:? by #|}{source:?, in the import of #|}",
        record=translated(entry.record.capitalize()),
        verb=tr(_VERBS[entry.action]) if entry.action in _VERBS else other,
        actor=entry.actor,
        source=entry.source,
    )


def _details(entry: audit.Entry) -> str:
    if entry.action in ("add", "delete", "transfer") or entry.record == "fleet":
        return " · ".join(f"{each.field}: {each.new or each.old}" for each in entry.changes)
    empty = tr("(empty)")
    return "\n".join(
        f"{each.field}: {each.old or empty} → {each.new or empty}" for each in entry.changes
    )
