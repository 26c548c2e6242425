"""The receipt of an import, as foreseen in its preview or as made, and its bad rows."""

from functools import partial

import pandas as pd
import streamlit as st

from fleet_reliability.files.receipt import HEADINGS, Receipt
from fleet_reliability.records.importing.notes import without_option
from fleet_reliability.ui import downloads, show
from fleet_reliability.ui.importing.draft import Draft
from fleet_reliability.ui.text import literal

_BAD_ROWS_SHOWN = 200


def receipt(made: Receipt) -> None:
    blocks = []
    for name, notes in made.parts().items():
        if notes:
            lines = (f"- {literal(str(without_option(note)))}" for note in notes)
            blocks.append("\n".join([f"**{HEADINGS[name]}**", "", *lines]))
    st.markdown("\n\n".join(blocks))


def skipped_rows(rows: pd.DataFrame) -> None:
    shown = (
        rows.iloc[:_BAD_ROWS_SHOWN, :2].astype("str").set_axis(["Row", "Reason"], axis="columns")
    )
    st.dataframe(shown, hide_index=True)
    _downloads(rows)


def correct_rows(draft: Draft) -> None:
    """The bad rows in an editor. Its changes are read as if the file had them."""
    assert draft.checked and draft.reading
    rejected = draft.checked.rejected[:_BAD_ROWS_SHOWN]
    table = draft.reading.table
    # Columns go by their places, as a heading may be any text.
    cells = table.text([each.row for each in rejected]).fillna("")
    shown = cells.set_axis([str(place) for place in range(len(table.headings))], axis="columns")
    shown.insert(0, "row", [table.numbers.name(each.row) for each in rejected])
    config = {
        str(place): st.column_config.TextColumn(heading)
        for place, heading in enumerate(table.headings)
    }
    st.markdown(
        "\n".join(
            f"- {literal(f'Row {table.numbers.name(each.row)}, {each.reason}')}"
            for each in rejected[:3]
        )
    )
    shown["reason"] = [each.reason for each in rejected]
    config["row"] = st.column_config.TextColumn("Row", pinned=True)
    config["reason"] = st.column_config.TextColumn("Reason")
    key = f"import-{draft.token}-corrections-{draft.edits}"
    # In a form, so that a row is not read again when only the first of its cells is mended.
    with st.form(f"{key}-form", border=False):
        show.caption("Double-click a cell to correct it. The file itself is not changed.")
        st.data_editor(
            shown, hide_index=True, column_config=config, disabled=["row", "reason"], key=key
        )
        st.form_submit_button(
            "Use these corrections",
            on_click=partial(_correct, draft, key, list(cells.index), table.headings),
        )
    _downloads(draft.bad_rows)


def _correct(draft: Draft, key: str, rows: list[int], headings: list[str]) -> None:
    for position, cells in st.session_state[key]["edited_rows"].items():
        typed = {headings[int(place)]: text or "" for place, text in cells.items()}
        draft.correct(rows[int(position)], typed)


def _downloads(rows: pd.DataFrame) -> None:
    with st.container(horizontal=True):
        downloads.table_buttons(rows, "Bad rows")
