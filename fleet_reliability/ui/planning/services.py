"""How well the service plans were kept."""

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import Options, View
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import forecast as charts
from fleet_reliability.ui import navigation, show


def tab(history: History, system: str) -> None:
    result = analyse(history, Options(system=system, view=View.SERVICES))
    show.summary(result)
    navigation.link("due", "What is due, and the plans")
    if len(result.compliance):
        show.chart(charts.compliance(result))
        show.table(result, result.compliance)
    show.notes(result)
