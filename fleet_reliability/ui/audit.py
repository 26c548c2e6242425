"""A record's changes, as lines that fit a phone."""

import streamlit as st

from fleet_reliability.records.storage import audit
from fleet_reliability.text import formats
from fleet_reliability.ui import session, show
from fleet_reliability.ui.text import literal

_ENTRIES_SHOWN = 20
_VERBS = {
    "add": "added",
    "edit": "changed",
    "import": "changed",
    "status": "changed",
    "delete": "removed",
    "void": "voided",
    "restore": "restored",
    "transfer": "transferred",
    "password": "given a new password",
}


def trail(entity: str, entity_id: int) -> None:
    """Who changed a row of the table `entity`, newest first. The caller gives the heading."""
    entries = audit.trail(session.database(), entity, entity_id)
    if not entries:
        st.caption("No changes are recorded.")
    if len(entries) > _ENTRIES_SHOWN and not st.toggle(
        f"Show all {formats.integer(len(entries))} changes", key=f"whole-trail-{entity}-{entity_id}"
    ):
        entries = entries[:_ENTRIES_SHOWN]
    for entry in entries:
        with st.container(gap=None):
            st.markdown(f"**{formats.moment(entry.when)}** · {literal(_headline(entry))}")
            if entry.changes:
                show.caption(_details(entry))


def _headline(entry: audit.Entry) -> str:
    verb = _VERBS.get(entry.action, f"changed ({entry.action.replace('_', ' ')})")
    actor = f" by {entry.actor}" if entry.actor else ""
    source = f", in the import of {entry.source}" if entry.source else ""
    return f"{entry.record.capitalize()} {verb}{actor}{source}"


def _details(entry: audit.Entry) -> str:
    if entry.action in ("add", "delete", "transfer") or entry.record == "fleet":
        return " · ".join(f"{each.field}: {each.new or each.old}" for each in entry.changes)
    return "\n".join(
        f"{each.field}: {each.old or '(empty)'} → {each.new or '(empty)'}" for each in entry.changes
    )
