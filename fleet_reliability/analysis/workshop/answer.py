"""Where workshop time goes."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fleet_reliability._frames import row_at
from fleet_reliability.analysis.common import availability, repairs
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.common.repairs import VisitKind
from fleet_reliability.analysis.common.spells import Spells, cut
from fleet_reliability.analysis.common.work import Work
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import titled
from fleet_reliability.analysis.workshop import bays, findings, labour, losses
from fleet_reliability.analysis.workshop.messages import Note
from fleet_reliability.analysis.workshop.options import Options
from fleet_reliability.analysis.workshop.results import Workshop
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.tables import Context

_TOTALS = [
    *("labour_hours", "downtime_hours", "labour_share", "mttr_hours", "operational_availability"),
    *("real_availability", "mttr_low", "mttr_high", "planned_labour_share", "cost_per_repair"),
    *("downtime_opening_hours", "up_hours", "unplanned_hours", "planned_hours", "visits"),
    *("unknown_visits", "compared_visits", "compared_labour_hours", "compared_downtime_hours"),
]


@analysis("workshop", "Workshop", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Workshop:
    """Where workshop time goes: labour against downtime, waiting, bays and availability."""
    found = history.remember(_whole, history.find_system(options.system), options.class_hours)
    if not (occupancy := found.occupancy):
        return found
    return replace(
        found,
        workshop=options.workshop,
        bays_over_time=occupancy.over_time(options.workshop),
        bays_by_hour=occupancy.over_week(options.workshop),
    )


def _whole(history: History, system: str, class_hours: float | None) -> Workshop:
    """All but the tables of bays, which are quick to make for any workshop."""
    title = titled(analyse.title, system)
    if history.is_empty:
        return Workshop(
            title=title,
            context=Context(history.context.scope),
            findings=[Shared.NO_RECORDS()],
            totals=pd.DataFrame(np.nan, [0], _TOTALS),
        )
    tally = bays.Tally(history)
    work = Work(history, system)
    spells, _ = history.both(lambda: cut(history, tally.add), lambda: (work.visits, work.cards))
    occupancy, compared = tally.occupancy(), labour.compared(work)
    (worst_visits, slow), (means, repair_times) = history.both(
        lambda: _worst(history, work, spells), lambda: _repairs(work)
    )
    shares, workshops = history.both(
        lambda: labour.shares(history, work, compared),
        lambda: losses.by_workshop(history, work, spells).join(occupancy.totals()),
    )
    stages, totals = history.both(
        lambda: losses.stages(history, work, spells),
        lambda: _totals(history, system, work, compared, means, workshops),
    )
    workshops = workshops[(workshops["visits"] > 0) | workshops["downtime_hours"].notna()]
    found = Workshop(
        title=title,
        context=replace(history.context, unit="h").aliased(share="downtime_share"),
        totals=totals,
        stages=stages.reset_index(drop=True),
        workshops=workshops.sort_values(
            ["downtime_hours", "visits"], ascending=False, ignore_index=True
        ),
        worst_visits=worst_visits,
        repairs=means,
        systems=_systems(history),
        labour_and_downtime=labour.statistics(compared),
        classes=labour.classes(compared, class_hours),
        labour_by_workshop=shares["workshop"],
        labour_by_system=shares["system"],
        labour_by_model=shares["model"],
        labour_by_month=shares["month"],
        repair_times=repair_times,
        points=labour.points(history, compared),
        occupancy=occupancy,
        slow=slow,
        implausible={each.column for each in history.remember(implausible_columns)},
    )
    notes = findings.notes(history, system, work, spells, found)
    return replace(found, findings=findings.of(found), notes=notes)


def _worst(
    history: History, work: Work, spells: Spells
) -> tuple[pd.DataFrame, losses.SlowWorkshop | None]:
    hours = losses.by_visit(history, history.downtime["visit"].to_numpy(), spells.hours)
    hours *= work.share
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
    repair = row_at(means.set_index("kind"), VisitKind.REPAIR)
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
    whole = table["downtime_hours"][WHOLE_VEHICLE]
    table = table.drop(WHOLE_VEHICLE).drop(columns="up_hours")
    table = table[(table["visits"] > 0) | (table["downtime_hours"] > 0)]
    table.insert(0, "share", table["downtime_hours"] / (whole or np.nan))
    table.insert(0, "downtime_hours", table.pop("downtime_hours"))
    return table.sort_values(["downtime_hours", "visits"], ascending=False).reset_index()
