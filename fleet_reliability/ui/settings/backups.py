"""Settings: making, downloading and restoring backups."""

import tempfile
from pathlib import Path

import streamlit as st

from fleet_reliability.files.export import safe_file_name
from fleet_reliability.records.storage import backups, daily_backups
from fleet_reliability.records.storage.backup_files import file_errors
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import formats
from fleet_reliability.ui import audit, downloads, session, show

_OCCASIONS = {
    "before-restore": "before a restore",
    "before-upgrade": "before an upgrade",
    daily_backups.OCCASION: "daily",
}


def section() -> None:
    db = session.database()
    if session.in_demo():
        st.info("The demo needs no backups. Go back to your fleet to make or restore one.")
        return
    kept = {each.path: each for each in backups.kept(db)}
    st.text(
        "A backup is one file with all the records and accounts. Others can go on working while "
        "it is made. Download a copy now and then, and keep it on another computer."
    )
    if number := daily_backups.number_kept():
        st.caption(f"The server makes one each day, and keeps the last {number} of those.")
    if st.button("Make a backup now", type="primary", icon=":material/backup:"):
        with show.refusals():
            with st.spinner("Copying and checking…"):
                made = backups.back_up(db)
            st.session_state["backup"] = made
            show.saved(f"The backup {made.name} is checked. It has {backups.contents_of(made)}.")
    show.subheader("Backups on the server")
    show.caption(f"In {backups.folder(db)}" if kept else "There are none yet.")
    if kept:
        chosen = st.selectbox(
            "Backup",
            list(kept),
            format_func=lambda path: _label(kept[path]),
            key="backup",
            width=480,
        )
        with st.container(horizontal=True):
            downloads.button("Download", chosen.read_bytes, f"fleet-{chosen.stem}", "db")
            if st.button("Restore…", icon=":material/history:"):
                _confirm(_label(kept[chosen]), chosen)
    show.subheader("Restore from a file")
    upload = st.file_uploader("Backup file", width=480)
    if upload and st.button("Restore this file…", icon=":material/history:"):
        _confirm(upload.name, upload.getvalue())
    with st.expander("Who restored these records", width=480):
        table, row_id = backups.RESTORES
        audit.trail(table.name, row_id)


def _label(backup: backups.Kept) -> str:
    why = "".join(f", {words}" for mark, words in _OCCASIONS.items() if mark in backup.path.name)
    made = f"{formats.moment(backup.made_at)}:{backup.made_at:%S}"
    return f"{made}{why} ({formats.fixed(backup.size / 1e6, 1)} MB)"


@st.dialog("Restore this backup?")
def _confirm(name: str, backup: Path | bytes) -> None:
    st.text(name)
    st.text(
        "It replaces all records, for everyone. What it replaces is kept as a backup, so you can "
        "go back. Present accounts and passwords stay as they are."
    )
    if st.button("Replace all records", type="primary"):
        with show.refusals():
            with st.spinner("Checking and restoring…"):
                restored = _restore(session.database(), name, backup)
            st.session_state["backup"] = restored.replaced
            show.saved(f"Restored {restored}. The records from before are the newest backup.")


def _restore(db: Database, name: str, backup: Path | bytes) -> backups.Copied:
    if isinstance(backup, Path):
        return backups.restore(db, backup)
    with file_errors(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"{safe_file_name(Path(name).stem)}.db"
        path.write_bytes(backup)
        return backups.restore(db, path)
