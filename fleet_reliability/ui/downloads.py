"""Charts and tables as files. Each file is made when its button is pressed."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.charts import chrome, images
from fleet_reliability.charts.chart import Chart
from fleet_reliability.files.export import safe_file_name, to_csv, to_xlsx

_SIZES = {
    "To fit a page": None,
    "Slide, 1600 × 900": (1600, 900),
    "Column, 640 × 480": (640, 480),
}
_OWN_SIZE = "Another size"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def table_buttons(rows: pd.DataFrame, name: str) -> None:
    _button("CSV", lambda: to_csv(rows), name, "csv", "text/csv")
    _button("Excel", lambda: to_xlsx({name: rows}), name, "xlsx", _XLSX)


def toolbar(chart: Chart) -> dict[str, Any]:
    """The camera button saves in the browser, and so needs nothing on the server."""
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
        "Save",
        icon=":material/download:",
        type="tertiary",
        key=f"save-{chart.name}",
        on_change="rerun",
    )
    if not menu.open:
        return
    with menu:
        size = _size(chart)
        for_print = st.toggle(
            "Print theme",
            key=f"print-{chart.name}",
            help="Black and white, with dashes and patterns.",
        )
        browser = chrome.find_browser()
        with st.container(horizontal=True):
            for form in images.FORMATS if browser else ("html",):

                def draw(form: str = form) -> bytes:
                    return images.render([chart], [form], size, for_print)[form][0]

                _button(form.upper(), draw, chart.name, form, images.FORMATS[form])
        st.caption("The data behind it")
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


def _size(chart: Chart) -> tuple[int, int] | None:
    chosen = st.selectbox("Size", [*_SIZES, _OWN_SIZE], key=f"size-{chart.name}")
    if chosen != _OWN_SIZE:
        return _SIZES[chosen]
    width, height = (
        st.number_input(side, *images.SIDE_LIMITS, start, 50, key=f"{side}-{chart.name}")
        for side, start in (("Width", 1000), ("Height", 600))
    )
    return int(width), int(height)


def _button(label: str, make: Any, name: str, ending: str, mime: str) -> None:
    st.download_button(
        label,
        make,
        f"{safe_file_name(name)}.{ending}",
        mime,
        key=f"download-{name}-{ending}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
