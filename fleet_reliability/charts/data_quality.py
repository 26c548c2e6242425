"""How much each check found."""

from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart


def charts(result: Result) -> list[Chart]:
    if not result.tables or not result.tables["checks"]["found"].any():
        return []
    checks = result.tables["checks"][["title", "found"]]
    figure = theme.ranking("Records", list(checks["title"]))
    figure.add_bar(
        x=checks["found"], y=theme.texts(checks["title"]), orientation="h", texttemplate="%{x:,}"
    )
    return [Chart("checks", "What the checks found", figure, checks, result.scope)]
