"""What is at stake in each action."""

from fleet_reliability.analysis.actions.results import Actions
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart

_RANKED = 10


def charts(result: Actions) -> list[Chart]:
    table = result.actions
    top = table[table["at_stake"] > 0].head(_RANKED) if len(table) else table
    if len(top) < 2:
        return []
    subjects = top[["system", "environment", "vehicle", "mechanic", "workshop"]]
    subjects = subjects.assign(workshop=top["workshop"].where(top["mechanic"].isna()))
    names = [
        f"{place + 1}. {', '.join(subjects.loc[place].dropna())}".rstrip(". ")
        for place in top.index
    ]
    figure = theme.ranking(result.context.heading("at_stake"), names)
    figure.add_bar(
        x=top["at_stake"],
        y=theme.texts(names),
        orientation="h",
        marker_color=theme.BLUE,
        error_x=theme.error_bars(top["at_stake"], top["at_stake_low"], top["at_stake_high"]),
        hovertemplate="%{y}: %{x:,.2r}<extra></extra>",
    )
    title = "At stake in a year, with its 95% range"
    return [Chart("at-stake", title, figure, top, result.context.scope)]
