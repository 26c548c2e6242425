"""The Workshop page's headline figures and its tabs."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.spells import Stage
from fleet_reliability.analysis.common.work import NO_WORKSHOP
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.analysis.workshop.losses import STAGE_HOURS
from fleet_reliability.analysis.workshop.options import Options
from fleet_reliability.analysis.workshop.results import Workshop
from fleet_reliability.charts import theme, workshop_bays
from fleet_reliability.charts import workshop as charts
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import settings
from fleet_reliability.text import formats
from fleet_reliability.text.columns import lookup
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.grid import known_columns

_DOUBTFUL = "From doubtful data: see the notes"
_STAGE_LABELS = {stage: lookup(stage.column).label for stage in Stage}
_NO_LABOUR = "This needs closed visits that have both labour hours and a known downtime."
_NO_TIMES = "This needs visits with their times in and out. The work order board records them."


def headline(result: Workshop) -> None:
    totals = result.totals.iloc[0]
    if totals[["downtime_hours", "cost_per_repair"]].isna().all():
        return  # the summary says what is missing

    def note(column: str, words: str) -> str | None:
        return None if pd.isna(totals[column]) else words

    doubted = result.implausible
    limits = f"95%: {formats.number(totals['mttr_low'])} to {_hours(totals['mttr_high'])}"
    untimed = formats.count(int(totals["unknown_visits"]), "visit")
    at_most = f"At most, with {untimed} of unknown length" if totals["unknown_visits"] else ""
    open_hours = note(
        "downtime_opening_hours", f"{_hours(totals['downtime_opening_hours'])} are opening hours."
    )
    lost = totals["downtime_hours"] * (settings.load(session.database()).downtime_cost or 0)
    worth = f"Worth {formats.amount(lost, result.context.currency)}" if lost > 0 else None
    figures = [
        show.Figure(
            "Downtime",
            _hours(totals["downtime_hours"]),
            f"Calendar hours off the road. Overlapping visits count once. {open_hours or ''}",
            note=worth,
        ),
        show.Figure(
            "Mean time to repair",
            _hours(totals["mttr_hours"]),
            "MTTR: the mean downtime of a closed visit for a failure, waiting included.",
            note=note("mttr_low", limits),
        ),
        show.Figure(
            "Cost per repair",
            formats.money(totals["cost_per_repair"], result.context.currency),
            "The mean cost of the corrective cards of a closed visit.",
            note=_DOUBTFUL if "cost" in doubted else None,
        ),
        show.Figure(
            "Availability",
            _availability(totals["real_availability"]),
            "Real availability: up-time, as a share of up-time and all downtime. Against unplanned "
            "downtime alone (operational), it is "
            f"{_availability(totals['operational_availability'])}.",
            note=at_most,
        ),
    ]
    show.figures([each for each in figures if each.value != formats.UNKNOWN])


def time_lost(result: Workshop, system: str | None) -> None:
    if result.worst_visits.empty and result.stages.empty:
        st.info(_NO_TIMES)
        navigation.link("work_orders", "Work orders")
    show.chart(charts.stages(result, system))
    stages = result.stages
    opens = theme.opens(Measure.DOWNTIME, stages[["stage"]], system=system)
    stages = stages.assign(stage=stages["stage"].map(_STAGE_LABELS))
    show.frame(stages, "stages", result.context, known_columns(stages), opens=opens)
    worst = result.worst_visits
    if not worst.empty:
        show.subheader("The visits that lost most time")
        st.caption("Lost is the downtime that was not work.")
        worst = worst.assign(mostly=worst["mostly"].map(_STAGE_LABELS))
        columns = known_columns(worst, but=["order_id"])
        opens = theme.opens(None, pd.DataFrame({"order": worst["order_id"]}))
        show.frame(worst, "worst_visits", result.context, columns, opens=opens)
    workshops = result.workshops
    if (workshops["workshop"] != NO_WORKSHOP).any():
        show.subheader("Workshops")
        columns = ["workshop", "visits", "mttr_hours", "downtime_hours", "downtime_opening_hours"]
        columns += [name for name in STAGE_HOURS if workshops[name].any()]
        opens = theme.opens(Measure.DOWNTIME, workshops[["workshop"]], system=system)
        show.table(result, result.workshops, known_columns(workshops, columns), opens=opens)


def labour_and_downtime(result: Workshop) -> None:
    if not result.totals.at[0, "compared_visits"]:
        st.info(_NO_LABOUR)
        return
    show.side_by_side([charts.scatter(result), charts.classes(result)])
    show.table(result, result.labour_and_downtime)


def labour(result: Workshop, system: str | None) -> None:
    totals = result.totals.iloc[0]
    if not totals["compared_visits"]:
        st.info(_NO_LABOUR)
        return
    planned = totals["planned_labour_share"]
    note = None if pd.isna(planned) else f"{formats.percent(planned)} of labour is planned work"
    share = show.Figure(
        "Labour share",
        formats.percent(totals["labour_share"]),
        "Labour hours divided by downtime, over the closed visits that have both.",
        note=_DOUBTFUL if "labour_hours" in result.implausible else note,
    )
    show.figures([share], "-labour")
    group = st.segmented_control(
        "Labour share by",
        charts.GROUPS,
        default=charts.GROUPS[0],
        required=True,
        format_func=str.capitalize,
        key="labour-share-by",
        persist_state="session",
    )
    show.chart(charts.labour_share(result, group, system))
    rows = result.labour_by[group]
    show.table(result, rows, opens=charts.labour_of(rows[[group]].head(show.ROWS_SHOWN), system))


def bays(history: History, options: Options) -> None:
    occupancy = analyse(history, options).occupancy
    used = occupancy.used if occupancy else []
    if not used:
        st.info(_NO_TIMES)
        return
    chosen: str | None = used[0]
    if len(used) > 1:
        chosen = st.selectbox(
            "Workshop", in_order(used), None, placeholder="All workshops", width=360
        )
    st.caption(
        "A vehicle holds a bay from the start of work until it leaves, also while it waits. "
        "In the queue it holds none."
    )
    result = analyse(history, replace(options, workshop=chosen))
    show.chart(workshop_bays.over_time(result))
    show.chart(workshop_bays.over_week(result))
    show.table(result, result.workshops, ["workshop", "bays", "in_bay", "occupancy"], key="-bays")
    if result.workshops[["bays", "downtime_opening_hours"]].isna().any(axis=None):
        st.caption("A workshop's occupancy needs its number of bays and its opening hours.")
        if session.may(Permission.MANAGE):
            navigation.link("settings", "Set them", section="Workshops")


def repair_times(result: Workshop) -> None:
    if result.repair_times.empty:
        st.info("Repair times need closed visits with their times in and out.")
    show.chart(charts.repair_times(result))


def repairs(result: Workshop) -> None:
    if (result.systems["system"] != NO_SYSTEM).any():
        show.chart(charts.systems(result))
    opens = theme.opens(Measure.DOWNTIME, result.systems[["system"]])
    show.table(result, result.systems, known_columns(result.systems), opens=opens)
    show.table(result, result.repairs, known_columns(result.repairs))


def _hours(value: float) -> str:
    return formats.UNKNOWN if pd.isna(value) else f"{formats.about(value)} h"


def _availability(share: float) -> str:
    """An availability as a percentage, never rounded up to 100%."""
    decimals = next((places for places in (1, 2, 3) if share < 1 - 10 ** -(places + 1)), 4)
    return formats.percent(share, 0 if share == 1 else decimals)
