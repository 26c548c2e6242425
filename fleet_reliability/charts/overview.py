"""The monthly trend and the rankings of systems."""

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.overview.results import Overview
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

_RANKED = 8
_MEASURES = {
    "failures": Measure.FAILURES,
    "downtime_hours": Measure.REPAIR_DOWNTIME,
    "cost": Measure.REPAIR_COST,
}
_FEW_A_MONTH = 5
RANKINGS = {"failures": "Failures", "downtime_hours": "Repair downtime", "cost": "Repair cost"}


def charts(result: Overview) -> list[Chart]:
    if not result.tables:
        return []
    made = [trend(result), *(ranking(result, column) for column in RANKINGS)]
    return [chart for chart in made if chart]


def trend(result: Overview) -> Chart | None:
    """The rate where months have enough failures to give one, else the counts."""
    months = result.months
    if len(months) < 2 or not months["failures"].any():
        return None
    opens = theme.opens(Measure.FAILURES, months[["month"]])
    if months["failures"].median() < _FEW_A_MONTH or months["mtbf"].isna().all():
        figure = theme.figure("", "Failures", height=300)
        figure.add_bar(
            x=months["month"],
            y=months["failures"],
            marker_color=theme.BLUE,
            ids=opens,
            hovertemplate="%{x|%b %Y}: %{y:,}<extra></extra>",
        )
        theme.month_ticks(figure, len(months))
        if months["failures"].max() < _FEW_A_MONTH:
            figure.update_yaxes(dtick=1)
        theme.mark_gaps(figure, result.gaps)
        return Chart("monthly-trend", "Failures each month", figure, months, result.context.scope)
    unit = formats.unit_word(result.context.unit)
    firm = months[["mtbf", "mtbf_low", "mtbf_high"]].where(months["failures"] >= _FEW_A_MONTH)
    figure = theme.figure("", result.context.heading("mtbf"), height=300)
    known = firm["mtbf"].notna()
    theme.add_band(
        figure,
        months["month"][known],
        firm["mtbf_low"][known],
        firm["mtbf_high"][known],
        theme.BLUE,
    )
    figure.add_scatter(
        x=months["month"],
        y=firm["mtbf"],
        mode="lines+markers",
        line_color=theme.BLUE,
        marker_size=6,
        ids=opens,
        customdata=months["failures"],
        hovertemplate=f"%{{x|%b %Y}}: %{{y:,.3r}} {unit}, %{{customdata}} failures<extra></extra>",
        showlegend=False,
    )
    figure.update_yaxes(rangemode="tozero")
    theme.month_ticks(figure, len(months))
    theme.mark_gaps(figure, result.gaps)
    title = "Running between failures each month, with its 95% band (higher is better)"
    return Chart("monthly-trend", title, figure, months, result.context.scope)


def can_rank(result: Overview, column: str) -> bool:
    return result.ranked and bool((result.systems[column] > 0).any())


def ranking(result: Overview, column: str) -> Chart | None:
    if not can_rank(result, column):
        return None
    systems = result.systems
    top = systems[systems[column] > 0].nlargest(_RANKED, column)
    names = list(top["system"])
    figure = theme.ranking(result.context.heading(column), names)
    figure.add_bar(
        x=top[column],
        y=theme.texts(names),
        orientation="h",
        marker_color=theme.BLUE,
        ids=theme.opens(_MEASURES[column], top[["system"]]),
        hovertemplate="%{y}: %{x:,.0f}<extra></extra>",
        text=[
            (formats.integer if column == "failures" else formats.about)(value)
            for value in top[column]
        ],
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        width=0.4,
        offset=0,
    )
    # Each name stands over its bar: beside it, three charts in a row leave the bars no room.
    figure.update_yaxes(ticklabelposition="inside top", ticks="", showgrid=False, showline=False)
    figure.update_yaxes(
        ticktext=theme.texts(name[:39] + "…" if len(name) > 40 else name for name in names)
    )
    figure.update_yaxes(autorange=False, range=[len(names) - 0.5, -0.7])
    figure.update_xaxes(range=[0, 1.35 * top[column].max()], showticklabels=False, showgrid=False)
    figure.update_layout(height=50 + 34 * len(names), margin_t=0)
    title = f"Systems by {RANKINGS[column].lower()}"
    return Chart(
        f"systems-by-{column}", title, figure, systems[["system", column]], result.context.scope
    )
