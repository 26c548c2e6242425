"""The fleet's headline figures, its trend, and its systems ranked."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import monthly
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.messages import Shared, interval_if_wide, no_exposure
from fleet_reliability.analysis.common.system_failures import (
    ranks_systems,
    system_failures,
    unnamed,
    vehicle_failures,
)
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import Caveat, History
from fleet_reliability.analysis.options import Options
from fleet_reliability.analysis.overview import attention, headline
from fleet_reliability.analysis.overview.messages import Finding, Note, Phrase
from fleet_reliability.analysis.overview.results import Overview
from fleet_reliability.analysis.result import named, titled
from fleet_reliability.records.fields import CORRECTIVE, WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import to_moments
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.rates import mtbf_interval
from fleet_reliability.text.messages import Message, counted
from fleet_reliability.text.tables import Context

_LEADERS = {
    "failures": Phrase.MOST_FAILURES,
    "downtime_hours": Phrase.MOST_DOWNTIME,
    "cost": Phrase.HIGHEST_COST,
}


@analysis("overview", "Overview", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Overview:
    """The fleet at a glance: headline figures, monthly trend, systems ranked."""
    system = history.find_system(options.system)
    if history.having(system).is_empty:
        why = Shared.NO_RECORDS() if history.is_empty else Shared.NOT_FITTED(system=system)
        context = Context(history.context.scope)
        return Overview(title=analyse.title, context=context, findings=[why])
    coded, having = history.coded, history.having(system)
    failures = (
        history.remember(vehicle_failures) if system == WHOLE_VEHICLE else history.failures(system)
    )
    ((figures, uncompared), months), (ranking, alerts) = history.both(
        lambda: (headline.figures(history, system), _months(having, failures)),
        lambda: (_ranking(history), attention.alerts(history)),
    )
    untimed = np.isnan(coded.visits.downtime_hours) & (history.stay_of_visit >= 0)
    gaps = [
        Note.COSTS_MISSING(count=len(history.card_rows(np.isnan(coded.cards.cost)))),
        Note.DOWNTIME_MISSING(count=untimed.sum()),
    ]
    return Overview(
        title=titled(analyse.title, system),
        context=history.context.aliased(
            share="failure_share", downtime_hours="repair_downtime", cost="repair_cost"
        ),
        findings=_findings(having, system, failures, ranking),
        notes=[
            *history.notes,
            *counted(gaps),
            *uncompared,
        ],
        figures=figures,
        attention=attention.as_table(alerts),
        systems=ranking,
        months=months,
        alerts=alerts,
        gaps=[tuple(to_moments([gap.start, gap.end])) for gap in history.gaps],
        ranked=ranks_systems(history),
    )


def _findings(
    history: History, system: str, failures: pd.DataFrame, ranking: pd.DataFrame
) -> list[Message]:
    vehicles, in_rate = history.vehicles["selected"].sum(), int(failures["counted"].sum())
    found = [Finding.FAILURES(vehicles=vehicles, failures=len(failures), system=named(system))]
    rate = history.mtbf(in_rate)
    if history.exposure <= 0:
        found.append(no_exposure(history.axis))
    elif not in_rate:
        found.append(Finding.NONE_COUNTED(exposure=history.amount(history.exposure)))
    elif in_rate < FEWEST_FAILURES:
        if in_rate < len(failures):
            found.append(Finding.FEW_COUNTED(counted=in_rate))
        found.append(Finding.TOO_FEW(low=rate.low, high=history.amount(rate.high)))
    else:
        interval = interval_if_wide(rate.low, rate.high)
        found.append(Finding.MTBF(mtbf=history.amount(rate.value), interval=interval))
    systems = ranking[ranking["system"] != NO_SYSTEM].set_index("system")
    found += [note for note in history.notes if note.code is Caveat.MONTHS_MERGED]
    found += unnamed(history)
    if (
        ranks_systems(history)
        and len(systems) > 1
        and system == WHOLE_VEHICLE
        and len(failures) >= FEWEST_FAILURES
    ):
        first, *rest = (
            code(systems=systems.index[systems[column] == systems[column].max()])
            for column, code in _LEADERS.items()
            if systems[column].max() > 0
        )
        found.append(Finding.LEADERS(first=first, rest=rest))
    return found


def _ranking(history: History) -> pd.DataFrame:
    coded, size = history.coded, len(history.systems) + 1
    rows = history.card_rows(coded.cards.kind == CORRECTIVE)
    visit, code = coded.cards.visit[rows], coded.cards.system[rows] + np.int64(1)
    hours = coded.visits.downtime_hours[visit] * coded.downtime_shares[rows]
    named = history.remember(system_failures)["system"].cat.codes.to_numpy()
    ranking = pd.DataFrame(
        {
            "system": np.array([NO_SYSTEM, *history.systems]),
            "failures": np.r_[
                arrays.starts(visit[code == 0]).sum(), np.bincount(named, minlength=size - 1)
            ],
            "downtime_hours": arrays.known_sum(size, code, hours),
            "cost": arrays.known_sum(size, code, coded.cards.cost[rows]),
        }
    )
    ranking = ranking[ranking["failures"] > 0]
    ranking.insert(2, "share", ranking["failures"] / ranking["failures"].sum())
    return ranking.sort_values(["failures", "system"], ascending=[False, True], ignore_index=True)


def _months(history: History, failures: pd.DataFrame) -> pd.DataFrame:
    edges = monthly.months(history)
    month, size = monthly.month_of(edges, failures["opened_at"]), len(edges) - 1
    exposure = monthly.exposure_between(history, edges)
    value, low, high = mtbf_interval(
        exposure, np.bincount(month[failures["counted"]], minlength=size)
    )
    return pd.DataFrame(
        {
            "month": edges[:-1],
            "failures": np.bincount(month, minlength=size),
            "exposure": exposure,
            "mtbf": value,
            "mtbf_low": low,
            "mtbf_high": high,
        }
    )
