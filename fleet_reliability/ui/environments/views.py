"""The views of a comparison. Only the open tab is worked out."""

from collections.abc import Callable

import streamlit as st

from fleet_reliability.analysis.environments import detail
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.weak_links import weak_links
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import environments as fleet_charts
from fleet_reliability.charts import environments_system as charts
from fleet_reliability.ui import show, tabs
from fleet_reliability.ui.text import literal

_PAIR_COLUMNS = ["worse", "better", "verdict", "ratio", "ratio_low", "ratio_high", "p_adjusted"]


def all_systems(result: Result) -> None:
    if len(result.tables["sensitivity"]) < 2:
        return
    views: dict[str, Callable[[], None]] = {
        "Heat map": lambda: _heat_map(result),
        "What differs": lambda: _findings(result),
        "Sensitivity": lambda: _sensitivity(result),
        "Table": lambda: show.table(result, "adaptation"),
    }
    if "families" in result.tables:
        views["Best families"] = lambda: show.frame(
            result.tables["families"],
            "families",
            {str(name): str(name) for name in result.tables["families"].columns[1:]},
        )
    tabs.lazy(views)


def one_system(comparison: Comparison, system: str, result: Result) -> None:
    show.chart(charts.intervals(result))
    tabs.lazy(
        {
            "Pairs": lambda: _pairs(result),
            f"Allowing for {comparison.other_factor} and age": lambda: _adjusted(
                comparison, system
            ),
            "Survival": lambda: _survival(comparison, system),
            "Coefficients": lambda: _coefficients(comparison, system),
            "Mixed duty": lambda: _mixed_duty(comparison, system),
            "Weak links": lambda: _weak_links(comparison, system),
            "Table": lambda: show.table(result, "adaptation", key="-of-system"),
        },
        "detail",
    )


def _heat_map(result: Result) -> None:
    with_limits = st.toggle("Show 95% intervals", key="index-limits", persist_state="session")
    chart = fleet_charts.heat_map(result, with_limits)
    show.chart(chart)
    if chart is None:
        show.caption("There is no index to show.")


def _findings(result: Result) -> None:
    if result.tables["findings"].empty:
        show.caption("No failure rate differs by more than chance.")
        return
    show.caption(
        "The clearest contrast in each system that differs. Extra failures are those the first "
        "would have been spared at the second's rate."
    )
    show.table(result, "findings")


def _sensitivity(result: Result) -> None:
    show.chart(fleet_charts.sensitivity(result))
    show.table(result, "sensitivity")


def _pairs(result: Result) -> None:
    show.caption(
        "The verdict counts vehicles, not failures, as evidence, and allows for the number of "
        "comparisons. The bus study's test asks only that two intervals do not overlap, so a few "
        "bad vehicles can trip it."
    )
    show.table(result, "pairs", [*_PAIR_COLUMNS, "intervals_apart"])


def _adjusted(comparison: Comparison, system: str) -> None:
    view = detail.adjusted(comparison, system)
    show.caption(view.summary)
    if view.tables:
        show.table(view, "adjusted")
        show.table(view, "adjusted_pairs", _PAIR_COLUMNS)


def _survival(comparison: Comparison, system: str) -> None:
    view = detail.survival(comparison, system)
    show.caption(view.summary)
    show.chart(charts.survival(view))


def _coefficients(comparison: Comparison, system: str) -> None:
    reference = st.selectbox(
        "Reference", comparison.names, None, placeholder="The best", key="reference", width=360
    )
    view = detail.coefficients(comparison, system, reference)
    show.caption(view.summary)
    if view.tables:
        show.table(
            view, "coefficients", list(view.tables["coefficients"].columns.drop("reference"))
        )


def _mixed_duty(comparison: Comparison, system: str) -> None:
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
    view = detail.mixed_duty(comparison, system, duty)
    show.summary(view, "duty")
    show.chart(charts.duty(view))
    if view.tables:
        show.table(view, "duty")


def _weak_links(comparison: Comparison, system: str) -> None:
    view = weak_links(comparison, system)
    show.caption(" ".join([view.summary, *view.notes]))
    show.chart(charts.parts(view))
    for name in reversed(view.tables):
        show.table(view, name)
