"""Where workshop time goes."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import availability, repairs
from fleet_reliability.analysis.common.implausible import doubts
from fleet_reliability.analysis.common.spells import STAGE_WORDS, Spells, cut
from fleet_reliability.analysis.common.work import Work, select
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.analysis.workshop import bays, labour, losses, sentences
from fleet_reliability.records.fields import WHOLE_VEHICLE

_TOTALS = [
    *("labour_hours", "downtime_hours", "labour_share", "mttr_hours", "operational_availability"),
    *("real_availability", "mttr_low", "mttr_high", "planned_labour_share", "cost_per_repair"),
    *("downtime_opening_hours", "up_hours", "unplanned_hours", "planned_hours", "visits"),
    *("unknown_visits", "compared_visits", "compared_labour_hours", "compared_downtime_hours"),
]
_LABELS = {
    "labour_hours": "Labour (h)",
    "downtime_hours": "Downtime (h)",
    "labour_share": "Labour share (%)",
    "mttr_hours": "MTTR (h)",
    "mttr_low": "MTTR, 95% from",
    "mttr_high": "MTTR, 95% to",
    "operational_availability": "Operational availability (%)",
    "real_availability": "Real availability (%)",
    "planned_labour_share": "Planned labour (%)",
    "downtime_opening_hours": "In opening hours (h)",
    "opening_hours": "In opening hours (h)",
    "up_hours": "Up-time (h)",
    "unplanned_hours": "Unplanned (h)",
    "planned_hours": "Planned (h)",
    "compared_visits": "Visits with both",
    "compared_labour_hours": "Their labour (h)",
    "compared_downtime_hours": "Their downtime (h)",
    "hours": "Hours",
    "share": "Share of downtime (%)",
    "closed_share": "While closed (%)",
    "share_done": "Over by then (%)",
    "lost_hours": "Lost (h)",
    "mean_hours": "Mean (h)",
    "mean_low": "95% from",
    "mean_high": "95% to",
    "sd_hours": "Standard deviation (h)",
    "maximum_hours": "Maximum (h)",
    "intensity": "Intensity (1/h)",
    "median_hours": "Median (h)",
    "p90_hours": "9 in 10 within (h)",
    "mean_labour_hours": "Mean labour (h)",
    "from_hours": "From (h)",
    "to_hours": "Below (h)",
    "labour_visits": "Visits by labour",
    "downtime_visits": "Visits by downtime",
    "in_bay": "Mean in a bay",
    "occupancy": "Bay occupancy (%)",
    "unknown_visits": "Of unknown length",
} | {f"{stage}_hours": f"{words} (h)" for stage, words in STAGE_WORDS.items()}


def analyse(
    history: History,
    *,
    system: str | None = None,
    workshop: str | None = None,
    class_hours: float | None = None,
) -> Result:
    """Where workshop time goes: labour against downtime, waiting, bays and availability.

    `workshop` picks the one whose bays are shown, and `class_hours` is the width of a class.
    """
    system = history.find_system(system)
    title = "Workshop" if system == WHOLE_VEHICLE else f"Workshop: {system}"
    if history.is_empty:
        unknown = {"totals": pd.DataFrame(np.nan, [0], _TOTALS)}
        summary = wording.NO_RECORDS
        return Result(title, summary, unknown, scope=history.scope, labels=_LABELS)
    tally = bays.Tally(history)
    spells, work = cut(history, tally.add), select(history, system)
    occupancy = tally.occupancy()
    worst_visits, slow = _worst(history, work, spells)
    means, repair_times = _repairs(work)
    compared = labour.compared(work)
    stages = losses.stages(history, work, spells)
    workshops = losses.by_workshop(history, work, spells).join(occupancy.totals())
    workshops = workshops[(workshops["visits"] > 0) | workshops["downtime_hours"].notna()]
    tables = {
        "totals": _totals(history, system, work, compared, means, workshops),
        "stages": stages.reset_index(drop=True),
        "workshops": workshops.sort_values(
            ["downtime_hours", "visits"], ascending=False, ignore_index=True
        ),
        "worst_visits": worst_visits,
        "repairs": means,
        "systems": _systems(history),
        "labour_and_downtime": labour.statistics(compared),
        "classes": labour.classes(compared, class_hours),
        **labour.shares(history, work, compared),
        "repair_times": repair_times,
        "bays_over_time": occupancy.over_time(workshop),
        "bays_by_hour": occupancy.over_week(workshop),
    }
    currency = history.settings.currency
    money = {
        name: f"{words} ({currency})" if currency else words
        for name, words in (
            ("cost_per_repair", "Cost per repair"),
            ("mean_cost", "Mean cost"),
            ("mean_labour_cost", "Mean labour cost"),
            ("mean_parts_cost", "Mean parts cost"),
        )
    }
    return Result(
        title,
        sentences.summary(tables, slow),
        tables,
        sentences.notes(history, system, work, spells, tables),
        history.scope,
        "h",
        currency,
        labels=_LABELS | money,
        details={
            "points": labour.points(compared),
            "occupancy": occupancy,
            "workshop": workshop,
            "slow": slow,
            "doubted": {each.column for each in history.remember(doubts)},
            "systems": history.systems,
        },
    )


def _worst(
    history: History, work: Work, spells: Spells
) -> tuple[pd.DataFrame, losses.SlowWorkshop | None]:
    hours = losses.by_visit(history, work, spells)
    return losses.worst_visits(history, work, hours), losses.slow_workshop(work, hours)


def _repairs(work: Work) -> tuple[pd.DataFrame, pd.DataFrame]:
    kinds = repairs.by_kind(work)
    return repairs.means(kinds), repairs.distributions(kinds)


def _totals(
    history: History,
    system: str,
    work: Work,
    compared: pd.DataFrame,
    means: pd.DataFrame,
    workshops: pd.DataFrame,
) -> pd.DataFrame:
    repair = means.set_index("kind").loc[repairs.REPAIRS]
    worked, down = (compared[name].sum(min_count=1) for name in labour.MEASURES)
    row = availability.of(history, system).to_dict() | {
        "labour_hours": work.visits["labour_hours"].sum(min_count=1),
        "labour_share": worked / down,
        "mttr_hours": repair["mean_hours"],
        "mttr_low": repair["mean_low"],
        "mttr_high": repair["mean_high"],
        "planned_labour_share": labour.planned_share(work),
        "cost_per_repair": repair["mean_cost"],
        "downtime_opening_hours": workshops["downtime_opening_hours"].sum(min_count=1),
        "visits": len(work.visits),
        "compared_visits": len(compared),
        "compared_labour_hours": worked,
        "compared_downtime_hours": down,
    }
    return pd.DataFrame([row])[_TOTALS]


def _systems(history: History) -> pd.DataFrame:
    table = history.remember(availability.by_system)
    whole = table.loc[WHOLE_VEHICLE, "downtime_hours"]
    table = table.drop(WHOLE_VEHICLE).drop(columns="up_hours")
    table = table[(table["visits"] > 0) | (table["downtime_hours"] > 0)]
    table.insert(0, "share", table["downtime_hours"] / (whole or np.nan))
    table.insert(0, "downtime_hours", table.pop("downtime_hours"))
    return table.sort_values(["downtime_hours", "visits"], ascending=False).reset_index()
