"""The heat map of the adaptation index, and the systems ranked by sensitivity."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.environments.results import Environments
from fleet_reliability.charts import environments_system as one_system
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text import formats

_MOST_COLUMNS, _MOST_ROWS = 12, 40
_LINE, _SIDE_BY_SIDE = 14, 5
# One hue, light enough for dark text all along, and nowhere near the grey of a thin cell.
_HEAT = [[0, "#E8702A"], [0.5, "#F8BE7E"], [1, "#FFF6E5"]]
_THIN, _INK = "#D3D7DE", "#1B1B1B"


def charts(result: Environments) -> list[Chart]:
    if result.adaptation.empty:
        return []
    made = [heat_map(result), sensitivity(result), one_system.intervals(result)]
    if result.system:
        made += [one_system.survival(result), one_system.duty(result), one_system.parts(result)]
    return [chart for chart in made if chart]


def heat_map(
    result: Environments, with_limits: bool = False, most: int = _MOST_ROWS
) -> Chart | None:
    """The index by system and group. Cells with too few failures are grey."""
    cells, ranked = result.adaptation, _ranked(result, most)
    groups = list(cells["environment"].unique())
    if len(ranked) < 2 or len(groups) < 2 or cells["index"].isna().all():
        return None
    title = "Adaptation index: 1 fails least, 0.5 fails twice as often"
    if len(groups) > _MOST_COLUMNS:
        largest = set(
            cells.drop_duplicates("environment").nlargest(_MOST_COLUMNS, "exposure")["environment"]
        )
        groups = [name for name in groups if name in largest]
        title += f" (the {_MOST_COLUMNS} with the most running)"
    systems = list(ranked["system"])
    grid = cells.set_index(["system", "environment"]).reindex(
        pd.MultiIndex.from_product([systems, groups])
    )
    shape, unit = (len(systems), len(groups)), formats.unit_word(result.context.unit)
    index, thin = grid["index"].to_numpy(float), grid["thin"].to_numpy(bool)
    # An index is no firmer than the best cell of its row, which it is measured against.
    unsure = np.isin(grid.index.get_level_values(0), _thin_best(result))
    grey = thin | np.isnan(index) | unsure
    rows = [pd.Series(row) for row in grid.to_dict("records")]
    labels = np.array(
        [_label(row, with_limits, thin) for row, thin in zip(rows, grey, strict=True)]
    )
    hovers = [_hover(row, unit) for row in rows]

    figure = theme.ranking("", systems)
    layers = (
        (~grey, index, _HEAT),
        (grey, np.ones(len(index)), [[0, _THIN], [1, _THIN]]),
    )
    for own, values, colours in layers:
        figure.add_heatmap(
            x=theme.texts(groups),
            y=theme.texts(systems),
            z=np.where(own, values, np.nan).reshape(shape),
            text=np.where(own, labels, "").reshape(shape),
            texttemplate="%{text}",
            textfont={"size": 11, "color": _INK},
            hoverinfo="skip",
            colorscale=colours,
            zmin=0,
            zmax=1,
            xgap=2,
            ygap=2,
            showscale=colours is _HEAT,
            colorbar={"thickness": 10, "outlinewidth": 0, "tickvals": [0, 0.5, 1], "xpad": 4},
        )
    # Plotly reports no click on a heat map, so a point that cannot be seen stands in each cell.
    places = grid.index.to_frame(index=False).set_axis(["system", "environment"], axis="columns")
    figure.add_scatter(
        x=theme.texts(places["environment"]),
        y=theme.texts(places["system"]),
        ids=one_system.opens(result, places),
        mode="markers",
        marker={"symbol": "square", "size": 22, "color": "rgba(0,0,0,0)"},
        customdata=hovers,
        hovertemplate="%{y}, %{x}<br>%{customdata}<extra></extra>",
        showlegend=False,
        meta=theme.CLICKS_ONLY,
    )
    marks = [" *" * differs for differs in ranked["differs"]]
    figure.update_yaxes(
        ticktext=[
            theme.two_lines(name, _LINE) + mark for name, mark in zip(systems, marks, strict=True)
        ],
        showgrid=False,
        ticks="",
        autorange=False,
        range=[len(systems) - 0.5, -0.5],
    )
    figure.update_xaxes(
        range=[-0.5, len(groups) - 0.5],
        type="category",
        side="top",
        title=result.comparison.by.capitalize(),  # also keeps the toolbar off the names
        showgrid=False,
        tickvals=theme.texts(groups),
        ticktext=[theme.two_lines(name, _LINE) for name in groups],
    )
    above = 100 + 90 * (len(groups) > _SIDE_BY_SIDE)  # more names stand upright on a phone
    figure.update_layout(
        height=above + (46 if with_limits else 30) * len(systems), hoverdistance=-1
    )
    note = "* differs beyond chance. Any brackets hold failures. In italics: too few to rely on."
    return Chart("adaptation-index", title, figure, cells, result.context.scope, note)


def _thin_best(result: Environments) -> pd.Series:
    cells = result.adaptation
    best = (cells["index"] == 1) & (cells["mtbf"] != result.comparison.cap)
    return cells["system"][best & cells["thin"]]


def sensitivity(result: Environments) -> Chart | None:
    table = result.sensitivity.dropna(subset="cv")
    if len(table) < 3:
        return None
    shown = table.head(_MOST_ROWS)
    figure = theme.ranking("Sensitivity", list(shown["system"]))
    for differs, name, colour in (
        (True, "Beyond chance", theme.BLUE),
        (False, "Could be chance", theme.faint(theme.GREY, 0.5)),
    ):
        rows = shown[shown["differs"] == differs]
        figure.add_bar(
            x=rows["cv"],
            ids=theme.opens(None, rows[["system"]]),
            y=theme.texts(rows["system"]),
            orientation="h",
            name=name,
            marker_color=colour,
            hovertemplate="%{y}: %{x:.2f}<extra></extra>",
        )
    figure.update_layout(barmode="overlay", showlegend=True)
    title = (
        f"Systems by sensitivity to the {result.comparison.by}: the index's scatter over its mean"
    )
    return Chart("sensitivity", title, figure, table, result.context.scope)


def _ranked(result: Environments, most: int) -> pd.DataFrame:
    """The whole vehicle, then the systems that differ, then the rest, each by its failures."""
    table, failures = result.sensitivity, result.adaptation.groupby("system")["failures"].sum()
    table = table.assign(
        whole=table["system"] == WHOLE_VEHICLE, failures=table["system"].map(failures)
    )
    return table.sort_values(["whole", "differs", "failures"], ascending=False).head(most)


def _label(cell: pd.Series, with_limits: bool, thin: bool) -> str:
    count = f"({formats.integer(cell['failures'])})"
    if np.isnan(cell["index"]):
        bound = "–" if np.isnan(cell["index_low"]) else f"≥{formats.fixed(cell['index_low'], 2)}"
        return f"<i>{bound}</i><br>{count}"
    limits = (
        f"<br>{formats.fixed(cell['index_low'], 2)}–{formats.fixed(cell['index_high'], 2)}"
        if with_limits
        else ""
    )
    mark = "i" if thin else "b"
    return f"<{mark}>{formats.fixed(cell['index'], 2)}</{mark}>{limits}<br>{count}"


def _hover(cell: pd.Series, unit: str) -> str:
    failures = formats.count(cell["failures"], "failure")
    if np.isnan(cell["mtbf_low"]):
        return f"{failures}; cannot be compared"
    if np.isnan(cell["mtbf"]):
        return f"No failure: at least {formats.about(cell['mtbf_low'])} {unit}"
    limits = f"{formats.fixed(cell['index_low'], 2)} to {formats.fixed(cell['index_high'], 2)}"
    return (
        f"Index {formats.fixed(cell['index'], 2)} ({limits})<br>{formats.about(cell['mtbf'])} "
        f"{unit}, {failures}"
    )
