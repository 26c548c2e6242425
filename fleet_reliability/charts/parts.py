"""The weakest parts."""

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.parts.results import Parts
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

RANKINGS = {"failures": "Failures", "downtime_hours": "Downtime", "cost": "Cost"}
_MEASURES = {
    "failures": Measure.FAILURES,
    "downtime_hours": Measure.REPAIR_DOWNTIME,
    "cost": Measure.REPAIR_COST,
}
_RANKED = 12


def charts(result: Parts) -> list[Chart]:
    return [chart for column in RANKINGS if (chart := ranking(result, column))]


def ranking(result: Parts, column: str) -> Chart | None:
    parts = result.parts
    if parts.empty or len(top := parts[parts[column] > 0].nlargest(_RANKED, column)) < 2:
        return None
    shared = top["part"].duplicated(keep=False)
    names = list(top["part"].mask(shared, top["part"] + ", " + top["system"]))
    figure = theme.ranking(result.context.heading(column), names)
    figure.add_bar(
        x=top[column],
        y=theme.texts(names),
        ids=theme.opens(_MEASURES[column], top[["system", "part"]]) if not result.is_cut else None,
        orientation="h",
        marker_color=theme.BLUE,
        text=[formats.integer(value) for value in top[column]],
        textposition="outside",
        cliponaxis=False,
        hovertemplate="%{y}: %{text}<extra></extra>",
    )
    figure.update_xaxes(range=[0, 1.25 * top[column].max()])
    title = f"Parts by {RANKINGS[column].lower()}"
    return Chart(f"parts-by-{column}", title, figure, parts, result.context.scope)
