"""Templates and exports to download. Each file is made when its button is pressed."""

from collections.abc import Callable
from datetime import date
from functools import partial

import streamlit as st

from fleet_reliability.analysis.common.lives_table import EVERY_SYSTEM, lives_table
from fleet_reliability.analysis.history import Selection, load_history, make_room
from fleet_reliability.files import templates
from fleet_reliability.files.export import records_csv, to_csv, to_xlsx
from fleet_reliability.records import exporting
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import formats
from fleet_reliability.ui import downloads, session, show
from fleet_reliability.ui.importing.draft import KIND_NAMES

# A larger workbook takes minutes to write, and its CSV opens in a spreadsheet too.
_MOST_EXCEL_ROWS = 200_000


def templates_for(kind: RecordKind) -> None:
    with st.expander("No file yet? Templates and fields"):
        with st.container(horizontal=True):
            name = f"{kind}-template"
            downloads.button("Excel template", partial(templates.xlsx_template, kind), name, "xlsx")
            downloads.button("CSV template", partial(templates.csv_template, kind), name, "csv")
        st.dataframe(templates.field_guide(kind), hide_index=True)


def exports() -> None:
    db = session.database()
    counts = {kind: exporting.count(db, kind) for kind in KIND_NAMES}
    if not any(counts.values()):
        show.info("There is nothing to export yet.")
        return
    show.caption("All records, with the import fields as columns. These files import back.")
    for kind, count in counts.items():
        if count:
            excel = partial(_excel, db, kind) if count <= _MOST_EXCEL_ROWS else None
            _offer(
                f"{KIND_NAMES[kind]} ({formats.integer(count)})",
                kind,
                partial(_csv, db, kind),
                excel,
            )
    if counts["cards"]:
        show.caption(
            "For R or another package: every life of every system, failed or still running, "
            "made from the cards."
        )
        _offer("Lives", "lives", partial(_lives, db))


def _csv(db: Database, kind: RecordKind) -> bytes:
    make_room(db, records_too=kind == "cards")
    return records_csv(db, kind)


def _excel(db: Database, kind: RecordKind) -> bytes:
    return to_xlsx({kind.capitalize(): exporting.rows(db, kind)})


def _lives(db: Database) -> bytes:
    make_room(db)
    return to_csv(lives_table(load_history(db, Selection()), EVERY_SYSTEM))


def _offer(
    label: str, name: str, csv: Callable[[], bytes], excel: Callable[[], bytes] | None = None
) -> None:
    stem = f"{name}-{date.today()}"
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.text(label, width=230)
        with st.container(horizontal=True, wrap=False, width=220):
            downloads.button("CSV", csv, stem, "csv")
            if excel:
                downloads.button("Excel", excel, stem, "xlsx")
