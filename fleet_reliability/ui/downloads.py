"""Every download. Each file is made when its button is pressed."""

import sys
from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.runtime import memory_media_file_storage

from fleet_reliability.charts import chrome, images
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.look import DPI_LIMITS, SIDE_LIMITS, Look, Size
from fleet_reliability.errors import FleetError, require_private_name
from fleet_reliability.files.export import safe_file_name, to_csv, to_xlsx
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session
from fleet_reliability.web import access

_SIZES = {
    "To fit a page": None,
    "One column, 85 × 60 mm": Size(85, 60, "mm"),
    "Two columns, 170 × 100 mm": Size(170, 100, "mm"),
    "Slide, 1600 × 900": Size(1600, 900),
}
_OWN_SIZES = {
    "Another size, in mm": ("mm", 120, 80, 5),
    "Another size, in pixels": ("px", 1000, 600, 50),
}
_MEDIA_TYPES = images.FORMATS | {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ics": "text/calendar",
    "jpg": "image/jpeg",
    "db": access.BACKUP_TYPE,
}

# Streamlit knows a file over this size by its name, length and three samples, so after a small edit
# it would hand out the earlier file. No option turns that off, and a name made unique for each run
# would not help: a button can be pressed twice in one run, before and after someone else's edit.
require_private_name(memory_media_file_storage, "_PARTIAL_HASH_THRESHOLD")
vars(memory_media_file_storage)["_PARTIAL_HASH_THRESHOLD"] = sys.maxsize


def button(
    label: str, content: Callable[[], bytes | str] | bytes, name: str, ending: str, **options: Any
) -> None:
    """A download button.

    A `content` function runs outside the session, so it must hold its data.
    """
    visitor = session.visitor()

    def if_still_allowed() -> bytes | str:
        access.admit_to_download(visitor, _MEDIA_TYPES[ending])
        return content() if callable(content) else content

    st.download_button(
        label,
        if_still_allowed if callable(content) else content,
        f"{safe_file_name(name)}.{ending}",
        _MEDIA_TYPES[ending],
        on_click="ignore",
        **{"key": f"download-{name}-{ending}", "icon": ":material/download:", **options},
    )


def table_buttons(rows: pd.DataFrame, name: str) -> None:
    button("CSV", lambda: to_csv(rows), name, "csv", type="tertiary")
    button("Excel", lambda: to_xlsx({name: rows}), name, "xlsx", type="tertiary")


def toolbar(chart: Chart) -> dict[str, Any]:
    """A chart's toolbar. Its camera button saves in the browser, with no Chrome on the server."""
    form = st.session_state.get(f"camera-{chart.name}") or "png"
    return {
        **images.TOOLBAR,
        "toImageButtonOptions": {
            "format": form,
            "filename": safe_file_name(chart.name),
            "scale": 2,
        },
    }


def chart_menu(chart: Chart) -> None:
    menu = st.popover(
        tr("Save"),
        icon=":material/download:",
        type="tertiary",
        key=f"save-{chart.name}",
        on_change="rerun",
    )
    if not menu.open:
        return
    with menu:
        try:
            look = _look(chart)
        except FleetError as refusal:
            st.error(str(refusal))
            return
        browser = chrome.find_browser()
        with st.container(horizontal=True):
            for form in images.FORMATS if browser else ("html",):

                def draw(form: str = form) -> bytes:
                    return images.render([chart], [form], look)[form][0]

                button(form.upper(), draw, chart.name, form, type="tertiary")
        st.caption(tr("The data behind it"))
        with st.container(horizontal=True):
            table_buttons(chart.data, f"{chart.name}-data")
        if not browser:
            st.info(f"{chrome.NO_BROWSER} The camera button on the chart saves without it.")
            st.radio(
                "The camera button saves",
                ["png", "svg"],
                format_func=str.upper,
                key=f"camera-{chart.name}",
                horizontal=True,
                persist_state="session",
            )


def _look(chart: Chart) -> Look:
    chosen = st.selectbox(tr("Size"), [*_SIZES, *_OWN_SIZES], key=f"size-{chart.name}")
    size = _SIZES.get(chosen)
    if chosen in _OWN_SIZES:
        unit, *starts, step = _OWN_SIZES[chosen]
        width, height = (
            st.number_input(
                side, *SIDE_LIMITS[unit], start, step, key=f"{side}-{unit}-{chart.name}"
            )
            for side, start in zip(("Width", "Height"), starts, strict=True)
        )
        size = Size(width, height, unit)
    dpi = None
    if size is None or size.unit == "mm":
        usual = Look(size).resolution
        dpi = st.number_input(
            "Resolution of a PNG (dpi)", *DPI_LIMITS, usual, 50, key=f"dpi-{usual}-{chart.name}"
        )
    title = st.toggle("Title and filters", value=True, key=f"title-{chart.name}")
    for_print = st.toggle(
        tr("Print theme"),
        key=f"print-{chart.name}",
        help=tr("Black and white, with dashes and patterns."),
    )
    return Look(size, for_print, dpi, title)
