"""From an upload, through its preview, to the stored batch."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from fleet_reliability.files import importer, receipt
from fleet_reliability.files.reader import Reading
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.importing import Checked, ImportReport, doubts
from fleet_reliability.records.importing.notes import LeftOut
from fleet_reliability.text import formats
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.data_quality import classifying
from fleet_reliability.ui.importing import files_out, mapping, outcome, questions
from fleet_reliability.ui.importing.draft import KIND_NAMES, Draft, field_label
from fleet_reliability.ui.text import literal

_SHOWN_ABOVE = (LeftOut.POSSIBLE_COLUMN, LeftOut.COLUMNS)


def section() -> None:
    if not session.may(Permission.MANAGE):
        show.info("Only a manager can import files.")
        return
    if session.in_demo():
        show.info("Leave the demo to import a file, so that your records stay apart from it.")
        return
    last_import = st.container()
    kind = st.radio("The file holds", list(KIND_NAMES), format_func=KIND_NAMES.get, horizontal=True)
    key = f"import-upload-{st.session_state.get('import-count', 0)}"
    st.file_uploader("A CSV, TSV, xlsx, xls, ods or Parquet file, just as it is", key=key)
    upload = st.session_state[key]  # what the widget returns is a second copy of the file
    if upload is None:
        if finished := st.session_state.pop("import-draft", None):
            finished.forget()
        with last_import:
            _outcome()
        files_out.templates_for(kind)
        return
    st.session_state.pop("import-outcome", None)
    draft, token = st.session_state.get("import-draft"), f"{upload.file_id}-{kind}"
    if draft is None or draft.token != token:
        draft = st.session_state["import-draft"] = Draft(token, upload.name, kind)
    with st.spinner("Reading the file"):
        draft.refresh(upload.getvalue())
    # Each part has its own container, so that one appearing does not rebuild those below it.
    with st.container():
        if draft.refusal:
            show.error(draft.refusal)
        questions.ask(draft)
    with st.container():
        if draft.reading:
            mapping.columns(draft, draft.reading)
        questions.formats(draft)
    if draft.reading and draft.checked:
        if _preview(draft, draft.reading, draft.checked):
            with show.refusals():
                _store(draft, upload.file_id)
    elif draft.reading and not draft.refusal:
        show.info("Answer the questions above to see the preview.")


def _preview(draft: Draft, reading: Reading, checked: Checked) -> bool:
    """Says whether the user has asked for the import."""
    show.subheader("Preview")
    good, bad = len(checked.frame), len(checked.rejected)
    if not good and not bad:
        show.info("The file has a header but no rows.")
        return False
    if good:
        st.text(
            _counts(draft.trial, "to add", "to update")
            if draft.trial
            else f"{formats.integer(good)} rows."
        )
        rows = importer.preview(checked).rename(columns=field_label).rename_axis("Row")
        st.dataframe(rows, placeholder="–", height=min(38 + 35 * len(rows), 320))
    notes = reading.notes + importer.currency_notes(session.database(), reading.currency)
    trial = draft.trial
    foreseen = trial.notes if trial else doubts.about(checked.kind, checked.frame, checked.numbers)
    # The columns, and those that are offered, are on the page already.
    notes = [note for note in notes + foreseen if note.code not in _SHOWN_ABOVE]
    outcome.receipt(replace(receipt.make({}, checked, notes), answers=[]))
    if trial and trial.lookalikes:
        st.button(
            "Use the known vehicles' names", on_click=partial(_rename, draft, trial.lookalikes)
        )
    skip = False
    if bad:
        show.warning(f"{_rows(bad)} cannot be imported.")
        outcome.correct_rows(draft)
        skip = st.checkbox(
            "Skip the bad rows and import the rest", key=f"import-{draft.token}-skip"
        )
    return st.button(
        f"Import {_rows(good)}", type="primary", disabled=not good or bool(bad and not skip)
    )


def _rename(draft: Draft, names: dict[str, str]) -> None:
    values = draft.options.values
    draft.change(values={**values, "vehicle": {**values.get("vehicle", {}), **names}})


def _store(draft: Draft, file_id: str) -> None:
    assert draft.reading and draft.checked
    bar = st.progress(0.0, "Starting")

    def advance(share: float, stage: str) -> None:
        bar.progress(share, stage)

    reading, checked = draft.reading, draft.checked
    headings, columns, currency = reading.table.headings, reading.columns, reading.currency
    notes = reading.notes + importer.currency_notes(session.database(), reading.currency)
    del reading
    draft.forget()  # the file's text is as large as the records made from it
    report = importer.store(
        session.database(),
        checked,
        headings,
        draft.options,
        currency=currency,
        source=draft.name,
        progress=advance,
    )
    made = receipt.make(columns, checked, notes + report.notes)
    st.session_state["import-outcome"] = (
        draft.name,
        report,
        made,
        draft.bad_rows,
        receipt.has_uncoded_text(checked),
    )
    # A new key empties the uploader, so a second click cannot find the file again.
    st.session_state["import-count"] = st.session_state.get("import-count", 0) + 1
    # Streamlit would keep the file for as long as the session lasts.
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)
    st.rerun()


def _outcome() -> None:
    if "import-outcome" not in st.session_state:
        return
    name, report, made, bad_rows, uncoded = st.session_state["import-outcome"]
    with st.container(border=True):
        st.success(literal(f"Imported {name}: {_counts(report, 'added', 'updated')}"))
        with st.container(horizontal=True):
            if uncoded:
                navigation.link("data_quality", classifying.TITLE, classify="1")
            navigation.link("reliability", "See what fails")
            navigation.link("overview", "Open the overview")
            navigation.link("data_quality", "Check the records")
        outcome.receipt(made)
        if report.rejected:
            st.text(f"{_rows(len(report.rejected))} skipped. Download, correct and import again:")
            outcome.skipped_rows(bad_rows)


def _counts(report: ImportReport, added: str, updated: str) -> str:
    return (
        f"{formats.integer(report.added)} {added}, {formats.integer(report.updated)} {updated}, "
        f"{formats.integer(report.unchanged)} unchanged."
    )


def _rows(count: int) -> str:
    return formats.count(count, "row")
