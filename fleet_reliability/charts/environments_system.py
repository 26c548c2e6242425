"""One system across the environments."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.common.grouping import By
from fleet_reliability.analysis.environments.results import Environments
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text import formats

_MOST_ROWS, _MOST_PARTS, _MOST_BANDS = 25, 7, 3


def intervals(result: Environments) -> Chart | None:
    system = result.system or WHOLE_VEHICLE
    cells = result.adaptation
    cells = cells[(cells["system"] == system) & cells["mtbf_low"].notna()]
    if cells.empty:
        return None
    shown = cells.nlargest(_MOST_ROWS, "exposure").sort_values("mtbf", kind="stable")
    figure = theme.ranking(result.context.heading("mtbf"), list(shown["environment"]))
    kinds = (
        ("Estimate", "circle", ~shown["thin"]),
        ("Few failures", "circle-open", shown["thin"] & shown["mtbf"].notna()),
        ("No failure: at least", "triangle-right-open", shown["mtbf"].isna()),
    )
    for name, symbol, own in kinds:
        rows = shown[own]
        if rows.empty:
            continue
        value = rows["mtbf"].fillna(rows["mtbf_low"])
        figure.add_scatter(
            x=value,
            ids=opens(result, rows[["system", "environment"]]),
            y=theme.texts(rows["environment"]),
            mode="markers",
            name=name,
            showlegend=name != "Estimate",
            marker={"symbol": symbol, "size": 10, "color": theme.BLUE},
            error_x=theme.error_bars(value, rows["mtbf_low"], rows["mtbf_high"])
            | {"visible": bool(rows["mtbf"].notna().all())},
            customdata=rows["failures"],
            hovertemplate="%{y}: %{x:,.3r}, %{customdata:,} failures<extra></extra>",
        )
    least, most = shown["mtbf_low"].min(), np.fmax(shown["mtbf_high"], shown["mtbf_low"]).max()
    if most > 30 * least:
        figure.update_xaxes(theme.log_axis(least, most))
    else:
        figure.update_xaxes(rangemode="tozero")
    figure.update_layout(height=figure.layout.height + 50)
    measure = result.context.column("mtbf").label
    title = f"{system}: {measure} with its 95% interval (further right is better)"
    if len(shown) < len(cells):
        title += f", for the {len(shown)} with the most running"
    return Chart("mean-life-by-group", title, figure, cells, result.context.scope)


def opens(
    result: Environments, cells: pd.DataFrame, measure: Measure = Measure.RATED_FAILURES
) -> list[str]:
    """The failures behind cells whose `environment` holds whatever is compared."""
    named = cells.rename(columns={"environment": str(result.comparison.by)})
    return theme.opens(measure, named)


def survival(result: Environments) -> Chart | None:
    curves = result.survival.survival
    if curves.empty:
        return None
    figure = theme.figure(result.context.heading("age"), "Still working")
    groups = curves.groupby("environment", sort=False)
    colours = theme.distinct_colours(list(curves["environment"].unique()), _all_groups(result))
    for name, rows in groups:
        colour = colours[str(name)]
        if len(groups) <= _MOST_BANDS:
            low, high = rows["reliability_low"], rows["reliability_high"]
            theme.add_band(figure, rows["age"], low, high, colour, steps=True)
        figure.add_scatter(
            x=rows["age"],
            y=rows["reliability"],
            mode="lines",
            name=theme.text(name),
            line={"color": colour, "shape": "hv"},
        )
    figure.update_yaxes(range=[0, 1.02], tickformat=".0%")
    # A few very long lives would squeeze the rest into the corner.
    longest = curves["age"][curves["reliability"] > 0.05].max()
    figure.update_xaxes(range=[0, min(1.5 * longest, curves["age"].max()) or None])
    title = f"{result.system}: survival by {result.comparison.by}"
    return Chart("survival-by-group", title, figure, curves, result.context.scope)


def _all_groups(result: Environments) -> Sequence[str]:
    comparison = result.comparison
    return result.context.environments if comparison.by == By.ENVIRONMENT else comparison.names


def duty(result: Environments) -> Chart | None:
    curve = result.duty.duty_reliability
    if curve.empty:
        return None
    figure = theme.figure(result.context.heading("age"), "Still working")
    theme.add_band(
        figure, curve["age"], curve["reliability_low"], curve["reliability_high"], theme.BLUE
    )
    figure.add_scatter(
        x=curve["age"], y=curve["reliability"], mode="lines", name="", line_color=theme.BLUE
    )
    figure.update_layout(showlegend=False).update_yaxes(range=[0, 1.02], tickformat=".0%")
    shares = result.duty.duty
    mix = [f"{row.environment} {formats.percent(row.share)}" for row in each_row(shares)]
    title = f"{result.system}: reliability under a mixed duty"
    return Chart("mixed-duty", title, figure, curve, f"{result.context.scope} · {', '.join(mix)}")


def parts(result: Environments) -> Chart | None:
    table = result.weak_links.weak_links
    if table.empty or table["system"].nunique() > 1:
        return None
    totals = table.groupby("part")["failures"].sum().nlargest(_MOST_PARTS)
    groups = sorted(table.groupby("environment")["failures"].sum().nlargest(_MOST_ROWS).index)
    shown = table[table["environment"].isin(groups)]
    figure = theme.ranking("Share of part failures", groups)
    layers = [
        (name, shown[shown["part"] == name], theme.PALETTE[place])
        for place, name in enumerate(totals.index)
    ]
    layers.append(("Other parts", shown[~shown["part"].isin(totals.index)], theme.GREY))
    for name, rows, colour in layers:
        sums = rows.groupby("environment")[["share", "failures"]].sum()
        if len(sums):
            cells = rows[["system", "part", "environment"]].sort_values("environment")
            one_part = rows["part"].isin(totals.index).all()
            figure.add_bar(
                ids=opens(result, cells, Measure.FAILURES) if one_part else None,
                x=sums["share"],
                y=theme.texts(sums.index),
                orientation="h",
                name=theme.text(name),
                marker_color=colour,
                customdata=sums["failures"],
                hovertemplate="%{y}: %{x:.0%}, %{customdata:,} failures",
            )
    figure.update_layout(barmode="stack", showlegend=True, height=figure.layout.height + 70)
    figure.update_xaxes(tickformat=".0%", range=[0, 1])
    title = f"{table['system'].iloc[0]}: which parts fail where"
    return Chart("weak-links", title, figure, table, result.context.scope)
