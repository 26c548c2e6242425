"""Past imports, and undoing one."""

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.importing import batches
from fleet_reliability.text import formats
from fleet_reliability.ui import session, show
from fleet_reliability.ui.importing.draft import KIND_NAMES

_COLUMNS = ["id", "imported_at", "source", "kind", "added", "updated", "actor", "undone_at"]


def section() -> None:
    listed = batches.listing(session.database())
    if listed.empty:
        show.info("Nothing has been imported yet.")
        return
    kinds = listed["kind"].map(KIND_NAMES).fillna("Corrections from Data quality")
    shown = listed.assign(kind=kinds).reset_index()
    show.frame(shown[_COLUMNS].dropna(axis="columns", how="all"), "imports")
    standing = listed[listed["undone_at"].isna()]
    if len(standing) and session.may(Permission.MANAGE):
        _undo(standing)


def _undo(standing: pd.DataFrame) -> None:
    names = {int(row.Index): f"{row.Index}: {row.source}" for row in each_row(standing)}
    chosen = st.selectbox(
        "Import to undo",
        list(names),
        None,
        format_func=names.__getitem__,
        placeholder="Choose",
        width=400,
    )
    if chosen is None:
        return
    added, updated = (standing[name][chosen] for name in ("added", "updated"))
    st.text(
        f"This removes what it added ({formats.integer(added)}) and restores what it updated "
        f"({formats.integer(updated)})."
    )
    edited, discard = st.session_state.get("undo-edited", {}).get(chosen), False
    if edited:
        show.warning(edited)
        discard = st.checkbox("Discard those changes", key=f"undo-discard-{chosen}")
    if not st.button("Undo this import", type="primary", disabled=bool(edited) and not discard):
        return
    with show.refusals():
        try:
            with st.spinner("Undoing"):
                undone = batches.undo(session.database(), chosen, discard_edits=discard)
        except batches.EditedSinceError as refusal:
            st.session_state["undo-edited"] = {chosen: str(refusal)}
            st.rerun()
        for stale in ("import-outcome", "import-draft"):
            st.session_state.pop(stale, None)
        counts = (
            f"{formats.integer(undone.removed)} removed, {formats.integer(undone.restored)} "
            "restored."
        )
        show.saved(" ".join([f"Import {chosen} is undone: {counts}", *undone.notes]))
