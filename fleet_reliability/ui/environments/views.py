"""The views of a comparison. Only the open tab is worked out."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.environments import detail
from fleet_reliability.analysis.environments.answer import analyse
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.options import Options, View
from fleet_reliability.analysis.environments.results import Environments
from fleet_reliability.charts import environments as fleet_charts
from fleet_reliability.charts import environments_system as charts
from fleet_reliability.charts import theme
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import show, tabs
from fleet_reliability.ui.filters import KEPT
from fleet_reliability.ui.text import literal

_PAIR_COLUMNS = ["worse", "better", "verdict", "ratio", "ratio_low", "ratio_high", "p_adjusted"]
_FIRST_ROWS = 10


def for_managers(result: Environments, every: Environments, of_one: Options) -> tabs.Views:
    """`result` is of the chosen system, or `every` system's. `of_one` names a system either way."""
    history = every.comparison.history
    views: dict[str, tabs.View] = {}
    if result.system or len(every.sensitivity) < 2:
        views["Compared"] = lambda: show.chart(charts.intervals(result))
    if len(every.sensitivity) > 1:
        views["Heat map"] = lambda: _heat_map(every)
        views["What differs"] = lambda: _findings(every)
    views["Weak links"] = lambda: _weak_links(
        analyse(history, replace(of_one, view=(View.WEAK_LINKS,)))
    )
    return views


def methods(every: Environments, of_one: Options) -> dict[str, tabs.View]:
    comparison, history = every.comparison, every.comparison.history

    def on_one(draw: Callable[[Environments], None], *view: View) -> tabs.View:
        def run() -> None:
            if history.systems:
                show.caption(f"{of_one.system}. The System filter chooses another.")
            draw(analyse(history, replace(of_one, view=view)))

        return run

    views = {
        "Pairs": on_one(_pairs),
        f"Allowing for {comparison.other_factor} and age": on_one(_adjusted, View.ADJUSTED),
        "Survival": on_one(_survival, View.SURVIVAL),
        "Coefficients": on_one(lambda _: _coefficients(comparison, of_one)),
        "Mixed duty": on_one(lambda _: _mixed_duty(comparison, of_one)),
        "Table": lambda: _table(every),
    }
    if len(every.sensitivity) > 1:
        views["Sensitivity"] = lambda: _sensitivity(every)
    if not every.families.empty:
        views["Best families"] = lambda: show.table(every, every.families)
    return views


def _table(result: Environments) -> None:
    cells = result.adaptation
    show.table(result, cells, opens=charts.opens(result, cells[["system", "environment"]]))


def _heat_map(result: Environments) -> None:
    place, systems = st.container(), len(result.sensitivity)
    with st.container(horizontal=True):
        every = systems > _FIRST_ROWS and st.toggle("All systems", key="all-rows", **KEPT)
        with_limits = st.toggle("Show 95% intervals", key="index-limits", **KEPT)
    chart = fleet_charts.heat_map(result, with_limits, systems if every else _FIRST_ROWS)
    with place:
        show.chart(chart)
        if chart is None:
            show.caption("There is no index to show.")


def _findings(result: Environments) -> None:
    contrasts = result.contrasts
    if contrasts.empty:
        show.caption("No failure rate differs by more than chance.")
        return
    worse = contrasts[["system"]].assign(environment=contrasts["worse"])
    show.table(result, contrasts, opens=charts.opens(result, worse))
    show.caption("Extra failures are those that the worse would be spared at the better's rate.")


def _sensitivity(result: Environments) -> None:
    show.chart(fleet_charts.sensitivity(result))
    show.table(result, result.sensitivity, opens=theme.opens(None, result.sensitivity[["system"]]))


def _pairs(result: Environments) -> None:
    show.caption(result.summary)
    show.chart(replace(chart, name="pairs") if (chart := charts.intervals(result)) else None)
    show.caption(
        "The verdict counts vehicles, not failures, as evidence, and allows for the number of "
        "comparisons. The bus study's test asks only that two intervals do not overlap, so a few "
        "bad vehicles can trip it."
    )
    show.table(result, result.pairs, [*_PAIR_COLUMNS, "intervals_apart"])


def _adjusted(result: Environments) -> None:
    show.caption(result.adjusted.summary)
    show.table(result, result.adjusted.adjusted)
    show.table(result, result.adjusted.adjusted_pairs, _PAIR_COLUMNS)


def _survival(result: Environments) -> None:
    show.caption(result.survival.summary)
    show.chart(charts.survival(result))


def _coefficients(comparison: Comparison, options: Options) -> None:
    reference = st.selectbox(
        "Reference", comparison.names, None, placeholder="The best", key="reference", width=360
    )
    options = replace(options, reference=reference, view=(View.COEFFICIENTS,))
    found = analyse(comparison.history, options).coefficients
    show.caption(found.summary)
    show.table(
        found,
        found.coefficients,
        [name for name in found.coefficients.columns if name != "reference"],
    )


def _mixed_duty(comparison: Comparison, options: Options) -> None:
    system = comparison.history.find_system(options.system)
    usual = detail.usual_duty(comparison, system)
    show.caption("Each one's share of the work, in any unit. It starts at the fleet's own mix.")
    names = st.multiselect(
        f"{comparison.by.capitalize()}s in the duty",
        comparison.names,
        list(usual),
        key=f"duty-{comparison.by}-{system}",
    )
    if not names:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        duty = {
            name: st.number_input(
                literal(name),
                min_value=0,
                value=max(1, round(100 * usual.get(name, 0.1))),
                step=5,
                key=f"share-{comparison.by}-{name}",
                width=150,
            )
            for name in names
        }
    result = analyse(
        comparison.history, replace(options, duty=tuple(duty.items()), view=(View.DUTY,))
    )
    show.summary(result.duty, "duty")
    show.chart(charts.duty(result))
    show.table(result, result.duty.duty)


def _weak_links(result: Environments) -> None:
    found = result.weak_links
    show.caption(paragraph(found.findings[:1]))
    show.chart(charts.parts(result))
    if len(rows := found.weak_links):
        cells = rows[["system", "part", "environment"]].head(show.ROWS_SHOWN)
        show.table(found, rows, opens=charts.opens(result, cells, Measure.FAILURES))
    show.table(found, found.homogeneity)
    show.caption(paragraph([*found.findings[1:], *found.notes]))
