"""How much each check found."""

from fleet_reliability.analysis.data_quality.results import DataQuality
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart


def charts(result: DataQuality) -> list[Chart]:
    if not result.tables or not result.checks["found"].any():
        return []
    checks = result.checks[["title", "found"]]
    figure = theme.ranking("Records", list(checks["title"]))
    figure.add_bar(
        x=checks["found"], y=theme.texts(checks["title"]), orientation="h", texttemplate="%{x:,}"
    )
    return [Chart("checks", "What the checks found", figure, checks, result.context.scope)]
