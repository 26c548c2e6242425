"""What cuts in repeats would give, where they would return most, and the model's match."""

from fleet_reliability.analysis.repair_simulation.results import Simulation, leading_saving
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart

_RANKED = 10
_FLAT = 0.005


def charts(result: Simulation) -> list[Chart]:
    if result.scenarios.empty:
        return []
    made = (chart(result) for chart in (savings, effectiveness, ranking, calibration))
    return [chart for chart in made if chart]


def savings(result: Simulation) -> Chart | None:
    table = result.own
    name = leading_saving(table)
    if not table[f"{name}_high"].any():
        return None
    figure = theme.figure("Avoidable repeats cut", result.context.heading(name), height=300)
    cuts = table["reduction"]
    theme.add_band(figure, cuts, table[f"{name}_low"], table[f"{name}_high"], theme.BLUE)
    figure.add_scatter(
        x=cuts,
        y=table[name],
        line_color=theme.BLUE,
        showlegend=False,
        hovertemplate="Cut %{x:.0%}: %{y:,.3r}<extra></extra>",
    )
    figure.update_xaxes(tickformat=".0%", dtick=0.25)
    return Chart(
        "savings", "What a cut would save, with a 95% band", figure, table, result.context.scope
    )


def effectiveness(result: Simulation) -> Chart | None:
    table = result.own
    if table.empty:
        return None
    figure = theme.figure("Repeats cut", "Effectiveness", height=300)
    cuts = table["reduction"]
    theme.add_band(
        figure, cuts, table["effectiveness_low"], table["effectiveness_high"], theme.ORANGE
    )
    theme.add_band(figure, cuts, table["adjusted_low"], table["adjusted_high"], theme.BLUE)
    for column, name, line in (
        ("effectiveness_adjusted", "Adjusted for chance", {"color": theme.BLUE}),
        ("effectiveness", "Unadjusted", {"color": theme.ORANGE, "dash": "dash"}),
    ):
        figure.add_scatter(
            x=cuts, y=table[column], name=name, line=line, hovertemplate="Cut %{x:.0%}: %{y:.1%}"
        )
    figure.update_xaxes(tickformat=".0%", dtick=0.25).update_yaxes(tickformat=".1~%")
    return Chart(
        "effectiveness-by-cut", "Effectiveness after a cut", figure, table, result.context.scope
    )


def ranking(result: Simulation) -> Chart | None:
    table = result.ranking
    name = leading_saving(table)
    top = table[table[name] > 0].head(_RANKED)
    if len(top) < 2:
        return None
    names = list(top["system"])
    figure = theme.ranking(result.context.heading(name), names)
    clear = top["failures_saved_low"] > 0
    figure.add_bar(
        x=top[name],
        ids=theme.opens(None, top[["system"]]),
        y=theme.texts(names),
        orientation="h",
        marker={"color": theme.BLUE, "opacity": clear.map({True: 0.6, False: 0.25})},
        error_x=theme.error_bars(top[name], top[f"{name}_low"], top[f"{name}_high"]),
        hovertemplate="%{y}: %{x:,.3r}<extra></extra>",
    )
    title = "What perfect repairs would return; a bar whose interval reaches zero may be chance"
    return Chart("return-by-system", title, figure, table, result.context.scope)


def calibration(result: Simulation) -> Chart | None:
    table = result.failed_again
    if table.empty or table[["observed", "simulated"]].max().max() < _FLAT:
        return None
    figure = theme.figure("Days of up-time after a repair", "Failed again by then", height=300)
    for column, line in (
        ("observed", {"color": theme.BLUE}),
        ("simulated", {"color": theme.ORANGE, "dash": "dash"}),
    ):
        if table[column].notna().any():
            figure.add_scatter(
                x=table["day"],
                y=table[column],
                mode="lines",
                name=column.capitalize(),
                line=line,
                hovertemplate="Day %{x}: %{y:.1%}",
            )
    figure.update_yaxes(tickformat=".2~%", rangemode="tozero")
    title = "Simulated beside observed" if len(figure.data) > 1 else "Simulated up-times"
    return Chart("calibration", title, figure, table, result.context.scope)
