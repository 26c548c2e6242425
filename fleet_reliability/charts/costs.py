"""Spend by month and by group, the year against its budget, and the cost of growing old."""

import pandas as pd

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.costs.results import Costs
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

_RANKED, _MOST_MODELS = 10, 6
_DASHES = ("solid", "dash", "dashdot", "longdash", "longdashdot", "solid")


def charts(result: Costs) -> list[Chart]:
    made = [
        months(result),
        *(ranking(result, by) for by in result.breakdowns),
        year(result),
        economic_life(result),
    ]
    return [chart for chart in made if chart]


def months(result: Costs, **where: object) -> Chart | None:
    rows = result.months
    if len(rows) < 2 or not rows["cost"].fillna(0).any():
        return None
    figure = theme.figure("", result.context.heading("cost"), height=300)
    figure.add_bar(
        x=rows["month"],
        y=rows["cost"],
        ids=theme.opens(Measure.COST, rows[["month"]], **where),
        marker_color=theme.BLUE,
        hovertemplate="%{x|%b %Y}: %{y:,.0f}<extra></extra>",
    )
    theme.month_ticks(figure, len(rows))
    return Chart("cost-by-month", "Spend each month", figure, rows, result.context.scope)


def ranking(result: Costs, by: str, column: str = "cost", **where: object) -> Chart | None:
    rows = result.breakdowns[by]
    top = rows[rows[column] > 0].nlargest(_RANKED, column)
    if len(top) < 2:
        return None
    names = [str(name).capitalize() if by == "kind" else name for name in top[by]]
    heading = result.context.heading(column)
    figure = theme.ranking(heading, names)
    figure.add_bar(
        x=top[column],
        y=theme.texts(names),
        ids=theme.opens(Measure.COST, top[[by]], **where),
        orientation="h",
        marker_color=theme.BLUE,
        text=[formats.about(value) for value in top[column]],
        textposition="auto",  # beside the longest bar, a phone would cut it
        textangle=0,
        cliponaxis=False,
        customdata=top[["cost", "cards"]],
        hovertemplate="%{y}: %{customdata[0]:,.0f} on %{customdata[1]:,} cards<extra></extra>",
    )
    figure.update_xaxes(range=[0, 1.1 * top[column].max()])
    more = f", the dearest {_RANKED} of {formats.integer(len(rows))}" * (len(rows) > _RANKED)
    return Chart(f"cost-by-{by}", f"Spend by {by}{more}", figure, rows, result.context.scope)


def year(result: Costs) -> Chart | None:
    days = result.year_so_far
    if days.empty:
        return None
    row, now = result.budget.iloc[0], days.iloc[-1]
    figure = theme.figure("", result.context.heading("spent"), height=340)
    figure.add_scatter(
        x=days["day"], y=days["spent"], name="Spent", line_color=theme.BLUE, mode="lines"
    )
    if row["year_end_high"] > row["year_end_low"]:
        ends = [now["day"], row["to"]]
        low, middle, high = ([now["spent"], row[f"year_end{end}"]] for end in ("_low", "", "_high"))
        theme.add_band(figure, ends, low, high, theme.BLUE)
        line = {"color": theme.BLUE, "dash": "dot"}
        figure.add_scatter(x=ends, y=middle, name="Forecast", line=line, mode="lines")
    if pd.notna(row["budget"]):
        figure.add_scatter(
            x=[row["from"], row["to"]],
            y=[0, row["budget"]],
            name="Budget, spread evenly",
            line={"color": theme.GREY, "dash": "dash"},
            mode="lines",
        )
    figure.update_yaxes(rangemode="tozero")
    return Chart("cost-this-year", "Spend so far this year", figure, days, result.context.scope)


def economic_life(result: Costs) -> Chart | None:
    curves = result.cost_by_age
    if curves.empty:
        return None
    lives = result.economic_life.set_index("model")
    names = list(lives.loc[curves["model"].unique()].nlargest(_MOST_MODELS, "vehicles").index)
    figure = theme.figure("Years kept", result.context.heading("annual_cost"))
    for name, colour, dash in zip(names, theme.PALETTE, _DASHES, strict=False):
        own = curves[curves["model"] == name]
        seen = int(own["observed"].sum())
        for rows, beyond in ((own[:seen], False), (own[max(seen - 1, 0) :], True)):
            figure.add_scatter(
                x=rows["age_years"],
                y=rows["annual_cost"],
                name=theme.text(name),
                mode="lines",
                line={"color": colour, "dash": "dot" if beyond else dash},
                showlegend=not beyond,
            )
        best = lives.loc[[name]].dropna(subset="years")
        figure.add_scatter(
            x=best["years"],
            y=best["annual_cost"],
            mode="markers",
            marker={"color": colour, "size": 10},
            name=theme.text(name),
            showlegend=False,
        )
    # The first years, with the whole price on them, would flatten the rest.
    least = curves[curves["model"].isin(names)].groupby("model")["annual_cost"].min()
    figure.update_yaxes(range=[0, 2.2 * least.max()])
    title = "Cost a year by how long a vehicle is kept (dotted: beyond the records)"
    return Chart("economic-life", title, figure, curves, result.context.scope)
