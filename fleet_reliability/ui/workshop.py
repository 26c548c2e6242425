"""The Workshop page's headline figures and its tabs."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.spells import STAGE_WORDS
from fleet_reliability.analysis.result import Result
from fleet_reliability.analysis.workshop.labour import NO_WORKSHOP
from fleet_reliability.analysis.workshop.losses import STAGE_HOURS
from fleet_reliability.charts import workshop as charts
from fleet_reliability.charts import workshop_bays
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.grid import known_columns

_DOUBTFUL = "From doubtful data: see the notes"
_NO_TIMES = "This needs visits with their times in and out. The work order board records them."


def headline(result: Result) -> None:
    totals = result.tables["totals"].iloc[0]
    if totals[["downtime_hours", "cost_per_repair"]].isna().all():
        return  # the summary says what is missing

    def note(column: str, words: str) -> str | None:
        return None if pd.isna(totals[column]) else words

    doubted = result.details["doubted"]
    limits = f"95%: {wording.number(totals['mttr_low'])} to {_hours(totals['mttr_high'])}"
    untimed = wording.count(int(totals["unknown_visits"]), "visit")
    at_most = f"At most, with {untimed} of unknown length" if totals["unknown_visits"] else ""
    figures = [
        show.Figure(
            "Downtime",
            _hours(totals["downtime_hours"]),
            "Calendar hours off the road. Overlapping visits count once.",
            note=note(
                "downtime_opening_hours",
                f"{_hours(totals['downtime_opening_hours'])} in opening hours",
            ),
        ),
        show.Figure(
            "Mean time to repair",
            _hours(totals["mttr_hours"]),
            "MTTR: the mean downtime of a closed visit for a failure, waiting included.",
            note=note("mttr_low", limits),
        ),
        show.Figure(
            "Labour share",
            wording.percent(totals["labour_share"]),
            "Labour hours divided by downtime, over the closed visits that have both.",
            note=_DOUBTFUL
            if "labour_hours" in doubted
            else note(
                "planned_labour_share",
                f"{wording.percent(totals['planned_labour_share'])} of labour is planned work",
            ),
        ),
        show.Figure(
            "Cost per repair",
            wording.money(totals["cost_per_repair"], result.currency),
            "The mean cost of the corrective cards of a closed visit.",
            note=_DOUBTFUL if "cost" in doubted else None,
        ),
        show.Figure(
            "Operational availability",
            _availability(totals["operational_availability"]),
            "Up-time, as a share of up-time and unplanned downtime.",
            note=at_most,
        ),
        show.Figure(
            "Real availability",
            _availability(totals["real_availability"]),
            "Up-time, as a share of up-time and all downtime, planned or not.",
            note=at_most,
        ),
    ]
    show.figures([each for each in figures if each.value != wording.UNKNOWN])


def time_lost(result: Result) -> None:
    if result.tables["worst_visits"].empty and result.tables["stages"].empty:
        st.info(_NO_TIMES)
        navigation.link("work_orders", "Work orders")
    show.chart(charts.stages(result))
    stages = result.tables["stages"]
    stages = stages.assign(stage=stages["stage"].map(STAGE_WORDS))
    show.frame(stages, "stages", result.labels, known_columns(stages))
    worst = result.tables["worst_visits"]
    if not worst.empty:
        show.subheader("The visits that lost most time")
        st.caption("Lost is the downtime that was not work. Tick a row to open its work order.")
        worst = worst.assign(mostly=worst["mostly"].map(STAGE_WORDS))
        columns = known_columns(worst, but=["order_id"])
        row = show.frame(worst, "worst_visits", result.labels, columns, selectable=True)
        if row is not None:
            navigation.go("work_orders", order=str(worst.at[row, "order_id"]))
    workshops = result.tables["workshops"]
    if (workshops["workshop"] != NO_WORKSHOP).any():
        show.subheader("Workshops")
        columns = ["workshop", "visits", "mttr_hours", "downtime_hours", "downtime_opening_hours"]
        columns += [name for name in STAGE_HOURS if workshops[name].any()]
        show.table(result, "workshops", known_columns(workshops, columns))


def labour(result: Result) -> None:
    if not result.tables["totals"].at[0, "compared_visits"]:
        st.info("This needs closed visits that have both labour hours and a known downtime.")
        return
    show.side_by_side([charts.scatter(result), charts.classes(result)])
    show.table(result, "labour_and_downtime")
    group = st.segmented_control(
        "Labour share by",
        charts.GROUPS,
        default=charts.GROUPS[0],
        required=True,
        format_func=str.capitalize,
        key="labour-share-by",
        persist_state="session",
    )
    show.chart(charts.labour_share(result, group))
    show.table(result, f"labour_by_{group}")


def bays(result: Result) -> None:
    used = result.details["occupancy"].used
    if not used:
        st.info(_NO_TIMES)
        return
    chosen = used[0]
    if len(used) > 1:
        options = sorted(used, key=str.casefold)
        chosen = st.selectbox("Workshop", options, None, placeholder="All workshops", width=360)
    st.caption(
        "A vehicle holds a bay from the start of work until it leaves, also while it waits. "
        "In the queue it holds none."
    )
    show.chart(workshop_bays.over_time(result, chosen))
    show.chart(workshop_bays.over_week(result, chosen))
    show.table(result, "workshops", ["workshop", "bays", "in_bay", "occupancy"], key="-bays")
    if result.tables["workshops"][["bays", "downtime_opening_hours"]].isna().any(axis=None):
        st.caption("A workshop's occupancy needs its number of bays and its opening hours.")
        if session.may(Permission.MANAGE):
            navigation.link("settings", "Set them", section="Workshops")


def repairs(result: Result) -> None:
    if result.tables["repair_times"].empty:
        st.info("Repair times and availability need closed visits with their times in and out.")
    show.chart(charts.repair_times(result))
    show.table(result, "repairs", known_columns(result.tables["repairs"]))
    if (result.tables["systems"]["system"] != NO_SYSTEM).any():
        show.chart(charts.systems(result))
    show.table(result, "systems", known_columns(result.tables["systems"]))


def _hours(value: float) -> str:
    return wording.UNKNOWN if pd.isna(value) else f"{wording.number(value)} h"


def _availability(share: float) -> str:
    """Never rounded up to 100%."""
    decimals = next((places for places in (1, 2, 3) if share < 1 - 10 ** -(places + 1)), 4)
    return wording.percent(share, 0 if share == 1 else decimals)
