"""The pieces that pages are made of. All of them take plain text."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.behind import Behind
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import chrome
from fleet_reliability.charts.chart import Chart
from fleet_reliability.errors import FleetError
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message, tr
from fleet_reliability.text.tables import Context
from fleet_reliability.ui import clicks, downloads, grid
from fleet_reliability.ui.text import literal

ROWS_SHOWN = 1_000
_WITHOUT_SCROLLING = 15
_LEGEND_LINE = 20  # pixels


@dataclass(frozen=True)
class Figure:
    """A headline number."""

    label: str
    value: str
    help: str | None = None
    change: str | None = None  # with its sign, as "+4%"
    better: Literal["higher", "lower"] | None = None
    note: str | None = None


def styles() -> None:
    st.html(Path(__file__).with_name("styles.css"))


@contextmanager
def refusals() -> Iterator[None]:
    """Show a refusal where it happened, and go on with the page."""
    try:
        yield
    except FleetError as refusal:
        error(str(refusal))


def error(message: Message | str) -> None:
    st.error(literal(message))


def warning(message: Message | str) -> None:
    st.warning(literal(message))


def info(message: Message | str) -> None:
    st.info(literal(message))


def caption(message: Message | str) -> None:
    if message:
        st.caption(literal(message))


def subheader(title: str) -> None:
    st.subheader(literal(title), anchor=False)


def saved(message: Message | str) -> None:
    """Run the page again after a write; `confirmation` then shows the message."""
    st.session_state["confirmation"] = str(message)
    st.rerun()


def confirmation() -> None:
    slot = st.empty()  # always there, so that what follows keeps its place
    if message := st.session_state.pop("confirmation", None):
        slot.success(literal(message))


def summary(answer: Result | Message | str, key: str = "") -> None:
    """The answer in words. A second one on a page needs a key."""
    with st.container(key=f"summary{key}"):
        st.text(answer.summary if isinstance(answer, Result) else str(answer))


def notes(answer: Result | Sequence[Message | str], title: str = "Notes on these figures") -> None:
    lines = answer.notes if isinstance(answer, Result) else answer
    if lines:
        with st.expander(f"{title} ({len(lines)})", icon=":material/info:"):
            st.markdown("\n".join(f"- {literal(line)}" for line in lines))


def figures(row: Sequence[Figure], key: str = "") -> None:
    colours: dict[str | None, Any] = {"higher": "normal", "lower": "inverse", None: "off"}
    with st.container(horizontal=True, key=f"figures{key}"):
        for each in row:
            with st.container(border=True, gap=None, height="stretch"):
                st.metric(
                    literal(each.label),
                    literal(each.value),
                    each.change,
                    colours[each.better],
                    help=each.help and literal(each.help),
                )
                if each.note:
                    caption(each.note)


def on_phone() -> bool:
    return "Mobi" in st.context.headers.get("User-Agent", "")


def chart(shown: Chart | None) -> None:
    if shown is None:
        return
    toolbar = downloads.toolbar(shown)
    height = shown.figure.layout.height
    shown.figure.update_layout(separators="".join(formats.marks()))
    if on_phone():
        shown.figure.update_layout(dragmode=False)  # or a swipe zooms, and the page stays put
        if chrome.find_browser():  # Save does all that the camera would, and hides no legend
            toolbar["displayModeBar"] = False
        height = _height_with_stacked_legend(shown)
    with st.container(border=True, gap="xsmall", key=f"plot-{shown.name}"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{literal(shown.title.strip())}**", width="stretch")
            downloads.chart_menu(shown)
        name, opens = f"chart-{shown.name}", [trace.ids for trace in shown.figure.data]
        widget, picking = clicks.key(name), dict[str, Any]()
        if addresses := [each[0] for each in opens if each is not None and len(each)]:
            picking = {
                "selection_mode": "points",
                "on_select": partial(_point_clicked, name, opens),
            }
        st.plotly_chart(
            shown.figure, key=widget, height=height, config=toolbar, alt=shown.title, **picking
        )
        hint = _hint(addresses[0], tr("the chart")) if addresses else ""
        caption(f"{shown.note} {hint}".strip())


def _point_clicked(name: str, opens: Sequence[Sequence[str] | None]) -> None:
    for point in st.session_state[clicks.key(name)]["selection"]["points"]:
        if (addresses := opens[point["curve_number"]]) is not None:
            clicks.take(name, addresses[point["point_index"]])
            return


def _row_clicked(name: str, opens: Sequence[str]) -> None:
    for row, _column in st.session_state[clicks.key(name)]["selection"]["cells"][:1]:
        clicks.take(name, opens[row])


def _hint(address: str, what: str) -> str:
    target = Behind.at(address)
    if target.measure:
        return tr("Click {what} for the cards behind it.", what=what)
    if not target.is_record:
        return tr("Click {what} to narrow the page to it.", what=what)
    record = (
        tr("a card") if target.card else tr("a work order") if target.order else tr("a vehicle")
    )
    return tr("Click {what} to open {record}.", what=what, record=record)


def _height_with_stacked_legend(shown: Chart) -> int:
    """A chart's height on a phone, where each name in the legend takes a line of its own."""
    named = sum(bool(trace.name) and trace.showlegend is not False for trace in shown.figure.data)
    return int(shown.figure.layout.height) + _LEGEND_LINE * max(named - 2, 0)


def side_by_side(charts: Sequence[Chart | None], across: int = 2) -> None:
    shown = [each for each in charts if each]
    for first in range(0, len(shown), across):
        row = shown[first : first + across]
        for place, each in zip(st.columns(len(row)), row, strict=True):
            with place:
                chart(each)


def table(
    result: Result,
    rows: pd.DataFrame,
    columns: Sequence[str] | None = None,
    key: str = "",
    opens: Sequence[str] = (),
) -> None:
    """One of a result's tables, or some of its columns. The download has them all."""
    frame(rows, result.name_of(rows), result.context, columns, key=key, opens=opens)


def frame(
    rows: pd.DataFrame,
    name: str,
    context: Context | None = None,
    columns: Sequence[str] | None = None,
    *,
    key: str = "",
    selectable: bool = False,
    unlike_rows: bool = False,
    opens: Sequence[str] = (),
) -> Any:
    """A table with its downloads. If selectable, returns the chosen row's index, or None.

    `name` finds its headings in the registry; a second table of that name on a page needs a `key`.
    `unlike_rows` gives each cell its own digits, for columns that mix, say, scales and shapes.
    `opens`, from `theme.opens`, says what a click on each row opens.
    """
    if rows.empty:
        return None
    shown, configs = grid.formatted(
        rows.head(ROWS_SHOWN)[list(columns or rows.columns)],
        context or Context(),
        name,
        unlike_rows,
    )
    # A selection is a row number, so it must not outlive the rows it was made in.
    picking: dict[str, Any] = (
        {"on_select": "rerun", "selection_mode": "single-row"} if selectable else {}
    )
    widget = f"table-{name}{key}-{hash(tuple(shown.index)) if selectable else ''}"
    if opens:
        picking = {
            "selection_mode": "single-cell",
            "on_select": partial(_row_clicked, widget, opens),
        }
        widget = clicks.key(widget)
    with st.container(gap="xxsmall"):
        state: Any = st.dataframe(
            grid.with_marks(shown, configs),
            height="content" if len(shown) <= _WITHOUT_SCROLLING else "auto",
            hide_index=True,
            column_config=configs,
            placeholder="–",
            key=widget,
            **picking,
        )
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            downloads.table_buttons(rows, name + key)
            if any(opens):
                caption(_hint(opens[0], tr("a row")))
            if len(rows) > len(shown):
                caption(
                    f"The first {formats.integer(len(shown))} of {formats.integer(len(rows))} "
                    "rows. The files have them all."
                )
    return shown.index[state.selection.rows[0]] if selectable and state.selection.rows else None
