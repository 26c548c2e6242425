"""The views of a comparison. Only the open tab is worked out."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from fleet_reliability.analysis.environments import detail
from fleet_reliability.analysis.environments.answer import analyse
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.options import Options, View
from fleet_reliability.analysis.environments.results import Environments
from fleet_reliability.charts import environments as fleet_charts
from fleet_reliability.charts import environments_system as charts
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import show, tabs
from fleet_reliability.ui.text import literal

_PAIR_COLUMNS = ["worse", "better", "verdict", "ratio", "ratio_low", "ratio_high", "p_adjusted"]


def all_systems(result: Environments) -> None:
    if len(result.sensitivity) < 2:
        return
    views: dict[str, Callable[[], None]] = {
        "Heat map": lambda: _heat_map(result),
        "What differs": lambda: _findings(result),
        "Sensitivity": lambda: _sensitivity(result),
        "Table": lambda: show.table(result, result.adaptation),
    }
    if not result.families.empty:
        views["Best families"] = lambda: show.table(result, result.families)
    tabs.lazy(views)


def one_system(result: Environments, options: Options) -> None:
    comparison, history = result.comparison, result.comparison.history
    show.chart(charts.intervals(result))

    def look(view: View) -> Environments:
        return analyse(history, replace(options, view=(view,)))

    tabs.lazy(
        {
            "Pairs": lambda: _pairs(result),
            f"Allowing for {comparison.other_factor} and age": lambda: _adjusted(
                look(View.ADJUSTED)
            ),
            "Survival": lambda: _survival(look(View.SURVIVAL)),
            "Coefficients": lambda: _coefficients(comparison, options),
            "Mixed duty": lambda: _mixed_duty(comparison, options),
            "Weak links": lambda: _weak_links(look(View.WEAK_LINKS)),
            "Table": lambda: show.table(result, result.adaptation, key="-of-system"),
        },
        "detail",
    )


def _heat_map(result: Environments) -> None:
    with_limits = st.toggle("Show 95% intervals", key="index-limits", persist_state="session")
    chart = fleet_charts.heat_map(result, with_limits)
    show.chart(chart)
    if chart is None:
        show.caption("There is no index to show.")


def _findings(result: Environments) -> None:
    if result.contrasts.empty:
        show.caption("No failure rate differs by more than chance.")
        return
    show.caption(
        "The clearest contrast in each system that differs. Extra failures are those the first "
        "would have been spared at the second's rate."
    )
    show.table(result, result.contrasts)


def _sensitivity(result: Environments) -> None:
    show.chart(fleet_charts.sensitivity(result))
    show.table(result, result.sensitivity)


def _pairs(result: Environments) -> None:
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
    show.caption(paragraph([*found.findings, *found.notes]))
    show.chart(charts.parts(result))
    show.table(found, found.homogeneity)
    show.table(found, found.weak_links)
